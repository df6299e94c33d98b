import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { defineTask } from "../../base/task";
import type { Warning } from "../../base/warning";
import { modelReferenceSchema, resolveModel } from "../../kinetics/library";
import type { Model } from "../../kinetics/model";
import { FEWEST_FOR_AUTOCORRELATION } from "../../numerics/statistics/autocorrelation";
import { type Experiment, experimentSchema } from "../../plant/lane/experiment";
import { experimentsSchema } from "../estimate/job";
import { ESTIMATE_LIMITS } from "../estimate/limits";
import { collectObservations } from "../estimate/observations";
import { Predictor } from "../estimate/predictor";
import { ACCURACY } from "../estimate/problem";
import { GENERATED_DATA } from "../estimate/summary";
import { withCode, withWarnings } from "../warning-codes";
import { assess, type Pairs } from "./assess";
import type { DiagnosisResult } from "./result";

export const validationSchema = z.array(experimentSchema).max(ESTIMATE_LIMITS.experiments).optional();

const jobSchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  experiments: experimentsSchema,
  validation: validationSchema,
  /** The fit has allowed for autocorrelated errors. */
  corrected: z.boolean().optional(),
});
export type DiagnoseStudyJob = z.infer<typeof jobSchema>;

/** Runs the model through the experiments, and sets each observed series beside it. */
export function predictedPairs(
  model: Model,
  parameters: Record<string, number>,
  experiments: Experiment[],
  role: Pairs["role"],
): { pairs: Pairs[]; warnings: Warning[] } {
  const field = role === "validation" ? role : "experiments";
  const { series, warnings } = collectObservations(experiments, field);
  const predictor = new Predictor(model, parameters, experiments, series, field);
  predictor.checkNames(parameters);
  const { values, runs } = predictor.predict([], [], ACCURACY.fine);
  const parts = predictor.split(values);
  const pairs = series.map(({ experiment, label, name, values: observed, sigma, time }, s) => ({
    label: role === "validation" ? `${label} (validation)` : label,
    name,
    unit: predictor.unitOf(name),
    role,
    observed,
    simulated: [...parts[s]],
    sigma,
    time,
    timeUnit: experiments[experiment].timeUnit,
    isSequence: true,
  }));
  return { pairs, warnings: [...warnings, ...runs.flatMap((run) => withCode("simulation", run.warnings))] };
}

/** Series too short to test alone, such as one emission factor per batch, are gathered by quantity. */
function gatherShort(all: Pairs[]): Pairs[] {
  return all.flatMap((pairs) => {
    const isShortPeer = ({ name, observed }: Pairs): boolean =>
      name === pairs.name && observed.length < FEWEST_FOR_AUTOCORRELATION;
    const peers = isShortPeer(pairs) ? all.filter(isShortPeer) : [pairs];
    if (peers.length === 1) return [pairs];
    if (peers[0] !== pairs) return [];
    const observed = peers.flatMap((one) => one.observed);
    return {
      ...pairs,
      label: `${pairs.name} in ${peers.length} ${pairs.role === "validation" ? "validation " : ""}experiments`,
      observed,
      simulated: peers.flatMap((one) => one.simulated),
      sigma: peers.every(({ sigma }) => sigma) ? peers.flatMap(({ sigma = [] }) => sigma) : undefined,
      time: observed.map((_, i) => i + 1),
      timeUnit: undefined,
      isSequence: false,
    };
  });
}

/** Tests a model against its calibration and validation experiments. */
export function diagnoseStudy(job: DiagnoseStudyJob): DiagnosisResult {
  const { model: reference, parameters = {}, experiments, validation = [], corrected } = check(jobSchema, job);
  const model = resolveModel(reference);
  const sets = [predictedPairs(model, parameters, experiments, "calibration")];
  if (validation.length > 0) sets.push(predictedPairs(model, parameters, validation, "validation"));
  const result = assess(
    sets.flatMap(({ pairs }) => gatherShort(pairs)),
    corrected,
  );
  if ([...experiments, ...validation].some(({ generated }) => generated)) result.summary.push(GENERATED_DATA);
  return withWarnings(
    result,
    sets.flatMap(({ warnings }) => warnings),
  );
}

export const diagnoseStudyTask = defineTask("diagnose/study", diagnoseStudy);
