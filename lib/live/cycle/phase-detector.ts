import { MINUTE } from "../../measures/time-zone";
import type { Phase, Sample } from "../../signals/sample";

/** After a longer silence a whole phase may have gone by unseen, so the cycle is given up. */
export const LONGEST_GAP = 65 * MINUTE;
/** m. A smaller change of level is taken for noise or waves. */
const LEVEL_STEP = 0.08;
/** m. A fill or draw goes on while the level gains this much within STALL. */
const LEVEL_CREEP = 0.02;
const STALL = 5 * MINUTE;
const LEVEL_SMOOTHING = 0.5 * MINUTE;
/** Bubbles lift the level by up to this part, so a smaller fall under air, or within DEGASSING of it, is no draw. */
const HOLD_UP = 0.04;
const DEGASSING = 3 * MINUTE;
/** With no level sensor, this long without air or feed is taken for settling and drawing. */
const QUIET = 40 * MINUTE;
/** Flows count as on above these parts of their recent peaks, which leaks and offsets stay under. */
const ON_ABOVE = { inflow: 0.1, airFlow: 0.02 } as const;
const PEAK_MEMORY = 2 * 1440 * MINUTE;

interface LevelTrend {
  smoothed: number;
  /** Where the level last stood still or moved on. */
  anchor: number;
  movedAt: number;
  direction: -1 | 0 | 1;
}

/** Plain JSON. `phase` and `cycleStart` are the answer; the rest is the detector's memory. */
export interface PhaseState {
  /** Absent while the samples hold no tag, level, inflow or air flow. */
  phase?: Phase;
  /** Epoch milliseconds. Absent until a cycle has been seen to start, and again after a long gap. */
  cycleStart?: number;
  time: number;
  peaks: Record<keyof typeof ON_ABOVE, number>;
  level?: LevelTrend;
  /** When a PLC tag and a level were last read, and when air and feed last ran. */
  last: { tag?: number; level?: number; air?: number; feed?: number };
  /** The cycle has reached its draw, so the next fill starts another. */
  drawn: boolean;
}

function followLevel(trend: LevelTrend | undefined, level: number, time: number, elapsed: number): LevelTrend {
  if (!trend) return { smoothed: level, anchor: level, movedAt: time, direction: 0 };
  const smoothed = level + (trend.smoothed - level) * Math.exp(-elapsed / LEVEL_SMOOTHING);
  const change = smoothed - trend.anchor;
  if (Math.abs(change) > (change * trend.direction > 0 ? LEVEL_CREEP : LEVEL_STEP)) {
    return { smoothed, anchor: smoothed, movedAt: time, direction: change > 0 ? 1 : -1 };
  }
  const stalled = trend.direction !== 0 && time - trend.movedAt >= STALL;
  return stalled
    ? { smoothed, anchor: smoothed, movedAt: time, direction: 0 }
    : { smoothed, anchor: trend.anchor, movedAt: trend.movedAt, direction: trend.direction };
}

function infer(state: PhaseState, { values, time }: Sample, elapsed: number): { phase?: Phase; starts: boolean } {
  const { last, peaks } = state;
  const since = (moment: number | undefined): number => time - (moment ?? -Infinity);
  const { inflow = 0, airFlow = 0 } = values;
  const fading = Math.exp(-elapsed / PEAK_MEMORY);
  peaks.inflow = Math.max(inflow, peaks.inflow * fading);
  peaks.airFlow = Math.max(airFlow, peaks.airFlow * fading);
  const fed = inflow > ON_ABOVE.inflow * peaks.inflow;
  const aerated = airFlow > ON_ABOVE.airFlow * peaks.airFlow;
  if (values.level !== undefined) {
    const fall = (state.level?.smoothed ?? 0) - values.level;
    state.level = followLevel(state.level, values.level, time, elapsed);
    last.level = time;
    const { smoothed, anchor, direction } = state.level;
    const bubbling = aerated || since(last.air) <= Math.max(DEGASSING, elapsed);
    if (bubbling && fall < HOLD_UP * values.level && (direction < 0 || smoothed < anchor)) {
      state.level = { smoothed, anchor: smoothed, movedAt: state.level.movedAt, direction: 0 };
    }
  }
  if (since(last.level) > LONGEST_GAP) state.level = undefined;
  const { level } = state;
  if (!level && values.inflow === undefined && values.airFlow === undefined) return { starts: false };

  const quiet = Math.min(since(last.air), since(last.feed)) - elapsed;
  if (level ? level.direction < 0 : quiet >= QUIET && Number.isFinite(quiet)) state.drawn = true;
  const filling = values.inflow === undefined ? level?.direction === 1 : fed;
  if (aerated) last.air = time;
  if (filling) last.feed = time;
  if (filling) return { phase: "fill", starts: state.drawn };
  // With air flow alone, the start of aeration is all that marks a cycle.
  if (aerated && !level) return { phase: "react", starts: state.drawn && values.inflow === undefined };
  if (level?.direction === -1) return { phase: "draw", starts: false };
  if (level && state.drawn) return { phase: "idle", starts: false };
  return { phase: !aerated && since(last.air) < since(last.feed) ? "settle" : "react", starts: false };
}

/** Written out, since a spread takes several times as long, and a year has half a million samples. */
function copyAt({ phase, cycleStart, peaks, level, last, drawn }: PhaseState, time: number): PhaseState {
  const { tag, air, feed } = last;
  return {
    phase,
    cycleStart,
    time,
    peaks: { inflow: peaks.inflow, airFlow: peaks.airFlow },
    level,
    last: { tag, level: last.level, air, feed },
    drawn,
  };
}

/**
 * Follows an SBR through its phases, one sample at a time and without looking ahead. A PLC tag is believed; otherwise
 * the phase is inferred from level, inflow and air flow, whichever exist. A cycle starts at the first fill after a draw.
 * One has finished whenever `cycleStart` changes from one time to another.
 */
export function detectPhase(previous: PhaseState | undefined, sample: Sample): PhaseState {
  const { time } = sample;
  const follows = previous && time >= previous.time && time - previous.time <= LONGEST_GAP;
  const state: PhaseState = follows
    ? copyAt(previous, time)
    : { time, peaks: { inflow: 0, airFlow: 0, ...previous?.peaks }, last: {}, drawn: false };

  let starts = false;
  if (sample.phase) {
    if (sample.phase === "settle" || sample.phase === "draw") state.drawn = true;
    if (sample.phase === "idle" && state.cycleStart === undefined) state.drawn = true;
    starts = state.drawn && (sample.phase === "fill" || (sample.phase === "react" && state.phase === "draw"));
    state.phase = sample.phase;
    state.last.tag = time;
  } else if (time - (state.last.tag ?? -Infinity) > LONGEST_GAP) {
    ({ phase: state.phase, starts } = infer(state, sample, follows ? time - previous.time : 0));
  }
  if (!starts) return state;
  // The fall that ended the last cycle must not end this one too.
  const level = state.level && state.level.direction < 0 ? { ...state.level, direction: 0 as const } : state.level;
  return { ...state, level, cycleStart: time, drawn: false };
}
