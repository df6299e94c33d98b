// One step of a calibration: a fit to some of a study's data, and the study as it stands afterwards.
import { InputError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { listed } from "../../base/words";
import type { ModelReference } from "../../kinetics/library";
import { nameInText } from "../../measures/plain-names";
import { selected, type Selection } from "../selection";
import { marginal, requireExperiments, type Study } from "../study";
import { withValueAt } from "../systematic/perturb";
import type { ErrorSizes } from "../systematic/sizes";
import { usualErrors } from "../systematic/usual";
import { warning, withWarnings } from "../warning-codes";
import { zhuCandidates } from "../zhu/candidates";
import { kLaWarning } from "./assumptions";
import { type Choice, defaultUnknowns } from "./default-unknowns";
import { estimate } from "./estimate";
import type { EstimateSettings } from "./job";
import { type EndedStage, outdatedEstimates } from "./outdated";
import type { EstimateResult } from "./result";

/** The part of a study that a fit reads and changes. */
export type Calibration = Pick<Study, "parameters" | "experiments" | "uncertainty" | "chosen"> & {
  model: ModelReference;
};

export interface StageJob {
  calibration: Calibration;
  /** Without `fit`: what identify chose, or else some for each measured quantity. */
  settings: Partial<EstimateSettings>;
  only?: Selection;
  earlierStages?: EndedStage[];
  /** Carries the usual systematic errors at these sizes, unless `settings` names its own. */
  errorSizes?: ErrorSizes;
}

/** Fitted parameters join the study's, and fitted constants are written into their experiments. */
function afterFit(before: Calibration, { estimates, uncertainty }: EstimateResult): Calibration {
  const parameters = { ...before.parameters };
  const experiments = [...before.experiments];
  for (const [key, { value, experiments: places }] of Object.entries(estimates)) {
    const [name] = key.split("@");
    if (places) delete parameters[name];
    else parameters[name] = value;
    for (const place of places ?? []) experiments[place] = withValueAt(experiments[place], name.split("."), value);
  }
  const holdsInAll = (name: string): boolean =>
    !Object.hasOwn(estimates, name) || (estimates[name].experiments ?? experiments).length === experiments.length;
  return {
    model: before.model,
    parameters,
    experiments,
    uncertainty: marginal(uncertainty, holdsInAll),
    chosen: undefined,
  };
}

/** The fits that estimate nodes have made so far. */
export function stagesOf({ results }: Pick<Study, "results">): EndedStage[] {
  return results
    .filter((result): result is EstimateResult => result.kind === "estimate")
    .flatMap((result) => {
      const { job, estimates, settings } = result;
      if (!job) return [];
      const { model, parameters, experiments } = afterFit({ ...job, parameters: job.parameters ?? {} }, result);
      return { model, parameters, experiments, estimates, settings };
    });
}

function choicesInWords(choices: Choice[]): string {
  const made = choices.filter(({ names }) => names.length > 0);
  const steps = made.map(({ quantity, names }) => `${listed(names)} for ${nameInText(quantity)}`);
  return `No unknowns were chosen, so some were taken for each measured quantity in turn: ${steps.join("; ")}.`;
}

const whyNone = ({ quantity, reason }: Choice): string => `Nothing is fitted for ${nameInText(quantity)}: ${reason}.`;

export async function fitStage(
  { calibration, settings, only, earlierStages = [], errorSizes }: StageJob,
  context: TaskContext = inline,
): Promise<{ result: EstimateResult; calibration: Calibration }> {
  const { model, parameters, chosen, uncertainty: earlier } = calibration;
  requireExperiments(calibration);
  const experiments = only ? selected(calibration.experiments, only) : calibration.experiments;
  if (!settings.fit && chosen?.length === 0)
    throw new InputError("fit", "identify found nothing that these data determine");
  const offered = chosen ?? (settings.method === "zhu" ? zhuCandidates(model, parameters) : undefined);
  const choices = settings.fit || offered ? [] : defaultUnknowns({ model, parameters, experiments });
  const names = offered ?? choices.flatMap((choice) => choice.names);
  const fit = settings.fit ?? Object.fromEntries(names.map((name) => [name, {}]));
  const systematic = errorSizes && usualErrors(experiments, errorSizes, Object.keys(fit));
  const job = { model, parameters, experiments, earlier, ...(systematic && { systematic }), ...settings, fit };
  const result = { ...(await estimate(job, context)), job };
  const unserved = choices.filter(({ reason }) => reason !== undefined);
  if (choices.length > 0) result.summary.splice(1, 0, choicesInWords(choices), ...unserved.map(whyNone));
  const isMissed = ({ quantity }: Choice): boolean =>
    result.errors.some(({ name, misfit }) => name === quantity && misfit?.poor);
  const after = afterFit(calibration, result);
  const warnings = [
    ...unserved.filter(isMissed).map((choice) => warning("nothing-fitted", whyNone(choice))),
    kLaWarning(experiments, Object.keys(fit)),
    ...outdatedEstimates(earlierStages, after.parameters),
  ];
  return { result: withWarnings(result, warnings), calibration: after };
}

export const stageTask = defineTask("estimate/stage", fitStage);
