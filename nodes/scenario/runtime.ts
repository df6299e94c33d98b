import { withInheritedWarnings } from "../../lib/calibration/estimate/inherited-warnings";
import { scenarioTask } from "../../lib/calibration/scenario/scenario";
import { readStudy } from "../../lib/calibration/study";
import { LANE_MODEL } from "../../lib/plant/lane/defaults";
import { LIVE_MODEL } from "../../lib/reactor/tank";
import { analysisOf, sendResult } from "../framework/analysis";
import { defineNode } from "../framework/node";
import { axisValues } from "./axis-values";
import { settings } from "./settings";

export default defineNode(settings, (node) => {
  const {
    model: _model,
    compute: _compute,
    lane,
    conditionAxes,
    operationAxes,
    laneAxes,
    parameterAxes,
    ...rest
  } = node.settings;
  const { oxygen, nitrite, ammonium, pH, temperature, kLa, hours, ...options } = rest;
  const rows = [...conditionAxes, ...operationAxes, ...laneAxes, ...parameterAxes];
  const chosen = {
    ...options,
    reactor: node.reactor,
    plant: node.offer("n2o-lane", lane),
    axes: rows.map(({ name, values }) => ({ name, values: axisValues(values) })),
    conditions: { oxygen, nitrite, ammonium, pH, temperature, kLa, hours },
  };
  // With no model anywhere, a reactor runs what the live nodes run, and a lane the model that is made for it.
  const fallback =
    chosen.mode === "conditions"
      ? undefined
      : { ...readStudy(undefined), model: chosen.mode === "lane" ? LANE_MODEL : LIVE_MODEL };

  return {
    async input(msg, job) {
      const { study, given } = analysisOf(node, { ...msg, study: msg.study ?? fallback });
      const { model, parameters, uncertainty } = study;
      const result = await job.run(scenarioTask, { ...chosen, model, parameters, uncertainty, ...given });
      sendResult(job, msg, withInheritedWarnings(result, study, uncertainty), study);
    },
  };
});
