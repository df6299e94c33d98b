import { dot, gram } from "../statistics/information";
import { type Box, type Candidate, intoBox } from "./box";
import { predictedGain, trustStep } from "./trust-step";

/** `cost` is the residuals' sum of squares, or any function whose gradient at `x` is that sum's. */
export interface Trial extends Candidate {
  residuals: Float64Array;
}

/** Σ weight · (x − centre)², as a normal prior adds to a sum of squares. */
export interface Penalty {
  centre: number[];
  weights: number[];
}

export interface LeastSquares<Point extends Trial> {
  readonly box: Box;
  /** Is in each point's `cost`, and not in its residuals. */
  readonly penalty?: Penalty;
  /** Undefined where the function fails. `from` is the point that the step leaves. */
  evaluate(x: number[], from?: Point): Point | undefined;
  /** The residuals' derivatives, a column per coordinate. */
  derivatives(point: Point): Float64Array[];
}

export interface DescentOptions {
  /** Stops when a step can gain no more than this many mean squared residuals: 1e-4 is 1 % of a standard error. */
  gainTolerance: number;
  /** Stops when no coordinate would move further than this share of its size, itself counted from 0.001 to 1. */
  stepTolerance: number;
  mostIterations: number;
  firstRadius?: number;
  /** Ends the descent early, as when it heads for a minimum that is already known. */
  abandon?: (point: Candidate, iteration: number) => boolean;
}

export interface Descent<Point> {
  point: Point;
  outcome: "converged" | "abandoned" | "out of iterations";
  /** At `point`, if they were needed there. */
  derivatives?: Float64Array[];
}

const LARGEST_RADIUS = 4;
/** So many steps in a row that gain nothing worth having end a crawl along a flat valley. */
const MOST_IDLE_STEPS = 3;

const sizeOf = (coordinate: number): number => Math.min(Math.max(Math.abs(coordinate), 1e-3), 1);

/** Bounded Levenberg-Marquardt, in trust-region form. A trial point that fails only shortens the step. */
export function levenbergMarquardt<Point extends Trial>(
  problem: LeastSquares<Point>,
  first: Point,
  { gainTolerance, stepTolerance, mostIterations, firstRadius = 1, abandon }: DescentOptions,
): Descent<Point> {
  const { box, penalty } = problem;
  let point = first;
  let radius = firstRadius;
  let idleSteps = 0;
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    if (abandon?.(point, iteration)) return { point, outcome: "abandoned" };
    const { x, residuals, cost } = point;
    const derivatives = problem.derivatives(point);
    const model = { gradient: derivatives.map((column) => dot(column, residuals)), curvature: gram(derivatives) };
    penalty?.weights.forEach((weight, i) => {
      model.gradient[i] += weight * (x[i] - penalty.centre[i]);
      model.curvature[i][i] += weight;
    });
    const room = { lower: x.map((at, i) => box.lower[i] - at), upper: x.map((at, i) => box.upper[i] - at) };
    const leastGain = (gainTolerance * dot(residuals, residuals)) / residuals.length;
    const isTiny = (step: number[]): boolean => step.every((move, i) => Math.abs(move) <= stepTolerance * sizeOf(x[i]));

    const boldest = trustStep(model, room, LARGEST_RADIUS);
    if (!(predictedGain(model, boldest) > leastGain)) return { point, outcome: "converged", derivatives };
    for (let accepted = false; !accepted;) {
      const step = Math.hypot(...boldest) <= radius ? boldest : trustStep(model, room, radius);
      if (isTiny(step) || !step.every(Number.isFinite)) return { point, outcome: "converged", derivatives };
      const moved = x.map((at, i) => at + step[i]);
      const trial = problem.evaluate(intoBox(moved, box), point);
      const gain = trial ? cost - trial.cost : -Infinity;
      const agreement = gain / Math.abs(predictedGain(model, step));
      const length = Math.hypot(...step);
      if (!(agreement > 0.25)) radius = Math.min(radius, length) * (gain > 0 ? 0.5 : 0.3);
      else if (agreement > 0.7) radius = Math.min(Math.max(radius, 2.5 * length), LARGEST_RADIUS);
      if (trial && gain > 0) {
        [point, accepted] = [trial, true];
        idleSteps = gain < leastGain ? idleSteps + 1 : 0;
      }
    }
    if (idleSteps >= MOST_IDLE_STEPS) return { point, outcome: "converged" };
  }
  return { point, outcome: "out of iterations" };
}
