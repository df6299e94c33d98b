// Observations made by the model itself, for trying a protocol before any assay is run.
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { defineTask } from "../../base/task";
import { listed } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { type ModelReference, resolveModel } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import type { Experiment, Observation } from "../../reactor/experiment";
import { availableOutputs, Simulation } from "../../reactor/simulation";
import { type Data, MOST_READINGS } from "./result";

export interface Sensor {
  quantity: string;
  /** In the experiment's time unit. */
  every: number;
  /** The standard deviation of a reading. */
  noise: number;
}

export interface GenerateJob {
  model: ModelReference;
  truth: Record<string, number>;
  /** One that lists observations gets new values at their times, with their sigma. Any other is read by `sensors`. */
  experiments: Experiment[];
  sensors: Sensor[];
  /** Between one reading's error and the next. */
  correlation: number;
  seed: number;
  /** Tells apart the data nodes of one study, so that one seed does not give them the same noise. */
  stream: number;
}

type Schedule = [quantity: string, readings: Omit<Observation, "values">][];

function checkCount(count: number): void {
  if (count <= MOST_READINGS) return;
  throw new InputError("Sensors", `would give more than the limit of ${MOST_READINGS} readings. Read less often.`);
}

function scheduleOf(experiment: Experiment, sensors: readonly Sensor[], model: Model): Schedule {
  const own = Object.entries(experiment.observations ?? {});
  if (own.length > 0) return own.map(([quantity, { time, sigma }]) => [quantity, { time, ...(sigma && { sigma }) }]);
  if (sensors.length === 0) throw new InputError("Sensors", "add a row for each quantity that is to be read.");
  const available = availableOutputs(model, experiment);
  const [start, end] = [experiment.time[0], experiment.time[experiment.time.length - 1]];
  return sensors.map(({ quantity, every, noise }) => {
    if (!available.has(quantity)) throw unknownName("Sensors", "quantity", quantity, available.keys());
    const length = Math.floor((end - start) / every + 1e-9) + 1;
    checkCount(length);
    const time = Array.from({ length }, (_, k) => Math.min(end, start + Number((k * every).toPrecision(12))));
    return [quantity, { time, ...(noise > 0 && { sigma: noise }) }];
  });
}

/** First-order autoregressive noise with a standard deviation of 1 throughout. */
function noiseOf(random: Random, count: number, correlation: number): number[] {
  const noise = [random.normal()];
  for (let k = 1; k < count; k++)
    noise.push(random.normal(correlation * noise[k - 1], Math.sqrt(1 - correlation ** 2)));
  return noise;
}

function generateData(job: GenerateJob): Data {
  const { truth, seed } = job;
  const model = resolveModel(job.model);
  const units: Data["units"] = {};
  const warnings: string[] = [];
  let count = 0;
  const experiments = job.experiments.map((experiment, number): Experiment => {
    const schedule = scheduleOf(experiment, job.sensors, model);
    const times = schedule.flatMap(([, { time }]) => time);
    checkCount((count += times.length));
    const time = [...new Set(times)].sort((a, b) => a - b);
    const outputs = schedule.map(([quantity]) => quantity);
    const simulation = new Simulation(model, experiment, { outputs, time, solver: { rtol: 1e-8 } });
    const run = simulation.run(truth);
    Object.assign(units, simulation.units);
    warnings.push(...run.warnings);
    const placeOf = new Map(time.map((at, place) => [at, place]));
    const observations = schedule.map(([quantity, readings], index): [string, Observation] => {
      const { sigma = 0 } = readings;
      const errors = noiseOf(new Random(seed, job.stream, number, index), readings.time.length, job.correlation);
      const values = readings.time.map(
        (at, k) =>
          run.series[quantity][placeOf.get(at) ?? NaN] +
          (typeof sigma === "number" ? sigma : (sigma[k] ?? 0)) * errors[k],
      );
      return [quantity, { ...readings, values }];
    });
    return { ...experiment, generated: true, observations: Object.fromEntries(observations) };
  });
  const given = Object.entries(truth).map(([name, value]) => `${name} = ${value}`);
  const memory = job.correlation === 0 ? "" : `, and a correlation of ${job.correlation} from one reading to the next`;
  const summary = [
    given.length > 0
      ? `The true values are the defaults, but for ${listed(given)}.`
      : "The true values are the defaults.",
    `The noise is normal, with seed ${seed}${memory}.`,
  ];
  return {
    origin: `made by ${model.definition.id}`,
    summary,
    warnings: [...new Set(warnings)],
    experiments,
    units,
    truth,
    seed,
  };
}

export const generateDataTask = defineTask("generate-data", generateData);
