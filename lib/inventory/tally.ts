import { HOUR, type CalendarUnit } from "../measures/time-zone";
import type { Interval } from "../signals/sample";
import type { Caveat, LoadBasis, Rate } from "./rate";

/** A "total" is any run of days that a report is asked for. */
export type PeriodUnit = "cycle" | CalendarUnit | "total";

/** Load and emission over the span in which both are known. */
interface Joint {
  span: number;
  load: number;
  emitted: Interval;
}

/** The running sums of one period, as they are stored. Masses are in kgN, spans in milliseconds. */
export interface Tally {
  unit: PeriodUnit;
  /** The start on the plant's clock, such as "2018-04". */
  label: string;
  start: number;
  /** For a cycle that is still running, the time of its last sample. */
  end: number;
  /** The span accounted for so far, and its parts that have a measured and an estimated rate. */
  elapsed: number;
  measured: number;
  estimated: number;
  /** Bounds add up as they are: that holds however the errors are correlated, and they mostly are. */
  emitted: Interval;
  measuredMass: number;
  loads: Partial<Record<LoadBasis, Joint>>;
  /** The first stretches without a rate, as start and end. */
  gaps: [number, number][];
  caveats: Caveat[];
  /** A cycle whose end was not seen. */
  interrupted?: boolean;
}

/** A stretch of time, with its rates in kgN/h; or, without them, a gap. */
export interface Stretch {
  from: number;
  to: number;
  rate?: Rate;
  loads?: [LoadBasis, number][];
}

/** Further gaps count, but are not listed. */
const MOST_GAPS = { running: 20, total: 1000 };
const nothing = (): Interval => ({ value: 0, lower: 0, upper: 0 });

export function openTally(unit: PeriodUnit, label: string, start: number, end: number): Tally {
  const sums = { elapsed: 0, measured: 0, estimated: 0, emitted: nothing(), measuredMass: 0 };
  return { unit, label, start, end, ...sums, loads: {}, gaps: [], caveats: [] };
}

function accumulate(sum: Interval, rate: Interval, hours = 1): void {
  sum.value += rate.value * hours;
  sum.lower += rate.lower * hours;
  sum.upper += rate.upper * hours;
}

function listGap({ gaps, unit }: Tally, from: number, to: number): void {
  const last = gaps.at(-1);
  if (last?.[1] === from) last[1] = to;
  else if (gaps.length < MOST_GAPS[unit === "total" ? unit : "running"]) gaps.push([from, to]);
}

export function addCaveats(tally: Tally, caveats: Caveat[]): void {
  for (const caveat of caveats) if (!tally.caveats.includes(caveat)) tally.caveats.push(caveat);
}

const jointOf = ({ loads }: Tally, basis: LoadBasis): Joint =>
  (loads[basis] ??= { span: 0, load: 0, emitted: nothing() });

export function addStretch(tally: Tally, { from, to, rate, loads = [] }: Stretch): void {
  const span = to - from;
  if (span <= 0) return;
  tally.elapsed += span;
  if (!rate) return listGap(tally, from, to);
  const hours = span / HOUR;
  tally[rate.source] += span;
  accumulate(tally.emitted, rate, hours);
  if (rate.source === "measured") tally.measuredMass += rate.value * hours;
  addCaveats(tally, rate.caveats);
  for (const [basis, load] of loads) {
    const joint = jointOf(tally, basis);
    joint.span += span;
    joint.load += load * hours;
    accumulate(joint.emitted, rate, hours);
  }
}

/** Adds the sums of `part`, which is a later period or another reactor's. */
export function addTally(sum: Tally, part: Tally): void {
  for (const key of ["elapsed", "measured", "estimated", "measuredMass"] as const) sum[key] += part[key];
  accumulate(sum.emitted, part.emitted);
  addCaveats(sum, part.caveats);
  for (const [from, to] of part.gaps) listGap(sum, from, to);
  for (const [basis, { span, load, emitted }] of Object.entries(part.loads)) {
    const joint = jointOf(sum, basis as LoadBasis);
    joint.span += span;
    joint.load += load;
    accumulate(joint.emitted, emitted);
  }
}
