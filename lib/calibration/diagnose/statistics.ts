import {
  efficiency,
  errorParts,
  type ErrorShares,
  isConstant,
  relativeBias,
  residualsOf,
  rootMeanSquare,
  squaredCorrelation,
  unitLineTest,
} from "../../numerics/statistics/agreement";
import { autocorrelation, type TestResult } from "../../numerics/statistics/autocorrelation";
import { FEWEST_FOR_NORMALITY, lilliefors } from "../../numerics/statistics/lilliefors";

/** A line through two points leaves nothing to test. */
export const FEWEST_TO_DIAGNOSE = 3;
const MOST_LAGS = 50;

/** Both are null where the data allow no test. */
export type Test = TestResult | { statistic: null; p: null };
const NO_TEST: Test = { statistic: null, p: null };

/** Of the residuals, simulated − observed. */
export interface ResidualStatistics {
  points: number;
  rmse: number;
  /** The simulated mean over the observed one, less 1. Null where the observed mean is about 0. */
  bias: number | null;
  /** Nash-Sutcliffe efficiency. Null if the observations are constant. */
  nse: number | null;
  /** The squared correlation, which is blind to bias. Null if either series is constant. */
  r2: number | null;
  /** From lag 0. */
  acf: number[];
  /** White noise stays within ± this at 95 % of the lags. */
  acfBound: number;
  /** Of slope 1 and intercept 0 together, regressing observed on simulated. */
  fTest: Test;
  /** Of normality. */
  lilliefors: Test;
  /** Shares of the mean squared error. Without any error, all of it counts as random. */
  msep: ErrorShares;
}

/** With `sigma`, the autocorrelation and normality are those of the residuals over sigma. */
export function residualStatistics(observed: number[], simulated: number[], sigma?: number[]): ResidualStatistics {
  const points = observed.length;
  const residuals = residualsOf(observed, simulated);
  const scaled = sigma ? residuals.map((residual, i) => residual / sigma[i]) : residuals;
  const hasLine = points >= FEWEST_TO_DIAGNOSE && !isConstant(observed) && !isConstant(simulated);
  const hasScatter = !isConstant(residuals, rootMeanSquare(observed)) && !isConstant(scaled);
  const { mean, slope, random } = errorParts(observed, simulated);
  const total = mean + slope + random;
  return {
    points,
    rmse: rootMeanSquare(residuals),
    bias: relativeBias(observed, simulated),
    nse: efficiency(observed, simulated),
    r2: hasLine ? squaredCorrelation(observed, simulated) : null,
    acf: autocorrelation(hasScatter ? scaled : [0], Math.min(points - 1, MOST_LAGS)),
    acfBound: 1.96 / Math.sqrt(points),
    fTest: hasLine ? unitLineTest(observed, simulated) : NO_TEST,
    lilliefors: hasScatter && points >= FEWEST_FOR_NORMALITY ? lilliefors(scaled) : NO_TEST,
    msep:
      total > 0
        ? { mean: mean / total, slope: slope / total, random: random / total }
        : { mean: 0, slope: 0, random: 1 },
  };
}
