import type { TaskContext } from "../../base/task";
import { Random } from "../../numerics/random";
import { addTerms, sobolGroups, sobolIndex, varianceTerms, type VarianceTerms } from "../../numerics/sensitivity/sobol";
import { sum } from "../../numerics/summary";
import { runGroups } from "./groups";
import { type Answer, CONSTANT, type Index, perParameter, type Question, timesThatVary } from "./measure";

/** An interval wider than this cannot tell a large share of the variance from a small one. */
const WIDEST_INTERVAL = 0.3;

function indexOf(name: Index["name"], terms: Float64Array[], variance: Float64Array): Required<Index> {
  const indices = terms.map((some) => sobolIndex(some, variance));
  return {
    name,
    values: indices.map(({ value }) => value),
    lower: indices.map(({ lower }) => lower),
    upper: indices.map(({ upper }) => upper),
  };
}

/** Each parameter's share of the output's variance: with its interactions (total) and alone (first-order). */
export async function sobol(question: Question, context: TaskContext): Promise<Answer> {
  const count = Object.keys(question.vary).length;
  const groups = sobolGroups(question.samples, count, new Random(question.seed));
  const { complete, runs, failures } = await runGroups(question, groups, context);
  // Only each group's first two runs estimate the variance.
  const independentRows = complete.flatMap(({ rows }) => rows.slice(0, 2));
  return {
    runs,
    failures,
    dependenceOf(stretch) {
      let whole = undefined as VarianceTerms | undefined;
      const perTime = timesThatVary(independentRows, stretch).map((varies, time) => {
        if (!varies) return undefined;
        const terms = varianceTerms(
          complete.length,
          count,
          (group, point) => complete[group].rows[point][stretch.from + time],
        );
        whole = whole ? addTerms(whole, terms) : terms;
        return terms.total.map((total) => sum(total) / sum(terms.variance));
      });
      if (!whole) return CONSTANT;
      const total = indexOf("total", whole.total, whole.variance);
      const widest = Math.max(...total.upper.map((upper, i) => upper - total.lower[i]));
      const needed = Math.ceil((question.samples * (widest / WIDEST_INTERVAL) ** 2) / 50) * 50;
      return {
        indices: [total, indexOf("firstOrder", whole.first, whole.variance)],
        dynamic: perParameter(count, perTime),
        warnings: widest > WIDEST_INTERVAL ? [`has too few samples for firm indices. Use at least ${needed}`] : [],
      };
    },
  };
}
