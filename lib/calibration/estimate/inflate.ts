// Weighs each quantity by what its residuals show: their size, and how few of them are independent.
import { dot } from "../../numerics/statistics/information";
import { sum } from "../../numerics/summary";
import { plainResiduals } from "./estimates";
import { type Evaluation, type Inflation, Problem } from "./problem";
import { descend, type Optimum, polish } from "./search/local";

const MOST_ROUNDS = 6;
/** Of the logarithm of a sigma. */
const SETTLED = 0.05;
/** However badly a quantity is followed, it weighs as if its level were known to this part. Else a fit would give it up. */
const LEVEL_WEIGHT = 0.1;
/** Where many experiments repeat the same miss, that part grows by up to this factor, and the prior counts for more. */
const MOST_RELAXED = 2.5;
/** So many residuals tell their own size better than a sigma does, in the intervals. The weights keep to the sigma. */
const ENOUGH_READINGS = 50;
/** Of a quantity's size: no sigma is made smaller, as it would be by exact data. */
const LEAST_SIGMA = 1e-6;

/**
 * By how much the variance of a mean over these series exceeds that of independent ones (Kish's design effect). A model
 * that misses each cycle in the same way learns little from one more. Readings are matched by their order.
 */
function designEffect(all: Float64Array[]): number {
  const totals = new Float64Array(Math.max(...all.map(({ length }) => length)));
  for (const residuals of all) residuals.forEach((residual, i) => (totals[i] += residual));
  return Math.max(dot(totals, totals) / sum(all.map((residuals) => dot(residuals, residuals))) || 1, 1);
}

/**
 * By quantity, the error to add to its sigma. `plain` is the problem without any. It is added and not multiplied, or
 * the cycles that emit least, whose sigma is smallest, would rule a fit that misses them all. Neighbours are correlated
 * about zero and not about their mean, so an error that lasts through an experiment counts as one reading.
 */
function inflationAt(plain: Problem, point: Evaluation): Record<string, Inflation> {
  const { series, count: all, unknowns } = plain;
  const residuals = plainResiduals(plain, point);
  const fitted = plain.predictor.split(point.prediction.values);
  const found = [...new Set(series.map(({ name }) => name))].map((quantity) => {
    const own = [...series.keys()].filter((s) => series[s].name === quantity);
    const count = sum(own.map((s) => residuals[s].length));
    const meanSquare = (valuesOf: (s: number) => ArrayLike<number>): number =>
      sum(own.map((s) => dot(valuesOf(s), valuesOf(s)))) / count;
    const square = meanSquare((s) => residuals[s]);
    const lagOne = Math.max(
      sum(own.map((s) => dot(residuals[s].subarray(1), residuals[s]))) / (square * count) || 0,
      0,
    );
    const perIndependent = Math.min((1 + lagOne) / (1 - lagOne), count / own.length);
    const repeated = designEffect(own.map((s) => residuals[s]));
    const size =
      Math.max(
        meanSquare((s) => series[s].values),
        meanSquare((s) => fitted[s]),
      ) || 1;
    const given = meanSquare((s) => series[s].sigma ?? []);
    const least = given + LEAST_SIGMA ** 2 * size;
    const shown = square * (all / Math.max(all - unknowns.length, 1)) * perIndependent * repeated;
    const whole = Math.max(shown, count < ENOUGH_READINGS ? least : least - given);
    const most = LEVEL_WEIGHT ** 2 * Math.min(repeated, MOST_RELAXED ** 2) * size * count;
    const used = Math.max(Math.min(whole, most), least);
    return [quantity, { added: Math.sqrt(used - given) || Number.MIN_VALUE, noise: whole / used }] as const;
  });
  return Object.fromEntries(found);
}

/**
 * Alternates between the weights and the fit, until they agree. Unlike an AR(1) error model this keeps fitting the
 * level of each series, which is what a total rests on.
 */
export function refitInflated(first: Optimum): Optimum {
  const plain = first.problem;
  let { problem, point } = first;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = problem.spec.inflation;
    const inflation = inflationAt(plain, point);
    const isSettled = ([name, { added, noise }]: [string, Inflation]): boolean =>
      before !== undefined &&
      [added / before[name].added, noise / before[name].noise].every((ratio) => Math.abs(Math.log(ratio)) < SETTLED);
    if (Object.entries(inflation).every(isSettled)) break;
    const { tally } = problem;
    problem = new Problem({ ...plain.spec, inflation });
    problem.addTally(tally);
    point = descend(problem, point.x, "fair")?.point ?? point;
  }
  const refitted = polish(problem, point.x);
  if (!refitted) throw new Error(`The fit could not be repeated with its new weights: ${problem.tally.reason}`);
  return { ...refitted, rivals: first.rivals };
}
