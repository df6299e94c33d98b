import { HOUR, type CalendarUnit } from "../measures/time-zone";
import type { Interval } from "../signals/sample";
import type { TotalWarning, LoadBasis, Rate } from "./rate";

/** A "total" is any run of days that a report is asked for. */
export type PeriodUnit = "cycle" | CalendarUnit | "total";

/** Load and emission over the span in which both are known. */
interface Joint {
  span: number;
  load: number;
  emitted: Interval;
}

/** The running sums of one period, as they are stored. Masses are in kgN, spans in milliseconds. */
export interface Total {
  unit: PeriodUnit;
  /** The start on the plant's clock, such as "2018-04". */
  label: string;
  start: number;
  /** For a cycle that is still running, the time of its last sample. */
  end: number;
  /** The time up to which it has been summed. */
  reached: number;
  /** The span in service so far, and its parts that have a measured and an estimated rate. */
  elapsed: number;
  measured: number;
  estimated: number;
  /** The span in which a correction rules the measurement out. It is then estimated, or a gap. */
  excluded: number;
  /** Bounds add up as they are: that holds however the errors are correlated, and they mostly are. */
  emitted: Interval;
  measuredMass: number;
  loads: Partial<Record<LoadBasis, Joint>>;
  /** The first intervals without a rate, as start and end. */
  gaps: [number, number][];
  warnings: TotalWarning[];
  /** A cycle whose end was not seen. */
  interrupted?: boolean;
  /** The time of the sample that showed that it had ended. */
  closedAt?: number;
}

/** An interval of time, with its rates in kgN/h; or, without them, a gap. */
export interface TimeInterval {
  from: number;
  to: number;
  rate?: Rate;
  loads?: [LoadBasis, number][];
  excluded?: boolean;
}

export const coveredTime = ({ measured, estimated }: Total): number => measured + estimated;

/** Further gaps count, but are not listed. */
const MOST_GAPS = { running: 20, total: 1000 };
const nothing = (): Interval => ({ value: 0, lower: 0, upper: 0 });

export function openTotal(unit: PeriodUnit, label: string, start: number, end: number): Total {
  return {
    unit,
    label,
    start,
    end,
    reached: start,
    elapsed: 0,
    measured: 0,
    estimated: 0,
    excluded: 0,
    emitted: nothing(),
    measuredMass: 0,
    loads: {},
    gaps: [],
    warnings: [],
  };
}

function accumulate(sum: Interval, rate: Interval, hours = 1): void {
  sum.value += rate.value * hours;
  sum.lower += rate.lower * hours;
  sum.upper += rate.upper * hours;
}

function listGap({ gaps, unit }: Total, from: number, to: number): void {
  const last = gaps.at(-1);
  if (last?.[1] === from) last[1] = to;
  else if (gaps.length < MOST_GAPS[unit === "total" ? unit : "running"]) gaps.push([from, to]);
}

export function addWarnings(total: Total, warnings: TotalWarning[]): void {
  for (const code of warnings) if (!total.warnings.includes(code)) total.warnings.push(code);
}

const jointOf = ({ loads }: Total, basis: LoadBasis): Joint =>
  (loads[basis] ??= { span: 0, load: 0, emitted: nothing() });

/** Adds the part of `interval` that lies within the period, and within the reactor's time in `service`. */
export function addInterval(total: Total, interval: TimeInterval, service: readonly [number, number]): void {
  const { rate, loads = [] } = interval;
  total.reached = Math.max(total.reached, Math.min(interval.to, total.end));
  const from = Math.max(interval.from, total.start, service[0]);
  const to = Math.min(interval.to, total.end, service[1]);
  const span = to - from;
  if (span <= 0) return;
  total.elapsed += span;
  if (interval.excluded) total.excluded += span;
  if (!rate) return listGap(total, from, to);
  const hours = span / HOUR;
  if (rate.source === "measured") total.measured += span;
  else total.estimated += span;
  accumulate(total.emitted, rate, hours);
  if (rate.source === "measured") total.measuredMass += rate.value * hours;
  addWarnings(total, rate.warnings);
  for (const [basis, load] of loads) {
    const joint = jointOf(total, basis);
    joint.span += span;
    joint.load += load * hours;
    accumulate(joint.emitted, rate, hours);
  }
}

/** Adds the sums of `part`, which is a later period or another reactor's. */
export function addTotal(sum: Total, part: Total): void {
  for (const key of ["elapsed", "measured", "estimated", "excluded", "measuredMass"] as const) sum[key] += part[key];
  sum.reached = Math.max(sum.reached, part.reached);
  accumulate(sum.emitted, part.emitted);
  addWarnings(sum, part.warnings);
  for (const [from, to] of part.gaps) listGap(sum, from, to);
  for (const [basis, { span, load, emitted }] of Object.entries(part.loads)) {
    const joint = jointOf(sum, basis as LoadBasis);
    joint.span += span;
    joint.load += load;
    accumulate(joint.emitted, emitted);
  }
}
