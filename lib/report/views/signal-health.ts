import { QUANTITIES } from "../../measures/quantity";
import type { Counts, SignalHealth } from "../../signals/health";
import type { TableView, View } from "../view";

const keptOut = ({ good: _good, ...flagged }: Counts): string =>
  Object.entries(flagged)
    .map(([flag, count]) => `${count} ${flag}`)
    .join(", ");

export function signalHealthViews({ reactors }: SignalHealth): View[] {
  const rows: TableView["rows"] = reactors.flatMap(({ reactor, sensors, waitingFor }) => [
    ...sensors.map(({ quantity, source, state, value, counts }) => {
      const { label, unit } = QUANTITIES[quantity];
      return [reactor, label, state, value ?? null, unit, counts.good ?? 0, keptOut(counts), source];
    }),
    ...waitingFor
      .filter((quantity) => !sensors.some((sensor) => sensor.quantity === quantity))
      .map((quantity) => [reactor, QUANTITIES[quantity].label, "waiting", null, QUANTITIES[quantity].unit, 0, "", ""]),
  ]);
  const columns = ["Reactor", "Sensor", "State", "Reading", "Unit", "Good readings", "Kept out", "Source"];
  return rows.length === 0 ? [] : [{ type: "table", id: "sensors", title: "Sensors", columns, rows }];
}
