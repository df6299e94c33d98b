import { readStudy, withExperiments } from "../../lib/calibration/study";
import { LANE_MODEL } from "../../lib/plant/lane/defaults";
import { laneRunsTask, measuredInLane, resultTimes } from "../../lib/plant/lane/runs";
import { repeated } from "../../lib/plant/lane/repeating";
import { type LaneJob, simulateLaneTask } from "../../lib/plant/lane/simulate";
import { analysisOf, sendResult } from "../framework/analysis";
import type { ValuesOf } from "../framework/fields";
import type { Job, Message, NodeContext } from "../framework/node";
import type { settings } from "./settings";

/** Runs a lane job in `msg.payload`, or the node's lane: beside the incoming readings if there are any. */
export async function runLane(
  node: NodeContext<ValuesOf<typeof settings.fields>>,
  msg: Message,
  job: Job,
): Promise<void> {
  const { days, measuredIn, keep, rtol } = node.settings;
  const { study, given } = analysisOf(node, {
    ...msg,
    study: msg.study ?? { ...readStudy(undefined), model: LANE_MODEL },
  });
  const { model, parameters } = study;
  const plant = "lane" in given ? undefined : node.offer("n2o-lane", node.settings.lane);

  if (plant && study.experiments.some(({ observations }) => observations)) {
    const [experiments, validation] = [study.experiments, study.validation].map((all) =>
      all.map((one) => measuredInLane(plant, measuredIn, one)),
    );
    const followed = study.experiments.flatMap(({ hold = {} }) =>
      Object.keys(hold).filter((name) => typeof hold[name] === "object"),
    );
    const result = await job.run(laneRunsTask, {
      model,
      parameters,
      experiments,
      outputs: keep.length > 0 ? keep : undefined,
      solver: { rtol },
    });
    if (followed.length > 0)
      result.warnings.push(
        `A lane cannot follow readings, so those of ${[...new Set(followed)].join(", ")} are not used. Fit them instead.`,
      );
    return sendResult(job, msg, result, { ...withExperiments(study, experiments, validation), model });
  }

  const own = plant && { ...repeated(plant, 0, days), timeUnit: "d", time: resultTimes(plant, days) };
  // The task checks the job before anything here reads it.
  const laneJob = { model, parameters, ...own, solver: { rtol }, ...given } as LaneJob;
  const result = await job.run(simulateLaneTask, laneJob);
  const { lane, influent, temperature: T, pH, time, timeUnit } = laneJob;
  const experiment = { name: "Lane", timeUnit, time, inputs: { T, pH }, lane, influent };
  sendResult(job, msg, result, { ...withExperiments(study, [experiment]), model });
}
