import { withInheritedWarnings } from "../../lib/calibration/estimate/inherited-warnings";
import { scenarioTask } from "../../lib/calibration/scenario/scenario";
import { readStudy } from "../../lib/calibration/study";
import { LIVE_MODEL } from "../../lib/reactor/tank";
import { analysisOf, sendResult } from "../framework/analysis";
import { defineNode } from "../framework/node";
import { axisValues } from "./axis-values";
import { settings } from "./settings";

export default defineNode(settings, (node) => {
  const { model: _model, compute: _compute, conditionAxes, operationAxes, parameterAxes, ...rest } = node.settings;
  const { oxygen, nitrite, ammonium, pH, temperature, kLa, hours, ...options } = rest;
  const rows = [...conditionAxes, ...operationAxes, ...parameterAxes];
  const chosen = {
    ...options,
    reactor: node.reactor,
    axes: rows.map(({ name, values }) => ({ name, values: axisValues(values) })),
    conditions: { oxygen, nitrite, ammonium, pH, temperature, kLa, hours },
  };
  // A plant holds mixed liquor, so with no model anywhere it runs what the live nodes run.
  const fallback = chosen.mode === "operation" ? { ...readStudy(undefined), model: LIVE_MODEL } : undefined;

  return {
    async input(msg, job) {
      const { study, given } = analysisOf(node, { ...msg, study: msg.study ?? fallback });
      const { model, parameters, uncertainty } = study;
      const result = await job.run(scenarioTask, { ...chosen, model, parameters, uncertainty, ...given });
      sendResult(job, msg, withInheritedWarnings(result, study, uncertainty), study);
    },
  };
});
