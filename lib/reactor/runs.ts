// Simulations to be looked at: with the emission factor worked out, and set beside any observations.
import { z } from "zod";
import { check } from "../base/check";
import { InputError, SimulationError } from "../base/errors";
import type { Result } from "../base/result";
import { defineTask } from "../base/task";
import { figure, withUnit } from "../base/words";
import { nameInText } from "../measures/plain-names";
import { PATHWAYS } from "../kinetics/definition";
import { resolveModel } from "../kinetics/library";
import { mean } from "../numerics/summary";
import { checkAscending, checkPaired } from "./engine/signals";
import { type Experiment, experimentSchema } from "./experiment";
import { simulate, simulateJobSchema, type SimulationResult } from "./simulate";
import { availableOutputs } from "./simulation";

const MOST_RUNS = 200;
const LEAST_INTERVALS = 100;
const SHARES = PATHWAYS.map((pathway) => `share_${pathway}`);
const HEADLINES = ["S_NH", "S_NO2", "S_NO3", "S_N2O", "S_O2", "emission_S_N2O", "EF_N2O", ...SHARES];

const runsJobSchema = simulateJobSchema
  .omit({ experiment: true })
  .extend({ experiments: z.array(experimentSchema).min(1).max(MOST_RUNS) });
export type RunsJob = z.infer<typeof runsJobSchema>;

export interface Comparison {
  time: number[];
  observed: number[];
  simulated: number[];
  rmse: number;
}

export interface NamedRun extends SimulationResult {
  name: string;
  generated: boolean;
  /** The series that charts draw. */
  shown: string[];
  observations: Record<string, Comparison>;
}

export interface RunsResult extends Result<"simulations"> {
  runs: NamedRun[];
}

const rmseOf = ({ observed, simulated }: Pick<Comparison, "observed" | "simulated">): number =>
  Math.sqrt(mean(observed.map((value, index) => (simulated[index] - value) ** 2)));

/** Each readable observation from the start of the run on. */
function readingsOf({ observations = {}, time: [start] }: Experiment): Map<string, [number, number][]> {
  const readings = Object.entries(observations).map(([name, { time, values }]): [string, [number, number][]] => {
    checkPaired(time, values, `experiment.observations.${name}`);
    return [
      name,
      values.flatMap((value, index) => (value === null || time[index] < start ? [] : [[time[index], value]])),
    ];
  });
  return new Map(readings.filter(([, points]) => points.length > 0));
}

/** The experiment's times, those of its readings, and enough between them for a smooth line. */
function timesOf({ time }: Experiment, readings: Iterable<[number, number][]>): number[] {
  const times = new Set([...time, ...[...readings].flat().map(([at]) => at)]);
  const span = time[time.length - 1] - time[0];
  if (times.size < LEAST_INTERVALS) {
    for (let step = 1; step < LEAST_INTERVALS; step++) times.add(time[0] + (span * step) / LEAST_INTERVALS);
  }
  return [...times].sort((a, b) => a - b);
}

function findingsOf({ series, units, observations, generated }: NamedRun): string[] {
  const last = (name: string): number => series[name][series[name].length - 1];
  const shares = SHARES.filter((name) => Object.hasOwn(series, name) && last(name) > 0).map(
    (name) => `${name.slice("share_".length)} ${figure(100 * last(name))} %`,
  );
  const errors = Object.entries(observations).map(([name, { rmse }]) =>
    withUnit(`${nameInText(name)} ${figure(rmse)}`, units[name]),
  );
  const hasFactor = Object.hasOwn(series, "EF_N2O") && last("EF_N2O") !== 0;
  return [
    ...(hasFactor ? [`N2O emission factor ${figure(last("EF_N2O"))} % of the ammonium oxidised.`] : []),
    ...(shares.length > 0 ? [`N2O made, by pathway: ${shares.join(", ")}.`] : []),
    ...(errors.length > 0
      ? [`RMSE against the ${generated ? "generated" : "measured"} values: ${errors.join(", ")}.`]
      : []),
  ];
}

function runOf(job: Omit<RunsJob, "experiments">, experiment: Experiment, name: string): NamedRun {
  const model = resolveModel(job.model);
  const { components, variables = {} } = model.definition;
  const available = availableOutputs(model, experiment);
  const readings = readingsOf(experiment);
  const headlines = HEADLINES.filter((output) => available.has(output));
  const usual = [...Object.keys(components), ...Object.keys(variables)];
  const outputs = [...new Set([...(job.outputs ?? [...usual, ...headlines]), ...readings.keys()])];
  const isN2OModel = Object.hasOwn(components, "S_N2O");
  const shown = job.outputs ?? (readings.size > 0 ? [] : isN2OModel ? headlines : usual);

  // An experiment with no readings keeps its times as they are, for `simulate` to judge.
  if (readings.size > 0) checkAscending(experiment.time, "experiment.time");
  const time = readings.size > 0 ? timesOf(experiment, readings.values()) : experiment.time;
  const result = simulate({ ...job, outputs, experiment: { ...experiment, time } });
  const indexOf = new Map(time.map((at, index) => [at, index]));
  const observations = [...readings].map(([output, points]): [string, Comparison] => {
    const observed = points.map(([, value]) => value);
    const simulated = points.map(([at]) => result.series[output][indexOf.get(at) ?? NaN]);
    return [output, { time: points.map(([at]) => at), observed, simulated, rmse: rmseOf({ observed, simulated }) }];
  });
  const generated = experiment.generated ?? false;
  const run = { ...result, name, generated, shown, observations: Object.fromEntries(observations) };
  return { ...run, summary: [...findingsOf(run), ...result.summary] };
}

/** The readings of one output from every run, joined. */
export function pooled(runs: readonly NamedRun[], output: string): Pick<Comparison, "observed" | "simulated"> {
  const found = runs.flatMap(({ observations }) => (Object.hasOwn(observations, output) ? [observations[output]] : []));
  return {
    observed: found.flatMap(({ observed }) => observed),
    simulated: found.flatMap(({ simulated }) => simulated),
  };
}

export const observedOutputs = (runs: readonly NamedRun[]): Map<string, string> =>
  new Map(
    runs.flatMap(({ observations, units }) => Object.keys(observations).map((name) => [name, units[name]] as const)),
  );

function simulateRuns(job: RunsJob): RunsResult {
  const { experiments, ...common } = check(runsJobSchema, job);
  const runs = experiments.map((experiment, index) => {
    const name = experiment.name ?? `Experiment ${index + 1}`;
    try {
      return runOf(common, experiment, name);
    } catch (error) {
      if (experiments.length === 1 || !(error instanceof Error)) throw error;
      if (error instanceof InputError) throw new InputError(error.field, `${error.reason} (in "${name}")`);
      throw new SimulationError(`${name}: ${error.message}`);
    }
  });
  if (runs.length === 1) return { kind: "simulations", summary: runs[0].summary, warnings: runs[0].warnings, runs };
  const errors = [...observedOutputs(runs)].map(([name, unit]) =>
    withUnit(`${nameInText(name)} ${figure(rmseOf(pooled(runs, name)))}`, unit),
  );
  const summary = [
    `Simulated ${runs.length} experiments with ${resolveModel(common.model).definition.id}.`,
    ...(errors.length > 0 ? [`RMSE over all of them: ${errors.join(", ")}.`] : []),
    ...(runs.some(({ generated }) => generated) ? ["The observations are generated, not measured."] : []),
  ];
  const warnings = runs.flatMap(({ name, warnings: own }) => own.map((warning) => `${name}: ${warning}`));
  return { kind: "simulations", summary, warnings, runs };
}

export const simulateRunsTask = defineTask("simulate-runs", simulateRuns);
