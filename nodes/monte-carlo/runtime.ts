import { InputError } from "../../lib/base/errors";
import { missedIn } from "../../lib/calibration/diagnose/advice";
import { withInheritedWarnings } from "../../lib/calibration/estimate/inherited-warnings";
import type { EstimateResult } from "../../lib/calibration/estimate/result";
import { worseOf } from "../../lib/calibration/monte-carlo/model-error";
import { monteCarloTask } from "../../lib/calibration/monte-carlo/monte-carlo";
import { isExperimentConstant, marginal, type Study, type Uncertainty } from "../../lib/calibration/study";
import { sendResult } from "../framework/analysis";
import { analysisOrTank, cycleOf, experimentsOrCycle } from "../framework/experiments";
import type { ValuesOf } from "../framework/fields";
import { defineNode } from "../framework/node";
import { distributionOf } from "./distributions";
import { settings } from "./settings";

type Values = ValuesOf<typeof settings.fields>;

function subjectOf({ validation }: Study, { predict }: Values): Values["predict"] {
  if (predict !== "validation-first") return predict;
  return validation.length > 0 ? "validation" : "experiments";
}

/** With what a diagnosis has since found the model to miss. */
function uncertaintyOf(study: Study): Uncertainty | undefined {
  const { uncertainty } = study;
  const missed = Object.fromEntries(missedIn(study).map((name) => [name, { relative: 0, poor: true }]));
  return uncertainty && { ...uncertainty, misfit: worseOf(uncertainty.misfit ?? {}, missed) };
}

function fittedOf(study: Study, { source, predict }: Values): Uncertainty | undefined {
  if (source === "classes" || source === "own") return undefined;
  const uncertainty = uncertaintyOf(study);
  // A fitted start value or kLa belongs to the experiments that it was fitted to.
  const fitted = marginal(uncertainty, (name) => predict === "experiments" || !isExperimentConstant(name));
  if (source === "automatic") return fitted;
  if (!fitted) throw new InputError("msg.study", "holds no fitted parameters. Wire an estimate node before this one.");
  if (source === "covariance") return { ...fitted, draws: undefined };
  if (fitted.draws) return fitted;
  throw new InputError("msg.study", "holds no posterior draws. Turn on Bayesian sampling in the last estimate node.");
}

/** Where each quantity stood when it was first fitted. */
function startsOf({ results }: Study, { names }: Uncertainty): Record<string, number> {
  const fits = results.filter((result): result is EstimateResult => result.kind === "estimate");
  const starts = fits.toReversed().flatMap(({ estimates }) => Object.entries(estimates));
  return Object.fromEntries(starts.flatMap(([name, { start }]) => (names.includes(name) ? [[name, start]] : [])));
}

function spreadOf(study: Study, values: Values): object {
  const { source, compare, unfitted, vary } = values;
  const fitted = fittedOf(study, values);
  const own = vary.map((row) => ({ name: row.name, distribution: distributionOf(row) }));
  const picked = own.flatMap(({ name, distribution }) => (distribution ? [] : name));
  const allClasses = fitted ? unfitted : source !== "own";
  return {
    vary: Object.fromEntries(own.flatMap(({ name, distribution }) => (distribution ? [[name, distribution]] : []))),
    classes: picked,
    allClasses,
    fitted: marginal(fitted, (name) => !picked.includes(name)),
    before:
      fitted?.names.some((name) => !vary.some((row) => row.name === name)) && compare
        ? startsOf(study, fitted)
        : undefined,
  };
}

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    const { samples, keep, seed } = node.settings;
    const { study, given } = analysisOrTank(node, msg);
    const { model, parameters, validation } = study;
    const predict = subjectOf(study, node.settings);
    if (predict === "validation" && validation.length === 0) {
      throw new InputError("msg.study", "holds no validation experiments. Mark some as such in the data node.");
    }
    let experiments = validation;
    if (predict === "experiments") experiments = experimentsOrCycle(study, node.reactor);
    if (predict === "reactor") experiments = [cycleOf(node.reactor, model)];
    const result = await job.run(monteCarloTask, {
      model,
      parameters,
      experiments,
      outputs: keep.length > 0 ? keep : undefined,
      samples,
      seed,
      // A job that says what varies gets what the library call gives.
      ...("vary" in given ? {} : { brief: true, ...spreadOf(study, { ...node.settings, predict }) }),
      ...given,
    });
    const fitted = [...result.varied.covariance, ...result.varied.posterior];
    const used = marginal(study.uncertainty, (name) => fitted.includes(name));
    sendResult(job, msg, withInheritedWarnings(result, study, used), study);
  },
}));
