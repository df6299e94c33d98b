import { InputError } from "../../base/errors";
import { boundedNormalPoint, covarianceFactor } from "../../numerics/bounded-normal";
import { standardNormal } from "../../numerics/distributions";
import { clamp } from "../../numerics/optimise/box";
import type { Random } from "../../numerics/random";
import { type Block, latinHypercube } from "../../numerics/sampling";
import { dot } from "../../numerics/statistics/information";
import { FACTOR_ON } from "../estimate/predictor";
import type { Uncertainty } from "../study";
import type { UncertainCondition } from "../systematic/definition";
import { type ParameterDistribution, valueAt } from "./distribution";

/** What is uncertain, and how. Plain JSON. A name in both follows `vary`. */
export interface Spread {
  /** Independent of each other. */
  vary?: Record<string, ParameterDistribution>;
  /** From a fit: its draws where it has them, else its covariance within its bounds. */
  fitted?: Uncertainty;
  /** Each scales constants of the experiments, and moves the fitted values that made up for it. */
  conditions?: UncertainCondition[];
}

/** A quantity that cannot be negative moves by a factor, as a rate does that makes up for a biomass. */
export function shifted(value: number, shift: number, min: number, max: number): number {
  return clamp(min > 0 ? value * Math.exp(shift / value) : value + shift, min, max);
}

function underConditions(
  row: number[],
  { names, values, min, max }: Pick<Uncertainty, "names" | "values" | "min" | "max">,
  conditions: UncertainCondition[],
  sizes: number[],
): Record<string, number> {
  const set: Record<string, number> = {};
  names.forEach((name, i) => {
    const shift = dot(
      sizes,
      conditions.map(({ shifts }) => shifts[name] ?? 0),
    );
    set[name] =
      shift === 0 ? row[i] : shifted(row[i], min[i] > 0 ? (shift * row[i]) / values[i] : shift, min[i], max[i]);
  });
  conditions.forEach(({ scale }, k) => {
    for (const [path, size] of Object.entries(scale)) {
      set[FACTOR_ON + path] = (set[FACTOR_ON + path] ?? 1) * Math.exp(size * sizes[k]);
    }
  });
  return set;
}

/** The parameters at a point of the unit cube, which has one dimension per entry of `vary`. */
export function parametersAt(
  vary: Record<string, ParameterDistribution>,
  unit: readonly number[],
): Record<string, number> {
  return Object.fromEntries(Object.entries(vary).map(([name, given], i) => [name, valueAt(given, unit[i])]));
}

function drawFitted(
  { values, covariance, min, max, draws }: Uncertainty,
  count: number,
  random: Random,
  block?: Block,
): number[][] {
  if (draws?.length)
    return latinHypercube(count, 1, random, block).map(([unit]) => draws[Math.floor(unit * draws.length)]);
  const factor = covarianceFactor(covariance);
  if (!factor) throw new InputError("fitted.covariance", "is no covariance matrix: it implies a negative variance");
  const normal = { mean: values, factor, min, max };
  return latinHypercube(count, values.length, random, block).map((unit) => boundedNormalPoint(normal, unit, random));
}

/** `count` parameter sets from one Latin hypercube. Each holds only the uncertain names. */
export function drawParameters(
  { vary = {}, fitted, conditions = [] }: Spread,
  count: number,
  random: Random,
  block?: Block,
): Record<string, number>[] {
  const sets = latinHypercube(count, Object.keys(vary).length, random, block).map((unit) => parametersAt(vary, unit));
  if (!fitted && conditions.length === 0) return sets;
  const rows = fitted ? drawFitted(fitted, count, random, block) : sets.map(() => []);
  const units = conditions.length > 0 ? latinHypercube(count, conditions.length, random, block) : [];
  return rows.map((row, sample) => {
    const sizes = units.at(sample)?.map((unit) => standardNormal.quantile(unit)) ?? [];
    return {
      ...underConditions(row, fitted ?? { names: [], values: [], min: [], max: [] }, conditions, sizes),
      ...sets[sample],
    };
  });
}
