import { createRequire } from "node:module";
import { MOST_STEPS, RUNAWAY, type Failure, type Integrator, type OutputPlan, type Statistics } from "./integrator";
import { CONTROL, type Kernel } from "./kernel";
import { drivenBelowZero } from "./non-negative";

interface OdexSolver {
  relativeTolerance: number[];
  absoluteTolerance: number[];
  initialStepSize: number;
  maxSteps: number;
  solve(
    slope: (time: number, state: number[]) => number[],
    start: number,
    state: number[],
    end: number,
    onStep: (count: number, from: number, to: number) => void,
  ): Solution;
}

interface Solution {
  y: number[];
  outcome: number;
  nAccept: number;
  nReject: number;
  nEval: number;
}

// Required, not imported: odex ships its own sources in place of types, and they do not compile strictly.
const { Solver } = createRequire(__filename)("odex") as { Solver: new (size: number) => OdexSolver };
const CONVERGED = 0;
/** Each of its steps costs some tens of evaluations. */
const MOST_ODEX_STEPS = MOST_STEPS / 10;
/** A run has stalled if this many evaluations take it through less than this share of its interval. */
const STALL = { evaluations: 10_000, share: 1e-10 };

class Stalled extends Error {}

/** Gragg-Bulirsch-Stoer extrapolation by odex. It is explicit, so it suits only systems that are not stiff. */
export class Extrapolation implements Integrator {
  stepSize = 0;
  readonly statistics: Statistics = { steps: 0, rejectedSteps: 0, rateEvaluations: 0 };

  constructor(
    private readonly kernel: Kernel,
    private readonly tolerance: number,
  ) {}

  advance(length: number, outputs?: OutputPlan): Failure | undefined {
    for (let time = 0; time < length;) {
      const end = Math.min(length, outputs?.next ?? length);
      const failure = end > time ? this.solve(time, end) : undefined;
      if (failure) return failure;
      if (end < length) {
        this.kernel.outputs();
        outputs?.record();
      }
      time = end;
    }
    return undefined;
  }

  private slopeAt(time: number, state: ArrayLike<number>): Float64Array {
    const { control, point, signed, slope, rates } = this.kernel;
    control[CONTROL.time] = time;
    for (let i = 0; i < point.length; i++) point[i] = signed[i] ? state[i] : Math.max(state[i], 0);
    rates();
    return slope;
  }

  private solve(start: number, end: number): Failure | undefined {
    const { kernel, tolerance } = this;
    const { state, point, floor } = kernel;
    if (state.length === 0) return void this.slopeAt(end, state);
    const broken = this.slopeAt(start, state).findIndex((slope) => !Number.isFinite(slope));
    if (broken >= 0) return { reason: "not-finite", time: start, index: broken };

    const result = this.extrapolate(start, end);
    if (!result) {
      const speeds = this.slopeAt(start, state).map((value, i) => Math.abs(value) / (Math.abs(state[i]) + floor[i]));
      return { reason: "too-many-steps", time: start, index: speeds.indexOf(Math.max(...speeds)) };
    }
    const slope = this.slopeAt(end, result);
    const index = drivenBelowZero(kernel, point, slope, end - start);
    if (index >= 0) return { reason: "negative", time: end, index };
    // Below zero the rates are flat, which hides an overshoot from odex's error estimate.
    if (point.some((value, i) => value - result[i] > tolerance * (Math.abs(state[i]) + floor[i]))) {
      const middle = (start + end) / 2;
      return this.solve(start, middle) ?? this.solve(middle, end);
    }
    state.set(point);
    return undefined;
  }

  /** The state at `end`, or undefined where odex cannot get there. */
  private extrapolate(start: number, end: number): number[] | undefined {
    const { kernel, statistics, tolerance } = this;
    const solver = new Solver(kernel.state.length);
    solver.relativeTolerance = Array.from(kernel.floor, () => tolerance);
    solver.absoluteTolerance = Array.from(kernel.floor, (size) => tolerance * size);
    solver.initialStepSize = end - start;
    solver.maxSteps = Math.max(1, MOST_ODEX_STEPS - statistics.steps - statistics.rejectedSteps);

    let [reached, reachedBefore, evaluations] = [start, start, 0];
    // odex has no least step. It would spend all its steps at a pole, or where a rate is undefined.
    const slope = (time: number, state: number[]): number[] => {
      if (++evaluations % STALL.evaluations === 0) {
        if (!(reached - reachedBefore > STALL.share * (end - start))) throw new Stalled();
        reachedBefore = reached;
      }
      return Array.from(this.slopeAt(time, state));
    };
    try {
      const result = solver.solve(slope, start, Array.from(kernel.state), end, (_, __, to) => void (reached = to));
      statistics.steps += result.nAccept;
      statistics.rejectedSteps += result.nReject;
      statistics.rateEvaluations += result.nEval;
      return result.outcome === CONVERGED && result.y.every((value) => Math.abs(value) < RUNAWAY)
        ? result.y
        : undefined;
    } catch (error) {
      if (error instanceof Stalled) return undefined;
      throw error;
    }
  }
}
