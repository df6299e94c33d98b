import { check } from "../../base/check";
import { InputError, SimulationError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { warningFields } from "../../base/warning";
import { counted, listed } from "../../base/words";
import { DEFAULT_SEED, Random } from "../../numerics/random";
import { correlatedSeries } from "../../numerics/statistics/autocorrelation";
import { candidatesOf } from "../estimate/default-unknowns";
import { informationCriteria } from "../estimate/estimates";
import { ESTIMATE_LIMITS } from "../estimate/limits";
import { Problem } from "../estimate/problem";
import { type PossibleWarning, warning } from "../warning-codes";
import { type IdentifyJob, identifyJobSchema, type IdentifyResult } from "./job";
import { IDENTIFY_DEFAULTS, IDENTIFY_LIMITS } from "./limits";
import { GlobalView } from "./pseudo-global";
import { type Reason, reasonAgainst } from "./reasons";
import { bestOf, searchSubsets } from "./search";
import { SensitivityMatrix } from "./sensitivity-matrix";
import { fitOf, type Subset, valuesIn } from "./subset";
import { warningsOn, summaryOf } from "./summary";

const FIXED: Reason = { cause: "fixed", text: "An earlier stage has fitted it." };

/** The problem of fitting all that may be fitted. Each quantity's noise is estimated unless its sigma is given. */
function wholeProblem({ model, parameters, experiments, names, fixed = [] }: IdentifyJob): Problem {
  const spec = { model, parameters, experiments, objective: "likelihood" as const };
  const possible = names?.length ? names : candidatesOf(spec).filter((name) => !fixed.includes(name));
  if (possible.length === 0) throw new InputError("names", "no parameter is left to choose from. Name the candidates.");
  const { predictor } = new Problem({ ...spec, fit: {} });
  for (const name of possible) predictor.experimentsWith(name, `names.${name}`);
  const problem = new Problem({ ...spec, fit: fitOf(possible) });
  if (problem.count * possible.length > ESTIMATE_LIMITS.derivatives) {
    throw new InputError(
      "experiments",
      `readings times parameters may be at most ${ESTIMATE_LIMITS.derivatives}; thin the data`,
    );
  }
  return problem;
}

/** The most parameters that the readings leave room for, with one reading to spare. */
function roomIn({ count, objective }: Problem): number {
  const spare = objective.groups.length + 1;
  if (count > spare) return count - spare;
  throw new InputError(
    "experiments",
    `too few points: judging a fit takes at least ${spare + 1} observations, but there are ${count}. Add data.`,
  );
}

/** The first candidates: all that the user named if they are few, else the top of the ranking. */
function firstCandidates(job: IdentifyJob, ranked: string[], start: SensitivityMatrix): string[] {
  const named = job.names?.length ?? 0;
  const usual = named > 0 && named <= IDENTIFY_LIMITS.candidates ? named : IDENTIFY_DEFAULTS.candidates;
  const effective = ranked.filter((name) => reasonAgainst(name, start).cause !== "no-effect");
  return effective.slice(0, job.candidates ?? usual);
}

function reasonsOf(names: string[], from: SensitivityMatrix, subsets: Subset[], best?: Subset): [string, Reason][] {
  const withOneMore = subsets.filter(
    (subset) =>
      subset.names.length === from.fitted.length + 1 && from.fitted.every((name) => subset.names.includes(name)),
  );
  return names
    .filter((name) => !from.fitted.includes(name))
    .map((name) => [
      name,
      reasonAgainst(
        name,
        from,
        best,
        withOneMore.find((subset) => subset.names.includes(name)),
      ),
    ]);
}

function noiseWarnings(problem: Problem, { point }: SensitivityMatrix): PossibleWarning[] {
  const constant = problem.series.filter(
    ({ values }) => values.length > 2 && values.every((value) => value === values[0]),
  );
  const correlated = correlatedSeries(problem.predictor.split(point.residuals)).map((s) => problem.series[s]);
  const labels = (series: Problem["series"]): string => listed(series.map(({ label }) => label));
  return [
    constant.length > 0 &&
      warning(
        "constant-series",
        `Every reading is the same in ${labels(constant)}. Check the sensor: a constant series says little of any rate.`,
      ),
    correlated.length > 0 &&
      warning(
        "autocorrelated",
        `The errors left in ${labels(correlated)} are autocorrelated. The CVs are then too small, and AIC favours too many parameters.`,
      ),
  ];
}

/** Finds which parameters the data can determine and are worth fitting, and says why not the others. */
export async function identify(given: IdentifyJob, context: TaskContext = inline): Promise<IdentifyResult> {
  const job = check(identifyJobSchema, given);
  const { seed = DEFAULT_SEED, exhaustive = false, ranking = [], fixed = [] } = job;
  const problem = wholeProblem(job);
  const largest = Math.min(job.largest ?? IDENTIFY_DEFAULTS.largest, roomIn(problem));
  const start = new SensitivityMatrix(problem, {});
  const possible = problem.unknowns.map(({ name }) => name).sort((a, b) => start.size(b) - start.size(a));
  const ranked = [...new Set([...ranking.filter((name) => possible.includes(name)), ...possible])];

  const plan = { candidates: firstCandidates(job, ranked, start), largest, exhaustive };
  const { subsets, candidates, failed } = await searchSubsets(problem, plan, context);
  if (failed > 0 && subsets.length === 0) throw new SimulationError("The model could not be fitted with any subset.");
  const best = bestOf(subsets);
  const end = best ? new SensitivityMatrix(problem, valuesIn(best)) : start;

  let pseudoGlobalCorrelation: number[][] = [];
  if (candidates.length > 0) {
    const narrowed = new Problem({ ...problem.spec, fit: fitOf(candidates) });
    const { point } = new SensitivityMatrix(narrowed, best ? valuesIn(best) : {});
    const view = await GlobalView.of(narrowed, point, narrowed.box, new Random(seed), context);
    pseudoGlobalCorrelation = view.jointly([...candidates.keys()]).correlation;
  }
  const stayFixed = fixed.filter((name) => !possible.includes(name)).map((name) => [name, FIXED] as const);
  const result: IdentifyResult = {
    kind: "identify",
    summary: [],
    warnings: [],
    chosen: best?.names ?? [],
    ...(best && { fisher: end.determinacy(best.names) }),
    others: Object.fromEntries([...reasonsOf(ranked, end, subsets, best), ...stayFixed]),
    candidates,
    pseudoGlobalCorrelation,
    subsets: subsets.toSorted((a, b) => a.names.length - b.names.length || a.aic - b.aic),
    aicAtStart: informationCriteria({ problem, point: start.point }).aic - 2 * possible.length,
    seed,
  };
  const warnings = [...problem.warnings, ...warningsOn(result, best), ...noiseWarnings(problem, end)];
  if (failed > 0)
    warnings.push(
      warning("failed-runs", `The model failed for ${counted(failed, "subset")}, and those were passed over.`),
    );
  const generated = job.experiments.some((experiment) => experiment.generated && experiment.observations);
  const summary = [
    ...summaryOf(result, best),
    ...(generated ? ["The data were generated by a model, not measured."] : []),
  ];
  return { ...result, summary, ...warningFields(warnings) };
}

export const identifyTask = defineTask("identify", identify);
