// How far a model misses its readings beyond their noise, in terms that see bias.
import { figure, percent } from "../base/words";
import { efficiency, relativeBias, residualsOf, rootMeanSquare } from "../numerics/statistics/agreement";
import { mean, standardDeviation } from "../numerics/summary";

/** Of RMSE over the observations' standard deviation. Above it, the model explains under half of their variance. */
export const LARGE_ERROR = 0.7;
/** A mean that is off by more than this factor is a miss, however well the shape is followed. */
const LARGE_FACTOR = 1.5;
/** In standard deviations of a mean square: so much of it may be chance. */
const CHANCE = 3;
/** A misfit of less than this part of the readings' size is never poor, however flat they are. */
const TOLERABLE = 0.05;
const LARGEST_RELATIVE = 100;
/** With fewer steps from one reading to the next, their size says nothing of the noise. */
const FEWEST_STEPS = 4;

export interface Compared {
  observed: readonly number[];
  simulated: readonly number[];
  sigma?: readonly number[];
}

export interface Misfit {
  /** The error that noise does not explain, over the size of the readings or of the model's values, whichever is less. */
  relative: number;
  poor: boolean;
}

export const isN2O = (quantity: string): boolean => quantity.includes("N2O");

export const isFarOff = (bias: number | null): boolean =>
  bias !== null && (1 + bias > LARGE_FACTOR || 1 + bias < 1 / LARGE_FACTOR);

/** The noise of readings without a sigma, from the steps between their residuals (von Neumann). A slow misfit drops out. */
export function noiseOf(all: readonly Compared[]): number {
  const steps = all.flatMap(({ observed, simulated }) => {
    const residuals = residualsOf(observed, simulated);
    return residuals.slice(1).map((residual, i) => residual - residuals[i]);
  });
  return steps.length < FEWEST_STEPS ? 0 : rootMeanSquare(steps) / Math.SQRT2;
}

/** Over all series of one quantity. */
export function agreementOf(all: readonly Compared[]): { bias: number | null; nse: number | null; misfit: Misfit } {
  const [observed, simulated] = [all.flatMap((one) => one.observed), all.flatMap((one) => one.simulated)];
  const estimated = noiseOf(all);
  const noise = mean(all.flatMap((one) => one.observed.map((_, i) => (one.sigma?.[i] ?? estimated) ** 2)));
  const rmse = rootMeanSquare(residualsOf(observed, simulated));
  const isBeyondNoise = rmse ** 2 > noise * (1 + CHANCE * Math.sqrt(2 / observed.length));
  const size = Math.min(rootMeanSquare(observed), rootMeanSquare(simulated));
  const relative = isBeyondNoise ? Math.min(Math.sqrt(rmse ** 2 - noise) / size, LARGEST_RELATIVE) : 0;
  const bias = relativeBias(observed, simulated);
  const poor = relative > TOLERABLE && (isFarOff(bias) || rmse > LARGE_ERROR * standardDeviation(observed, 0));
  return { bias, nse: efficiency(observed, simulated), misfit: { relative, poor } };
}

/** "3.4 times too low", or "2 % too high". */
export function biasInWords(bias: number): string {
  if (bias <= -1) return "zero, or of the wrong sign";
  const way = bias > 0 ? "too high" : "too low";
  const factor = bias > 0 ? 1 + bias : 1 / (1 + bias);
  if (Math.abs(bias) < 0.001) return "right to 0.1 %";
  return factor >= 2 ? `${figure(factor, 2)} times ${way}` : `${percent(Math.abs(bias))} ${way}`;
}
