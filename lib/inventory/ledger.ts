import { DAY, formatTime, HOUR, MINUTE, startOf, type CalendarUnit } from "../measures/time-zone";
import { detectPhase, LONGEST_GAP, type PhaseState } from "../live/cycle/phase-detector";
import type { LiveEstimate, Sample } from "../signals/sample";
import { isAerated, loadsOf, N2O_SIGNALS, rateOf, readsN2O, type Rate } from "./rate";
import type { EmissionSettings } from "./settings";
import { addCaveats, addStretch, openTally, type Stretch, type Tally } from "./tally";

/** One reactor's running accounts. Plain JSON. */
export interface Ledger {
  reactor: string;
  timeZone: string;
  /** The first sample's time, and the last one's. Nothing at or before that is ever counted again. */
  since: number;
  time: number;
  open: Record<CalendarUnit, Tally> & { cycle?: Tally };
  /** The last steps between samples. */
  steps: number[];
  phases?: PhaseState;
  lastCycleStart?: number;
  lastN2OReading?: number;
  peakAirFlow?: number;
  /** Since when a measured rate has been exactly zero. */
  zeroSince?: number;
  /** For how long it has been so while air flowed. */
  zeroUnderAir?: number;
  /** Since when the tank has had oxygen but no air. */
  airlessSince?: number;
}

const CALENDAR_UNITS = ["day", "month", "year"] as const;
/** Outages shorter than this, such as a restart, are bridged by the next sample. */
export const BRIDGED = 2 * MINUTE;
const SILENT_AFTER = { inAll: 3 * DAY, underAir: 12 * HOUR };
/** Assumed: without air, sludge takes the oxygen below this many mg/L well within this time. */
const AIRLESS = { oxygen: 1, after: 6 * HOUR };
const PEAK_HALF_LIFE = 2 * DAY;
/** A cycle node and our own detector may see the same start a sample apart. */
const SHORTEST_CYCLE = 10 * MINUTE;

function calendarTally(unit: CalendarUnit, start: number, zone: string): Tally {
  // After a change of time zone a period no longer starts at midnight. Half a day on, its name is certain.
  const inside = start + 12 * HOUR;
  const tally = openTally(unit, formatTime(inside, zone, unit), start, startOf(unit, inside, zone, 1));
  if (start !== startOf(unit, inside, zone)) addCaveats(tally, ["zone"]);
  return tally;
}

/** What went before the first sample in its day, month and year is a gap. */
export function openLedger(reactor: string, time: number, { timeZone }: EmissionSettings): Ledger {
  const [day, month, year] = CALENDAR_UNITS.map((unit) => {
    const tally = calendarTally(unit, startOf(unit, time, timeZone), timeZone);
    addStretch(tally, { from: tally.start, to: time });
    return tally;
  });
  return { reactor, timeZone, since: time, time, open: { day, month, year }, steps: [] };
}

/** How far back a sample speaks: to the one before, unless samples are missing in between. */
function reachOf({ steps }: Ledger, step: number): number {
  const longestFirst = steps.toSorted((a, b) => b - a);
  // The longest few may themselves have been outages.
  const usual = longestFirst[Math.floor((steps.length + 1) / 3)] ?? LONGEST_GAP;
  if (step <= Math.min(Math.max(BRIDGED, 1.5 * usual), LONGEST_GAP)) return step;
  return steps.length === 0 ? 0 : Math.min(usual, LONGEST_GAP);
}

function addWithin(tally: Tally, stretch: Stretch): void {
  addStretch(tally, { ...stretch, from: Math.max(stretch.from, tally.start), to: Math.min(stretch.to, tally.end) });
}

function addToCalendar(ledger: Ledger, stretch: Stretch, finished: Tally[]): void {
  const { open, timeZone } = ledger;
  for (const unit of CALENDAR_UNITS) {
    for (let tally = open[unit]; ; tally = open[unit] = calendarTally(unit, tally.end, timeZone)) {
      addWithin(tally, stretch);
      if (stretch.to < tally.end) break;
      finished.push(tally);
    }
  }
}

/** The start of a new cycle between the last sample and this one, if there is one. */
function newCycleStart(ledger: Ledger, sample: Sample): number | undefined {
  ledger.phases = detectPhase(ledger.phases, sample);
  const start = sample.cycleStart ?? ledger.phases.cycleStart;
  if (start === undefined || start < ledger.time || start > sample.time) return undefined;
  return start - (ledger.lastCycleStart ?? -Infinity) < SHORTEST_CYCLE ? undefined : (ledger.lastCycleStart = start);
}

function addToCycles(ledger: Ledger, sample: Sample, stretches: Stretch[], finished: Tally[]): void {
  const { open } = ledger;
  const start = newCycleStart(ledger, sample);
  if (open.cycle && sample.time - ledger.time > LONGEST_GAP) {
    finished.push({ ...open.cycle, interrupted: true });
    delete open.cycle;
  }
  if (open.cycle) {
    open.cycle.end = start ?? sample.time;
    for (const stretch of stretches) addWithin(open.cycle, stretch);
  }
  if (start === undefined) return;
  if (open.cycle) finished.push(open.cycle);
  open.cycle = openTally("cycle", formatTime(start, ledger.timeZone), start, sample.time);
  for (const stretch of stretches) addWithin(open.cycle, stretch);
}

function checkedRate(ledger: Ledger, input: Sample | LiveEstimate, settings: EmissionSettings): Rate | undefined {
  const [sample, estimate] = input.kind === "sample" ? [input, undefined] : [input.sample, input];
  const { time } = sample;
  if (readsN2O(sample)) ledger.lastN2OReading = time;
  const faded = (ledger.peakAirFlow ?? 0) * 0.5 ** ((time - ledger.time) / PEAK_HALF_LIFE);
  const peakAirFlow = (ledger.peakAirFlow = Math.max(faded, sample.values.airFlow ?? 0));
  const rate = rateOf(sample, estimate, { age: time - (ledger.lastN2OReading ?? ledger.since), peakAirFlow }, settings);
  const aerated = isAerated(sample, peakAirFlow);
  const { airFlow, S_O2 = 0, emission } = sample.values;
  const isAirless = airFlow !== undefined && !aerated && S_O2 > AIRLESS.oxygen;
  ledger.airlessSince = isAirless ? (ledger.airlessSince ?? time) : undefined;
  if (emission === undefined && time - (ledger.airlessSince ?? time) > AIRLESS.after) rate?.caveats.push("airless");
  if (rate?.source !== "measured") return rate;
  ledger.zeroSince = rate.value === 0 ? (ledger.zeroSince ?? time) : undefined;
  if (aerated) {
    ledger.zeroUnderAir = rate.value === 0 ? (ledger.zeroUnderAir ?? 0) + reachOf(ledger, time - ledger.time) : 0;
  }
  const isLong = time - (ledger.zeroSince ?? time) > SILENT_AFTER.inAll;
  if (isLong || (aerated && (ledger.zeroUnderAir ?? 0) > SILENT_AFTER.underAir)) rate.caveats.push("silent");
  return rate;
}

export const sampleOf = (input: Sample | LiveEstimate): Sample => (input.kind === "sample" ? input : input.sample);

/**
 * Enters a sample that is no older than the ledger. Its rate stands for the time since the sample before. Returns that
 * rate and the periods that have ended.
 */
export function enter(
  ledger: Ledger,
  input: Sample | LiveEstimate,
  settings: EmissionSettings,
): { rate?: Rate; finished: Tally[] } {
  const sample = sampleOf(input);
  const { time } = sample;
  const rate = checkedRate(ledger, input, settings);
  const step = time - ledger.time;
  const reach = time - reachOf(ledger, step);
  const stretches: Stretch[] = [
    { from: ledger.time, to: reach },
    { from: reach, to: time, rate, loads: loadsOf(sample, settings) },
  ];

  const finished: Tally[] = [];
  if (ledger.timeZone !== settings.timeZone) {
    ledger.timeZone = settings.timeZone;
    for (const unit of CALENDAR_UNITS) addCaveats(ledger.open[unit], ["zone"]);
  }
  if (settings.tank?.kind === "continuous") delete ledger.open.cycle;
  else addToCycles(ledger, sample, stretches, finished);
  for (const stretch of stretches) addToCalendar(ledger, stretch, finished);
  // A sample that a flow has built may have no flags.
  if (N2O_SIGNALS.some((name) => sample.flags?.[name] === "stuck")) {
    for (const tally of Object.values(ledger.open)) addCaveats(tally, ["frozen"]);
  }
  if (step > 0 && ledger.steps.push(step) > 7) ledger.steps.shift();
  ledger.time = time;
  return { rate, finished };
}
