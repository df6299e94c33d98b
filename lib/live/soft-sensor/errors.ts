import type { Interval } from "../../signals/sample";
import { ERRORS } from "./tuned";

/** A fading histogram of the errors that estimates of dissolved N2O turned out to have, on the scale of `evened`. */
export type ErrorRecord = Float64Array;

/** How far the truth may lie below and above an estimate, on the scale of `evened`. */
export interface Reach {
  below: number;
  above: number;
}

const { halfLife, power, floor, tails, firstReach } = ERRORS;
/** How many errors the first reach is worth. */
const ASSUMED_WEIGHT = 5;

const BINS = 120;
const FINEST = 0.005;
const WIDEST = 50;
const BIN_WIDTH = (2 * Math.asinh(WIDEST / FINEST)) / BINS;
const NORMAL_95 = 1.96;

const errorAt = (position: number): number => FINEST * Math.sinh((position - BINS / 2) * BIN_WIDTH);

export const startErrors = (): ErrorRecord => new Float64Array(BINS);

/** A scale on which large and small estimates err about alike. `typical` is where this reactor does most emitting. */
export const evened = (value: number, typical: number): number => (value / typical + floor) ** power;
const restored = (even: number, typical: number): number => typical * (Math.max(0, even) ** (1 / power) - floor);

export function recordError(record: ErrorRecord, error: number, weight: number, elapsed: number): void {
  const kept = 0.5 ** (Math.min(elapsed, halfLife) / halfLife);
  for (let bin = 0; bin < BINS; bin++) record[bin] *= kept;
  const bin = Math.floor(BINS / 2 + Math.asinh(error / FINEST) / BIN_WIDTH);
  record[Math.min(BINS - 1, Math.max(0, bin))] += weight;
}

function quantile(record: ErrorRecord, wanted: number): number {
  let bin = 0;
  for (; bin < BINS - 1 && record[bin] < wanted; bin++) wanted -= record[bin];
  return errorAt(bin + wanted / record[bin]);
}

/** The reach that held 95 % of the recorded errors. While they are few, it leans toward the assumed one. */
export function reachOf(record: ErrorRecord): Reach {
  const total = record.reduce((sum, weight) => sum + weight, 0);
  if (total < 1e-9) return firstReach;
  const found = {
    below: Math.max(0, -quantile(record, tails.below * total)),
    above: Math.max(0, quantile(record, (1 - tails.above) * total)),
  };
  return blend(firstReach, found, total / (total + ASSUMED_WEIGHT));
}

export function blend(from: Reach, to: Reach, share: number): Reach {
  return { below: from.below + share * (to.below - from.below), above: from.above + share * (to.above - from.above) };
}

/** The interval from recorded errors and, added in quadrature, a log-normal deviation that they do not show. */
export function intervalOf(value: number, typical: number, reach: Reach, logDeviation: number): Interval {
  const even = evened(value, typical);
  const factor = Math.exp(NORMAL_95 * logDeviation);
  const below = Math.hypot(value - restored(even - reach.below, typical), value * (1 - 1 / factor));
  const above = Math.hypot(restored(even + reach.above, typical) - value, (value + floor * typical) * (factor - 1));
  return { value, lower: Math.max(0, value - below), upper: value + above };
}

export function scaled({ value, lower, upper }: Interval, by: number): Interval {
  return { value: value * by, lower: lower * by, upper: upper * by };
}
