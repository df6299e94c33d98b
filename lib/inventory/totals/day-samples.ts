// One day's stored rows as samples: sorted, corrected, counted once where they overlap, aligned and checked.
import { LONGEST_GAP } from "../../live/cycle/phase-detector";
import type { Quantity } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import type { Cell, Extras, Layout } from "../../record/layout";
import type { Member } from "../../record/reactors";
import { correctSensor, ruleFor, type CorrectedSensor, type Rule } from "../../record/rules";
import type { Aligner } from "../../signals/aligner";
import type { Frame, Reading } from "../../signals/frame";
import type { ReactorName, Sample } from "../../signals/sample";
import { BRIDGED } from "../running";

/** `rank`, the place of the row's member, is added on reading. */
export type StoredRow = [time: number, source: number, revision: number, cells: Cell[], rank: number];

export interface RowContext {
  named: ReactorName;
  members: Member[];
  layouts: Map<number, Layout>;
  rules: Rule[];
  replays: number[];
}

/** In an order that does not depend on that of arrival, but for rows of one source that differ at one time. */
export function sortedRows(texts: readonly string[], replays: readonly number[]): StoredRow[] {
  const rows = texts.flatMap((text, rank) => {
    const own = JSON.parse(`[${text}]`) as StoredRow[];
    for (const row of own) row[4] = rank;
    return own;
  });
  const round = (row: StoredRow): number => replays.filter((after) => row[2] > after).length;
  return rows.sort((a, b) => a[0] - b[0] || a[4] - b[4] || a[1] - b[1] || round(b) - round(a) || a[2] - b[2]);
}

/** Tells whether a series, given by its times in order, already speaks for a moment. Ask in order of time. */
class Coverage {
  private next = 0;
  private readonly longest: number;

  constructor(
    private readonly times: number[],
    private readonly day: number,
  ) {
    const steps = times
      .slice(1)
      .map((time, index) => time - times[index])
      .sort((a, b) => a - b);
    this.longest = Math.min(Math.max(BRIDGED, 1.5 * (steps[steps.length >> 1] ?? 0)), LONGEST_GAP);
  }

  covers(time: number): boolean {
    const { times, longest } = this;
    while (times[this.next] < time) this.next++;
    // Midnight stands in for the neighbour that lies in another day.
    const after = times[this.next] ?? (this.day + 1) * DAY;
    const before = times[this.next - 1] ?? this.day * DAY;
    return after === time || after - before <= longest;
  }
}

/** Takes out each reading for which a better-ranked member has readings of the same quantity on both sides. */
function dropOverlap(frames: Frame[], ranks: number[], day: number): void {
  const times = new Map<string, number[][]>();
  frames.forEach(({ time, readings }, index) => {
    for (const { route, value, withdrawn } of readings) {
      if (value === null || Number.isNaN(value) || withdrawn) continue;
      const byRank = times.get(route.quantity) ?? [];
      times.set(route.quantity, byRank);
      (byRank[ranks[index]] ??= []).push(time);
    }
  });
  const coverages = new Map(
    [...times].map(([quantity, byRank]) => [quantity, byRank.map((own) => new Coverage(own, day))]),
  );
  frames.forEach((frame, index) => {
    frame.readings = frame.readings.filter(({ route, value, withdrawn }) => {
      // What has no value gives way to any member that has one.
      const isVoid = value === null || Number.isNaN(value) || withdrawn !== undefined;
      const rivals = (rank: number): boolean => (isVoid ? rank !== ranks[index] : rank < ranks[index]);
      return !coverages.get(route.quantity)?.some((coverage, rank) => rivals(rank) && coverage.covers(frame.time));
    });
  });
}

const extrasOf = (cells: Cell[], { sensors }: Layout): Extras => (cells[sensors.length] as Extras | undefined) ?? {};

function frameOf([time, , , cells]: StoredRow, layout: Layout, sensors: CorrectedSensor[]): Frame {
  const readings: Reading[] = [];
  for (let place = 0; place < sensors.length; place++) {
    const cell = cells[place];
    const { sensor: route, excluded } = sensors[place];
    const value = typeof cell === "number" || cell === null ? cell : NaN;
    const withdrawn = cell === "stale" ? cell : excluded && cell !== null ? "excluded" : undefined;
    readings.push({ route, value, onChange: layout.sensors[place].onChange === true, withdrawn });
  }
  const { stamped, source, whole } = layout;
  return {
    time,
    stamped,
    source,
    whole,
    readings,
    phase: cells.length > sensors.length ? extrasOf(cells, layout).phase : undefined,
  };
}

function flowSample(
  [time, , , cells]: StoredRow,
  layout: Layout,
  sensors: CorrectedSensor[],
  named: ReactorName,
): Sample {
  const { replacesFrom: _from, ...extras } = extrasOf(cells, layout);
  const sample: Sample = { kind: "sample", ...named, time, ...extras, values: {}, flags: { ...extras.flags } };
  sensors.forEach(({ sensor: { quantity, conversion }, excluded }, place) => {
    if (excluded) sample.flags[quantity as Quantity] = "excluded";
    else sample.values[quantity as Quantity] = Math.max(0, conversion?.convert(cells[place] as number) ?? 0);
  });
  return sample;
}

/** A sample that a flow has made or changed, and the time after which it replaces those from the stored readings. */
type FlowSample = [Sample, from: number];

/** `conflicts` are the times at which one source gave two different rows. */
export function samplesOfDay(
  day: number,
  rows: StoredRow[],
  aligner: Aligner,
  { named, members, layouts, rules }: RowContext,
): { samples: Sample[]; conflicts: number[] } {
  const [frames, ranks, intervals, ofFlow, conflicts]: [Frame[], number[], number[], FlowSample[], number[]] = [
    [],
    [],
    [],
    [],
    [],
  ];
  let rule: Rule | undefined;
  let known: Map<number, CorrectedSensor[]>[] = [];
  let before: StoredRow | undefined;
  for (const row of rows) {
    const [time, source, , cells, rank] = row;
    const layout = layouts.get(source);
    if (!layout || layout.origin === "laboratory") continue;
    if (before?.[0] === time && before[1] === source && before[4] === rank && !layout.stamped) {
      const differs = (cell: Cell, place: number): boolean =>
        typeof cell === "number" && typeof before?.[3][place] === "number" && before[3][place] !== cell;
      if (cells.some(differs)) conflicts.push(time);
    }
    before = row;
    if (rule !== ruleFor(rules, time)) [rule, known] = [ruleFor(rules, time), []];
    let sensors = (known[rank] ??= new Map()).get(source);
    if (!sensors) {
      const corrections = rule?.corrections ?? [];
      const continues = members.length > 1 && rank > 0;
      sensors = layout.sensors.map((sensor) => correctSensor({ ...sensor, continues }, members[rank], corrections));
      known[rank].set(source, sensors);
    }
    if (layout.origin === "flow") {
      const from = Math.max(extrasOf(cells, layout).replacesFrom ?? time - 1, time - LONGEST_GAP);
      if (ofFlow.at(-1)?.[0].time !== time) ofFlow.push([flowSample(row, layout, sensors, named), from]);
      continue;
    }
    frames.push(frameOf(row, layout, sensors));
    ranks.push(rank);
    intervals.push(layout.interval);
  }
  if (ranks.some((rank) => rank !== ranks[0])) dropOverlap(frames, ranks, day);

  const aligned: Sample[] = [];
  aligner.screening.keepForRevision();
  frames.forEach((frame, index) => {
    if (frame.readings.length === 0 && (!frame.phase || ranks[index] > 0)) return;
    aligner.interval = intervals[index];
    aligner.add(frame, aligned, frames[index + 1]?.time !== frame.time);
  });
  aligner.flush(aligned);
  aligner.screening.revise(aligned);
  if (ofFlow.length === 0) return { samples: aligned, conflicts };
  let next = 0;
  const unchanged = aligned.filter(({ time }) => {
    while (ofFlow[next]?.[0].time < time) next++;
    return !(ofFlow[next]?.[1] < time);
  });
  return { samples: [...ofFlow.map(([sample]) => sample), ...unchanged].sort((a, b) => a.time - b.time), conflicts };
}
