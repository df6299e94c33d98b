import type { Model } from "../../kinetics/model";
import type { TimeUnit } from "../../measures/time-units";
import type { Run, Simulation, SimulationOptions, Steps } from "../../reactor/simulation";
import { cycleMinutesOf } from "./lane";
import { LANE_TOLERANCE, type LaneRun, LaneSimulation } from "./simulation";
import type { LanePlant } from "./sources";

type Values = Readonly<Record<string, number>>;

/** What the analyses need of a runner. */
export type Simulator = Pick<Simulation, "time" | "outputs" | "units" | "names" | "valueOf" | "run">;

/** Looser, and the settler's waves are lost; tighter only costs time. */
const TOLERANCES = { least: 1e-5, most: 1e-3 };
/** The least relative change of a parameter that stands clear of the settler's switching, and of a cycle's search. */
const LEAST_CHANGE = { steadyStart: 1e-3, periodicStart: 2e-2 };

/** A lane as the analyses run it. */
export class LaneSimulator implements Simulator {
  readonly time: readonly number[];
  readonly outputs: readonly string[];
  readonly units: Readonly<Record<string, string>>;
  readonly names: string[];
  private readonly simulation: LaneSimulation;
  private readonly leastChange: number;
  private readonly earlier = new WeakMap<Steps, { run: LaneRun; parameters: Values }>();

  constructor(
    model: Model,
    plant: LanePlant,
    clock: { time: readonly number[]; timeUnit: TimeUnit },
    private readonly options: SimulationOptions & { outputs: readonly string[] },
  ) {
    const { outputs, time = clock.time, field = "experiment" } = options;
    this.simulation = new LaneSimulation(model, plant, {
      timeUnit: clock.timeUnit,
      start: clock.time[0],
      time,
      outputs,
      field,
    });
    [this.time, this.outputs, this.units, this.names] = [time, outputs, this.simulation.units, this.simulation.names];
    this.leastChange = cycleMinutesOf(plant.lane) > 0 ? LEAST_CHANGE.periodicStart : LEAST_CHANGE.steadyStart;
  }

  valueOf(name: string, parameters: Values = {}): number {
    return this.simulation.valueOf(name, parameters);
  }

  run(parameters: Values = {}, options: Parameters<Simulation["run"]>[1] = {}): Run {
    const { follow, mostSteps, rtol: asked = this.options.solver?.rtol ?? LANE_TOLERANCE } = options;
    const rtol = Math.min(TOLERANCES.most, Math.max(TOLERANCES.least, asked));
    const base = follow && this.earlier.get(follow);
    const run = base
      ? this.beside(base.run, base.parameters, parameters, rtol)
      : this.simulation.run(parameters, { rtol, mostSteps });
    const steps = { ends: run.stepEnds, limits: [] };
    this.earlier.set(steps, { run, parameters });
    const { time, series, warnings, statistics } = run;
    return { time, series, warnings, statistics, steps };
  }

  /** A run close to `near`. A change too small to resolve is run larger, and its effect scaled back. */
  private beside(near: LaneRun, before: Values, parameters: Values, rtol: number): LaneRun {
    const moves = Object.keys({ ...before, ...parameters }).map((name) => {
      const [from, to] = [before, parameters].map((values) => values[name] ?? this.valueOf(name));
      return { name, from, change: to - from };
    });
    const largest = Math.max(0, ...moves.map(({ from, change }) => (change === 0 ? 0 : Math.abs(change / from))));
    if (largest === 0) return near;
    const factor = Math.max(1, this.leastChange / largest);
    const moved = Object.fromEntries(moves.map(({ name, from, change }) => [name, from + factor * change]));
    const run = this.simulation.run(moved, { rtol, near, follows: true });
    for (const [name, values] of Object.entries(run.series)) {
      const base = near.series[name];
      for (let i = 0; i < values.length; i++) values[i] = base[i] + (values[i] - base[i]) / factor;
    }
    return run;
  }
}
