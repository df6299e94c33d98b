import { experimentLabel } from "../../lib/calibration/estimate/observations";
import { selected } from "../../lib/calibration/selection";
import { sensitivityTask } from "../../lib/calibration/sensitivity/sensitivity";
import { sendResult } from "../framework/analysis";
import { analysisOrTank, experimentsOrCycle } from "../framework/experiments";
import { defineNode } from "../framework/node";
import { settings } from "./settings";

export default defineNode(settings, (node) => ({
  async input(msg, job) {
    const { method, vary, ranges, keep, samples, seed } = node.settings;
    const { study, given } = analysisOrTank(node, msg);
    const wanted = node.settings.experiments.map(({ name }) => name);
    const experiments = selected(experimentsOrCycle(study, node.reactor), { experiments: wanted, quantities: [] })
      .map((experiment, index, all) => ({ ...experiment, name: experimentLabel(all, index) }))
      .filter(({ name }) => wanted.length === 0 || wanted.includes(name));
    const ranged = vary.flatMap(({ name, from: min, to: max }) =>
      min === undefined || max === undefined ? [] : [[name, { distribution: "uniform", min, max }] as const],
    );
    const result = await job.run(sensitivityTask, {
      model: study.model,
      parameters: study.parameters,
      experiments,
      method,
      names: vary.map(({ name }) => name),
      vary: Object.fromEntries(ranged),
      ranges: ranges === "automatic" ? undefined : ranges,
      outputs: keep.length > 0 ? keep : undefined,
      brief: true,
      samples,
      seed,
      ...given,
    });
    sendResult(job, msg, result, study);
  },
}));
