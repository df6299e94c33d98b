import type { Result } from "../../base/result";
import type { Misfit } from "../misfit";
import type { Uncertainty } from "../study";
import type { Round } from "../zhu/loop";
import type { Curve } from "./curves";
import type { BealeRegion } from "./intervals/beale";
import type { Profile } from "./intervals/profile";
import type { EstimateJob, EstimateSettings } from "./job";

/** A 95 % interval. */
export interface Limits {
  lower: number;
  upper: number;
}

/** `lower` and `upper` come from the standard error, and stay within the bounds. */
export interface Estimate extends Limits {
  value: number;
  /** Includes what earlier stages hand on, and the systematic errors. Null where the information matrix is singular. */
  standardError: number | null;
  /** The standard error over the size of the value, as a fraction. */
  cv: number | null;
  unit: string;
  start: number;
  min: number;
  max: number;
  /** For a constant of the experiments: those that it was fitted in, counted from 0. */
  experiments?: number[];
  atBound: boolean;
  identifiable: boolean;
  profile?: Profile;
  bootstrap?: Limits;
  posterior?: Limits & { median: number; rHat: number | null; effectiveSize: number };
}

/** Over all readings of one quantity. */
export interface QuantityError {
  name: string;
  unit: string;
  points: number;
  /** Null if the model cannot run at the start values. */
  rmseBefore: number | null;
  rmseAfter: number;
  /** The fitted mean over the measured one, less 1. These three are absent in results of release 0.1.0. */
  bias?: number | null;
  /** Nash-Sutcliffe efficiency. */
  nse?: number | null;
  misfit?: Misfit;
}

export interface FittedSeries {
  label: string;
  points: number;
  /** The AR(1) coefficient of its errors, where one was fitted. */
  memory?: number;
  /** Only every so many readings were used. */
  stride?: number;
}

export interface EstimateResult extends Result<"estimate"> {
  estimates: Record<string, Estimate>;
  /** In the order of `estimates`. */
  correlation: (number | null)[][];
  /** Brun's index. Null where the information matrix is singular. */
  collinearity: number | null;
  beale?: BealeRegion;
  /** The objective at the start and at the estimates. */
  cost: { before: number | null; after: number };
  points: number;
  aic: number;
  bic: number;
  errors: QuantityError[];
  series: FittedSeries[];
  curves: Curve[];
  /** From the estimate node: all that it takes to repeat the fit. */
  job?: EstimateJob;
  settings: Required<Pick<EstimateSettings, "objective" | "method" | "autocorrelation" | "seed">> &
    Pick<EstimateSettings, "prior">;
  /** Where the fit raised one quantity's error: what the objective "balanced" gives instead. */
  tradeOff?: { values: Record<string, number>; errors: QuantityError[] };
  /** `agreeing` starts led to the best minimum. A run is one pass through the experiments. */
  search: { starts: number; agreeing: number; runs: number; failedRuns: number; converged: boolean };
  /** Of Zhu's loop, which chose the estimates among the job's unknowns. */
  rounds?: Round[];
  /** Joint with `earlier`. Give it to the next stage, or to Monte-Carlo. */
  uncertainty?: Uncertainty;
}
