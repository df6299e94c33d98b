import { defineTask, mapAll, type TaskContext } from "../../../base/task";
import { standardNormal } from "../../../numerics/distributions";
import { Random } from "../../../numerics/random";
import { mean } from "../../../numerics/summary";
import { ACCURACY, type Evaluation, Problem, type ProblemSpec } from "../problem";
import { descend, type Optimum } from "../search/local";
import type { Precision } from "./precision";

const REPEATS_PER_TASK = 10;
/** Fewer residuals than this do not outline a distribution, so normal ones of their size are drawn instead. */
const FEWEST_TO_RESAMPLE = 8;

interface BootstrapJob {
  spec: ProblemSpec;
  x: number[];
  noise: number[];
  /** Multiplies the errors. */
  widening: number;
  seed: number;
  repeats: number[];
}

/** Per series: the whitened residuals of all series that share its noise, centred and made up for what the fit took. */
function residualPools(problem: Problem, fitted: Evaluation): number[][] {
  const { series, spec, count, unknowns } = problem;
  const parts = problem.predictor.split(fitted.residuals);
  const keyOf = (s: number): string | number =>
    spec.ar1?.[s] === undefined ? `${series[s].name} ${series[s].sigma !== undefined}` : s;
  const restored = Math.sqrt(count / Math.max(count - unknowns.length, 1));
  return series.map((_, own) => {
    const pool = parts.flatMap((part, s) =>
      keyOf(s) === keyOf(own) ? Array.from(part, (residual) => residual / Math.sqrt(fitted.weights[s])) : [],
    );
    const centre = mean(pool);
    return pool.map((residual) => restored * (residual - centre));
  });
}

export const bootstrapTask = defineTask(
  "estimate/bootstrap",
  ({ spec, x, noise, widening, seed, repeats }: BootstrapJob) => {
    const problem = new Problem(spec);
    const fitted = problem.evaluate(x, ACCURACY.fair);
    if (!fitted) return [];
    const pools = residualPools(problem, fitted);
    return repeats.flatMap((repeat) => {
      const random = new Random(seed, 3, repeat);
      const errors = new Float64Array(problem.count);
      problem.predictor.split(errors).forEach((part, s) => {
        const pool = pools[s];
        for (let i = 0; i < part.length; i++) {
          part[i] =
            pool.length < FEWEST_TO_RESAMPLE || spec.inflation
              ? random.normal(0, Math.sqrt(noise[s]))
              : pool[random.index(pool.length)];
        }
        problem.whitenings[s].colour(part);
      });
      // The prior counts as one more reading of each unknown, and gets its error too.
      problem.prior?.weights.forEach((weight, i) => {
        if (problem.prior && weight > 0) problem.prior.centre[i] = random.normal(x[i], 1 / Math.sqrt(weight));
      });
      const observed = fitted.prediction.values.map((value, i) => value - widening * errors[i]);
      const refitted = descend(problem, x, "fair", { observed });
      return refitted ? [problem.valuesAt(refitted.point.x)] : [];
    });
  },
);

/** Refits data made of the fitted curves and resampled residuals. One row of estimates per repeat that ran. */
export async function bootstrap(
  { problem, point }: Optimum,
  { noise, reach }: Precision,
  { repeats, seed }: { repeats: number; seed: number },
  context: TaskContext,
): Promise<number[][]> {
  // Percentiles alone forget that the noise's size is itself estimated, and cover too little with few readings.
  const widening = reach / standardNormal.quantile(0.975);
  const all = [...Array(repeats).keys()];
  const jobs = all
    .filter((first) => first % REPEATS_PER_TASK === 0)
    .map((first) => ({
      spec: problem.spec,
      x: point.x,
      noise,
      widening,
      seed,
      repeats: all.slice(first, first + REPEATS_PER_TASK),
    }));
  return (await mapAll(context, bootstrapTask, jobs, "bootstrap")).flat();
}
