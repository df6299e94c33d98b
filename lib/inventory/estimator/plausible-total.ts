// Whether a reactor's total can be true, for its flow, its load and its size.
import type { Warning } from "../../base/warning";
import { figure } from "../../base/words";
import { magnitudeOf } from "../../measures/magnitude";
import { usualRange } from "../../measures/usual-ranges";
import { sum } from "../../numerics/summary";
import { IMPLAUSIBLE } from "./constants";
import type { Worked } from "./reactor-facts";
import type { InventoryTotals } from "./result";
import type { Sensor } from "./steps";

function faultOf({ data: { tank }, steps }: Worked, totals: InventoryTotals): string | undefined {
  if (totals.measured <= 0)
    return "its N2O readings add up to zero or less. Check the analyser, and leave a cell empty where nothing was measured.";
  const hours = sum(Object.values(totals.hours));
  const rate = totals.wholePeriod.value / hours;
  const meanOf = (name: Sensor): number | undefined =>
    Math.max(0, magnitudeOf(steps.sensors[name] ?? [])?.mean ?? 0) || undefined;
  const load = totals.nitrogenLoad ? totals.nitrogenLoad / hours : (meanOf("nitrogenLoad") ?? meanOf("ammoniumLoad"));
  const inflow = meanOf("inflow");
  const range = usualRange("emission", true, {
    load,
    inflow,
    airFlow: meanOf("airFlow"),
    volume: tank && tank.area * tank.maxLevel,
    days: hours / 24,
  });
  const finding = (fault: string): string =>
    `its emission averages ${figure(rate)} kgN/h, which is ${fault}. Check the unit of N2O, and of what it is compared with here.`;
  if (range && rate < range.least) return finding(`too low ${range.basis}`);
  if (range && rate > range.most) return finding(`too high ${range.basis}`);
  if (load && rate > IMPLAUSIBLE.factor * load)
    return finding(`too high for its nitrogen load of ${figure(load)} kgN/h`);
  if (load || !inflow || rate <= IMPLAUSIBLE.perInflow * inflow) return undefined;
  return `${finding(`too high for ${figure(inflow)} m³/h of sewage`)} If it treats a stronger liquor, give its nitrogen load.`;
}

export function implausibleTotal(reactor: Worked, totals: InventoryTotals): Warning[] {
  const fault = totals.hours.measured > 0 && faultOf(reactor, totals);
  return fault ? [{ code: "implausible-total", text: `${reactor.data.name}: ${fault}` }] : [];
}
