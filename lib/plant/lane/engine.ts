import { fieldOf } from "../../base/check";
import { InputError, SimulationError } from "../../base/errors";
import { figure } from "../../base/words";
import type { Model } from "../../kinetics/model";
import type { TimeUnit } from "../../measures/time-units";
import type { CompiledLane } from "./compiled";
import { biomassOf } from "./composition";
import { LAYERS } from "./equations/settler";
import { cycleMinutesOf, type Lane } from "./lane";
import { SAME_TIME, type Schedule } from "./schedule";
import { findPeriodicState } from "./solver/periodic-state";
import { SparseRosenbrock } from "./solver/rosenbrock";
import { findSteadyState } from "./solver/steady-state";
import { CONCENTRATIONS, type Source } from "./sources";
import { washedOut } from "./warnings";

/** mg/L, where the search for a steady state starts. Any sludge that is alive would do. */
const SEED = { biomass: 300, again: 1, thickening: 10, topLayer: 10, bottomLayer: 3000, control: 0.5 };
/** The cycles of intermittent aeration are compared over about this many minutes. */
const PERIOD_MINUTES = 720;
/** Any looser, and the solver's error hides the sludge's slow change. */
const PERIOD_TOLERANCE = 1e-4;

/** Finds where a compiled lane starts, and moves it through time. Its settings have been loaded. */
export class LaneEngine {
  /** The system's settings from the first signal on. */
  readonly signals: Float64Array;
  readonly biomass: string[];

  constructor(
    model: Model,
    private readonly lane: Lane,
    private readonly sources: readonly Source[],
    readonly compiled: CompiledLane,
    private readonly schedule: Schedule,
    private readonly timeUnit: TimeUnit,
    private readonly field: string,
  ) {
    this.biomass = biomassOf(model);
    this.signals = compiled.system.settings.subarray(model.parameters.size);
  }

  /** The steady state under the mean influent; with intermittent aeration, the state that each cycle returns to. */
  settle(time: number, tolerance: number, near?: Float64Array): Float64Array {
    const { system, states } = this.compiled;
    this.schedule.loadMeans(this.signals);
    system.run.prepare();
    const state = near?.slice() ?? this.seed();
    this.guard(state, 0);
    const cycle = cycleMinutesOf(this.lane);
    let restless = cycle > 0 && near ? undefined : this.findSteady(state, near !== undefined);
    if (cycle > 0 && restless === undefined) {
      const period = (Math.max(1, Math.round(PERIOD_MINUTES / cycle)) * cycle * this.schedule.unitsPerDay) / 1440;
      const stops = this.schedule.stops(time, time + period, false);
      this.reseed(state);
      restless = findPeriodicState(system.kinds, state, (fineness) =>
        this.integrate(
          new SparseRosenbrock(system, state, fineness * Math.min(tolerance, PERIOD_TOLERANCE)),
          stops,
          false,
        ),
      );
    }
    if (restless !== undefined) {
      throw new SimulationError(
        `No ${cycle > 0 ? "repeating cycle" : "steady state"} was found: ${states[restless].name} keeps changing, and stands at ${figure(state[restless])}. ` +
          "Check that sludge is wasted, that all that the model makes can leave, and that no controller oscillates.",
      );
    }
    return state.map((value, i) => (system.kinds[i] === "total" ? 0 : value));
  }

  /** Runs from the first stop to the last. `record` is called at each of `times`, with the system's outputs evaluated. */
  integrate(
    integrator: SparseRosenbrock,
    stops: readonly number[],
    followsSeries: boolean,
    times: readonly number[] = [],
    record?: (index: number) => void,
  ): void {
    const { schedule, signals } = this;
    const { system, states } = this.compiled;
    let next = 0;
    stops.forEach((start, k) => {
      const days = (time: number): number => (time - start) / schedule.unitsPerDay;
      const length = days(stops[k + 1] ?? start);
      let now = 0;
      const advance = (until: number): void => {
        if (until - now < SAME_TIME) return;
        const failure = integrator.advance(now, until);
        now = until;
        if (!failure) return;
        const cause =
          failure.reason === "too-many-steps"
            ? `it passed the limit of ${integrator.mostSteps} steps, mostly for`
            : "no step is short enough to follow";
        throw new SimulationError(
          `The run stopped at ${this.describe(start + failure.time * schedule.unitsPerDay)}: ${cause} ${states[failure.index].name}.`,
        );
      };
      schedule.enter(signals, start, followsSeries);
      system.run.prepare();
      this.guard(integrator.state, 0, followsSeries ? start : undefined);
      this.guard(integrator.state, length, followsSeries ? (stops[k + 1] ?? start) : undefined);
      for (; next < times.length && (k + 1 === stops.length || days(times[next]) < length - SAME_TIME); next++) {
        advance(days(times[next]));
        this.evaluate(integrator.state, now);
        record?.(next);
      }
      advance(length);
    });
  }

  /** In a steady state only the totals change, each at its rate. */
  coast(state: Float64Array, times: readonly number[], start: number, record: (index: number) => void): void {
    const { kinds, point, slope, run } = this.compiled.system;
    point.set(state);
    run.rates();
    times.forEach((time, index) => {
      const days = (time - start) / this.schedule.unitsPerDay;
      for (let i = 0; i < state.length; i++) if (kinds[i] === "total") state[i] = slope[i] * days;
      this.evaluate(state, 0);
      record(index);
    });
  }

  describe(time: number): string {
    return `time ${Number(time.toPrecision(6))} ${this.timeUnit}`;
  }

  /** Seeds each biomass that is gone, in case it died out on the way and could grow where a search ended. */
  private reseed(state: Float64Array): boolean {
    const gone = washedOut(this.biomass, this.compiled, state);
    this.compiled.states.forEach(({ species = "" }, i) => gone.includes(species) && (state[i] = SEED.again));
    return gone.length > 0;
  }

  private findSteady(state: Float64Array, isNear: boolean): number | undefined {
    const { system } = this.compiled;
    return (
      findSteadyState(system, state, isNear) ?? (this.reseed(state) ? findSteadyState(system, state, true) : undefined)
    );
  }

  private evaluate(state: Float64Array, days: number): void {
    const { system } = this.compiled;
    system.point.set(state);
    system.time[0] = days;
    system.run.outputs();
  }

  private guard(state: Float64Array, days: number, time?: number): void {
    const { system, guards } = this.compiled;
    system.point.set(state);
    system.time[0] = days;
    system.run.guards();
    // A ramp down to zero may end a round-off below it.
    const broken = system.guarded.findIndex((value) => value < -1e-7);
    if (broken < 0) return;
    const reason = guards[broken].reason(figure(-system.guarded[broken]));
    throw new InputError(
      fieldOf(this.field, guards[broken].path),
      time === undefined ? reason : `at ${this.describe(time)}, it ${reason}`,
    );
  }

  private seed(): Float64Array {
    const { biomass, sources, signals } = this;
    const fed = new Map(sources.map(({ path }, place) => [path, signals[place]]));
    return Float64Array.from(this.compiled.states, ({ kind, species = "", layer = 0 }) => {
      const influent = fed.get(`${CONCENTRATIONS}.${species}`) ?? 0;
      if (kind === "control") return SEED.control;
      const profile = SEED.topLayer * (SEED.bottomLayer / SEED.topLayer) ** (layer / (LAYERS - 1));
      if (species === "TSS") return profile;
      if (kind !== "solid" && kind !== "layer") return influent;
      const solid = SEED.thickening * influent + (biomass.includes(species) ? SEED.biomass : 0);
      return kind === "layer" ? (solid * profile) / SEED.bottomLayer : solid;
    });
  }
}
