import type { Random } from "./random";
import { covariance, mean, standardDeviation, variance } from "./summary";

/** One reading set against an ensemble. A member's quantity is updated by its gain times the member's innovation. */
export interface KalmanUpdate {
  innovations: Float64Array;
  /** For the quantity that was read. */
  gain: number;
  /** For any other, given each member's value of it. */
  gainOf(values: ArrayLike<number>): number;
}

/**
 * The ensemble Kalman update with perturbed observations. An innovation beyond the ensemble's spread counts as model
 * error: it moves the quantity that was read, and little else.
 */
export function kalmanUpdate(predicted: Float64Array, reading: number, error: number, random: Random): KalmanUpdate {
  const total = Math.max(variance(predicted) + error ** 2, (reading - mean(predicted)) ** 2);
  return {
    innovations: predicted.map((value) => random.normal(reading, error) - value),
    gain: 1 - error ** 2 / total,
    gainOf: (values) => covariance(values, predicted) / total,
  };
}

/** Covariance inflation: spreads the values about their mean until their standard deviation is at least `least`. */
export function inflate(values: readonly number[], least: number): number[] {
  const centre = mean(values);
  const inflation = Math.max(1, least / (standardDeviation(values) || 1));
  return values.map((value) => centre + inflation * (value - centre));
}
