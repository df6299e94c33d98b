import { MOST_STEPS, RUNAWAY, type Failure, type Integrator, type OutputPlan, type Statistics } from "./integrator";
import { CONTROL, type Kernel } from "./kernel";
import { drivenBelowZero, restoreNonNegative } from "./non-negative";

const { start: START, step: STEP, tolerance: TOLERANCE, fraction: FRACTION, error: ERROR, deficit: DEFICIT } = CONTROL;
const SAFETY = 0.8;
/** A step stretches this far to reach its goal. With SAFETY it stays under 1, so a rejected step always shrinks. */
const STRETCH = 1.05;
const MOST_GROWTH = 8;
const MOST_SHRINKAGE = 0.1;
/** Too long a first step costs less than too short a one, so a component at zero may pass its floor many times over. */
const FIRST_STEP_FLOORS = 3000;
/** The interpolant may err by twice the tolerance, as its errors do not add up. */
const INTERPOLANT_WEIGHT = 0.25;
/** An overshoot that is simply set to zero when it cannot be undone. */
const NEGLIGIBLE_DEFICIT = 1e-13;
/** The squared error up to which a step of the followed run is taken as it is. */
const FOLLOWING_SLACK = 100;

/** Adaptive RODAS4 on a generated kernel. */
export class Rosenbrock implements Integrator {
  stepSize = 0;
  mostSteps = MOST_STEPS;
  /** How far ahead a rising component's size counts toward its tolerance. The caller must check the errors afterwards. */
  horizon = 0;
  readonly statistics: Statistics = { steps: 0, rejectedSteps: 0, rateEvaluations: 0 };
  /** Where each step ended, within its stretch. */
  readonly stepEnds: number[] = [];
  private followedSteps = 0;

  /** `followed` holds the `stepEnds` of a nearly equal run. Taking the same steps makes the two differ smoothly. */
  constructor(
    private readonly kernel: Kernel,
    private readonly tolerance: number,
    private readonly longestStep = Infinity,
    private readonly followed?: readonly number[],
  ) {
    kernel.control[TOLERANCE] = tolerance;
  }

  advance(length: number, outputs?: OutputPlan): Failure | undefined {
    const { kernel, statistics, followed } = this;
    const { control } = kernel;
    control[CONTROL.horizon] = this.horizon;
    let goal = followed ? 0 : length;
    let clipped = true;
    let lastStep = 0;
    let lastError = 0;
    for (let time = 0; time < length;) {
      control[START] = time;
      kernel.linearise();
      statistics.rateEvaluations++;
      if (clipped) {
        const index = drivenBelowZero(kernel, kernel.state, kernel.startSlope, length);
        if (index >= 0) return { reason: "negative", time, index };
      }

      let isFollowing = false;
      if (followed && time >= goal) {
        goal = followed[this.followedSteps++] ?? length;
        this.stepSize = goal - time;
        isFollowing = true;
      }
      const wanted = this.stepSize || this.firstStep(length);
      let step = isFollowing ? wanted : Math.min(wanted, this.longestStep);
      let end: number;
      let error: number;
      let rejected = false;
      for (;;) {
        end = time + STRETCH * step >= goal ? goal : time + step;
        step = end - time;
        if (statistics.steps + statistics.rejectedSteps >= this.mostSteps) return this.fail("too-many-steps", time);
        if (!(step > 1e-15 * time + 1e-40)) return this.fail("step-too-small", time);
        error = this.tryStep(step, outputs !== undefined && outputs.next < end, isFollowing);
        if (error <= (isFollowing ? FOLLOWING_SLACK : 1)) {
          clipped = control[DEFICIT] > 0;
          if (!clipped || this.mendOvershoot(length)) break;
          error = 1e4;
        }
        statistics.rejectedSteps++;
        step *= error < Infinity ? Math.max(MOST_SHRINKAGE, SAFETY / eighthRoot(error)) : MOST_SHRINKAGE;
        isFollowing = false;
        rejected = true;
      }
      statistics.steps++;
      this.stepEnds.push(end);
      if (outputs) this.interpolate(outputs, time, end);

      let growth = Math.min(rejected ? 1 : MOST_GROWTH, SAFETY / eighthRoot(error));
      if (lastStep > 0) {
        // Gustafsson's prediction: the error will go on as it has from step to step. A fall is trusted by half.
        const predicted = (SAFETY * step * eighthRoot(lastError / (error * error))) / lastStep;
        if (predicted < growth) growth = Math.min(growth, Math.max(0.2, predicted));
        else if (!rejected) growth = Math.min(MOST_GROWTH, growth * Math.sqrt(Math.min(2, predicted / growth)));
      }
      lastStep = step;
      lastError = Math.max(error, 1e-4);
      // A step that was cut short by the end of a stretch says nothing against the longer one.
      this.stepSize = end === length && !rejected && growth > 1 ? Math.max(wanted, step * growth) : step * growth;
      time = end;
    }
    return this.runaway(length);
  }

  /** Returns the squared error, in units of the tolerance. */
  private tryStep(step: number, hasOutputs: boolean, isFollowing: boolean): number {
    const { kernel } = this;
    const { control } = kernel;
    control[STEP] = step;
    kernel.step();
    this.statistics.rateEvaluations += 5;
    const error = control[ERROR];
    if (!hasOutputs) return error;
    kernel.fitInterpolant();
    if (isFollowing || !(error <= 1)) return error;
    kernel.checkInterpolant();
    this.statistics.rateEvaluations++;
    return Math.max(error, INTERPOLANT_WEIGHT * control[ERROR]);
  }

  /** False asks for a shorter step. A component that is being driven below zero is left for the next step to report. */
  private mendOvershoot(length: number): boolean {
    const { kernel } = this;
    if (restoreNonNegative(kernel, kernel.state, this.tolerance)) return true;
    if (kernel.control[DEFICIT] < NEGLIGIBLE_DEFICIT) return true;
    kernel.point.set(kernel.state);
    kernel.rates();
    return drivenBelowZero(kernel, kernel.state, kernel.slope, length) >= 0;
  }

  private interpolate(outputs: OutputPlan, start: number, end: number): void {
    const { kernel } = this;
    while (outputs.next < end) {
      kernel.control[FRACTION] = (outputs.next - start) / (end - start);
      kernel.interpolate();
      if (kernel.control[DEFICIT] > 0) {
        restoreNonNegative(kernel, kernel.point, 10 * this.tolerance);
        kernel.outputs();
      }
      outputs.record();
    }
  }

  private firstStep(length: number): number {
    const { startSlope, peak, floor } = this.kernel;
    let fastest = 0;
    for (let i = 0; i < peak.length; i++)
      fastest = Math.max(fastest, Math.abs(startSlope[i]) / (peak[i] + FIRST_STEP_FLOORS * floor[i]));
    const step = Math.sqrt(Math.sqrt(this.tolerance)) / fastest;
    return step < length ? step : length;
  }

  private runaway(time: number): Failure | undefined {
    const { state, point } = this.kernel;
    for (let index = 0; index < state.length; index++) {
      if (Math.abs(state[index]) < RUNAWAY) continue;
      point.set(state);
      return { reason: "not-finite", time, index };
    }
    return undefined;
  }

  private fail(reason: Failure["reason"], time: number): Failure {
    const { error, peak, floor, startSlope, state, start, point } = this.kernel;
    point.set(start);
    const broken = startSlope.findIndex((slope) => !(Math.abs(slope) < RUNAWAY));
    if (broken >= 0) return { reason: "not-finite", time, index: broken };
    const faults = state.map(
      (_, i) => (Number.isFinite(error[i]) ? error[i] : Math.abs(startSlope[i])) / (peak[i] + floor[i]),
    );
    return { reason, time, index: Math.max(0, faults.indexOf(Math.max(...faults))) };
  }
}

/** The error is squared, and grows with the fourth power of the step. */
function eighthRoot(value: number): number {
  return Math.sqrt(Math.sqrt(Math.sqrt(value)));
}
