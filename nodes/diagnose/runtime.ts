import { adviceOn } from "../../lib/calibration/diagnose/advice";
import { type DiagnoseJob, diagnoseTask } from "../../lib/calibration/diagnose/diagnose";
import { diagnoseStudyTask } from "../../lib/calibration/diagnose/study";
import { allowsForAutocorrelation } from "../../lib/calibration/estimate/warnings";
import type { EstimateResult } from "../../lib/calibration/estimate/result";
import { latestResult, readStudy, requireExperiments, withResult } from "../../lib/calibration/study";
import { analysisOf, sendResult } from "../framework/analysis";
import { defineNode } from "../framework/node";
import { settings } from "./settings";

const holdsValues = (payload: unknown): payload is DiagnoseJob =>
  typeof payload === "object" && payload !== null && !("kind" in payload) && "observed" in payload;

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    if (holdsValues(msg.payload)) {
      return sendResult(job, msg, await job.run(diagnoseTask, msg.payload), readStudy(msg.study));
    }
    const { study, given } = analysisOf(node, msg);
    const { model, parameters, experiments, validation } = study;
    requireExperiments(study);
    const fit = latestResult<EstimateResult>(study, "estimate");
    const corrected = fit?.settings !== undefined && allowsForAutocorrelation(fit);
    const result = await job.run(diagnoseStudyTask, {
      model,
      parameters,
      experiments,
      validation,
      corrected,
      ...given,
    });
    const advised = { ...result, advice: adviceOn(withResult(study, result), result) };
    sendResult(job, msg, advised, study);
  },
}));
