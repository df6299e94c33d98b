import type { Result } from "../../base/result";
import type { Band } from "../../numerics/band";
import type { Heading } from "../ensemble/survey";
import type { Reliability } from "./reliability";

/** `lower` to `upper` is the central 95 % of the runs. */
export type BandSeries = Record<"mean" | "median" | "lower" | "upper", number[]>;

/** A running total, such as the emission factor, at the last time. */
export interface Total extends Band {
  /** The standard deviation over the size of the mean, as a fraction. Null for a mean of 0. */
  cv: number | null;
}

export interface Bands {
  series: Record<string, BandSeries>;
  totals: Record<string, Total>;
  /** By observed output. */
  reliability: Record<string, Reliability>;
}

/** The bands of one experiment. */
export interface Prediction extends Heading, Bands {
  observed: Record<string, { time: number[]; values: number[] }>;
  /** The observations were made by a model. */
  generated: boolean;
  /** As they stood before calibration. */
  before?: Bands;
}

/** Its own fields describe the first experiment. */
export interface MonteCarloResult extends Result<"monte-carlo">, Prediction {
  /** The experiments after the first. */
  further: Prediction[];
  /** The names that varied, by where their uncertainty came from. */
  varied: Record<"covariance" | "posterior" | "classes" | "distributions", string[]>;
  /** The model's own error, as a part of each N2O total, by which their bands were widened. */
  misfit?: number;
  /** The outputs that the summary and the views leave out, because the fit behind them misses its data. */
  withheld?: string[];
  samples: number;
  failedRuns: number;
  seed: number;
}

export const predictionsOf = (result: MonteCarloResult): Prediction[] => [result, ...result.further];
