import type { TaskContext } from "../../base/task";
import { MOST_COLLINEARITY } from "../estimate/warnings";
import type { Problem } from "../estimate/problem";
import { SensitivityMatrix } from "./sensitivity-matrix";
import { type Subset, type SubsetJob, subsetTask, valuesIn } from "./subset";

/** A smaller difference in AIC is no evidence for either subset. */
export const AIC_MARGIN = 2;
/** So many of the best subsets of each size are extended by one more candidate. */
const BEAM = 4;
/** So many outsiders may join the candidates at each size. */
const JOINERS = 2;

export interface SearchPlan {
  /** The first candidates. */
  candidates: string[];
  largest: number;
  /** Tries every combination of the first candidates, and takes in no others. */
  exhaustive: boolean;
}

const byAic = (a: Subset, b: Subset): number => a.aic - b.aic;

/** Of the identifiable subsets whose AIC is about the lowest, the smallest; of those, the one with the highest RDE. */
export function bestOf(subsets: readonly Subset[]): Subset | undefined {
  const identifiable = subsets.filter((subset) => subset.identifiable).sort(byAic);
  return identifiable
    .filter(({ aic }) => aic < identifiable[0].aic + AIC_MARGIN)
    .sort((a, b) => a.names.length - b.names.length || (b.rde ?? 0) - (a.rde ?? 0))
    .at(0);
}

/** The parameters outside `candidates` that promise most, and could be told apart from those fitted. */
function joinersOf(problem: Problem, from: SensitivityMatrix, candidates: readonly string[]): string[] {
  return problem.unknowns
    .filter(({ name }) => !candidates.includes(name) && from.determinacy([...from.fitted, name]).identifiable)
    .map(({ name }) => ({ name, gain: from.gain(name) }))
    .filter(({ gain }) => gain > 2 * AIC_MARGIN)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, JOINERS)
    .map(({ name }) => name);
}

/** Fits subsets of growing size. `problem` has every possible parameter as an unknown. */
export async function searchSubsets(
  problem: Problem,
  plan: SearchPlan,
  context: TaskContext,
): Promise<{ subsets: Subset[]; candidates: string[]; failed: number }> {
  const { largest, exhaustive } = plan;
  const candidates = [...plan.candidates];
  const subsets: Subset[] = [];
  const tried = new Set<string>();

  async function fit(wanted: Omit<SubsetJob, "spec">[], size: number): Promise<Subset[]> {
    const jobs = wanted.flatMap(({ names, from }) => {
      const ordered = candidates.filter((name) => names.includes(name));
      return tried.size < tried.add(ordered.join()).size ? [{ spec: problem.spec, names: ordered, from }] : [];
    });
    const found: Subset[] = [];
    for await (const subset of context.map(subsetTask, jobs)) {
      if (subset) found.push(subset);
      context.progress((size - 1 + found.length / jobs.length) / largest, `subsets of ${size}`);
    }
    subsets.push(...found);
    return found.sort(byAic);
  }

  let parents: Pick<Subset, "names" | "values">[] = [{ names: [], values: [] }];
  let lowest = Infinity;
  for (let size = 1; size <= largest && parents.length > 0; size++) {
    if (!exhaustive)
      candidates.push(...joinersOf(problem, new SensitivityMatrix(problem, valuesIn(parents[0])), candidates));
    const children = parents.flatMap((parent) =>
      candidates.flatMap((name) =>
        parent.names.includes(name) ? [] : { names: [...parent.names, name], from: valuesIn(parent) },
      ),
    );
    const found = await fit(children, size);
    // A set that is collinear stays so as it grows.
    const separable = found.filter(({ collinearity }) => collinearity !== null && collinearity < MOST_COLLINEARITY);
    const aic = separable.at(0)?.aic ?? Infinity;
    if (!exhaustive && aic > lowest - AIC_MARGIN) break;
    lowest = aic;
    parents = exhaustive ? found : separable.slice(0, BEAM);
  }

  // A parameter taken in early may have only stood in for later ones.
  for (let best = bestOf(subsets); best && best.names.length > 1;) {
    const { names } = best;
    const from = valuesIn(best);
    const smaller = await fit(
      names.map((left) => ({ names: names.filter((name) => name !== left), from })),
      names.length - 1,
    );
    best = smaller.length > 0 ? bestOf(subsets) : undefined;
  }
  return { subsets, candidates, failed: tried.size - subsets.length };
}
