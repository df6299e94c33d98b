import { DAY, HOUR } from "../../measures/time-zone";
import { mean, standardDeviation } from "../../numerics/summary";
import type { Interval } from "../../signals/sample";

/** Lets laboratory nitrite, which comes hours late, correct the level of the model's. */
export interface NitriteLog {
  /** Pairs of a time and the model's mean nitrite then. */
  trail: number[];
  /** The logarithm of laboratory over model, as of `time`. */
  correction?: { time: number; log: number };
}

const TRAIL_STEP = HOUR / 3;
const TRAIL_LENGTH = 3 * DAY;
const CORRECTION_MEMORY = 7 * DAY;
/** mgN/L. Below this, ratios say little. */
const TRACE = 0.05;
/** Assumed: the log-normal error of the nitrite kinetics, which all members share. */
const MODEL_DEVIATION = 0.4;

export function noteNitrite({ trail }: NitriteLog, time: number, value: number): void {
  if (time - (trail.at(-2) ?? -Infinity) >= TRAIL_STEP) trail.push(time, value);
  while (trail[0] < time - TRAIL_LENGTH) trail.splice(0, 2);
}

function logAt({ correction }: NitriteLog, time: number): number {
  return correction ? correction.log * Math.exp(-Math.abs(time - correction.time) / CORRECTION_MEMORY) : 0;
}

/** False if the filter no longer knows, or never knew, what it estimated at that time. */
export function takeLabNitrite(log: NitriteLog, lab: { time: number; value: number }, now: number): boolean {
  const at = log.trail.findIndex((time, i) => i % 2 === 0 && Math.abs(time - lab.time) <= TRAIL_STEP / 2);
  if (at < 0) return false;
  const found = Math.log((Math.max(0, lab.value) + TRACE) / (log.trail[at + 1] + TRACE));
  log.correction = { time: now, log: (logAt(log, now) + found) / 2 };
  return true;
}

/** From each member's nitrite. Without a sensor it is corrected by the laboratory, and widened for the kinetics. */
export function nitriteInterval(log: NitriteLog, members: Float64Array, time: number, measured: boolean): Interval {
  const factor = measured ? 1 : Math.exp(logAt(log, time));
  const value = Math.max(0, (mean(members) + TRACE) * factor - TRACE);
  const spread = standardDeviation(members.map((nitrite) => Math.log(nitrite + TRACE)));
  const reach = Math.exp(2 * Math.hypot(spread, measured ? 0.05 : MODEL_DEVIATION));
  return { value, lower: Math.max(0, (value + TRACE) / reach - TRACE), upper: (value + TRACE) * reach - TRACE };
}
