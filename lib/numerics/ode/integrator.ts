export const MOST_STEPS = 2_000_000;
/** A value this large has grown without bound. */
export const RUNAWAY = 1e60;

/** Why a run stopped. The kernel's `point` holds the last good state. */
export interface Failure {
  reason: "not-finite" | "step-too-small" | "too-many-steps" | "negative";
  /** Since the start of the stretch. */
  time: number;
  /** The component most at fault. */
  index: number;
}

/** Where results are wanted within a stretch. */
export interface OutputPlan {
  /** The next time, since the start of the stretch; Infinity when there is none before its end. */
  next: number;
  /** Keeps the kernel's `results`, and moves `next` on. */
  record(): void;
}

export interface Statistics {
  steps: number;
  rejectedSteps: number;
  rateEvaluations: number;
}

/** Moves a kernel's `state` through stretches of time in which the equations are smooth. */
export interface Integrator {
  /** The next step to try. 0 makes the integrator choose afresh, as it should after a jump. */
  stepSize: number;
  readonly statistics: Statistics;
  advance(length: number, outputs?: OutputPlan): Failure | undefined;
}
