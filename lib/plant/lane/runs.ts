// A plant's lane as an experiment, and such experiments set beside their observations.
import { z } from "zod";
import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { defineTask } from "../../base/task";
import { figure, withUnit } from "../../base/words";
import { resolveModel } from "../../kinetics/library";
import { mean } from "../../numerics/summary";
import { checkPaired } from "../../reactor/engine/signals";
import type { Comparison, NamedRun, RunsResult } from "../../reactor/runs";
import { simulateJobSchema } from "../../reactor/simulate";
import { defaultOutputs, type Experiment, experimentSchema, simulatorOf } from "./experiment";
import { cycleMinutesOf } from "./lane";
import { patternDays, repeated } from "./repeating";
import type { LanePlant } from "./sources";

const MOST_RUNS = 200;
const MOST_TIMES = 3000;
/** Results per day, for a lane that changes. */
const PER_DAY = { pattern: 48, intermittent: 288 };

const runsJobSchema = simulateJobSchema
  .omit({ experiment: true })
  .extend({ experiments: z.array(experimentSchema).min(1).max(MOST_RUNS) });
type RunsJob = z.infer<typeof runsJobSchema>;

/** Times in days from 0, as many as it takes to draw the lane's changes. */
export function resultTimes(plant: LanePlant, days: number): number[] {
  const perDay = cycleMinutesOf(plant.lane) > 0 ? PER_DAY.intermittent : patternDays(plant) > 0 ? PER_DAY.pattern : 1;
  const count = Math.min(MOST_TIMES, Math.ceil(days * perDay));
  return Array.from({ length: count + 1 }, (_, i) => (i * days) / count);
}

/** The readings of an experiment, taken as those of one place in a lane: a tank, or "effluent". */
export function measuredInLane(plant: LanePlant, place: string, experiment: Experiment): Experiment {
  if (experiment.lane) return experiment;
  const { name, generated, time, timeUnit, inputs = {}, observations = {} } = experiment;
  if (Object.keys(observations).length === 0)
    throw new InputError(
      "msg.study",
      "holds an experiment without readings, so there is nothing to compare the lane with.",
    );
  const { lane, influent, temperature, pH } = repeated(plant, time[0], time[time.length - 1], timeUnit);
  return {
    name,
    generated,
    timeUnit,
    time,
    // Only a series was measured. A constant is the data node's setting for a batch.
    inputs: {
      T: typeof inputs.T === "object" ? inputs.T : temperature,
      pH: typeof inputs.pH === "object" ? inputs.pH : pH,
    },
    lane,
    influent,
    observations: Object.fromEntries(
      Object.entries(observations).map(([quantity, readings]) => [`${place}.${quantity}`, readings]),
    ),
  };
}

function runOf(job: RunsJob, experiment: Experiment, index: number): NamedRun {
  const model = resolveModel(job.model);
  const field = `experiments[${index}]`;
  const readings = Object.entries(experiment.observations ?? {}).map(([output, { time, values }]) => {
    checkPaired(time, values, `${field}.observations.${output}`);
    return {
      output,
      points: values.flatMap((value, i) =>
        value === null || time[i] < experiment.time[0] ? [] : [{ at: time[i], value }],
      ),
    };
  });
  const time = [...new Set([...experiment.time, ...readings.flatMap(({ points }) => points.map(({ at }) => at))])].sort(
    (a, b) => a - b,
  );
  const shown = job.outputs ?? defaultOutputs(model, experiment, true);
  const outputs = [...new Set([...shown, ...readings.map(({ output }) => output)])];
  const simulator = simulatorOf(model, experiment, { outputs, time, field, solver: job.solver });
  const { series, warnings, statistics } = simulator.run(job.parameters);
  const rowOf = new Map(time.map((at, row) => [at, row]));
  const compared = readings
    .filter(({ points }) => points.length > 0)
    .map(({ output, points }): [string, Comparison] => {
      const simulated = points.map(({ at }) => series[output][rowOf.get(at) ?? NaN]);
      const rmse = Math.sqrt(mean(points.map(({ value }, i) => (simulated[i] - value) ** 2)));
      return [
        output,
        { time: points.map(({ at }) => at), observed: points.map(({ value }) => value), simulated, rmse },
      ];
    });
  const { name = `Experiment ${index + 1}`, generated = false, timeUnit } = experiment;
  const errors = compared.map(([output, { rmse }]) => withUnit(`${output} ${figure(rmse)}`, simulator.units[output]));
  return {
    kind: "simulation",
    summary: [
      errors.length > 0
        ? `${name}: RMSE against the ${generated ? "generated" : "measured"} values is ${errors.join(", ")}.`
        : `Simulated ${name}.`,
    ],
    warnings,
    name,
    generated,
    time,
    timeUnit,
    series: Object.fromEntries(outputs.map((output) => [output, Array.from(series[output])])),
    units: { ...simulator.units },
    statistics,
    shown,
    observations: Object.fromEntries(compared),
  };
}

export const laneRunsTask = defineTask("simulate-lane-runs", (input: RunsJob): RunsResult => {
  const job = check(runsJobSchema, input);
  const runs = job.experiments.map((experiment, index) => runOf(job, experiment, index));
  return {
    kind: "simulations",
    summary: runs.flatMap(({ summary }) => summary),
    warnings: [...new Set(runs.flatMap(({ warnings }) => warnings))],
    runs,
  };
});
