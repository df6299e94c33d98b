import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { listed } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { modelReferenceSchema, resolveModel } from "../../kinetics/library";
import { LIBRARY } from "../../kinetics/library/library";
import { residualsOf, rootMeanSquare } from "../../numerics/statistics/agreement";
import { mean } from "../../numerics/summary";
import type { Experiment } from "../../reactor/experiment";
import { predictedPairs, validationSchema } from "../diagnose/study";
import { estimateSettingsSchema, experimentsSchema } from "../estimate/job";
import { ESTIMATE_LIMITS } from "../estimate/limits";
import { collectObservations } from "../estimate/observations";
import { isFailedTrial } from "../estimate/predictor";
import type { EstimateResult } from "../estimate/result";
import { type Calibration, fitStage } from "../estimate/stage";
import { fitSchema } from "../estimate/unknowns";
import { comparisonOf, type Fitted } from "./ranking";
import type { ComparisonResult } from "./result";
import { lackingIn, withoutComponents } from "./shared-experiments";

const candidateSchema = z.strictObject({
  name: z.string().min(1).max(200).optional(),
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  /** By default, the parameters that the data determine best. */
  fit: fitSchema.optional(),
});

const jobSchema = estimateSettingsSchema.pick({ starts: true, seed: true }).extend({
  models: z.array(candidateSchema).min(2).max(ESTIMATE_LIMITS.models),
  experiments: experimentsSchema,
  validation: validationSchema,
  /** Thinning would give each model other readings. */
  autocorrelation: z.enum(["none", "ar1"]).optional(),
});
export type CompareJob = z.infer<typeof jobSchema>;

export interface Comparison {
  result: ComparisonResult;
  /** The best model's fit, and the study as that leaves it. */
  best: { fit: EstimateResult; calibration: Calibration; validation: Experiment[] };
}

function validationErrorOf(model: Model, parameters: Record<string, number>, validation: Experiment[]): number {
  const { pairs } = predictedPairs(model, parameters, validation, "validation");
  const errors = [...new Set(pairs.map(({ name }) => name))].map((quantity) => {
    const own = pairs.filter(({ name }) => name === quantity);
    const size = rootMeanSquare(own.flatMap(({ observed }) => observed)) || 1;
    return rootMeanSquare(own.flatMap(({ observed, simulated }) => residualsOf(observed, simulated))) / size;
  });
  return mean(errors);
}

/** Models of one name get a number each. */
function namesOf(given: CompareJob["models"], models: Model[]): string[] {
  const names = given.map(({ name }, i) => name ?? models[i].definition.id);
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${i + 1})`));
}

/** Fits each model to the same data by maximum likelihood, and ranks them. */
export async function compare(job: CompareJob, context: TaskContext = inline): Promise<Comparison> {
  const { models: candidates, experiments, validation = [], ...settings } = check(jobSchema, job);
  const models = candidates.map(({ model }, i) => resolveModel(model, `models[${i}].model`));
  const names = namesOf(candidates, models);
  collectObservations(experiments, "experiments");
  const known = [...models, ...LIBRARY.values()].map(({ definition }) => definition.components);
  const isComponent = (name: string): boolean => known.some((components) => Object.hasOwn(components, name));

  const fitted: (Fitted & Comparison["best"])[] = [];
  const failed: ComparisonResult["failed"] = [];
  const notes: string[] = [];
  for (const [i, { model, parameters = {}, fit }] of candidates.entries()) {
    const name = names[i];
    const lacking = lackingIn(models[i], [...experiments, ...validation], isComponent);
    const within: TaskContext = {
      map: (task, inputs) => context.map(task, inputs),
      progress: (fraction) => context.progress((i + fraction) / candidates.length, name),
    };
    try {
      const start = { model, parameters, experiments: withoutComponents(experiments, lacking) };
      const stage = { calibration: start, settings: { ...settings, fit, objective: "likelihood" as const } };
      const { result, calibration } = await fitStage(stage, within);
      const held = withoutComponents(validation, lacking);
      const validationError = held.length > 0 ? validationErrorOf(models[i], calibration.parameters, held) : null;
      fitted.push({ name, fit: result, calibration, validation: held, validationError });
      if (lacking.size > 0) notes.push(`${name} has no ${listed([...lacking])}, and ran without.`);
    } catch (error) {
      if (!isFailedTrial(error)) throw error;
      failed.push({ name, reason: error.message });
    }
  }
  if (fitted.length === 0)
    throw new InputError("models", `none could be fitted. ${failed[0].name}: ${failed[0].reason}`);
  const [{ fit, calibration, validation: held }] = fitted.sort((a, b) => a.fit.aic - b.fit.aic);
  return { result: comparisonOf(fitted, failed, notes), best: { fit, calibration, validation: held } };
}

export const compareTask = defineTask("compare", compare);
