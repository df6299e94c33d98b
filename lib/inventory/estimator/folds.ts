// Which measured periods the back-test hides, and which of them together.
import { cellOf, cellSums, type Panel } from "./panel";
import type { BackTest } from "./result";

const FOLDS = 4;
/** Days to hide at a time where there are no real gaps to go by. */
const DEFAULT_GAP = 7;

export interface HiddenPeriod {
  fold: number;
  cells: number[];
}

export interface Folds extends Pick<BackTest, "hidden" | "realGapDays" | "testedGapDays"> {
  count: number;
  periods: HiddenPeriod[];
  /** −1 where a cell is never hidden. */
  foldOfCell: Int8Array;
}

/** The first day and the day after the last, of each run of days on which `holds`. */
export function runsOf(days: number, holds: (day: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let day = 0; day < days; day++) {
    const last = runs.at(-1);
    if (!holds(day)) continue;
    if (last?.[1] === day) last[1]++;
    else runs.push([day, day + 1]);
  }
  return runs;
}

/** For each of `cells`, the length of the gap that it lies in. */
function gapLengths({ reactors, days }: Panel, isShown: (cell: number) => boolean, cells: number[]): number[] {
  const lengths = new Int32Array(days * reactors);
  for (let reactor = 0; reactor < reactors; reactor++) {
    for (const [from, to] of runsOf(days, (day) => !isShown(day * reactors + reactor))) {
      for (let day = from; day < to; day++) lengths[day * reactors + reactor] = to - from;
    }
  }
  return cells.map((cell) => lengths[cell]);
}

const middleOf = (values: number[]): number | undefined => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each period goes to the fold that has waited longest, but not with its reactor's last two: that would join their gaps. */
function inTurns(periods: { cells: number[]; group: number }[]): HiddenPeriod[] {
  const queue = Array.from({ length: FOLDS }, (_, fold) => fold);
  const recent = new Map<number, number[]>();
  return periods
    .toSorted((a, b) => a.cells[0] - b.cells[0])
    .map(({ cells, group }) => {
      const before = recent.get(group) ?? [];
      const [fold] = queue.splice(
        queue.findIndex((one) => !before.includes(one)),
        1,
      );
      queue.push(fold);
      recent.set(group, [fold, ...before.slice(0, 1)]);
      return { fold, cells };
    });
}

/** Undefined where there is not enough to hide one part and learn from another. */
export function foldsOf(panel: Panel, measured: Int32Array, unmeasured: Int32Array): Folds | undefined {
  const { reactors, days } = panel;
  const [shown, unshown] = [measured, unmeasured].map((steps) => cellSums(panel, steps, () => 1));
  const isShown = (cell: number): boolean => shown[cell] > 0;
  const cellsOn = (day: number, which: number[]): number[] =>
    which.map((reactor) => day * reactors + reactor).filter(isShown);
  const all = Array.from({ length: reactors }, (_, reactor) => reactor);
  const gapCells = [...unshown.keys()].filter((cell) => unshown[cell] > 0 && !isShown(cell));
  const realGapDays = middleOf(gapLengths(panel, isShown, gapCells)) ?? 0;
  const withReadings = [...new Set(measured.map((step) => cellOf(panel, step) % reactors))];
  const countOf = (holds: (cell: number) => boolean): number => gapCells.filter(holds).length;
  const hasNeighbour = countOf((cell) => cellsOn(Math.floor(cell / reactors), all).length > 0) > gapCells.length / 2;
  const isNeverMeasured = countOf((cell) => !withReadings.includes(cell % reactors)) > gapCells.length / 2;
  const hidden = !hasNeighbour
    ? "plant-period"
    : isNeverMeasured && withReadings.length > 1
      ? "reactor"
      : "reactor-period";

  const measuredDays = runsOf(days, (day) => cellsOn(day, all).length > 0).reduce((n, [from, to]) => n + to - from, 0);
  const longest =
    hidden === "reactor" ? days : Math.min(realGapDays || DEFAULT_GAP, Math.ceil(measuredDays / (2 * FOLDS)) * 2);
  // Hidden alone, the last days of a run would be too easy to recover from the days before.
  function isEndOfRun(day: number, group: number[]): boolean {
    let end = day;
    while (cellsOn(end, group).length > 0 && end - day <= longest) end++;
    return cellsOn(day - 1, group).length > 0 && end - day <= longest / 2;
  }
  const groups = hidden === "plant-period" ? [all] : withReadings.map((reactor) => [reactor]);
  const unassigned = groups.flatMap((group, index) => {
    const pieces: number[][] = [];
    let start = -Infinity;
    for (let day = 0; day < days; day++) {
      const cells = cellsOn(day, group);
      if (cells.length === 0) continue;
      if (day - start >= 1.5 * longest || (day - start >= longest && !isEndOfRun(day, group))) {
        start = day;
        pieces.push([]);
      }
      pieces[pieces.length - 1].push(...cells);
    }
    return pieces.map((cells) => ({ cells, group: index }));
  });
  if (unassigned.length < 2) return undefined;
  const periods = inTurns(unassigned);
  const used = [...new Set(periods.map(({ fold }) => fold))];
  const foldOfCell = new Int8Array(days * reactors).fill(-1);
  for (const { fold, cells } of periods) for (const cell of cells) foldOfCell[cell] = fold;
  const tested = used.flatMap((fold) =>
    gapLengths(
      panel,
      (cell) => isShown(cell) && foldOfCell[cell] !== fold,
      periods.flatMap((period) => (period.fold === fold ? period.cells : [])),
    ),
  );
  return { hidden, realGapDays, testedGapDays: middleOf(tested) ?? 0, count: used.length, periods, foldOfCell };
}
