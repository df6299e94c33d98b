import { InputError } from "../../lib/base/errors";
import { withExperiments } from "../../lib/calibration/study";
import { resolveModel } from "../../lib/kinetics/library";
import { laneRunsTask } from "../../lib/plant/lane/runs";
import { batchExperiment } from "../../lib/reactor/batch";
import { DEFAULT_TANK } from "../../lib/reactor/tank";
import { tankExperiment } from "../../lib/reactor/tank-experiment";
import { simulateRunsTask } from "../../lib/reactor/runs";
import { analysisOf, sendResult } from "../framework/analysis";
import { defineNode } from "../framework/node";
import { runLane } from "./lane";
import { settings } from "./settings";

const hasOneExperiment = (payload: unknown): boolean =>
  typeof payload === "object" && payload !== null && "experiment" in payload && !("kind" in payload);

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    const { source, cycles, keep, method, rtol } = node.settings;
    const { study: incoming, given } = analysisOf(node, msg);
    const isJob = hasOneExperiment(msg.payload);
    if ("lane" in given || (source === "lane" && !isJob)) return runLane(node, msg, job);
    const { model, parameters } = incoming;
    const usesIncoming = isJob || source === "study" || (source === "automatic" && incoming.experiments.length > 0);
    if (usesIncoming && incoming.experiments.length === 0) {
      throw new InputError("msg.study", "holds no experiments. Wire a data or cycle node before this one.");
    }

    let study = incoming;
    if (!usesIncoming) {
      const { definition } = resolveModel(model);
      const tank = node.reactor ?? (source === "reactor" ? DEFAULT_TANK : undefined);
      const experiment = tank
        ? tankExperiment(tank, definition, { cycles })
        : batchExperiment(node.settings, definition);
      study = { ...withExperiments(incoming, [experiment]), model };
    }
    const result = await job.run(study.experiments.some(({ lane }) => lane) ? laneRunsTask : simulateRunsTask, {
      model,
      parameters,
      experiments: study.experiments,
      outputs: keep.length > 0 ? keep : undefined,
      solver: { method, rtol },
      ...given,
    });
    sendResult(job, msg, usesIncoming && !isJob ? result : result.runs[0], study);
  },
}));
