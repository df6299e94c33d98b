import { dot, gram, propagate } from "../../../numerics/statistics/information";
import { marginal, type Uncertainty } from "../../study";
import type { Systematic, UncertainCondition } from "../../systematic/definition";
import { effectsOf } from "../../systematic/effects";
import type { Prediction, Predictor } from "../predictor";
import type { Optimum } from "../search/local";
import { differenceStep } from "../unknowns";
import type { Precision } from "./precision";

/** What a fit owes to the values that it takes as given: those of earlier stages, and the experiments' own. */
export interface Inheritance {
  earlier: Uncertainty | undefined;
  /** How far each unknown (row) would move if an earlier value (column) were one unit higher. */
  shifts: number[][];
  /** How far the unknowns move per standard deviation of each systematic error that ends with these experiments. */
  passing: number[][];
  /** Likewise of those that persist. Their `shifts` cover the earlier quantities too. */
  conditions: UncertainCondition[];
  /** What all these add to the unknowns' covariance. */
  addedCovariance: number[][];
  /** Over the earlier quantities, then the unknowns. Without `conditions`. */
  jointCovariance: number[][];
}

/** A prediction's derivative by each earlier quantity; zeros for one that these experiments lack. */
export function earlierSensitivities(
  predictor: Predictor,
  prediction: Prediction,
  earlier: Uncertainty | undefined,
): Float64Array[] {
  if (!earlier) return [];
  return earlier.names.map((name, i) => {
    const step = differenceStep(earlier.values[i], earlier.max[i], Math.sqrt(earlier.covariance[i][i]) || 1);
    return predictor.sensitivity(prediction, { name }, step);
  });
}

/** A change of the prediction, cut into one per experiment. */
function byExperiment({ problem: { series, predictor } }: Optimum, change: Float64Array): Float64Array[] {
  return [...new Set(series.map(({ experiment }) => experiment))].map((own) => {
    const copy = change.slice();
    predictor.split(copy).forEach((part, s) => series[s].experiment !== own && part.fill(0));
    return copy;
  });
}

/** Linear in all these errors, which it takes to be independent of each other and of this stage's noise. */
export function inherit(
  optimum: Optimum,
  precision: Precision,
  given?: Uncertainty,
  stated: Systematic = {},
): Inheritance {
  const { problem, point, jacobian } = optimum;
  const { unknowns } = problem;
  const shiftBy = (change: Float64Array): number[] => {
    const weighted = problem.weigh(change, point);
    const pull = jacobian.map((column) => dot(column, weighted));
    return precision.inverseCurvature.map((row) => -dot(row, pull));
  };
  const earlier = marginal(given, (name) => !unknowns.some((unknown) => unknown.name === name));
  const byEarlier = earlierSensitivities(problem.predictor, point.prediction, earlier).map(shiftBy);
  const shifts = unknowns.map((_, i) => byEarlier.map((shift) => shift[i]));

  const handed = new Map(earlier?.conditions?.map((condition) => [condition.name, condition]));
  const systematic: Systematic = {
    ...Object.fromEntries([...handed].map(([name, { scale }]) => [name, { scale, persists: true }])),
    ...stated,
  };
  const passing: number[][] = [];
  const conditions: UncertainCondition[] = [];
  for (const [name, effect] of effectsOf(optimum, systematic)) {
    const { each, persists, scale = {} } = systematic[name];
    if (!persists) {
      passing.push(...(each ? byExperiment(optimum, effect) : [effect]).map(shiftBy));
      continue;
    }
    // What earlier stages fitted has already made up for a part of it.
    const before = handed.get(name)?.shifts ?? {};
    const moved = earlier?.names.map((key) => before[key] ?? 0) ?? [];
    const own = shiftBy(effect).map((shift, i) => [unknowns[i].key, shift + dot(shifts[i], moved)] as const);
    conditions.push({ name, scale, shifts: { ...before, ...Object.fromEntries(own) } });
  }

  const size = byEarlier.length;
  const identity = byEarlier.map((_, i) => byEarlier.map((_, j) => Number(i === j)));
  const handedOn = propagate([...identity, ...shifts], earlier?.covariance ?? []);
  const ofPassing = gram(unknowns.map((_, i) => passing.map((shift) => shift[i])));
  const ofConditions = gram(unknowns.map(({ key }) => conditions.map((condition) => condition.shifts[key])));
  const own = (i: number, j: number): number => precision.boundedCovariance[i][j] + ofPassing[i][j];
  return {
    earlier,
    shifts,
    passing,
    conditions,
    addedCovariance: ofPassing.map((row, i) =>
      row.map((entry, j) => entry + ofConditions[i][j] + handedOn[size + i][size + j]),
    ),
    jointCovariance: handedOn.map((row, i) =>
      row.map((entry, j) => entry + (i >= size && j >= size ? own(i - size, j - size) : 0)),
    ),
  };
}
