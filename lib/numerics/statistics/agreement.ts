// How well one series predicts another. A residual is simulated − observed.
import { chiSquared, fisherF } from "../distributions";
import { correlation, covariance, mean, variance } from "../summary";
import type { TestResult } from "./autocorrelation";
import { dot } from "./information";

/** A spread below this share of the values' size is rounding. */
const ROUNDING = 1e-13;

const NEAR_ZERO = 0.2;

export const rootMeanSquare = (values: ArrayLike<number>): number => Math.sqrt(dot(values, values) / values.length);

/** Whether the values differ by no more than the rounding of numbers of the given `size`. */
export function isConstant(values: readonly number[], size = rootMeanSquare(values)): boolean {
  return (
    Math.sqrt(
      variance(
        values.map((value) => value - values[0]),
        0,
      ),
    ) <=
    ROUNDING * size
  );
}

export const residualsOf = (observed: readonly number[], simulated: readonly number[]): number[] =>
  simulated.map((value, i) => value - observed[i]);

export const squaredCorrelation = (observed: readonly number[], simulated: readonly number[]): number =>
  Math.min(correlation(observed, simulated) ** 2, 1);

/** Nash and Sutcliffe's efficiency: 1 is perfect, and 0 no better than the readings' mean. Unlike R², it sees bias. */
export function efficiency(observed: readonly number[], simulated: readonly number[]): number | null {
  if (isConstant(observed)) return null;
  return 1 - rootMeanSquare(residualsOf(observed, simulated)) ** 2 / variance(observed, 0);
}

/** The simulated mean over the observed one, less 1. Null where the readings' mean is lost in their scatter about zero. */
export function relativeBias(observed: readonly number[], simulated: readonly number[]): number | null {
  const level = mean(observed);
  return Math.abs(level) > NEAR_ZERO * rootMeanSquare(observed) ? mean(simulated) / level - 1 : null;
}

/** Theil's shares of the mean squared error. They add up to 1. */
export interface ErrorShares {
  mean: number;
  slope: number;
  random: number;
}

/**
 * The mean squared residual, split by regressing the residuals on the simulated values. That equals the usual
 * formulas in r, but keeps its digits when r is nearly 1.
 */
export function errorParts(observed: readonly number[], simulated: readonly number[]): ErrorShares {
  const residuals = residualsOf(observed, simulated);
  const slope = isConstant(simulated) ? 0 : covariance(residuals, simulated, 0) ** 2 / variance(simulated, 0);
  return { mean: mean(residuals) ** 2, slope, random: Math.max(variance(residuals, 0) - slope, 0) };
}

/** Regresses observed on simulated, and tests slope 1 and intercept 0 together. */
export function unitLineTest(observed: readonly number[], simulated: readonly number[]): TestResult {
  const parts = errorParts(observed, simulated);
  const degrees = observed.length - 2;
  const random = Math.max(parts.random, (ROUNDING * rootMeanSquare(observed)) ** 2);
  const statistic = (parts.mean + parts.slope) / 2 / (random / degrees);
  return { statistic, p: fisherF(2, degrees).tail(statistic) };
}

/** Whether a sum of squared residuals over sigma is too large, by more than chance and enough to matter. */
export function exceedsSigma(square: number, degrees: number): boolean {
  return degrees > 0 && Math.sqrt(square / degrees) > 1.15 && chiSquared(degrees).tail(square) < 0.001;
}
