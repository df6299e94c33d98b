import { type Descent, type DescentOptions, levenbergMarquardt } from "../../../numerics/optimise/levenberg-marquardt";
import { sum } from "../../../numerics/summary";
import { ACCURACY, type Evaluation, type Problem } from "../problem";

/** Each accuracy of the solver, with the convergence that it can support. */
const PASSES = {
  rough: { gainTolerance: 1, stepTolerance: 3e-3, mostIterations: 60 },
  fair: { gainTolerance: 1e-3, stepTolerance: 1e-5, mostIterations: 60 },
  fine: { gainTolerance: 1e-10, stepTolerance: 1e-6, mostIterations: 100 },
  finest: { gainTolerance: 1e-6, stepTolerance: 1e-10, mostIterations: 15 },
} as const;

/** Residuals under this share of the readings' size are disturbed by the solver's error in a fine pass. */
const PRECISE = 100 * ACCURACY.fine;

export interface Optimum {
  problem: Problem;
  point: Evaluation;
  /** As `Problem.jacobian` gives it. */
  jacobian: Float64Array[];
  converged: boolean;
  /** Other minima that came close, in search coordinates. */
  rivals?: number[][];
}

/** One Levenberg-Marquardt descent from the coordinates `x`. Undefined if the model cannot run there. */
export function descend(
  problem: Problem,
  x: number[],
  pass: keyof typeof PASSES,
  options: Parameters<Problem["leastSquares"]>[1] & Pick<DescentOptions, "abandon"> = {},
): Descent<Evaluation> | undefined {
  const leastSquares = problem.leastSquares(ACCURACY[pass], options);
  const first = leastSquares.evaluate(x);
  return first && levenbergMarquardt(leastSquares, first, { ...PASSES[pass], abandon: options.abandon });
}

/** Takes a point near a minimum to full accuracy. With a prior, whose width is a guess, a fair one is all that counts. */
export function polish(problem: Problem, near: number[]): Optimum | undefined {
  const closer = descend(problem, near, "fair");
  const fine = problem.prior && closer ? closer : descend(problem, closer?.point.x ?? near, "fine");
  if (!fine) return undefined;
  const isPrecise = problem.objective.groups.some(
    ({ members, count, meanSquare }) =>
      sum(members.map((s) => fine.point.squares[s])) < count * PRECISE ** 2 * meanSquare,
  );
  const finest = isPrecise ? descend(problem, fine.point.x, "finest") : undefined;
  const { point, derivatives } = finest ?? fine;
  const jacobian = derivatives?.map((column, i) => {
    const slope = problem.unknowns[i].slopeAt(point.x[i]);
    return column.map((entry) => entry / slope);
  });
  return {
    problem,
    point,
    jacobian: jacobian ?? problem.jacobian(point),
    converged: [fine, finest].some((descent) => descent?.outcome === "converged"),
  };
}
