// Files that cover the same time: one reactor's are joined, and two reactors' must not be the same readings.
import type { Warning } from "../../base/warning";
import { counted, figure } from "../../base/words";
import type { Quantity } from "../../measures/quantity";
import { HOUR } from "../../measures/time-zone";
import { median } from "../../numerics/summary";
import type { ReactorData } from "../estimator/input";
import { rowHours } from "../estimator/rows";
import type { Readings } from "./read-file";

type Rows = Pick<Readings, "time" | "values">;

/** Those that no two reactors share, as they may a temperature or an inflow. */
const OWN: readonly Quantity[] = ["emission", "offGasN2O", "S_N2O", "S_O2", "airFlow", "S_NH", "level"];
const LEAST_COMPARED = 12;

const quantitiesOf = (...parts: Rows[]): Quantity[] => [
  ...new Set(parts.flatMap(({ values }) => Object.keys(values) as Quantity[])),
];
const differ = (a: number, b: number): boolean => Math.abs(a - b) > 1e-4 * Math.max(Math.abs(a), Math.abs(b));

/** For each of `times`, the row of `time` that stands for it, or −1. */
export function coveringRows(time: Float64Array, times: Float64Array): Int32Array {
  const hours = rowHours(time);
  return Int32Array.from(times, (at) => {
    let [low, high] = [0, time.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (time[middle] <= at) low = middle + 1;
      else high = middle;
    }
    return low > 0 && (at === time[low - 1] || at < time[low - 1] + hours[low - 1] * HOUR - 1) ? low - 1 : -1;
  });
}

/** Where both have rows, those of `first` count, and `second` only fills their empty cells. */
function joinedPair(first: Rows, second: Rows): Rows & { shared: number; conflicts: number } {
  const [inFirst, inSecond] = [coveringRows(first.time, second.time), coveringRows(second.time, first.time)];
  const order = [
    ...Array.from(first.time, (time, row) => ({ time, own: row, other: inSecond[row] })),
    ...Array.from(second.time, (time, row) => ({ time, own: -1, other: row })).filter(
      ({ other }) => inFirst[other] < 0,
    ),
  ].sort((a, b) => a.time - b.time);
  const values: Rows["values"] = {};
  const conflicts = new Set<number>();
  for (const quantity of quantitiesOf(first, second)) {
    values[quantity] = Float64Array.from(order, ({ time, own, other }) => {
      const [a, b] = [first.values[quantity]?.[own] ?? NaN, second.values[quantity]?.[other] ?? NaN];
      if (time === second.time[other] && differ(a, b)) conflicts.add(time);
      return Number.isNaN(a) ? b : a;
    });
  }
  const shared = inFirst.filter((row) => row >= 0).length;
  return { time: Float64Array.from(order, ({ time }) => time), values, shared, conflicts: conflicts.size };
}

/** The finer file goes first, and of two alike the one given first. */
export function joinedReadings(name: string, parts: readonly Rows[]): Rows & { notes: string[]; warnings: Warning[] } {
  const [notes, warnings] = [[] as string[], [] as Warning[]];
  if (parts.length === 1) return { time: parts[0].time, values: parts[0].values, notes, warnings };
  const { time, values } = parts
    .map((part) => ({ part, step: Math.round(3600 * median(rowHours(part.time))) }))
    .sort((a, b) => a.step - b.step)
    .map(({ part }) => part)
    .reduce((all, part) => {
      const { shared, conflicts, ...rows } = joinedPair(all, part);
      if (shared > 0)
        notes.push(`${name}: its files overlap in ${counted(shared, "row")}, and that time is counted once.`);
      const text = `${name}: its files give different readings at ${counted(conflicts, "time")}. Those of the finer file count, or else of the first.`;
      if (conflicts > 0) warnings.push({ code: "conflicting-files", text });
      return rows;
    });
  return { time, values, notes, warnings };
}

/** How many readings other than zero the two have at the same times, if nearly all of them agree. */
function sameReadings(a: Rows, b: Rows): number {
  let [compared, same] = [0, 0];
  for (const quantity of OWN) {
    const [first, second] = [a.values[quantity], b.values[quantity]];
    if (!first || !second) continue;
    for (let row = 1, other = 0; row < first.length; row++) {
      while (b.time[other] < a.time[row]) other++;
      if (b.time[other] !== a.time[row] || first[row] === first[row - 1] || Number.isNaN(first[row] + second[other]))
        continue;
      compared++;
      if (!differ(first[row], second[other])) same++;
    }
  }
  return compared >= LEAST_COMPARED && same > 0.9 * compared ? same : 0;
}

/** Two reactors that look like one would be counted twice. */
export function countedTwice(
  reactors: readonly (Rows & Pick<ReactorData, "name" | "inService"> & { heading?: string })[],
): Warning[] {
  return reactors.flatMap((b, index) =>
    reactors.slice(0, index).flatMap((a) => {
      const advice =
        "Each is counted as a reactor of its own, for the whole period. If they are one, join them: give both files the same reactor, or one name as an alias of the other.";
      const same = sameReadings(a, b);
      if (same > 0)
        return [
          {
            code: "same-readings",
            text: `${a.name} and ${b.name} overlap, with ${figure(same)} identical readings. ${advice}`,
          },
        ];
      const [from, to] = [
        Math.max(a.time[0], b.time[0]),
        Math.min(a.time[a.time.length - 1], b.time[b.time.length - 1]),
      ];
      const isDated = [a, b].some(({ inService }) => (inService?.from ?? inService?.to) !== undefined);
      const why =
        a.heading !== undefined && a.heading === b.heading
          ? `both have the columns of ${a.heading}`
          : from >= to && !isDated && "never have rows at the same time";
      return why ? [{ code: "same-reactor", text: `${a.name} and ${b.name} ${why}. ${advice}` }] : [];
    }),
  );
}
