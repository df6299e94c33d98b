import { QUANTITIES, type Quantity } from "../../measures/quantity";
import type { CycleResult } from "../../live/cycle/history";
import { kilogramsPerHour } from "../../reactor/tank-contents";
import { nameOf } from "../names";
import type { Line, View } from "../view";

export function cycleViews({ experiment: { observations = {}, volume = 0 } }: CycleResult): View[] {
  const x = { label: "Time since the last reaction ended", unit: "min" };
  return Object.entries(observations).map(([name, { time, values }]) => {
    const isEmission = name === "emission_S_N2O";
    const y = values.map((value) => (value && isEmission ? kilogramsPerHour(value, volume) : value));
    const { unit } = QUANTITIES[isEmission ? "emission" : (name as Quantity)];
    const lines: Line[] = [{ name: "Readings", style: "points", x: time, y }];
    return { type: "lines", id: "readings", title: nameOf(name), x, y: { label: nameOf(name), unit }, lines };
  });
}
