/** Places in `Kernel.control`. */
export const CONTROL = {
  /** In: the time that `rates` and `outputs` see. */
  time: 0,
  /** In: where the step starts, its length, and the relative tolerance. */
  start: 1,
  step: 2,
  tolerance: 3,
  /** In: how far into the step to interpolate, from 0 to 1. */
  fraction: 4,
  /** Out: the sum of squared errors, in units of the tolerance. */
  error: 5,
  /** Out: how far the unsigned components went below zero, summed. */
  deficit: 6,
  /** In: how far ahead in time a rising component's size counts toward its tolerance. */
  horizon: 7,
} as const;

/** An ODE system as straight-line code over preallocated arrays. The integrator holds the logic; this does the sums. */
export interface Kernel {
  /** Which components may go below zero. The others reach the rates as max(value, 0). */
  readonly signed: readonly boolean[];
  /** Whether the slopes only add, multiply and divide the state. They then hold no switch or brief pulse. */
  readonly isRational: boolean;
  readonly control: Float64Array;
  /** The present state, and a step's result. */
  readonly state: Float64Array;
  /** The state where the step starts. */
  readonly start: Float64Array;
  /** Where `rates` and `outputs` are evaluated. */
  readonly point: Float64Array;
  /** What `rates` gives. */
  readonly slope: Float64Array;
  /** The slope where the step starts. */
  readonly startSlope: Float64Array;
  /** Below this size a component's error counts as absolute, not relative. */
  readonly floor: Float64Array;
  /** The largest size, and the largest error of an accepted step, since they were last cleared. */
  readonly peak: Float64Array;
  readonly worstError: Float64Array;
  /** The last trial's error estimate. */
  readonly error: Float64Array;
  readonly results: Float64Array;
  /** The Jacobian's nonzero entries by column: rows, and values as of the last `linearise`. */
  readonly columns: readonly { rows: readonly number[]; values: Float64Array }[];

  /** Computes all that depends only on the settings. Call it after changing one. */
  prepare(this: void): void;
  rates(this: void): void;
  /** Takes `state` as the start of the next step, and evaluates the slope and Jacobian there. */
  linearise(this: void): void;
  /** Tries one step, setting `state`, `error` and the controls `error` and `deficit`. */
  step(this: void): void;
  /** Readies `interpolate` for the step just tried. */
  fitInterpolant(this: void): void;
  /** Sets the control `error` to that of the interpolant halfway. */
  checkInterpolant(this: void): void;
  /** Sets `point`, the controls `time` and `deficit`, and the `results` there. */
  interpolate(this: void): void;
  outputs(this: void): void;
}
