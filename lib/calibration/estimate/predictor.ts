import { InputError, SimulationError } from "../../base/errors";
import { unknownName } from "../../base/names";
import type { Model } from "../../kinetics/model";
import { availableOutputs, type Experiment, type Simulator, simulatorOf } from "../../plant/lane/experiment";
import type { Run, SimulationOptions } from "../../reactor/simulation";
import { type Reading, splitByReading } from "./observations";

/** A parameter, or a constant of the experiments: of the one given, or else of all that have it. */
export interface Target {
  name: string;
  experiment?: number;
}

/** Before the path of a constant, this names a factor on each experiment's own value of it. Only `predict` takes it. */
export const FACTOR_ON = "factor on ";

export interface Prediction {
  /** Through all readings, one after another. */
  values: Float64Array;
  /** For each experiment that is read. */
  runs: Run[];
  settings: Record<string, number>[];
  rtol: number;
}

interface Part {
  experiment: number;
  simulation: Simulator;
  names: ReadonlySet<string>;
  parameters: Record<string, number>;
  /** Each reading's points, as indices into the run's times, and where they go in a prediction. */
  picks: { name: string; points: number[]; offset: number }[];
}

/** Whether an error only means that the model cannot run at the values tried. */
export function isFailedTrial(error: unknown): error is Error {
  return error instanceof SimulationError || error instanceof InputError;
}

/** An output that is unknown because an observation names it is refused under that observation. */
function prepare(model: Model, experiment: Experiment, options: SimulationOptions): Simulator {
  try {
    return simulatorOf(model, experiment, options);
  } catch (error) {
    if (!(error instanceof InputError) || error.field !== "outputs") throw error;
    const known = availableOutputs(model, experiment, options.field);
    const name = Object.keys(experiment.observations ?? {}).find((observed) => !known.has(observed));
    if (name === undefined) throw error;
    throw unknownName(`${options.field}.observations.${name}`, "component or variable", name, known.keys());
  }
}

/** Runs a model through several experiments and reads it at given times. */
export class Predictor {
  readonly count: number;
  /** A run that takes more steps fails. */
  mostSteps: number | undefined;
  private readonly parts: Part[] = [];

  constructor(
    readonly model: Model,
    parameters: Record<string, number>,
    experiments: readonly Experiment[],
    readonly readings: readonly Reading[],
    field: string,
  ) {
    let count = 0;
    const placed = readings.map((reading) => ({
      ...reading,
      offset: (count += reading.time.length) - reading.time.length,
    }));
    this.count = count;
    for (const experiment of new Set(readings.map((reading) => reading.experiment))) {
      const own = placed.filter((reading) => reading.experiment === experiment);
      const time = [...new Set(own.flatMap((reading) => reading.time))];
      const pointAt = new Map(time.sort((a, b) => a - b).map((at, point) => [at, point]));
      const outputs = [...new Set(own.map(({ name }) => name))];
      const simulation = prepare(model, experiments[experiment], { outputs, time, field: `${field}[${experiment}]` });
      const names = new Set(simulation.names);
      this.parts.push({
        experiment,
        simulation,
        names,
        parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => names.has(name))),
        picks: own.map(({ name, time, offset }) => ({ name, offset, points: time.map((at) => pointAt.get(at) ?? 0) })),
      });
    }
  }

  /** Refuses a name that none of the experiments has. The constructor only passes over it. */
  checkNames(parameters: Record<string, number> = {}): void {
    for (const name of Object.keys(parameters)) this.experimentsWith(name, `parameters.${name}`);
  }

  /** The experiments in which `name` can be set. Throws if there is none. */
  experimentsWith(name: string, field: string): number[] {
    const found = this.parts.filter(({ names }) => names.has(name)).map(({ experiment }) => experiment);
    if (found.length > 0) return found;
    throw unknownName(field, "parameter", name, new Set(this.parts.flatMap(({ names }) => [...names])));
  }

  /** Before any fit; one value for each experiment that the target covers. */
  valuesOf(target: Target): number[] {
    return this.parts
      .filter((part) => this.applies(part, target))
      .map(({ parameters, simulation }) => simulation.valueOf(target.name, parameters));
  }

  unitOf(name: string): string {
    const reader = this.parts.find(({ picks }) => picks.some((pick) => pick.name === name));
    return reader?.simulation.units[name] ?? "";
  }

  /** With `follow`, each run takes the steps of that prediction's. Throws a SimulationError if a run fails. */
  predict(targets: readonly Target[], values: readonly number[], rtol: number, follow?: Prediction): Prediction {
    const all = new Float64Array(this.count);
    const settings = this.parts.map((part) => {
      const setting = { ...part.parameters };
      targets.forEach((target, i) => this.applies(part, target) && (setting[target.name] = values[i]));
      targets.forEach(({ name }, i) => {
        const path = name.startsWith(FACTOR_ON) ? name.slice(FACTOR_ON.length) : "";
        if (part.names.has(path)) setting[path] = values[i] * part.simulation.valueOf(path, setting);
      });
      return setting;
    });
    const runs = this.parts.map((part, p) => this.read(part, settings[p], rtol, follow?.runs[p], all));
    return { values: all, runs, settings, rtol };
  }

  /** The derivative of a prediction, by a forward difference along its own steps; backward if that fails. */
  sensitivity(base: Prediction, target: Target, step: number): Float64Array {
    try {
      return this.difference(base, target, step);
    } catch (error) {
      if (!isFailedTrial(error)) throw error;
      return this.difference(base, target, -step);
    }
  }

  split(all: Float64Array): Float64Array[] {
    return splitByReading(all, this.readings);
  }

  private difference(base: Prediction, target: Target, step: number): Float64Array {
    const moved = base.values.slice();
    this.parts.forEach((part, p) => {
      if (!this.applies(part, target)) return;
      const value = part.simulation.valueOf(target.name, base.settings[p]);
      this.read(part, { ...base.settings[p], [target.name]: value + step }, base.rtol, base.runs[p], moved);
    });
    for (let i = 0; i < moved.length; i++) moved[i] = (moved[i] - base.values[i]) / step;
    return moved;
  }

  private applies(part: Part, { name, experiment = part.experiment }: Target): boolean {
    return experiment === part.experiment && part.names.has(name);
  }

  private read(
    part: Part,
    setting: Record<string, number>,
    rtol: number,
    follow: Run | undefined,
    into: Float64Array,
  ): Run {
    const run = part.simulation.run(setting, { rtol, follow: follow?.steps, mostSteps: this.mostSteps });
    for (const { name, points, offset } of part.picks) {
      const series = run.series[name];
      for (let i = 0; i < points.length; i++) into[offset + i] = series[points[i]];
    }
    return run;
  }
}
