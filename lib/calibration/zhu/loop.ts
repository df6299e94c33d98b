// The protocol of Zhu et al. (2015), reconstructed from its supplement: screen, correlate, fit, and again.
import { InputError, SimulationError } from "../../base/errors";
import type { TaskContext } from "../../base/task";
import type { Warning } from "../../base/warning";
import { counted, listed } from "../../base/words";
import type { Box } from "../../numerics/optimise/box";
import { Random } from "../../numerics/random";
import { informationCriteria } from "../estimate/estimates";
import { ESTIMATE_LIMITS } from "../estimate/limits";
import { ACCURACY, Problem } from "../estimate/problem";
import type { Optimum } from "../estimate/search/local";
import { checkSize, findOptimum } from "../estimate/search/optimum";
import { GlobalView } from "../identify/pseudo-global";
import { AIC_MARGIN } from "../identify/search";
import { coordinatesWith, valuesIn } from "../identify/subset";
import { screen, type Screening } from "./screen";

const MOST_ROUNDS = 5;
const MOST_KEPT = 12;
const READINGS_EACH = 5;

export interface Round extends Screening {
  /** After fitting those kept. */
  aic: number;
  /** Its fit is the result. */
  best: boolean;
}

type Found = Awaited<ReturnType<typeof findOptimum>>;

/** The bounds in the first round; after that, a region around `x` that halves in each. */
function regionOf({ lower, upper }: Box, x: number[], round: number): Box {
  const reach = (i: number): number => (upper[i] - lower[i]) * (round === 0 ? 1 : 0.5 ** (round + 1));
  return {
    lower: x.map((at, i) => Math.max(at - reach(i), lower[i])),
    upper: x.map((at, i) => Math.min(at + reach(i), upper[i])),
  };
}

const estimatesIn = ({ problem, point }: Optimum): Record<string, number> =>
  valuesIn({ names: problem.unknowns.map(({ name }) => name), values: problem.valuesAt(point.x) });

function checkCandidates({ unknowns, count }: Problem): void {
  if (unknowns.length === 0) throw new InputError("fit", "names nothing to fit");
  const apart = unknowns.find(({ experiment }) => experiment !== undefined);
  if (apart) throw new InputError(`fit.${apart.name}.each`, "Zhu's loop fits one value for all experiments");
  if (unknowns.length > ESTIMATE_LIMITS.unknowns || unknowns.length * count > ESTIMATE_LIMITS.derivatives) {
    const limits = `${ESTIMATE_LIMITS.unknowns} candidates, and ${ESTIMATE_LIMITS.derivatives} readings times candidates`;
    throw new InputError("fit", `the limits are ${limits}`);
  }
}

/** Narrows the unknowns of `all` to a subset and fits it, until two new subsets in a row fail to lower AIC. */
export async function zhuLoop(all: Problem, seed: number, context: TaskContext): Promise<Found & { rounds: Round[] }> {
  checkCandidates(all);
  // Screening weighs each quantity by its noise, whatever the fit minimises.
  const judge = new Problem({ ...all.spec, objective: "likelihood" });
  const names = all.unknowns.map(({ name }) => name);
  const most = Math.min(MOST_KEPT, Math.ceil(all.count / READINGS_EACH));
  const fits: (Found & { screening: Screening; aic: number })[] = [];
  let best: (typeof fits)[number] | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const within: TaskContext = {
      map: (task, inputs) => context.map(task, inputs),
      progress: (fraction, label) => context.progress(fraction, `round ${round + 1}, ${label}`),
    };
    const centre = judge.evaluate(coordinatesWith(judge, best ? estimatesIn(best.optimum) : {}), ACCURACY.fair);
    if (!centre) throw new SimulationError(`The model cannot run at its present values: ${judge.tally.reason}`);
    const view = await GlobalView.of(
      judge,
      centre,
      regionOf(judge.box, centre.x, round),
      new Random(seed, 3, round),
      within,
    );
    const screening = screen(view, names, most);
    const { kept } = screening;
    if (kept.length === 0 || fits.some((fit) => fit.screening.kept.toSorted().join() === kept.toSorted().join()))
      continue;

    const problem = new Problem({
      ...all.spec,
      fit: Object.fromEntries(kept.map((name) => [name, all.spec.fit[name]])),
    });
    checkSize(problem);
    const found = await findOptimum(problem, { method: "genetic", seed }, within);
    const fit = { ...found, screening, aic: informationCriteria(found.optimum).aic };
    fits.push(fit);
    if (!best || fit.aic < best.aic - AIC_MARGIN) best = fit;
    else if (fits.at(-2) !== best) break;
  }
  if (!best)
    throw new InputError("fit", "these data determine none of the candidates: each one's effect is lost in the noise");
  for (const other of [judge, ...fits.filter((fit) => fit !== best).map(({ optimum }) => optimum.problem)]) {
    best.optimum.problem.addTally(other.tally);
  }
  const rounds = fits.map((fit) => ({ ...fit.screening, aic: fit.aic, best: fit === best }));
  return { optimum: best.optimum, search: best.search, rounds };
}

export function roundsInWords(rounds: Round[] = []): { summary: string[]; warnings: Warning[] } {
  const taken = rounds.find(({ best }) => best);
  if (!taken) return { summary: [], warnings: [] };
  const { kept, insensitive, surplus } = taken;
  const dropped = Object.keys(taken.correlated);
  const all = counted(kept.length + insensitive.length + dropped.length + surplus.length, "candidate");
  const outcome = `${insensitive.length} had too little effect, and ${dropped.length} correlated with those kept`;
  const text =
    `These correlate with the fitted parameters, and were left at their values: ${listed(dropped)}. ` +
    "The estimates make up for any error in them, which their intervals do not show. Use the values only as a set.";
  return {
    summary: [`Zhu's loop kept ${kept.length} of ${all} after ${counted(rounds.length, "round")}: ${outcome}.`],
    warnings: dropped.length > 0 ? [{ code: "stand-ins", text }] : [],
  };
}
