// One step of a calibration: a fit to some of a study's data, and the study as it stands afterwards.
import { InputError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { listed } from "../../base/words";
import type { ModelReference } from "../../kinetics/library";
import { selected, type Selection } from "../selection";
import { marginal, requireExperiments, type Study } from "../study";
import { withWarnings } from "../warning-codes";
import { zhuCandidates } from "../zhu/candidates";
import { defaultUnknowns } from "./default-unknowns";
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
  /** Without `fit`: what identify chose, or else the parameters that the data determine best. */
  settings: Partial<EstimateSettings>;
  only?: Selection;
  earlierStages?: EndedStage[];
}

/** A copy of `tree` with `value` at a path such as ["transfer", "S_O2", "kLa"]. */
function withValueAt<Tree extends object>(tree: Tree, [key, ...rest]: string[], value: number): Tree {
  const branch = (tree as Record<string, object | undefined>)[key] ?? {};
  return { ...tree, [key]: rest.length === 0 ? value : withValueAt(branch, rest, value) };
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

export async function fitStage(
  { calibration, settings, only, earlierStages = [] }: StageJob,
  context: TaskContext = inline,
): Promise<{ result: EstimateResult; calibration: Calibration }> {
  const { model, parameters, chosen, uncertainty: earlier } = calibration;
  requireExperiments(calibration);
  const experiments = only ? selected(calibration.experiments, only) : calibration.experiments;
  if (!settings.fit && chosen?.length === 0)
    throw new InputError("fit", "identify found nothing that these data determine");
  const offered = chosen ?? (settings.method === "zhu" ? zhuCandidates(model, parameters) : undefined);
  const names = settings.fit ? [] : (offered ?? defaultUnknowns({ model, parameters, experiments }));
  const fit = settings.fit ?? Object.fromEntries(names.map((name) => [name, {}]));
  const job = { model, parameters, experiments, earlier, ...settings, fit };
  const result = { ...(await estimate(job, context)), job };
  if (!settings.fit && !offered) {
    result.summary.splice(
      1,
      0,
      `No unknowns were chosen, so those that the data determine best were taken: ${listed(names)}.`,
    );
  }
  const after = afterFit(calibration, result);
  return { result: withWarnings(result, outdatedEstimates(earlierStages, after.parameters)), calibration: after };
}

export const stageTask = defineTask("estimate/stage", fitStage);
