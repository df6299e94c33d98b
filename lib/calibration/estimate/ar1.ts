import type { Warning } from "../../base/warning";
import { patternSearch } from "../../numerics/optimise/pattern-search";
import { FEWEST_FOR_AUTOCORRELATION } from "../../numerics/statistics/autocorrelation";
import { dot, gram, invertInformation } from "../../numerics/statistics/information";
import { sum } from "../../numerics/summary";
import { warning } from "../warning-codes";
import { plainResiduals } from "./estimates";
import { Problem } from "./problem";
import { type Optimum, polish } from "./search/local";
import { Whitening } from "./whitening";

export const CORRECTIONS = ["none", "ar1", "thin", "inflate"] as const;

const LARGEST_AR1 = 0.995;
const MOST_ROUNDS = 5;
const SETTLED = 0.01;
/** Thinning goes on until neighbours correlate less than this, but keeps at least so many readings. */
const THINNED = { correlation: 0.1, fewest: 5 } as const;

/**
 * Each series' AR(1) coefficient, by restricted maximum likelihood on the linearised problem. The residuals' own
 * autocorrelation would be too low, because the fit has absorbed part of the slow noise.
 */
function estimateAr1({ problem, point }: Optimum): (number | undefined)[] {
  const { predictor, series, unknowns, spec } = problem;
  const errors = plainResiduals(problem, point);
  const columns = unknowns.map((_, i) => predictor.split(problem.sensitivity(point, i)));
  const under = (s: number, ar1 = 0): { deviance: number; information: number[][] } => {
    const whitening = new Whitening(series[s], ar1);
    const whitened = whitening.whiten(errors[s].slice());
    const degrees = Math.max(whitened.length - unknowns.length / series.length, 1);
    const variance = dot(whitened, whitened) / degrees + 1e-60;
    const curvature = gram(columns.map((parts) => whitening.whiten(parts[s].slice())));
    return {
      deviance: whitened.length * Math.log(variance) + whitening.logDeterminant,
      information: curvature.map((row) => row.map((entry) => entry / variance)),
    };
  };
  const current = series.map((_, s) => under(s, spec.ar1?.[s]).information);
  return series.map(({ time }, own) => {
    if (time.length < FEWEST_FOR_AUTOCORRELATION) return undefined;
    const ofOthers = current[own].map((row, i) =>
      row.map((_, j) => sum(current.map((matrix, s) => (s === own ? 0 : matrix[i][j])))),
    );
    const costOf = ([ar1]: number[]): number => {
      const { deviance, information } = under(own, ar1);
      const total = information.map((row, i) => row.map((entry, j) => entry + ofOthers[i][j]));
      return deviance + invertInformation(total).logDeterminant;
    };
    const limits = { finestMesh: 0.002, mostEvaluations: 60 };
    return patternSearch(costOf, [spec.ar1?.[own] ?? 0.3], { lower: [0], upper: [LARGEST_AR1] }, limits).x[0];
  });
}

function refit(optimum: Optimum, change: Pick<Problem["spec"], "ar1" | "strides">): Optimum {
  const problem = new Problem({ ...optimum.problem.spec, ...change });
  problem.addTally(optimum.problem.tally);
  const refitted = polish(problem, optimum.point.x);
  if (!refitted) throw new Error(`The fit could not be repeated for autocorrelated errors: ${problem.tally.reason}`);
  return { ...refitted, rivals: optimum.rivals };
}

/** Alternates between the errors' AR(1) coefficients and the fit, until they agree. */
export function refitWithAr1(first: Optimum): Optimum {
  let optimum = first;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = optimum.problem.spec.ar1;
    const ar1 = estimateAr1(optimum);
    if (before && ar1.every((one, s) => Math.abs((one ?? 0) - (before[s] ?? 0)) < SETTLED)) break;
    optimum = refit(optimum, { ar1 });
  }
  return optimum;
}

/** Fits again to readings far enough apart to be independent, as Domingo-Félez et al. (2017) did. */
export function refitThinned(first: Optimum, warnings: Warning[]): Optimum {
  const { series, unknowns } = first.problem;
  const fewest = Math.max(THINNED.fewest, Math.ceil((unknowns.length + 2) / series.length));
  const strides = estimateAr1(first).map((ar1 = 0, s) => {
    const { time, label } = series[s];
    if (ar1 < 1.645 / Math.sqrt(time.length)) return 1;
    const needed = Math.ceil(Math.log(THINNED.correlation) / Math.log(ar1));
    const most = Math.max(Math.floor(time.length / fewest), 1);
    if (needed > most) {
      warnings.push(
        warning(
          "too-short-to-thin",
          `${label} is too short to thin until its errors are independent, so the intervals are still too narrow.`,
        ),
      );
    }
    return Math.min(needed, most);
  });
  return strides.some((stride) => stride > 1) ? refit(first, { strides }) : first;
}
