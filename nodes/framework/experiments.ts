import { readStudy, type Study } from "../../lib/calibration/study";
import { type ModelReference, resolveModel } from "../../lib/kinetics/library";
import type { Experiment } from "../../lib/reactor/experiment";
import { DEFAULT_TANK, type Tank, LIVE_MODEL } from "../../lib/reactor/tank";
import { tankExperiment } from "../../lib/reactor/tank-experiment";
import { type Analysis, analysisOf } from "./analysis";

/** With no study and no data the subject is a plant, so the default model is the one that the live nodes run. */
export function analysisOrTank(...[node, msg]: Parameters<typeof analysisOf>): Analysis {
  const analysis = analysisOf(node, msg);
  if (msg.study !== undefined || analysis.study.experiments.length > 0) return analysis;
  return analysisOf(node, { ...msg, study: { ...readStudy(undefined), model: LIVE_MODEL } });
}

/** One cycle of a reactor; with none, of the default SBR. */
export function cycleOf(reactor: Tank | undefined, model: ModelReference): Experiment {
  const experiment = tankExperiment(reactor ?? DEFAULT_TANK, resolveModel(model).definition);
  return reactor ? experiment : { ...experiment, name: "Default SBR (assumed)" };
}

/** The study's experiments; with none, a cycle of the reactor. */
export function experimentsOrCycle(study: Study & { model: ModelReference }, reactor: Tank | undefined): Experiment[] {
  return study.experiments.length > 0 ? study.experiments : [cycleOf(reactor, study.model)];
}
