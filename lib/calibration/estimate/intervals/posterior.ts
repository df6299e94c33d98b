import { defineTask, mapAll, type TaskContext } from "../../../base/task";
import { Random } from "../../../numerics/random";
import { convergenceOf } from "../../../numerics/statistics/convergence";
import { type ChainSettings, metropolisChain } from "../../../numerics/statistics/metropolis";
import { sum } from "../../../numerics/summary";
import { priorCost } from "../prior";
import { ACCURACY, Problem, type ProblemSpec } from "../problem";
import type { Optimum } from "../search/local";
import type { Precision } from "./precision";

const CHAINS = 4;

export interface Posterior {
  /** One row of values per draw, chain after chain. */
  draws: number[][];
  convergence: ReturnType<typeof convergenceOf>[];
}

/**
 * Unless the job sets one, the prior is flat within the bounds, on each quantity's own scale. Noise of unknown size is integrated out under
 * Jeffreys' prior, which leaves the deviance.
 */
export const chainTask = defineTask(
  "estimate/chain",
  (job: { spec: ProblemSpec; seed: number; chain: number } & ChainSettings) => {
    const problem = new Problem(job.spec);
    const { unknowns, objective } = problem;
    const logDensity = (x: number[]): number => {
      const isInside = unknowns.every(({ lower, upper }, i) => x[i] >= lower && x[i] <= upper);
      const point = isInside ? problem.evaluate(x, ACCURACY.fair) : undefined;
      if (!point) return -Infinity;
      const logPrior = sum(unknowns.map((unknown, i) => (unknown.isLog ? 0 : Math.log(unknown.slopeAt(x[i])))));
      return logPrior - (objective.deviance(point.squares) + priorCost(problem.prior, x)) / 2;
    };
    return metropolisChain(logDensity, job, new Random(job.seed, 4, job.chain)).map((x) => problem.valuesAt(x));
  },
);

export async function samplePosterior(
  { problem, point }: Optimum,
  { boundedCovariance }: Precision,
  { draws, seed }: { draws: number; seed: number },
  context: TaskContext,
): Promise<Posterior> {
  // In search coordinates, and no wider there than the bounds allow.
  const factors = problem.unknowns.map((unknown, i) =>
    Math.min(
      1 / unknown.slopeAt(point.x[i]),
      (unknown.upper - unknown.lower) / Math.sqrt(12 * boundedCovariance[i][i]),
    ),
  );
  const covariance = boundedCovariance.map((row, i) => row.map((entry, j) => entry * factors[i] * factors[j]));
  const perChain = Math.ceil(draws / CHAINS);
  const settings = { spec: problem.spec, seed, centre: point.x, covariance, warmUp: perChain / 2, draws: perChain };
  const jobs = Array.from({ length: CHAINS }, (_, chain) => ({ ...settings, chain }));
  const chains = await mapAll(context, chainTask, jobs, "Bayesian sampling");
  return {
    draws: chains.flat(),
    convergence: point.x.map((_, i) => convergenceOf(chains.map((chain) => chain.map((row) => row[i])))),
  };
}
