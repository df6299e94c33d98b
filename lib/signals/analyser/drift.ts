// Drift where there are no span checks: a steady trend in daily N2O that nothing else shares. Every limit is assumed.
import type { Warning } from "../../base/warning";
import { listed } from "../../base/words";
import { DAY, formatTime, HOUR, MINUTE } from "../../measures/time-zone";
import { mean, median } from "../../numerics/summary";
import type { Sample } from "../sample";
import { LONGEST_STEP } from "./observation";

const DAYS = { fewest: 4, most: 7 };
/** In logarithms: the least change, the fastest one per day, and how far it must stand out of the scatter. */
const TREND = { least: 0.12, fastest: 0.12, overScatter: 12 };
const CONDITIONS = ["airFlow", "S_NH", "S_O2", "S_NO2", "T", "inflow", "ammoniumLoad", "nitrogenLoad"] as const;
const STEADY = 0.08;
/** Conditions are read no more often than this, which no usual cycle keeps step with. */
const READ_EVERY = 7 * MINUTE;
/** A day with less measurement than this has no mean. */
export const LEAST_MEASURED = 3 * HOUR;

/** The change of a series of logarithms along its straight line, or 0 if it is no slow and steady one. */
function steadyChange(series: number[]): number {
  const [middle, level] = [(series.length - 1) / 2, mean(series)];
  const slope = mean(series.map((y, x) => (x - middle) * (y - level))) / mean(series.map((_, x) => (x - middle) ** 2));
  const scatter = Math.sqrt(mean(series.map((y, x) => (y - level - slope * (x - middle)) ** 2)));
  const size = Math.abs(2 * middle * slope);
  return size >= Math.max(TREND.least, TREND.overScatter * scatter) && Math.abs(slope) <= TREND.fastest
    ? 2 * middle * slope
    : 0;
}

/** One reactor's daily means. The model is the simplest: the same conditions give the same N2O. */
export class DailyTrend {
  /** The last whole days, in order and without a break. A condition that is not measured is -1. */
  days: { day: number; n2o: number; conditions: number[] }[] = [];
  isDrifting = false;
  private day = 0;
  private last = 0;
  private readAt = 0;
  private covered = 0;
  private measured = 0;
  private sum = 0;
  private sums = CONDITIONS.map(() => 0);
  private counts = CONDITIONS.map(() => 0);

  /** `n2o` is in proportion to the emission, or NaN. */
  add(time: number, n2o: number, values: Sample["values"]): void {
    if (time >= (this.day + 1) * DAY) this.turn(Math.floor(time / DAY));
    const step = time - this.last > LONGEST_STEP ? 0 : time - this.last;
    this.last = time;
    this.covered += step;
    if (n2o >= 0) {
      this.measured += step;
      this.sum += n2o * step;
    }
    if (time - this.readAt < READ_EVERY && this.readAt >= this.day * DAY) return;
    this.readAt = time;
    for (let place = 0; place < CONDITIONS.length; place++) {
      const value = values[CONDITIONS[place]];
      if (value === undefined) continue;
      this.sums[place] += value;
      this.counts[place]++;
    }
  }

  private turn(next: number): void {
    const { day, sums, counts } = this;
    const isWhole = next === day + 1 && this.covered > 0.9 * DAY && this.measured >= LEAST_MEASURED && this.sum > 0;
    const conditions = sums.map((sum, place) => (counts[place] > 0 ? sum / counts[place] : -1));
    this.days = isWhole ? [...this.days, { day, n2o: this.sum / this.measured, conditions }].slice(-DAYS.most) : [];
    this.isDrifting = this.days.some((_, first) => isUnexplained(this.days.slice(first)));
    this.day = next;
    this.covered = this.measured = this.sum = 0;
    sums.fill(0);
    counts.fill(0);
  }
}

function isUnexplained(days: DailyTrend["days"]): boolean {
  if (days.length < DAYS.fewest || steadyChange(days.map(({ n2o }) => Math.log(n2o))) === 0) return false;
  const known = CONDITIONS.map((_, place) => days.map(({ conditions }) => conditions[place])).filter(
    (own) => own[0] >= 0,
  );
  return known.length > 0 && known.every((own) => Math.max(...own) - Math.min(...own) <= STEADY * mean(own) + 0.02);
}

/** A reactor's mean measured N2O, by the number of the day since 1970. */
export interface DailyN2O {
  name: string;
  means: Map<number, number>;
}

/** The relative change of `own` against its neighbours over the days up to `last`, or 0 if it does not stand out. */
export function departure(own: DailyN2O, all: readonly DailyN2O[], last: number): number {
  for (let length = DAYS.most; length > DAYS.fewest; length--) {
    const logs = logsUpTo(own, last, length);
    if (!logs) continue;
    const [changes, others]: [number[], number[][]] = [[], []];
    // Nearly always the first neighbour settles it.
    const isAgainstAll = all.every((one) => {
      const other = one === own ? undefined : logsUpTo(one, last, length);
      if (!other) return true;
      others.push(other);
      const change = steadyChange(logs.map((value, day) => value - other[day]));
      changes.push(change);
      return change * changes[0] > 0;
    });
    if (!isAgainstAll || others.length === 0) continue;
    // Of two that part, the one that has moved further is named.
    if (others.length > 1 || Math.abs(logs[0]) > Math.abs(others[0][0])) return Math.expm1(median(changes));
  }
  return 0;
}

/** Relative to the last day, oldest first. Undefined where a day has no mean above zero. */
function logsUpTo({ means }: DailyN2O, last: number, length: number): number[] | undefined {
  const logs: number[] = [];
  const base = means.get(last) ?? NaN;
  for (let day = last - length + 1; day <= last; day++) {
    const log = Math.log((means.get(day) ?? NaN) / base);
    if (!Number.isFinite(log)) return undefined;
    logs.push(log);
  }
  return logs;
}

/** With `latestOnly`, of the last day alone. */
export function driftAmongNeighbours(all: readonly DailyN2O[], latestOnly = false): Warning[] {
  if (all.length < 2) return [];
  return all.flatMap((own) => {
    const days = [...own.means.keys()].slice(latestOnly ? -1 : 0);
    const found = days.map((day) => ({ day, change: departure(own, all, day) })).filter(({ change }) => change !== 0);
    const ends = found.filter(({ day }, index) => found[index + 1]?.day !== day + 1).slice(-3);
    if (ends.length === 0) return [];
    const moves = ends.map(
      ({ day, change }) =>
        `by ${change > 0 ? "+" : "−"}${Math.round(100 * Math.abs(change))} % in the week to ${formatTime(day * DAY, "UTC", "day")}`,
    );
    const text = `${own.name}: N2O moved steadily away from that of the other reactors, ${listed(moves)}. The instrument may be drifting: check it against span gas or a standard.`;
    return [{ code: "drift-neighbours", text }];
  });
}
