import { DAY, formatTime, HOUR, MINUTE, startOf, type CalendarUnit } from "../measures/time-zone";
import { detectPhase, LONGEST_GAP, type PhaseState } from "../live/cycle/phase-detector";
import type { Quantity } from "../measures/quantity";
import { DEPLETED } from "../signals/analyser/observation";
import type { Flag, Sample } from "../signals/sample";
import { isAnalyserFlag, READING_WARNINGS } from "../signals/warnings";
import { isAerated, loadsOf, rateOf, readsN2O, type Rate, type RateEstimate, type TotalWarning } from "./rate";
import type { TotalSettings } from "../record/rules";
import { addWarnings, addInterval, openTotal, type TimeInterval, type Total } from "./total";

/** One reactor's periods that have not ended, and what its samples so far tell of the next. Plain JSON. */
export interface RunningTotals {
  timeZone: string;
  /** The last sample's time. */
  time: number;
  /** Months and years are sums of days, and are carried along only where each sample gets an answer. */
  open: { day: Total; month?: Total; year?: Total; cycle?: Total };
  /** The last steps between samples. */
  steps: number[];
  phases?: PhaseState;
  lastCycleStart?: number;
  lastN2OReading: number;
  peakAirFlow?: number;
  /** Since when a measured rate has been zero, or the off-gas like room air. */
  zeroSince?: number;
  /** For how long it has been so while air flowed. */
  zeroUnderAir?: number;
  /** Since when the tank has had oxygen but no air. */
  airlessSince?: number;
  /** What the last sample said, where that holds forward. */
  held?: Pick<TimeInterval, "rate" | "loads" | "excluded">;
}

const CALENDAR_UNITS = ["day", "month", "year"] as const;
/** Outages shorter than this, such as a restart, are bridged by the next sample. */
export const BRIDGED = 2 * MINUTE;
const SILENT_AFTER = { inAll: 3 * DAY, underAir: 12 * HOUR };
/** Assumed: without air, sludge takes the oxygen below this many mg/L well within this time. */
const AIRLESS = { oxygen: 1, after: 6 * HOUR };
/** ppm. */
const ROOM_AIR = 0.6;
const PEAK_HALF_LIFE = 2 * DAY;
/** A cycle node and our own detector may see the same start a sample apart. */
const SHORTEST_CYCLE = 10 * MINUTE;

export function calendarTotal(unit: CalendarUnit, start: number, zone: string): Total {
  // After a change of time zone a period no longer starts at midnight. Half a day on, its name is certain.
  const inside = start + 12 * HOUR;
  const total = openTotal(unit, formatTime(inside, zone, unit), start, startOf(unit, inside, zone, 1));
  if (start !== startOf(unit, inside, zone)) addWarnings(total, ["zone"]);
  return total;
}

/** What went before the first sample in its day is a gap. */
export function startRunning(time: number, { timeZone, service }: TotalSettings): RunningTotals {
  const day = calendarTotal("day", startOf("day", time, timeZone), timeZone);
  addInterval(day, { from: day.start, to: time }, service);
  return { timeZone, time, open: { day }, steps: [], lastN2OReading: time };
}

/** How far back a sample speaks: to the one before, unless samples are missing in between. */
function reachOf({ steps }: RunningTotals, step: number): number {
  if (step <= BRIDGED) return step;
  const longestFirst = steps.toSorted((a, b) => b - a);
  // The longest few may themselves have been outages.
  const usual = longestFirst[Math.floor((steps.length + 1) / 3)] ?? LONGEST_GAP;
  if (step <= Math.min(1.5 * usual, LONGEST_GAP)) return step;
  return steps.length === 0 ? 0 : Math.min(usual, LONGEST_GAP);
}

/** The days of a longer pause are a gap like any other, but are not listed one by one. */
export const LONGEST_LISTED_PAUSE = 400 * DAY;

const nextStart = ({ unit, end }: Total, { to }: TimeInterval, zone: string): number =>
  to - end > LONGEST_LISTED_PAUSE ? startOf(unit as CalendarUnit, to, zone) : end;

function addToCalendar(
  { open, timeZone }: RunningTotals,
  interval: TimeInterval,
  { service }: TotalSettings,
  finished: Total[],
): void {
  for (const unit of CALENDAR_UNITS) {
    for (
      let total = open[unit];
      total;
      total = open[unit] = calendarTotal(unit, nextStart(total, interval, timeZone), timeZone)
    ) {
      addInterval(total, interval, service);
      if (interval.to < total.end) break;
      finished.push(total);
    }
  }
}

/** The start of a new cycle between the last sample and this one, if there is one. */
function newCycleStart(running: RunningTotals, sample: Sample): number | undefined {
  running.phases = detectPhase(running.phases, sample);
  const start = sample.cycleStart ?? running.phases.cycleStart;
  if (start === undefined || start < running.time || start > sample.time) return undefined;
  return start - (running.lastCycleStart ?? -Infinity) < SHORTEST_CYCLE ? undefined : (running.lastCycleStart = start);
}

function addToCycles(
  running: RunningTotals,
  sample: Sample,
  intervals: TimeInterval[],
  { service }: TotalSettings,
  finished: Total[],
): void {
  const { open } = running;
  const start = newCycleStart(running, sample);
  if (open.cycle && sample.time - Math.max(running.time, sample.heldUntil ?? 0) > LONGEST_GAP) {
    finished.push({ ...open.cycle, interrupted: true });
    delete open.cycle;
  }
  if (open.cycle) {
    open.cycle.end = start ?? sample.time;
    for (const interval of intervals) addInterval(open.cycle, interval, service);
  }
  if (start === undefined) return;
  if (open.cycle) finished.push(open.cycle);
  open.cycle = openTotal("cycle", formatTime(start, running.timeZone), start, sample.time);
  for (const interval of intervals) addInterval(open.cycle, interval, service);
}

function checkedRate(
  running: RunningTotals,
  sample: Sample,
  estimate: RateEstimate | undefined,
  settings: TotalSettings,
): Rate | undefined {
  const { time } = sample;
  if (readsN2O(sample)) running.lastN2OReading = time;
  const faded = (running.peakAirFlow ?? 0) * Math.exp((-Math.LN2 * (time - running.time)) / PEAK_HALF_LIFE);
  const peakAirFlow = (running.peakAirFlow = Math.max(faded, sample.values.airFlow ?? 0));
  const rate = rateOf(sample, estimate, { age: time - running.lastN2OReading, peakAirFlow }, settings);
  const aerated = isAerated(sample, peakAirFlow);
  const { airFlow, S_O2 = 0, emission, offGasN2O, offGasO2 = NaN } = sample.values;
  const isAirless = airFlow !== undefined && !aerated && S_O2 > AIRLESS.oxygen;
  running.airlessSince = isAirless ? (running.airlessSince ?? time) : undefined;
  if (emission === undefined && time - (running.airlessSince ?? time) > AIRLESS.after) rate?.warnings.push("airless");
  if (rate?.source !== "measured") return rate;
  const isZero =
    rate.value === 0 || (emission === undefined && (offGasN2O ?? Infinity) < ROOM_AIR && !(offGasO2 < DEPLETED));
  running.zeroSince = isZero ? (running.zeroSince ?? time) : undefined;
  if (aerated) {
    running.zeroUnderAir = isZero ? (running.zeroUnderAir ?? 0) + reachOf(running, time - running.time) : 0;
  }
  const isLong = time - (running.zeroSince ?? time) > SILENT_AFTER.inAll;
  if (isLong || (aerated && (running.zeroUnderAir ?? 0) > SILENT_AFTER.underAir)) rate.warnings.push("silent");
  return rate;
}

export function warnOpenTotals({ open }: RunningTotals, code: TotalWarning): void {
  for (const total of Object.values(open)) addWarnings(total, [code]);
}

/** Counts the time up to `time` as a gap. Returns the periods that have ended. */
export function skipTo(running: RunningTotals, time: number, settings: TotalSettings): Total[] {
  const finished: Total[] = [];
  addToCalendar(running, { from: running.time, to: time }, settings, finished);
  running.time = time;
  return finished.map((total) => ({ ...total, closedAt: time }));
}

/** What the checks have found in the sample's readings. A flow may have put anything there. */
export function findingsOf({ flags, warnings }: Sample): TotalWarning[] | undefined {
  const [gas, probe] = [flags?.offGasN2O ?? flags?.emission, flags?.S_N2O];
  if (!warnings && !gas && !probe) return undefined;
  const known = (warnings ?? []).filter((code) => Object.hasOwn(READING_WARNINGS, code)) as TotalWarning[];
  return [...[gas, probe].filter(isAnalyserFlag), ...known];
}

/** The time since the last sample, in order. `own` is this sample's, with no length yet. */
function intervalsUpTo(running: RunningTotals, { time, heldUntil }: Sample, own: TimeInterval): TimeInterval[] {
  const { held, time: last } = running;
  const isHeld = held !== undefined && heldUntil !== undefined;
  const until = isHeld ? Math.min(Math.max(heldUntil, last), time) : last;
  if (heldUntil !== undefined) running.held = { rate: own.rate, loads: own.loads, excluded: own.excluded };
  else if (held) running.held = undefined;
  if (!isHeld) own.from = time - reachOf(running, time - last);
  else if (time - until <= BRIDGED) own.from = until;
  const intervals = [own];
  if (own.from > until) intervals.unshift({ from: until, to: own.from, rate: undefined, loads: [], excluded: false });
  if (!held || until === last) return intervals;
  if (until - last > HOUR && held.rate?.value) held.rate = { ...held.rate, warnings: [...held.rate.warnings, "held"] };
  return [{ from: last, to: until, ...held }, ...intervals];
}

/**
 * Adds a sample that is no older than the last. Its rate stands for the time since the sample before, or, from senders
 * of changes, for the time until the next. Live totals and those that are computed from the record both come from here.
 */
export function addSample(
  running: RunningTotals,
  sample: Sample,
  estimate: RateEstimate | undefined,
  settings: TotalSettings,
): { rate?: Rate; intervals: TimeInterval[]; finished: Total[] } {
  const { time } = sample;
  const rate = checkedRate(running, sample, estimate, settings);
  const step = time - running.time;
  const findings = findingsOf(sample);
  if (findings) rate?.warnings.push(...findings);
  const excluded = rate?.source !== "measured" && isFlagged(sample, "excluded", "airFlow");
  const intervals = intervalsUpTo(running, sample, {
    from: time,
    to: time,
    rate,
    loads: loadsOf(sample, settings),
    excluded,
  });

  const finished: Total[] = [];
  if (running.timeZone !== settings.timeZone) {
    running.timeZone = settings.timeZone;
    warnOpenTotals(running, "zone");
  }
  if (settings.kind !== "continuous") addToCycles(running, sample, intervals, settings, finished);
  else if (running.open.cycle) delete running.open.cycle;
  for (const interval of intervals) addToCalendar(running, interval, settings, finished);
  if (isFlagged(sample, "stuck")) warnOpenTotals(running, "frozen");
  if (findings && !rate) for (const code of findings) warnOpenTotals(running, code);
  if (step > 0 && running.steps.push(step) > 7) running.steps.shift();
  running.time = time;
  for (const total of finished) total.closedAt = time;
  return { rate, intervals, finished };
}

/** Whether an N2O signal, or `also` another, has that flag. A sample that a flow has built may have no flags. */
export function isFlagged({ flags }: Sample, flag: Flag, also?: Quantity): boolean {
  if (!flags) return false;
  return (
    flags.emission === flag ||
    flags.offGasN2O === flag ||
    flags.S_N2O === flag ||
    (also !== undefined && flags[also] === flag)
  );
}
