import { inverse, Matrix } from "ml-matrix";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { listed } from "../../base/words";
import { resolveModel } from "../../kinetics/library";
import { covarianceFactor } from "../../numerics/bounded-normal";
import { eigenpairs, propagate } from "../../numerics/statistics/information";
import { mean } from "../../numerics/summary";
import { classRanges, uncertainParameters } from "../spread/classes";
import { marginal } from "../study";
import type { DesignJob, Knowledge } from "./job";

/** Of the largest variance. Less is rounding error, and would make a criterion infinite. */
const LEAST_VARIANCE = 1e-15;

/** What is known of the uncertain parameters before a new assay, each in units of its own value. */
export interface Prior {
  names: string[];
  values: number[];
  covariance: number[][];
}

/** The fit's covariance, and for every other parameter the variance of its class's range. */
export function priorOf({
  model: reference,
  parameters = {},
  fitted: given,
  names: wanted = [],
}: DesignJob): Prior & { warnings: string[] } {
  const model = resolveModel(reference);
  const stray = wanted.find((name) => !model.parameters.has(name));
  if (stray !== undefined) throw unknownName("names", "parameter", stray, model.parameters.keys());
  // A start value or kLa belongs to the experiment that it was fitted to.
  const fitted = marginal(
    given,
    (name) => model.parameters.has(name) && given?.values[given.names.indexOf(name)] !== 0,
  );
  const known = fitted?.names ?? [];
  const classed = [...new Set([...wanted, ...uncertainParameters(model, parameters)])].filter(
    (name) => !known.includes(name),
  );
  const { vary, warnings } = classRanges(model, parameters, classed, "names");
  const names = [...known, ...classed];
  if (names.length === 0) throw new InputError("model", "has no parameter other than 0 to learn of");
  const values = names.map(
    (name, i) => fitted?.values[i] ?? parameters[name] ?? model.parameters.get(name)?.value ?? NaN,
  );
  const covariance = names.map((name, i) =>
    names.map((_, j) => {
      const entry =
        i < known.length ? (fitted?.covariance[i][j] ?? 0) : i === j ? (vary[name].max - vary[name].min) ** 2 / 12 : 0;
      return entry / values[i] / values[j];
    }),
  );
  const exact = wanted.filter((name) => covariance[names.indexOf(name)][names.indexOf(name)] === 0);
  if (exact.length > 0) throw new InputError("names", `nothing is left to learn of ${listed(exact)}: min equals max`);
  return { names, values, covariance, warnings };
}

/** (C⁻¹ + F)⁻¹, as L (I + Lᵀ F L)⁻¹ Lᵀ with C = L Lᵀ, which a singular C allows too. */
export function covarianceAfter({ covariance }: Prior, information: number[][]): number[][] {
  const factor = covarianceFactor(covariance);
  if (!factor) throw new InputError("fitted.covariance", "is no covariance matrix: it implies a negative variance");
  const whitened = new Matrix(propagate(new Matrix(factor).transpose().to2DArray(), information));
  return propagate(factor, inverse(whitened.add(Matrix.eye(factor.length))).to2DArray());
}

/** What is to be learnt: some of the parameters, and a prediction with these slopes by all of them. */
export interface Aim {
  names: string[];
  slopes?: number[];
}

/** The criteria for the aim's parameters. The others count as unknown too, so no assay gets credit for a mixed-up effect. */
export function knowledgeOf({ names }: Prior, covariance: number[][], aim: Aim): Knowledge {
  const places = aim.names.map((name) => names.indexOf(name));
  const { values } = eigenpairs(places.map((i) => places.map((j) => covariance[i][j])));
  const largest = Math.max(...values);
  const variances = values.map((variance) => Math.max(variance, LEAST_VARIANCE * largest));
  return {
    D: Math.exp(-mean(variances.map(Math.log))),
    E: 1 / largest,
    modE: largest / Math.min(...variances),
    ...(aim.slopes && { prediction: Math.sqrt(Math.max(propagate([aim.slopes], covariance)[0][0], 0)) }),
    cv: Object.fromEntries(places.map((i) => [names[i], Math.sqrt(Math.max(covariance[i][i], 0))])),
  };
}
