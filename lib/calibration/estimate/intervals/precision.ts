import { studentT } from "../../../numerics/distributions";
import { dot, gram, invertInformation, propagate } from "../../../numerics/statistics/information";
import { sum } from "../../../numerics/summary";
import type { Optimum } from "../search/local";

type Square = number[][];

/** What the linearised problem says of the estimates, in their own units. */
export interface Precision {
  /** Right only where `undetermined` is false. */
  covariance: Square;
  /** As `covariance`, but where the data say less than the bounds do, the bounds speak. Fit for sampling. */
  boundedCovariance: Square;
  /** The inverse of the cost's curvature JᵀJ, with the bounds speaking likewise. */
  inverseCurvature: Square;
  undetermined: boolean[];
  collinearity: number;
  /** Per series: the variance of a whitened residual. 1 where sigma is known. */
  noise: number[];
  /** Per unknown: the share of what is known of it that comes from its prior. */
  priorShare: number[];
  /** The residuals are smaller than the solver's own error, which then stands in for them. */
  isUnresolved: boolean;
  /** Standard errors in half of a 95 % interval. */
  reach: number;
}

function weightedSum(matrices: Square[], weights: number[]): Square {
  return matrices[0].map((row, i) => row.map((_, j) => sum(matrices.map((matrix, s) => weights[s] * matrix[i][j]))));
}

function addDiagonal(matrix: Square, diagonal: number[], factor: number): Square {
  return matrix.map((row, i) => row.with(i, row[i] + factor * diagonal[i]));
}

/** JᵀJ of each series. */
function curvatureBySeries({ problem, jacobian }: Optimum): Square[] {
  const columns = jacobian.map((column) => problem.predictor.split(column));
  return problem.series.map((_, s) => gram(columns.map((parts) => parts[s])));
}

/**
 * The sandwich H⁻¹ (Jᵀ V J) H⁻¹, with V the variances of the weighted residuals. It holds for any weights, and is
 * the usual s² H⁻¹ when they are the inverse variances.
 */
export function precisionOf(optimum: Optimum): Precision {
  const { problem, point } = optimum;
  const curvatures = curvatureBySeries(optimum);
  const ofData = gram(optimum.jacobian);
  const ofPrior = problem.unknowns.map(
    (unknown, i) => (problem.prior?.weights[i] ?? 0) / unknown.slopeAt(point.x[i]) ** 2,
  );
  const curvature = addDiagonal(ofData, ofPrior, 1);
  const { inverse, undetermined, collinearity } = invertInformation(curvature);

  const noise = problem.series.map(({ name }) => problem.spec.inflation?.[name]?.noise ?? 1);
  let degrees = Infinity;
  let isUnresolved = false;
  for (const group of problem.objective.groups) {
    const leverage = sum(group.members.flatMap((s) => curvatures[s].map((row, i) => dot(row, inverse[i]))));
    const left = Math.max(group.count - leverage, 1);
    const found = sum(group.members.map((s) => point.squares[s])) / left;
    const resolved = point.prediction.rtol ** 2 * group.meanSquare;
    isUnresolved ||= found < resolved;
    for (const s of group.members) noise[s] = Math.max(found, resolved);
    degrees = Math.min(degrees, left);
  }
  const variances = noise.map((variance, s) => variance * point.weights[s]);
  const scatter = addDiagonal(weightedSum(curvatures, variances), ofPrior, 1);
  const covariance = propagate(inverse, scatter);

  const ofRange = problem.unknowns.map(({ min, max }) => (max - min) ** 2 / 12);
  const prior = ofRange.map((variance, i) => (undetermined[i] || covariance[i][i] > variance ? 1 / variance : 0));
  const typical =
    dot(
      variances,
      problem.series.map(({ values }) => values.length),
    ) / problem.count;
  const bounded = invertInformation(addDiagonal(curvature, prior, typical));
  const boundedCovariance = propagate(bounded.inverse, addDiagonal(scatter, prior, typical ** 2)).map((row, i) =>
    row.map((entry, j) => (bounded.undetermined[i] || bounded.undetermined[j] ? (i === j ? ofRange[i] : 0) : entry)),
  );
  const reach = studentT(degrees).quantile(0.975);
  return {
    covariance,
    boundedCovariance,
    inverseCurvature: bounded.inverse,
    undetermined,
    collinearity,
    noise,
    priorShare: ofPrior.map((weight, i) => weight * inverse[i][i]),
    isUnresolved,
    reach,
  };
}
