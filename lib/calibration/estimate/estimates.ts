import { clamp } from "../../numerics/optimise/box";
import { rootMeanSquare } from "../../numerics/statistics/agreement";
import { correlationOf, dot } from "../../numerics/statistics/information";
import { sum } from "../../numerics/summary";
import { agreementOf } from "../misfit";
import type { Inheritance } from "./intervals/inheritance";
import type { Precision } from "./intervals/precision";
import { collectObservations } from "./observations";
import type { Evaluation, Problem } from "./problem";
import type { Estimate, EstimateResult, QuantityError } from "./result";
import type { Optimum } from "./search/local";
import type { Unknown } from "./unknowns";

/** With a larger coefficient of variation the 95 % interval reaches zero. */
export const LARGEST_CV = 0.5;
const MOST_FROM_PRIOR = 0.5;
const AT_BOUND = 1e-6;

export const isAtBound = ({ lower, upper }: Unknown, x: number): boolean =>
  Math.min(x - lower, upper - x) <= AT_BOUND * Math.min(upper - lower, 1);

export function estimatesOf(
  { problem, point }: Optimum,
  precision: Precision,
  { addedCovariance, conditions, passing }: Inheritance,
): Estimate[] {
  const { covariance, undetermined, reach, priorShare } = precision;
  // Errors in a biomass or a gain are factors, and so is a prior.
  const isByFactors = conditions.length + passing.length > 0 || problem.prior !== undefined;
  const { predictor, unknowns } = problem;
  return unknowns.map((unknown, i) => {
    const { name, experiment, min, max, start, unit } = unknown;
    const value = unknown.valueAt(point.x[i]);
    const variance = Math.max(covariance[i][i], 0) + addedCovariance[i][i];
    const spread = undetermined[i] || !Number.isFinite(variance) ? Infinity : Math.sqrt(variance);
    const cv = spread / Math.abs(value);
    const fillsBounds = value - reach * spread <= min && value + reach * spread >= max;
    // A quantity that may have either sign can be known well to be near zero.
    const isVague =
      cv > LARGEST_CV &&
      (min > 0 || max < 0 || 2 * reach * spread > (max - min) / 4 || (value !== 0 && min * max === 0));
    const end = (side: number): number =>
      clamp(
        isByFactors && unknown.isLog ? value * Math.exp(side * reach * cv) : value + side * reach * spread,
        min,
        max,
      );
    return {
      value,
      standardError: spread === Infinity ? null : spread,
      cv: Number.isFinite(cv) ? cv : null,
      lower: end(-1),
      upper: end(1),
      unit,
      start,
      min,
      max,
      ...(!predictor.model.parameters.has(name) && {
        experiments: experiment === undefined ? predictor.experimentsWith(name, "fit") : [experiment],
      }),
      atBound: isAtBound(unknown, point.x[i]),
      identifiable: !fillsBounds && !isVague && priorShare[i] <= MOST_FROM_PRIOR,
    };
  });
}

export function correlationsOf(
  { covariance, undetermined }: Precision,
  inheritance: Inheritance,
): EstimateResult["correlation"] {
  const total = covariance.map((row, i) => row.map((entry, j) => entry + inheritance.addedCovariance[i][j]));
  return correlationOf(total).map((row, i) =>
    row.map((r, j) => (undetermined[i] || undetermined[j] ? null : clamp(r, -1, 1))),
  );
}

/** Akaike's and Schwarz's criteria. Estimated noise variances and AR(1) coefficients count as parameters. */
export function informationCriteria({ problem, point }: Pick<Optimum, "problem" | "point">): {
  aic: number;
  bic: number;
} {
  const { objective, whitenings, count, unknowns, spec } = problem;
  const scaling = sum(whitenings.map(({ logDeterminant }) => logDeterminant)) + count * Math.log(2 * Math.PI);
  const deviance = objective.deviance(point.squares) + scaling;
  const size = unknowns.length + objective.groups.length + (spec.ar1 ?? []).filter((one) => one !== undefined).length;
  return { aic: deviance + 2 * size, bic: deviance + Math.log(count) * size };
}

/** Each series' residuals, in its own unit. */
export function plainResiduals({ predictor, observed }: Problem, { prediction }: Evaluation): Float64Array[] {
  return predictor.split(prediction.values.map((value, i) => value - observed[i]));
}

/** Whether an error is within what the solver resolves, as it is for exact data. */
export const isNegligible = (rmse: number, observed: number[]): boolean => rmse <= 1e-5 * rootMeanSquare(observed);

function rmseByQuantity(problem: Problem, point: Evaluation): Map<string, { points: number; rmse: number }> {
  const parts = plainResiduals(problem, point);
  const names = new Set(problem.series.map(({ name }) => name));
  return new Map(
    [...names].map((name) => {
      const own = parts.filter((_, s) => problem.series[s].name === name);
      const points = sum(own.map(({ length }) => length));
      return [name, { points, rmse: Math.sqrt(sum(own.map((part) => dot(part, part))) / points) }];
    }),
  );
}

export function errorsOf(
  { problem, point }: Pick<Optimum, "problem" | "point">,
  atStart: Evaluation | undefined,
): QuantityError[] {
  const { predictor, series, spec } = problem;
  const fitted = predictor.split(point.prediction.values);
  // Noise is judged by the sigma that was given, whatever weights the fit took.
  const given = collectObservations(spec.experiments, "experiments").series;
  const compared = series.map(({ name, values }, s) => {
    const { sigma } = given[s];
    return {
      name,
      observed: values,
      simulated: [...fitted[s]],
      sigma: sigma?.length === values.length ? sigma : undefined,
    };
  });
  const before = atStart && rmseByQuantity(problem, atStart);
  return [...rmseByQuantity(problem, point)].map(([name, { points, rmse }]) => ({
    name,
    unit: problem.predictor.unitOf(name),
    points,
    rmseBefore: before?.get(name)?.rmse ?? null,
    rmseAfter: rmse,
    ...agreementOf(compared.filter((one) => one.name === name)),
  }));
}
