import { fieldOf } from "../base/check";
import { InputError, SimulationError } from "../base/errors";
import { HUGE } from "../kinetics/code/graph";
import type { Model } from "../kinetics/model";
import { modelWarnings } from "../kinetics/warnings";
import { Extrapolation } from "../numerics/ode/extrapolation";
import type { Failure, Integrator, Statistics } from "../numerics/ode/integrator";
import { Rosenbrock } from "../numerics/ode/rosenbrock";
import { limitsToAdd, limitWarning, simulationError } from "./engine/failure";
import type { Limit } from "./engine/layout";
import { Recorder } from "./engine/recorder";
import { Schedule } from "./engine/schedule";
import { Setup, type Parameters } from "./engine/setup";
import { checkAscending, sourcesOf } from "./engine/signals";
import { outputsOf, systemFor, type System } from "./engine/system";
import { defaultTolerance, finerFloors, resetScales, type SolverOptions } from "./engine/tolerance";
import type { Experiment } from "./experiment";

/** Output times × outputs. */
const MOST_OUTPUT_VALUES = 20_000_000;
const MOST_REFINEMENTS = 3;
/** Keeps a quiet run from stepping over a brief change that no stage happens to land on. */
const FEWEST_STEPS = 16;
/** Allocating a typed array costs a tenth of a short run. */
const lent = new Float64Array(65_536);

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
  /** The caller is done with the series before any other run starts, so they need no memory of their own. */
  isBorrowed?: boolean;
}

export interface Run {
  time: readonly number[];
  series: Record<string, Float64Array>;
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
    return this.runWith(this.options.solver, parameters, options);
  }

  private runWith(solver: SolverOptions | undefined, parameters: Parameters, options: RunOptions): Run {
    const method = solver?.method;
    const { follow, rtol = solver?.rtol ?? defaultTolerance(this.setup.model, method) } = options;
    const count = this.time.length * this.outputs.length;
    const values = options.isBorrowed && count <= lent.length ? lent.subarray(0, count) : new Float64Array(count);
    const warnings = [...modelWarnings(this.setup.model), ...this.schedule.warnings];
    const { stops, unitsPerDay } = this.schedule;
    const longestStep = (stops[stops.length - 1] - stops[0]) / unitsPerDay / FEWEST_STEPS;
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
        method === "odex" ? new Extrapolation(kernel, rtol) : new Rosenbrock(kernel, rtol, longestStep, follow?.ends);
      if (options.mostSteps && integrator instanceof Rosenbrock) integrator.mostSteps = options.mostSteps;
      const stop = this.integrate(system, integrator, values);
      if (stop) {
        const more = limitsToAdd(system, stop.failure);
        if (more.length === 0) {
          const error = simulationError(system, stop.failure, stop.when, method === "odex");
          // odex cannot tell stiffness from a fault in the model. The default solver throws the cause if there is one.
          if (method === "odex") this.runWith(undefined, parameters, {});
          throw error;
        }
        warnings.push(limitWarning(more, stop.when));
        limits = [...limits, ...more];
        continue;
      }
      floors = follow || refinements++ === MOST_REFINEMENTS ? undefined : finerFloors(kernel, rtol);
      if (floors) continue;
      const steps = { ends: integrator instanceof Rosenbrock ? integrator.stepEnds : [], limits };
      return {
        time: this.time,
        series: this.split(values, warnings),
        warnings,
        statistics: integrator.statistics,
        steps,
      };
    }
  }

  private integrate(
    system: System,
    integrator: Integrator,
    values: Float64Array,
  ): { failure: Failure; when: string } | undefined {
    const { schedule } = this;
    const { stops, unitsPerDay } = schedule;
    const { kernel, settings } = system;
    const recorder = new Recorder(kernel, this.time, unitsPerDay, values);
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

  /** A variable can be undefined where the run is sound. Unless it was asked for by name, that is a gap and a warning. */
  private split(values: Float64Array, warnings: string[]): Run["series"] {
    const { time, outputs } = this;
    const series: Run["series"] = {};
    const broken = new Set<string>();
    for (let place = 0; place < values.length; place++) {
      if (Math.abs(values[place]) < HUGE) continue;
      values[place] = NaN;
      const name = outputs[Math.floor(place / time.length)];
      if (broken.has(name)) continue;
      broken.add(name);
      const message = `${name} is no finite number at ${this.describe(time[place % time.length])}.`;
      if (this.options.outputs) throw new SimulationError(message);
      warnings.push(message);
    }
    outputs.forEach((name, k) => (series[name] = values.subarray(k * time.length, (k + 1) * time.length)));
    return series;
  }

  private describe(time: number): string {
    return `time ${Number(time.toPrecision(6))} ${this.experiment.timeUnit}`;
  }
}
