import type { Quantity } from "../../measures/quantity";
import { HOUR, MINUTE } from "../../measures/time-zone";
import { CONTINUOUS_CYCLE_MINUTES } from "../../reactor/tank-experiment";
import type { Phase, Sample } from "../../signals/sample";
import { detectPhase, LONGEST_GAP, type PhaseState } from "./phase-detector";

/** Faster samples are averaged over this long, which keeps memory flat and fits quick. */
const RESOLUTION = 2 * MINUTE;
/** The readings of this long at the end of a reaction give the next cycle's start values. */
const LEAD_IN = 12 * MINUTE;
const LONGEST_CYCLE = 48 * HOUR;
/** A sample this much older than the last means a clock that was ahead and came back, or a replay. */
const CLOCK_STEP = HOUR;

export interface Row {
  time: number;
  phase: Phase;
  values: Sample["values"];
  /** Those of `values` that only repeat an earlier reading. */
  carried: Quantity[];
}

/** Probes stand in clear water once the sludge settles, and then no longer show the tank's mean. */
export const isMixed = ({ phase }: Row): boolean => phase === "fill" || phase === "react";

/** What was measured in one cycle. It does not depend on a model, so it outlives a change of model. */
export interface CycleRecord {
  /** Epoch milliseconds. */
  start: number;
  end: number;
  simulated: boolean;
  /** The rows before the start, from the end of the last reaction on. Never empty. */
  leadIn: Row[];
  rows: Row[];
}

/** A row that is still taking samples. */
interface Average extends Row {
  first: number;
  samples: number;
  counts: Partial<Record<Quantity, number>>;
}

/** Plain JSON. */
export interface RecorderState {
  detector?: PhaseState;
  average?: Average;
  recent: Row[];
  open?: CycleRecord;
}

export interface Recorded {
  /** The sample with its phase and cycle start. */
  sample: Sample;
  finished?: CycleRecord;
  /** Why the cycle under way was given up. */
  lost?: string;
}

function addTo(average: Average, { time, values, carried = [] }: Sample): void {
  average.time += (time - average.time) / ++average.samples;
  for (const [quantity, value] of Object.entries(values) as [Quantity, number][]) {
    const count = average.counts[quantity] ?? 0;
    if (!carried.includes(quantity)) {
      const before = average.values[quantity] ?? value;
      average.values[quantity] = before + (value - before) / (count + 1);
      average.counts[quantity] = count + 1;
    } else if (count === 0) {
      average.values[quantity] = value;
    }
  }
}

function closeRow(state: RecorderState): void {
  if (!state.average) return;
  const { time, phase, values, counts } = state.average;
  const row = { time, phase, values, carried: (Object.keys(values) as Quantity[]).filter((name) => !counts[name]) };
  state.open?.rows.push(row);
  const recent = [...state.recent, row];
  const from = Math.max(recent.findLast(isMixed)?.time ?? time, time - LONGEST_CYCLE) - LEAD_IN;
  state.recent = recent.filter((earlier) => earlier.time >= from);
  delete state.average;
}

/** A continuous tank is cut into periods that start at fixed hours, UTC. */
function continuousPeriod(previous: PhaseState | undefined, sample: Sample): PhaseState {
  const period = (time: number): number => Math.floor(time / (CONTINUOUS_CYCLE_MINUTES * MINUTE));
  const follows = previous && sample.time >= previous.time && sample.time - previous.time <= LONGEST_GAP;
  const cycleStart = follows && period(sample.time) > period(previous.time) ? sample.time : previous?.cycleStart;
  return { ...detectPhase(undefined, sample), phase: "react", cycleStart: follows ? cycleStart : undefined };
}

/** While it lasts, a pause in the air looks like settling. Afterwards it is plain that the reaction went on. */
function inHindsight(record: CycleRecord): CycleRecord {
  const last = record.rows.findLastIndex(isMixed);
  const rows = record.rows.map((row, i): Row =>
    i < last && row.phase === "settle" ? { ...row, phase: "react" } : row,
  );
  return { ...record, rows };
}

/** Forgets all that was recorded by a clock that has since been set back. True if a cycle was under way. */
function startAfresh(state: RecorderState): boolean {
  const wasOpen = state.open !== undefined;
  Object.assign(state, { detector: undefined, average: undefined, open: undefined, recent: [] });
  return wasOpen;
}

/** Takes one reactor's next sample, and changes `state` in place. */
export function recordSample(state: RecorderState, sample: Sample, continuous: boolean): Recorded {
  const isSetBack = sample.time < (state.detector?.time ?? -Infinity) - CLOCK_STEP;
  const isCutShort = isSetBack && startAfresh(state);
  const previous = state.detector;
  const detector = (continuous ? continuousPeriod : detectPhase)(previous, sample);
  const { phase, cycleStart } = detector;
  const { time } = sample;
  const recorded: Recorded = { sample: { ...sample, phase, cycleStart } };
  if (isCutShort) recorded.lost = "time went back";
  state.detector = detector;

  const changed = cycleStart !== previous?.cycleStart;
  const { average } = state;
  if (average && (changed || average.phase !== phase || time - average.first >= RESOLUTION)) closeRow(state);
  if (previous && (time < previous.time || time - previous.time > LONGEST_GAP)) {
    state.recent = [];
    delete state.average;
  }
  if (state.open && time - state.open.start > LONGEST_CYCLE) {
    recorded.lost = `no new cycle began within ${LONGEST_CYCLE / HOUR} hours`;
    delete state.open;
  }
  if (changed) {
    if (state.open && cycleStart !== undefined) recorded.finished = inHindsight({ ...state.open, end: time });
    else if (state.open) recorded.lost = time < state.open.end ? "time went back" : "the data have a gap";
    const begins = cycleStart !== undefined && state.recent.length > 0;
    state.open = begins ? { start: time, end: time, simulated: false, leadIn: state.recent, rows: [] } : undefined;
  }
  if (state.open) {
    state.open.end = time;
    state.open.simulated ||= sample.simulated === true;
  }
  if (phase) {
    state.average ??= { time, phase, values: {}, carried: [], first: time, samples: 0, counts: {} };
    addTo(state.average, sample);
  }
  return recorded;
}
