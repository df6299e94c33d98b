import { fieldOf } from "../../base/check";
import { InputError, SimulationError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { type Warning, warningFields } from "../../base/warning";
import { HUGE } from "../../kinetics/code/graph";
import type { Model } from "../../kinetics/model";
import { type TimeUnit, UNITS_PER_DAY } from "../../measures/time-units";
import type { Statistics } from "../../numerics/ode/integrator";
import { ANY, checkAscending, checkRange, NOT_NEGATIVE } from "../../reactor/engine/signals";
import { compiledLane, laneOutputs } from "./compiled";
import { LaneEngine } from "./engine";
import { checkLayout } from "./layout-faults";
import { Schedule } from "./schedule";
import { SparseRosenbrock } from "./solver/rosenbrock";
import { type LanePlant, type Source, sourcesOf } from "./sources";
import { plantWarnings, runWarnings } from "./warnings";

/** The layers of the settler amplify small errors. At five times this, the benchmark plant now and then errs by 1e-3. */
export const LANE_TOLERANCE = 2e-5;
/** Output times × outputs. */
const MOST_OUTPUT_VALUES = 20_000_000;

type Values = Readonly<Record<string, number>>;

export interface LaneSetup {
  timeUnit: TimeUnit;
  /** Output times, ascending. */
  time: readonly number[];
  /** When the run starts; at the first output by default. */
  start?: number;
  /** Picks the outputs, given the name and unit of each that there is. */
  outputs: readonly string[] | ((available: ReadonlyMap<string, string>) => string[]);
  /** Those that a laboratory's influent is split with. */
  parameters?: Values;
  /** The plant's place in the job, for messages. */
  field?: string;
}

export interface LaneRunOptions {
  rtol?: number;
  mostSteps?: number;
  /** A run of this simulation with similar values. The search for the steady state starts from its. */
  near?: LaneRun;
  /** Takes the steps of `near` again. */
  follows?: boolean;
  /** Carries on from a state, by name, in place of the steady state. */
  from?: Values;
}

export interface LaneRun {
  time: readonly number[];
  series: Record<string, Float64Array>;
  warnings: string[];
  codedWarnings: Warning[];
  statistics: Statistics;
  start: Float64Array;
  end: Float64Array;
  stepEnds: readonly number[];
}

export function availableLaneOutputs(model: Model, plant: LanePlant, field = ""): ReadonlyMap<string, string> {
  checkLayout(plant.lane, fieldOf(field, "lane"));
  return laneOutputs(model, plant.lane, sourcesOf(model, plant, {}, field).sources);
}

/** One model in one lane, checked and compiled once, to be run with many parameter sets. */
export class LaneSimulation {
  readonly time: readonly number[];
  readonly outputs: readonly string[];
  private readonly start: number;
  private readonly sources: Source[];
  private readonly schedule: Schedule;
  private readonly stops: number[];
  private readonly engine: LaneEngine;
  private readonly warnings: Warning[];
  /** What a run can be given → its place in the settings. */
  private readonly places: Map<string, number>;

  /** `plant` has passed the schemas of a lane and an influent. */
  constructor(
    private readonly model: Model,
    private readonly plant: LanePlant,
    { time, timeUnit, start = time[0], outputs, parameters = {}, field = "" }: LaneSetup,
  ) {
    const { lane } = plant;
    const timeField = fieldOf(field, "time");
    checkAscending(time, timeField);
    if (time[0] < start)
      throw new InputError(timeField, `the run starts at ${start}, so it has no result at ${time[0]}`);
    checkLayout(lane, fieldOf(field, "lane"));
    const { sources, warnings } = sourcesOf(model, plant, parameters, field);
    [this.time, this.start, this.sources] = [time, start, sources];
    this.warnings = [...plantWarnings(model, plant), ...warnings];
    this.outputs = typeof outputs === "function" ? outputs(laneOutputs(model, lane, sources)) : outputs;
    if (time.length * this.outputs.length > MOST_OUTPUT_VALUES) {
      throw new InputError(timeField, `asks for more than ${MOST_OUTPUT_VALUES} values; choose fewer times or outputs`);
    }
    this.schedule = new Schedule(lane, sources, UNITS_PER_DAY[timeUnit], start);
    this.stops = this.schedule.stops(start, time[time.length - 1], true);
    this.engine = new LaneEngine(
      model,
      lane,
      sources,
      compiledLane(model, lane, sources, this.outputs),
      this.schedule,
      timeUnit,
      field,
    );
    const names = [...model.parameters.keys(), ...sources.map(({ path, isAdjustable }) => (isAdjustable ? path : ""))];
    this.places = new Map(names.flatMap((name, place) => (name ? [[name, place]] : [])));
  }

  get units(): Readonly<Record<string, string>> {
    return this.engine.compiled.units;
  }

  /** The model's parameters, and the lane's constants by path. */
  get names(): string[] {
    return [...this.places.keys()];
  }

  valueOf(name: string, parameters: Values = {}): number {
    return this.load(parameters)[this.placeOf(name)];
  }

  /** A run's last state, for `from`. */
  stateAfter({ end }: LaneRun): Record<string, number> {
    return Object.fromEntries(
      this.engine.compiled.states.flatMap(({ name, kind }, i) => (kind === "total" ? [] : [[name, end[i]]])),
    );
  }

  run(
    parameters: Values = {},
    { rtol = LANE_TOLERANCE, mostSteps, near, follows, from }: LaneRunOptions = {},
  ): LaneRun {
    const { engine, time, outputs } = this;
    const { compiled } = engine;
    const { system } = compiled;
    this.load(parameters);
    const start = from
      ? Float64Array.from(compiled.states, ({ name }) => from[name] ?? 0)
      : engine.settle(this.start, rtol, near?.start);
    const end = start.slice();
    const values = new Float64Array(time.length * outputs.length);
    const record = (index: number): void => {
      for (let k = 0; k < outputs.length; k++) values[k * time.length + index] = system.results[k];
    };
    const integrator = new SparseRosenbrock(system, end, rtol, follows ? near?.stepEnds : undefined);
    if (mostSteps) integrator.mostSteps = mostSteps;
    if (this.schedule.isConstant && !from) engine.coast(end, time, this.start, record);
    else engine.integrate(integrator, this.stops, true, time, record);

    for (let place = 0; place < values.length; place++) {
      if (Math.abs(values[place]) < HUGE) continue;
      throw new SimulationError(
        `${outputs[Math.floor(place / time.length)]} is no finite number at ${engine.describe(time[place % time.length])}.`,
      );
    }
    const { statistics, stepEnds, highest, lowest } = integrator;
    return {
      time,
      series: Object.fromEntries(
        outputs.map((name, k) => [name, values.subarray(k * time.length, (k + 1) * time.length)]),
      ),
      ...warningFields([...runWarnings(this.model, this.plant, compiled, { end, highest, lowest }), ...this.warnings]),
      statistics,
      start,
      end,
      stepEnds,
    };
  }

  private placeOf(name: string): number {
    const place = this.places.get(name);
    if (place === undefined) throw unknownName(`parameters.${name}`, "parameter", name, this.names);
    return place;
  }

  private load(parameters: Values): Float64Array {
    const { model, sources } = this;
    const { settings } = this.engine.compiled.system;
    settings.set([...model.parameters.values()].map(({ value }) => value));
    this.engine.signals.set(sources.map(({ signal }) => (typeof signal === "number" ? signal : 0)));
    for (const [name, value] of Object.entries(parameters)) {
      const place = this.placeOf(name);
      const parameter = model.parameters.get(name);
      const range = parameter
        ? (parameter.min ?? -1) >= 0
          ? NOT_NEGATIVE
          : ANY
        : sources[place - model.parameters.size].range;
      settings[place] = checkRange(value, range, `parameters.${name}`);
    }
    return settings;
  }
}
