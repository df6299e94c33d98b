import { DAY } from "../../measures/time-zone";
import type { Sample } from "../../signals/sample";
import type { Reading } from "./learner";

/** N2O readings on their way to the filter, and how those of the gas compare with those of the water. */
export interface Readings {
  /** Sums since the model's last step. `release` is what the gas readings would have been at 1 mgN/L. */
  liquid: { sum: number; count: number };
  gas: { sum: number; count: number; release: number };
  /** Fading sums, in kgN, over the times that had both: the emission read, and that expected from the water. */
  paired: { read: number; expected: number };
  lastLiquid?: number;
  lastGas?: number;
}

/** Per day: the stripping at which the off-gas tells as much about the water as a probe in it. */
const FULL_STRIPPING = 30;
const PAIR_MEMORY = 7 * DAY;
/** kgN that the formula for stripping is worth. */
const FORMULA_WEIGHT = 1e-3;
/** Assumed: the log-normal deviation of stripping worked out from air flow and depth. */
const TRANSFER_DEVIATION = 0.25;
const TRUSTED_FOR = 30 * DAY;

export function startReadings(): Readings {
  return { liquid: { sum: 0, count: 0 }, gas: { sum: 0, count: 0, release: 0 }, paired: { read: 0, expected: 0 } };
}

export function dropPending(readings: Readings): void {
  const { liquid, gas } = startReadings();
  Object.assign(readings, { liquid, gas });
}

/** What the stripping formula must be multiplied by. It is 1 until water and gas have been read together. */
export function transferFactor({ paired }: Readings): number {
  return Math.min(10, Math.max(0.1, (paired.read + FORMULA_WEIGHT) / (paired.expected + FORMULA_WEIGHT)));
}

/** Readings of the water leave the emission uncertain, and readings of the gas the concentration. */
export function transferDeviation(readings: Readings, of: "emission" | "dissolved", time: number): number {
  const last = of === "emission" ? readings.lastGas : readings.lastLiquid;
  return last !== undefined && Math.abs(time - last) < TRUSTED_FOR ? 0 : TRANSFER_DEVIATION;
}

export function noteN2O(readings: Readings, sample: Sample, gas?: { emission: number; release: number }): void {
  const { S_N2O } = sample.values;
  if (S_N2O !== undefined && !sample.carried?.includes("S_N2O")) {
    readings.liquid.sum += S_N2O;
    readings.liquid.count++;
  }
  if (!gas) return;
  readings.gas.sum += gas.emission;
  readings.gas.release += gas.release;
  readings.gas.count++;
}

/** The readings since the last call as one concentration. A probe in the water is preferred to the off-gas. */
export function takeN2O(readings: Readings, time: number, days: number, volume: number): Reading | undefined {
  const { liquid, gas, paired } = readings;
  dropPending(readings);
  const release = gas.count > 0 ? gas.release / gas.count : 0;
  const strength = (release * 24_000) / volume / FULL_STRIPPING;
  const gasTells = strength > 0.01;
  if (gasTells) readings.lastGas = time;
  if (liquid.count === 0) {
    return gasTells ? { value: gas.sum / gas.release / transferFactor(readings), strength } : undefined;
  }
  readings.lastLiquid = time;
  const value = liquid.sum / liquid.count;
  if (gasTells) {
    const kept = Math.exp((-days * DAY) / PAIR_MEMORY);
    paired.read = kept * paired.read + (24 * days * gas.sum) / gas.count;
    paired.expected = kept * paired.expected + 24 * days * release * value;
  }
  return { value, strength: 1 };
}
