import { fieldOf } from "../base/check";
import { InputError, SimulationError } from "../base/errors";
import type { Model } from "../kinetics/model";
import { modelWarnings } from "../kinetics/warnings";
import { Extrapolation } from "../numerics/ode/extrapolation";
import { MOST_STEPS, type Failure, type Integrator, type Statistics } from "../numerics/ode/integrator";
import { Rosenbrock } from "../numerics/ode/rosenbrock";
import { limitsToAdd, limitWarning, simulationError } from "./engine/failure";
import type { Limit } from "./engine/layout";
import { Recorder, type Column } from "./engine/recorder";
import { Schedule } from "./engine/schedule";
import { Setup, type Parameters } from "./engine/setup";
import { checkAscending, sourcesOf } from "./engine/signals";
import { outputsOf, systemFor, type System } from "./engine/system";
import {
  defaultTolerance,
  exceedsTolerance,
  finerFloors,
  horizonOf,
  longestStep,
  resetScales,
  type SolverOptions,
} from "./engine/tolerance";
import type { Experiment } from "./experiment";

/** Output times × outputs. */
const MOST_OUTPUT_VALUES = 20_000_000;
const MOST_REFINEMENTS = 3;
/** Copies of a list of doubles are much quicker to make and fill than empty arrays. */
const BLANK = Array.from({ length: 2048 }, () => NaN);

export interface SimulationOptions {
  /** The components and variables by default. */
  outputs?: readonly string[];
  /** Ascending output times in place of the experiment's. The run still starts at the experiment's first. */
  time?: readonly number[];
  solver?: SolverOptions;
  /** The experiment's place in the job, for messages. */
  field?: string;
}

/** How a run was stepped. Only `Simulation.run` reads it. */
export interface Steps {
  ends: readonly number[];
  limits: readonly Limit[];
}

interface RunOptions {
  /** Takes the steps of a nearly equal run, so that the difference between the two is smooth. */
  follow?: Steps;
  rtol?: number;
  /** Gives up sooner than usual, for a trial that is not worth a long run. */
  mostSteps?: number;
}

export interface Run<Values = Float64Array> {
  time: readonly number[];
  series: Record<string, Values>;
  warnings: string[];
  statistics: Statistics;
  steps: Steps;
}

/** The name and unit of everything that a run of this experiment can report. */
export function availableOutputs(model: Model, experiment: Experiment, field = "experiment"): Map<string, string> {
  const { byName } = outputsOf(model, { signals: sourcesOf(model, experiment, field), overflow: false, limits: [] });
  return new Map([...byName].map(([name, { unit }]) => [name, unit]));
}

/** One model in one experiment, checked and compiled once, to be run with many parameter sets. */
export class Simulation {
  readonly time: readonly number[];
  private readonly setup: Setup;
  private readonly schedule: Schedule;

  /** `experiment` has passed `experimentSchema`; what depends on the model is checked here. */
  constructor(
    model: Model,
    private readonly experiment: Experiment,
    private readonly options: SimulationOptions = {},
  ) {
    const { field = "experiment", outputs, time = experiment.time } = options;
    const timeField = fieldOf(field, "time");
    checkAscending(experiment.time, timeField);
    if (time !== experiment.time) checkAscending(time, timeField);
    if (!(time[0] >= experiment.time[0])) {
      throw new InputError(timeField, `the run starts at ${experiment.time[0]}, so it has no result at ${time[0]}`);
    }
    this.time = time;
    this.setup = new Setup(model, experiment, outputs, field);
    if (time.length * this.outputs.length > MOST_OUTPUT_VALUES) {
      throw new InputError(timeField, `asks for more than ${MOST_OUTPUT_VALUES} values; choose fewer times or outputs`);
    }
    this.schedule = new Schedule(this.setup, experiment, time[time.length - 1]);
  }

  get outputs(): readonly string[] {
    return this.setup.system.outputs;
  }

  get units(): Readonly<Record<string, string>> {
    return this.setup.system.units;
  }

  /** What `run` can be given: the model's parameters, and the experiment's constants by path. */
  get names(): string[] {
    return this.setup.names();
  }

  knows(name: string): boolean {
    return this.names.includes(name);
  }

  valueOf(name: string, parameters: Parameters = {}): number {
    return this.setup.valueOf(name, parameters);
  }

  run(parameters: Parameters = {}, options: RunOptions = {}): Run {
    const { length } = this.time;
    const values = new Float64Array(length * this.outputs.length);
    const columns = this.outputs.map((_, k) => values.subarray(k * length, (k + 1) * length));
    return this.runInto(columns, this.options.solver, parameters, options);
  }

  /** As `run`, with plain arrays for a result that becomes JSON. */
  runToLists(parameters: Parameters = {}): Run<number[]> {
    const { length } = this.time;
    const blank = length <= BLANK.length ? BLANK : this.time.map(() => NaN);
    const columns = this.outputs.map(() => blank.slice(0, length));
    return this.runInto(columns, this.options.solver, parameters, {});
  }

  private runInto<Values extends Column>(
    columns: Values[],
    solver: SolverOptions | undefined,
    parameters: Parameters,
    options: RunOptions,
  ): Run<Values> {
    const method = solver?.method;
    const { follow, rtol = solver?.rtol ?? defaultTolerance(this.setup.model, method) } = options;
    const warnings = [...modelWarnings(this.setup.model), ...this.schedule.warnings];
    const { stops, unitsPerDay } = this.schedule;
    const days = (stops[stops.length - 1] - stops[0]) / unitsPerDay;
    const firstOutput = this.time[this.time[0] > stops[0] ? 0 : 1] ?? stops[0];
    let horizon = method === "odex" ? 0 : horizonOf(days, (firstOutput - stops[0]) / unitsPerDay);
    let limits = follow?.limits ?? [];
    let floors: Float64Array | undefined;
    for (let refinements = 0; ;) {
      const { model, system: plain } = this.setup;
      const system = limits.length > 0 ? systemFor(model, { ...plain.layout, limits }) : plain;
      const { kernel } = system;
      this.setup.load(parameters, system.settings, kernel.state);
      resetScales(kernel);
      if (floors) kernel.floor.set(floors);
      const integrator =
        method === "odex"
          ? new Extrapolation(kernel, rtol)
          : new Rosenbrock(kernel, rtol, longestStep(kernel, days), follow?.ends);
      if (integrator instanceof Rosenbrock) {
        integrator.mostSteps = options.mostSteps || MOST_STEPS;
        integrator.horizon = horizon;
      }
      const recorder = new Recorder(kernel, this.time, unitsPerDay, columns);
      const stop = this.integrate(system, integrator, recorder);
      if (stop) {
        const more = limitsToAdd(system, stop.failure);
        if (more.length === 0) {
          const error = simulationError(system, stop.failure, stop.when, method === "odex");
          // odex cannot tell stiffness from a fault in the model. The default solver throws the cause if there is one.
          if (method === "odex") this.runInto(columns, undefined, parameters, {});
          throw error;
        }
        warnings.push(limitWarning(more, stop.when));
        limits = [...limits, ...more];
        continue;
      }
      if (horizon > 0 && !follow && exceedsTolerance(kernel, rtol)) {
        horizon = 0;
        continue;
      }
      floors = follow || refinements++ === MOST_REFINEMENTS ? undefined : finerFloors(kernel, rtol);
      if (floors) continue;
      const steps = { ends: integrator instanceof Rosenbrock ? integrator.stepEnds : [], limits };

      for (const { column, row } of recorder.markGaps()) {
        const message = `${this.outputs[column]} is no finite number at ${this.describe(this.time[row])}.`;
        // A variable can be undefined where the run is sound. Unless it was asked for by name, that is only a gap.
        if (this.options.outputs) throw new SimulationError(message);
        warnings.push(message);
      }
      const series = { ...system.blankSeries } as Record<string, Values>;
      for (let k = 0; k < columns.length; k++) series[system.outputs[k]] = columns[k];
      return { time: this.time, series, warnings, statistics: integrator.statistics, steps };
    }
  }

  private integrate(
    system: System,
    integrator: Integrator,
    recorder: Recorder,
  ): { failure: Failure; when: string } | undefined {
    const { schedule } = this;
    const { stops, unitsPerDay } = schedule;
    const { kernel, settings } = system;
    schedule.rewind();
    for (let k = 0; k < stops.length; k++) {
      const start = stops[k];
      const end = k + 1 < stops.length ? stops[k + 1] : start;
      if (schedule.enter(start, settings, kernel.state)) integrator.stepSize = 0;
      kernel.prepare();
      recorder.enter(start, end);
      const failure = integrator.advance((end - start) / unitsPerDay, recorder);
      if (failure) return { failure, when: this.describe(start + failure.time * unitsPerDay) };
    }
    return undefined;
  }

  private describe(time: number): string {
    return `time ${Number(time.toPrecision(6))} ${this.experiment.timeUnit}`;
  }
}
