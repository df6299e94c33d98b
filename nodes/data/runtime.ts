import { InputError } from "../../lib/base/errors";
import { isExperimentConstant } from "../../lib/calibration/study";
import { type Conditions, experimentUnder, minutesPerCycle } from "../../lib/calibration/data/conditions";
import { generateDataTask } from "../../lib/calibration/data/generated";
import { readDataTask } from "../../lib/calibration/data/measured";
import { replayTask } from "../../lib/calibration/data/replay";
import { type Data, dataResult, dataResults, withData } from "../../lib/calibration/data/result";
import { resolveModel } from "../../lib/kinetics/library";
import { type Analysis, analysisOf, sendResult } from "../framework/analysis";
import { loginOf } from "../framework/login";
import { defineNode, type Job, type Message, type NodeContext } from "../framework/node";
import { configuredPath } from "../framework/paths";
import { fileOf } from "./file";
import { deployedPaths, previewRoute } from "./preview";
import { sendRows } from "./replay";
import { type DataSettings, settings } from "./settings";

type Node = NodeContext<DataSettings>;

function conditionsOf({ settings: values, reactor }: Node): Conditions {
  const { timeUnit, temperature, pH, oxygen, setPoint, kLa, initial, pulses, held } = values;
  return { batch: { timeUnit, temperature, pH, oxygen, setPoint, kLa, initial, pulses }, tank: reactor, held };
}

function generate(node: Node, job: Job, { model, experiments: incoming, results }: Analysis["study"]): Promise<Data> {
  const { source, cycles, sensors, seed, correlation } = node.settings;
  if (source === "incoming" && incoming.length === 0) {
    throw new InputError("msg.payload", 'holds no experiments, and nor does msg.study. Send { "experiments": [ … ] }.');
  }
  const duration = node.reactor ? cycles * minutesPerCycle(node.reactor) : node.settings.duration;
  const own = (): typeof incoming => {
    const experiment = experimentUnder(conditionsOf(node), resolveModel(model).definition, duration);
    return [{ ...experiment, name: node.red.name || experiment.name }];
  };
  // The truth never comes from the study's parameters: a fit may have moved those.
  const earlier = dataResults(results);
  const inherited = Object.entries(earlier.findLast(({ truth }) => truth)?.truth ?? {}).filter(
    ([name]) => !isExperimentConstant(name),
  );
  const given = node.settings.truth.map(({ name, value }) => [name, value] as const);
  const truth = { ...node.model?.parameters, ...Object.fromEntries([...inherited, ...given]) };
  const experiments = source === "incoming" ? incoming : own();
  return job.run(generateDataTask, { model, truth, experiments, sensors, correlation, seed, stream: earlier.length });
}

export default defineNode(
  settings,
  (node) => {
    const { source, use, columns, from, to, splitBy, average, generated } = node.settings;
    const othersByName = node.settings.otherColumns === "byName" || columns.every(({ role }) => role === "ignore");
    const path = configuredPath(node.RED, node.settings.path);
    if (source === "path") deployedPaths.set(node.red.id, { typed: node.settings.path, path });

    async function replay(msg: Message, job: Job): Promise<void> {
      const selection = { from, to, timeUnit: node.settings.timeUnit };
      const rows = await job.run(replayTask, {
        source: {
          ...fileOf({ ...node.settings, timeZone: node.timeZone }, path, msg),
          ...(othersByName && { corrections: columns }),
        },
        columns: othersByName ? [] : columns,
        selection,
        now: Date.now(),
      });
      for (const warning of rows.warnings) node.warn(warning);
      await sendRows(node, job, rows, loginOf(msg));
      job.show(rows);
    }

    async function addToStudy(msg: Message, job: Job): Promise<void> {
      const isFile = source !== "generated" && source !== "incoming";
      const file = isFile ? fileOf({ ...node.settings, timeZone: node.timeZone }, path, msg) : undefined;
      const { study } = analysisOf(node, msg);
      const reading = { name: node.red.name ?? "", model: study.model, columns, othersByName, average, generated };
      const data = file
        ? await job.run(readDataTask, {
            ...reading,
            source: file,
            selection: { from, to, splitBy },
            conditions: conditionsOf(node),
          })
        : await generate(node, job, study);
      const heldOut = node.settings.heldOut.split(",").map((name) => name.trim());
      const result = structuredClone(dataResult(data, use === "validation" ? "all" : heldOut.filter(Boolean)));
      // Incoming experiments come back with their readings, and must not stand in the study twice.
      const before = source === "incoming" ? { ...study, experiments: [] } : study;
      sendResult(job, msg, result, withData(before, result, node.settings.earlier));
    }

    return { input: use === "replay" ? replay : addToStudy, close: () => void deployedPaths.delete(node.red.id) };
  },
  { routes: { preview: previewRoute } },
);
