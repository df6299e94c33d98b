// Totals from stored rows, one UTC day at a time. A day's result follows from its rows, its rules and the state that the
// day before left, and from nothing else: that is why the order of arrival does not matter, and a day can be cached.
import { fromJson, sha256, toJson } from "../../base/json";
import { defineTask } from "../../base/task";
import { DAY } from "../../measures/time-zone";
import type { ComputedRows } from "../../record/computed";
import { ruleFor, type TotalSettings } from "../../record/rules";
import type { DayText } from "../../record/snapshot";
import { Aligner, type AlignerState } from "../../signals/aligner";
import type { Sample } from "../../signals/sample";
import { N2O_SIGNALS, type Rate } from "../rate";
import { addSample, skipTo, startRunning, warnOpenTotals, type RunningTotals } from "../running";
import type { Total } from "../total";
import { DayRows } from "./day-rows";
import { samplesOfDay, type RowContext } from "./day-samples";
import { DayEstimates } from "./estimates";
import { replaces, type KeptTotals } from "./kept";
import { SampleColumns, type Columns } from "./sample-columns";
import { parseRows, sortRows, type StoredRow } from "./stored-rows";

export interface DaysJob extends RowContext {
  /** What the day before the first left. */
  state?: string;
  /** `texts` has an entry for each member. `inputs` names all that the day is computed from. */
  days: { day: number; inputs: string; texts: DayText[] }[];
  kept?: KeptTotals;
  /** Rows from this time on are left out. */
  before?: number;
  /** Gives the samples too, as means over at least this many milliseconds. */
  sampleStep?: number;
}

export interface DayState {
  aligner?: AlignerState;
  running?: RunningTotals;
}

export interface DaySummary {
  inputs: string;
  /** Digests of the state that it began with, and of the one that it left. */
  began: string;
  left: string;
  /** The first and last moment with data, and the earliest start of its periods. Absent with no data so far. */
  first?: number;
  last?: number;
  earliest?: number;
  /** kgN of the days that ended in it, and of the one that was still open. */
  emitted: number;
  emittedOpen: number;
  /** From when to when samples lack both a measured rate and an estimate that is up to date. */
  unestimated?: [number, number];
}

/** `unknown` lists sources whose layouts the job lacks. Nothing is computed then. */
export interface DaysResult {
  days: ComputedRows[];
  unknown: number[];
  samples?: Columns;
}

export const digestOfState = (state: string | undefined): string =>
  state === undefined ? "" : sha256(state).slice(0, 16);

const MATTERING = new Set([...N2O_SIGNALS, "airFlow"].map((quantity) => `twice ${quantity}`));

class DayRun {
  readonly closed: Total[] = [];
  running?: RunningTotals;
  /** Kept totals whose last moment is still to come. */
  private kept?: KeptTotals;

  constructor(
    private readonly job: DaysJob,
    day: number,
    running: RunningTotals | undefined,
  ) {
    this.running = running;
    if (job.kept && job.kept.running.time >= day * DAY) this.kept = job.kept;
  }

  /** While kept totals last, days follow the zone that those have. */
  settingsAt(time: number): TotalSettings {
    const { settings } = ruleFor(this.job.rules, time);
    return this.kept ? { ...settings, timeZone: this.kept.running.timeZone } : settings;
  }

  runningAt(time: number): RunningTotals {
    const start = this.kept ? Math.min(time, (this.kept.closed[0] ?? this.kept.running.open.day).start) : time;
    return (this.running ??= startRunning(start, this.settingsAt(time)));
  }

  close(totals: readonly Total[]): void {
    for (const total of totals) {
      const kept =
        total.unit === "day" && this.kept?.closed.find(({ unit, label }) => unit === "day" && label === total.label);
      this.closed.push(
        kept && !replaces(total, kept)
          ? { ...kept, reached: kept.end, elapsed: Math.max(kept.elapsed, total.elapsed), closedAt: kept.end }
          : total,
      );
    }
  }

  /** Once the kept totals' last moment has passed, carries on from them, unless readings cover their last day. */
  passKept(time: number): void {
    if (!this.kept || time <= this.kept.running.time) return;
    const { running: last, closed } = this.kept;
    const running = this.runningAt(last.time);
    const { day } = running.open;
    if (day.label !== last.open.day.label || !replaces(day, last.open.day) || running.steps.length === 0) {
      this.close(skipTo(running, Math.max(running.time, last.open.day.start), this.settingsAt(last.time)));
      this.running = structuredClone(last);
    }
    this.closed.push(...closed.filter(({ unit }) => unit === "cycle"));
    this.kept = undefined;
  }
}

function computeDay(
  job: DaysJob,
  { day, inputs, texts }: DaysJob["days"][number],
  rows: StoredRow[],
  began: string | undefined,
  onSample?: (sample: Sample, rate: Rate | undefined, from: number) => void,
): ComputedRows {
  const state = began === undefined ? {} : fromJson<DayState>(began);
  let hasRival = false;
  const aligner = new Aligner(job.named, 0, (key) => void (hasRival ||= MATTERING.has(key)));
  if (state.aligner) aligner.restore(state.aligner);
  const { samples, findings } = samplesOfDay(day, rows, aligner, job);
  const estimates = new DayEstimates(
    texts.map((text) => text.estimates),
    job.named.trial !== undefined,
  );
  const run = new DayRun(job, day, state.running);
  const shown = new DayRows();
  let unestimated: DaySummary["unestimated"];
  for (const sample of samples) {
    const { time } = sample;
    run.passKept(time);
    const running = run.running ?? run.runningAt(time);
    const settings = run.settingsAt(time);
    const { estimate, isSettled } = estimates.at(sample, ruleFor(job.rules, time));
    const { rate, intervals, finished } = addSample(running, sample, estimate, settings);
    // A rate that holds forward is known only now to have held.
    const held = intervals.length > 1 && intervals[0].rate ? intervals[0] : undefined;
    const own = held ?? intervals[intervals.length - 1];
    run.close(finished);
    shown.add(sample, own, settings.service);
    if (hasRival) warnOpenTotals(running, "two-sensors");
    for (; findings.length > 0 && findings[0][0] <= time; findings.shift()) warnOpenTotals(running, findings[0][1]);
    if (time <= settings.service[0] || own.from >= settings.service[1]) {
      if (rate?.value && own.from < time && time !== settings.service[0]) warnOpenTotals(running, "out-of-service");
      continue;
    }
    if (!isSettled && rate?.source !== "measured") unestimated = [unestimated?.[0] ?? time, time];
    onSample?.(held && held.to < time ? { ...sample, time: held.to } : sample, own.rate, own.from);
  }
  run.passKept(Math.min((day + 1) * DAY, job.before ?? Infinity));

  const { running, closed } = run;
  const left = toJson({ aligner: aligner.toJSON(), running } satisfies DayState);
  const totals = [...closed, ...Object.values(running?.open ?? {})];
  const summary: DaySummary = {
    inputs,
    began: digestOfState(began),
    left: digestOfState(left),
    first:
      running && (state.running ? samples[0]?.time : (job.kept?.closed[0]?.start ?? samples[0]?.time ?? running.time)),
    last: running?.time,
    earliest: running && totals.reduce((least, { start }) => Math.min(least, start), Infinity),
    emitted: closed.reduce((sum, { unit, emitted }) => sum + (unit === "day" ? emitted.value : 0), 0),
    emittedOpen: running?.open.day.emitted.value ?? 0,
    unestimated,
  };
  return {
    day,
    record_computed: [{ summary: JSON.stringify(summary), periods: JSON.stringify(totals), state: left }],
    ...shown.rows(totals),
  };
}

export function computeDays(job: DaysJob): DaysResult {
  const { before = Infinity, layouts, sampleStep } = job;
  const columns = sampleStep === undefined ? undefined : new SampleColumns(sampleStep);
  const days: ComputedRows[] = [];
  const unknown = new Set<number>();
  let { state } = job;
  for (const day of job.days) {
    const all = parseRows(day.texts.map(({ readings }) => readings));
    const rows = before === Infinity ? all : all.filter(([time]) => time < before);
    rows.forEach((row, index) => {
      if ((index === 0 || rows[index - 1][1] !== row[1]) && !layouts.has(row[1])) unknown.add(row[1]);
    });
    if (unknown.size > 0) continue;
    const computed = computeDay(job, day, sortRows(rows, layouts, job.replays), state, columns?.add);
    state = computed.record_computed[0].state;
    days.push(computed);
  }
  return unknown.size > 0 ? { days: [], unknown: [...unknown] } : { days, unknown: [], samples: columns?.columns() };
}

export const computeDaysTask = defineTask("record/compute-days", computeDays);
