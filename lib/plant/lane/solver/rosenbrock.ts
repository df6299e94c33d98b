import type { Failure, Statistics } from "../../../numerics/ode/integrator";
import { RODAS4 } from "../../../numerics/ode/rodas4";
import type { SparseSystem, StateKind } from "./system";

const MOST_STEPS = 1_000_000;
const SAFETY = 0.9;
const FIRST_STEP = 1e-3;
const LEAST_STEP = 1e-13;
/** A state is resolved down to this share of its peak so far. */
const PEAK_SHARE = 0.05;
/** The size below which an error counts as absolute. Infinity leaves a kind out of the error. */
const FLOORS: Record<StateKind, number> = {
  solid: 1e-5,
  solute: 1e-5,
  layer: 1e-2,
  signed: 0.1,
  control: 0.1,
  label: Infinity,
  total: Infinity,
};
/** The error up to which a step of the followed run is taken as it is. */
const FOLLOWING_SLACK = 10;

/** Adaptive RODAS4 on a sparse system. Nothing is clipped, so every conserved sum is kept to round-off. */
export class SparseRosenbrock {
  mostSteps = MOST_STEPS;
  readonly statistics: Statistics = { steps: 0, rejectedSteps: 0, rateEvaluations: 0 };
  /** Where each step ended. */
  readonly stepEnds: number[] = [];
  readonly highest: Float64Array;
  readonly lowest: Float64Array;
  private readonly floors: Float64Array;
  private stepSize = FIRST_STEP;
  private followedSteps = 0;
  private worst = 0;

  /** Moves `state` in place. `followed` holds the `stepEnds` of a nearly equal run, whose steps are then taken again. */
  constructor(
    private readonly system: SparseSystem,
    readonly state: Float64Array,
    private readonly tolerance: number,
    private readonly followed?: readonly number[],
  ) {
    [this.highest, this.lowest] = [state.slice(), state.slice()];
    this.floors = Float64Array.from(system.kinds, (kind) => FLOORS[kind]);
  }

  /** Times are the system's own, in days. The equations must be smooth from `time` to `until`. */
  advance(time: number, until: number): Failure | undefined {
    const { system, statistics, followed, state } = this;
    let goal = followed ? time : until;
    while (time < until) {
      system.point.set(state);
      system.time[0] = time;
      system.run.linearise();
      system.start.set(state);
      statistics.rateEvaluations++;
      let slack = 1;
      if (followed && time >= goal) {
        goal = followed[this.followedSteps++] ?? until;
        [this.stepSize, slack] = [goal - time, FOLLOWING_SLACK];
      }
      for (let mostGrowth = 5; ; mostGrowth = slack = 1) {
        // Equal steps to the goal leave no sliver at the end.
        const count = Math.ceil((goal - time) / this.stepSize - 0.05);
        const end = count <= 1 ? goal : time + (goal - time) / count;
        const step = end - time;
        const error = this.tryStep(time, step);
        const growth = Math.min(mostGrowth, Math.max(0.1, SAFETY / Math.sqrt(Math.sqrt(error))));
        if (error <= slack) {
          // A step that was cut short says nothing against the longer one.
          this.stepSize = growth > 1 ? Math.max(this.stepSize, step * growth) : step * growth;
          this.accept((time = end));
          break;
        }
        this.stepSize = step * growth;
        statistics.rejectedSteps++;
        if (this.stepSize < LEAST_STEP) return { reason: "step-too-small", time, index: this.worst };
      }
      if (statistics.steps > this.mostSteps) return { reason: "too-many-steps", time, index: this.worst };
    }
    return undefined;
  }

  private accept(end: number): void {
    const { state, highest, lowest } = this;
    state.set(this.system.point);
    for (let i = 0; i < state.length; i++) {
      if (state[i] > highest[i]) highest[i] = state[i];
      else if (state[i] < lowest[i]) lowest[i] = state[i];
    }
    this.statistics.steps++;
    this.stepEnds.push(end);
  }

  /** Leaves the new state in the system's `point`, and returns the largest error in units of the tolerance. */
  private tryStep(time: number, step: number): number {
    const { system, state, floors, highest } = this;
    const { point, x: errors, run } = system;
    system.time[0] = time;
    system.shift[0] = 1 / (RODAS4.gamma * step);
    system.step[0] = step;
    run.factorise();
    run.stages();
    this.statistics.rateEvaluations += RODAS4.stages.length - 1;

    let largest = 0;
    for (let i = 0; i < point.length; i++) {
      point[i] += errors[i];
      const size = 0.5 * (Math.abs(state[i]) + Math.abs(point[i])) + PEAK_SHARE * Math.abs(highest[i]) + floors[i];
      const error = Math.abs(errors[i]) / size;
      if (error <= largest) continue;
      this.worst = i;
      if (Number.isNaN(error)) return Infinity;
      largest = error;
    }
    return largest / this.tolerance;
  }
}
