import { GUIDED, STARTS_FOR_CYCLES } from "../../lib/calibration/estimate/guided";
import type { EstimateSettings } from "../../lib/calibration/estimate/job";
import { stagesOf, stageTask } from "../../lib/calibration/estimate/stage";
import { holdsCycles, isExperimentConstant } from "../../lib/calibration/study";
import { withoutWarning, withWarnings } from "../../lib/calibration/warning-codes";
import { analysisOf, sendResult } from "../framework/analysis";
import { defineNode } from "../framework/node";
import { type Values, withAssay, withChoices } from "./choices";
import { settings } from "./settings";

const INTERVALS = ["profile", "bootstrap", "posterior"] as const;

const isOn = (choice: Values["prior"], isGuided: boolean): boolean =>
  choice === "always" || (choice === "automatic" && isGuided);

/** A whole job in the payload gets the library's default objective, so that both give the same numbers. */
function fitSettingsOf(values: Values, isWholeJob: boolean, isGuided: boolean): Partial<EstimateSettings> {
  const { fit, each, scale, objective, method, starts, autocorrelation, repeats, draws, seed } = values;
  const entries = fit.map(({ name, ...range }) => {
    const entry = { ...range, each: each && isExperimentConstant(name), scale: scale === "linear" ? scale : undefined };
    return [name, entry] as const;
  });
  const prior = objective === "automatic" && isOn(values.prior, isGuided);
  const automatic = isWholeJob && !prior ? undefined : "likelihood";
  return {
    fit: entries.length > 0 ? Object.fromEntries(entries) : undefined,
    objective: objective === "automatic" ? automatic : objective,
    intervals: INTERVALS.filter((kind) => values[kind]),
    method,
    starts,
    autocorrelation: autocorrelation === "automatic" ? (isGuided ? GUIDED.autocorrelation : "none") : autocorrelation,
    ...(prior && { prior }),
    repeats,
    draws,
    seed,
  };
}

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    const values = withChoices(node.settings, msg.calibration);
    const { study: incoming, given } = analysisOf(node, msg);
    const isWholeJob = "fit" in given;
    const { study, note } = withAssay(incoming, isWholeJob ? {} : values);
    const { model, parameters, experiments, uncertainty, chosen } = study;
    const isCycles = !isWholeJob && holdsCycles(study);
    const picksUnknowns = !isWholeJob && values.fit.length === 0 && !chosen && values.method !== "zhu";
    const isGuided = isCycles || picksUnknowns;
    const starts = values.starts ?? (isCycles ? STARTS_FOR_CYCLES : undefined);
    const { sludgeError, kLaError, gainError, offsetError, lagError } = values;
    const { result, calibration } = await job.run(stageTask, {
      calibration: { model, parameters, experiments, uncertainty, chosen },
      settings: { ...fitSettingsOf({ ...values, starts }, isWholeJob, isGuided), ...given },
      only: { experiments: values.experiments.map(({ name }) => name), quantities: values.quantities },
      earlierStages: stagesOf(study),
      errorSizes: isOn(values.systematic, isGuided)
        ? { sludgeError, kLaError, gainError, offsetError, lagError }
        : undefined,
    });
    const hasOwnKLa = values.kLa !== undefined && study !== incoming;
    const fit = hasOwnKLa ? withoutWarning(result, "assumed-kla") : result;
    sendResult(job, msg, withWarnings(fit, [note]), { ...study, ...calibration });
  },
}));
