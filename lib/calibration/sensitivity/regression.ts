import type { TaskContext } from "../../base/task";
import { Random } from "../../numerics/random";
import { standardisedRegression } from "../../numerics/sensitivity/regression";
import { mean } from "../../numerics/summary";
import { tooManyFailures } from "../ensemble/failures";
import { runAll } from "../ensemble/rows";
import { drawParameters } from "../spread/draw";
import { type Answer, CONSTANT, perParameter, present, type Question, timesThatVary } from "./measure";

/** Below this, a straight line describes the runs too poorly for its coefficients to mean much. */
const LEAST_R2 = 0.7;

export const leastRegressionSamples = (parameters: number): number => parameters + 10;

/** Standardised regression coefficients β at each time, and the mean of β² over the times where the regression holds. */
export async function regression({ subject, vary, samples, seed }: Question, context: TaskContext): Promise<Answer> {
  const count = Object.keys(vary).length;
  const sets = drawParameters({ vary }, samples, new Random(seed));
  const { rows, failures } = await runAll({ subject, sets }, context, "sampling");
  const finished = present(rows);
  if (finished.length < leastRegressionSamples(count)) throw tooManyFailures(failures, samples);
  const regress = standardisedRegression(sets.filter((_, i) => rows[i]).map((set) => Object.values(set)));
  return {
    runs: samples,
    failures,
    dependenceOf(stretch) {
      const fits = timesThatVary(finished, stretch).map((varies, time) =>
        varies ? regress(finished.map((row) => row[stretch.from + time])) : undefined,
      );
      const linear = fits.map((fit) => (fit && fit.r2 >= LEAST_R2 ? fit.coefficients : undefined));
      const [tried, kept] = [present(fits).length, present(linear).length];
      const advice = "Morris's or Sobol's method does not need a straight line";
      if (tried === 0) return CONSTANT;
      if (kept === 0) return `is too far from linear in the parameters: R² stays below ${LEAST_R2}. ${advice}`;
      const dynamic = perParameter(count, linear);
      return {
        indices: [
          { name: "betaSquared", values: dynamic.map((betas) => mean(present(betas).map((beta) => beta * beta))) },
          { name: "beta", values: dynamic.map((betas) => mean(present(betas))) },
        ],
        dynamic,
        r2: fits.map((fit) => fit?.r2 ?? null),
        warnings:
          kept < tried / 2
            ? [`rests on ${kept} of ${tried} times; at the rest R² is below ${LEAST_R2}. ${advice}`]
            : [],
      };
    },
  };
}
