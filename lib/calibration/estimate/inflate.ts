// Weighs each quantity by what its residuals show: their size, and how few of them are independent.
import { dot } from "../../numerics/statistics/information";
import { sum } from "../../numerics/summary";
import { plainResiduals } from "./estimates";
import { type Evaluation, type Inflation, Problem } from "./problem";
import { descend, type Optimum, polish } from "./search/local";

const MOST_ROUNDS = 6;
/** Of the logarithm of a factor. */
const SETTLED = 0.05;
/** However badly a quantity is followed, it weighs as if its level were known to this part. Else a fit would give it up. */
const LEVEL_WEIGHT = 0.1;
/** Of a quantity's size: no sigma is made smaller, as it would be by exact data. */
const LEAST_SIGMA = 1e-6;

/**
 * By quantity, the factor on its sigma. `plain` is the problem without any. Neighbours are correlated about zero and
 * not about their mean, so an error that lasts through an experiment counts as one reading.
 */
function inflationAt(plain: Problem, point: Evaluation): Record<string, Inflation> {
  const { series, count: all, unknowns } = plain;
  const scaled = plainResiduals(plain, point).map((part, s) => plain.whitenings[s].whiten(part));
  const readings = series.map(({ values }, s) => plain.whitenings[s].whiten(Float64Array.from(values)));
  const factors = [...new Set(series.map(({ name }) => name))].map((quantity) => {
    const own = [...series.keys()].filter((s) => series[s].name === quantity);
    const count = sum(own.map((s) => scaled[s].length));
    const squares = sum(own.map((s) => dot(scaled[s], scaled[s])));
    const lagOne = Math.max(sum(own.map((s) => dot(scaled[s].subarray(1), scaled[s]))) / squares || 0, 0);
    const perIndependent = Math.min((1 + lagOne) / (1 - lagOne), count / own.length);
    const variance = (squares / count) * (all / Math.max(all - unknowns.length, 1));
    const size = Math.sqrt(sum(own.map((s) => dot(readings[s], readings[s]))) / count) || 1;
    const least = own.some((s) => series[s].sigma) ? 1 : LEAST_SIGMA * size;
    const whole = Math.max(Math.sqrt(variance * perIndependent), least);
    const factor = Math.max(Math.min(whole, LEVEL_WEIGHT * size * Math.sqrt(count)), least);
    return [quantity, { factor, noise: (whole / factor) ** 2 }] as const;
  });
  return Object.fromEntries(factors);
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
    const isSettled = ([name, { factor, noise }]: [string, Inflation]): boolean =>
      before !== undefined &&
      [factor / before[name].factor, noise / before[name].noise].every((ratio) => Math.abs(Math.log(ratio)) < SETTLED);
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
