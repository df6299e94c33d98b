import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { warningFields } from "../../base/warning";
import { DEFAULT_SEED } from "../../numerics/random";
import { marginal, type Uncertainty } from "../study";
import { checkSystematic } from "../systematic/effects";
import { warning } from "../warning-codes";
import { roundsInWords, zhuLoop } from "../zhu/loop";
import { refitInflated } from "./inflate";
import { tradeOffOf } from "./trade-off";
import { warningsOn } from "./warnings";
import { curvesOf } from "./curves";
import { refitThinned, refitWithAr1 } from "./ar1";
import { correlationsOf, errorsOf, estimatesOf, informationCriteria } from "./estimates";
import { bealeRegion } from "./intervals/beale";
import { furtherIntervals } from "./intervals/further";
import { inherit, type Inheritance } from "./intervals/inheritance";
import { precisionOf } from "./intervals/precision";
import { type EstimateJob, estimateJobSchema } from "./job";
import { ACCURACY, Problem } from "./problem";
import type { EstimateResult, QuantityError } from "./result";
import type { Optimum } from "./search/local";
import { checkSize, findOptimum } from "./search/optimum";
import { summaryOf } from "./summary";

/** A value that the job sets otherwise is no longer the fitted one, so its uncertainty does not apply. */
function stillHolding({ earlier, parameters = {} }: EstimateJob): Uncertainty | undefined {
  const values = valuesOf(earlier);
  return marginal(earlier, (name) => !Object.hasOwn(parameters, name) || parameters[name] === values[name]);
}

const valuesOf = (uncertainty?: Uncertainty): Record<string, number> =>
  Object.fromEntries(uncertainty?.names.map((name, i) => [name, uncertainty.values[i]]) ?? []);

function uncertaintyOf(
  { problem, point }: Optimum,
  { earlier, jointCovariance, conditions }: Inheritance,
  errors: QuantityError[],
  draws?: number[][],
): Uncertainty | undefined {
  const { unknowns } = problem;
  const joint = {
    names: [...(earlier?.names ?? []), ...unknowns.map(({ key }) => key)],
    values: [...(earlier?.values ?? []), ...problem.valuesAt(point.x)],
    min: [...(earlier?.min ?? []), ...unknowns.map(({ min }) => min)],
    max: [...(earlier?.max ?? []), ...unknowns.map(({ max }) => max)],
    covariance: jointCovariance,
    ...(draws && { draws }),
    ...(conditions.length > 0 && { conditions }),
    misfit: {
      ...earlier?.misfit,
      ...Object.fromEntries(errors.flatMap(({ name, misfit }) => (misfit ? [[name, misfit]] : []))),
    },
  };
  // A value that belongs to one experiment means nothing to later stages.
  return marginal(joint, (name) => !unknowns.some(({ key, experiment }) => key === name && experiment !== undefined));
}

/** Fits parameters, and constants of the experiments, to observations. */
export async function estimate(given: EstimateJob, context: TaskContext = inline): Promise<EstimateResult> {
  const job = check(estimateJobSchema, given);
  const {
    prior,
    objective = prior ? "likelihood" : "least-squares",
    method = "levenberg-marquardt",
    autocorrelation = "none",
    seed = DEFAULT_SEED,
  } = job;
  const { model, parameters, experiments, fit } = job;
  if (prior && objective !== "likelihood") throw new InputError("prior", 'needs the objective "likelihood"');
  checkSystematic(job.systematic ?? {}, experiments);
  const asked = new Problem({
    model,
    parameters,
    inherited: valuesOf(job.earlier),
    experiments,
    fit,
    objective,
    prior,
  });
  if (method !== "zhu") checkSize(asked);
  const found =
    method === "zhu"
      ? await zhuLoop(asked, seed, context)
      : { ...(await findOptimum(asked, { method, starts: job.starts, seed }, context)), rounds: undefined };
  const first = found.optimum.problem;

  const ofRounds = roundsInWords(found.rounds);
  const notes = [...first.warnings, ...ofRounds.warnings];
  let { optimum } = found;
  if (autocorrelation === "ar1") optimum = refitWithAr1(optimum);
  if (autocorrelation === "thin") optimum = refitThinned(optimum, notes);
  if (autocorrelation === "inflate") optimum = refitInflated(optimum);
  const { problem, point, converged } = optimum;
  const precision = precisionOf(optimum);
  const inheritance = inherit(optimum, precision, stillHolding(job), job.systematic);
  const further = await furtherIntervals(optimum, precision, inheritance, { ...job, seed }, context);
  const atStart = problem.evaluate(problem.coordinatesOf(first.start), ACCURACY.fair);
  const estimates = estimatesOf(optimum, precision, inheritance);
  const errors = errorsOf(optimum, atStart);
  const tradeOff = tradeOffOf(optimum, errors, atStart);

  const result: EstimateResult = {
    kind: "estimate",
    summary: [],
    warnings: [],
    estimates: Object.fromEntries(
      problem.unknowns.map(({ key }, i) => [key, { ...estimates[i], ...further.found[i] }]),
    ),
    correlation: correlationsOf(precision, inheritance),
    collinearity: Number.isFinite(precision.collinearity) ? precision.collinearity : null,
    beale: bealeRegion(optimum, precision, job.intervals?.includes("profile") ?? false),
    cost: { before: atStart?.cost ?? null, after: point.cost },
    points: problem.count,
    ...informationCriteria(optimum),
    errors,
    ...(tradeOff && { tradeOff }),
    series: problem.series.map(({ label, values }, s) => ({
      label,
      points: values.length,
      memory: problem.spec.ar1?.[s],
      stride: problem.spec.strides?.[s],
    })),
    curves: curvesOf(optimum, inheritance, precision.reach),
    settings: { objective, method, autocorrelation, seed, ...(prior && { prior }) },
    search: {
      starts: found.search.starts,
      agreeing: found.search.agreeing,
      runs: problem.tally.runs,
      failedRuns: problem.tally.failed,
      converged,
    },
    ...(found.rounds && { rounds: found.rounds }),
    uncertainty: uncertaintyOf(optimum, inheritance, errors, further.draws),
  };
  if (further.failedRepeats > 0)
    notes.push(
      warning("failed-repeats", `${further.failedRepeats} bootstrap repeats failed, and are not in the intervals.`),
    );
  const summary = [...summaryOf(result, problem, inheritance), ...ofRounds.summary];
  if (precision.isUnresolved) {
    summary.push(
      `The residuals are smaller than the solver resolves, ${point.prediction.rtol} of the readings. The standard errors rest on that floor, so they are upper limits.`,
    );
  }
  return { ...result, summary, ...warningFields([...notes, ...warningsOn(result, optimum)]) };
}

export const estimateTask = defineTask("estimate", estimate);
