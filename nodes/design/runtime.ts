import { assaysOf } from "../../lib/calibration/design/assays";
import { designTask } from "../../lib/calibration/design/design";
import type { DesignJob } from "../../lib/calibration/design/job";
import { requireExperiments } from "../../lib/calibration/study";
import { resolveModel } from "../../lib/kinetics/library";
import { sendResult } from "../framework/analysis";
import { analysisOrTank, cycleOf } from "../framework/experiments";
import type { ValuesOf } from "../framework/fields";
import { defineNode } from "../framework/node";
import { settings } from "./settings";

function sensorSets(rows: ValuesOf<typeof settings.fields>["sensors"]): DesignJob["sensors"] {
  const membersOf = (name: string) =>
    rows.flatMap(({ set, quantity, every, noise }) =>
      set === name ? [[quantity, { sigma: noise, everyMinutes: every }] as const] : [],
    );
  return Object.fromEntries(rows.map(({ set }) => [set, Object.fromEntries(membersOf(set))]));
}

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    const { criterion, output, names, source, extraPulses, oxygenLevels, pHLevels, sensors } = node.settings;
    const { study, given } = analysisOrTank(node, msg);
    const { model, parameters, uncertainty } = study;
    const { definition } = resolveModel(model);
    if (source === "study") requireExperiments(study);
    const [oxygen, pH] = [oxygenLevels, pHLevels].map((rows) => rows.map(({ value }) => value));
    // Under another criterion the emission factor is only shown beside it, if the model has one.
    const predicts =
      criterion === "prediction" || ["S_NH", "S_N2O"].every((name) => Object.hasOwn(definition.components, name));
    const result = await job.run(designTask, {
      model,
      parameters,
      fitted: uncertainty,
      assays:
        source === "study"
          ? study.experiments
          : assaysOf(node.settings, { pulses: extraPulses, oxygen, pH }, definition),
      sensors: sensorSets(sensors),
      criterion,
      names: names.map(({ name }) => name),
      predict: predicts ? { experiment: cycleOf(node.reactor, model), output } : undefined,
      ...given,
    });
    sendResult(job, msg, result, study);
  },
}));
