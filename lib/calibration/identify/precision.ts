import { correlationOf, eigenpairs, gram, invertInformation } from "../../numerics/statistics/information";
import { MOST_COLLINEARITY } from "../estimate/warnings";
import { LARGEST_CV } from "../estimate/estimates";
import type { Evaluation, Problem } from "../estimate/problem";

/** What the Fisher information says of some parameters, each measured in units of its own value. */
export interface Determinacy {
  information: number[][];
  correlation: number[][];
  /** Per parameter: its standard error over its value. Null where the information is singular. */
  cv: (number | null)[];
  /** Brun's index. Null, as the next two are, where the information is singular. */
  collinearity: number | null;
  /** The information's condition number. 1 means that all directions are equally well known. */
  modE: number | null;
  /** det(FIM) ‖θ‖² / modE (Machado et al. 2009); larger is better. */
  rde: number | null;
  identifiable: boolean;
}

/** Per unknown: the change of the weighted residuals when it grows by its own size, or from 0 by its range. */
export function relativeEffects(problem: Problem, point: Evaluation): Float64Array[] {
  const values = problem.valuesAt(point.x);
  return problem.jacobian(point).map((column, i) => {
    const size = Math.abs(values[i]) || problem.unknowns[i].max - problem.unknowns[i].min;
    return column.map((entry) => entry * size);
  });
}

export function determinacyOf(effects: readonly Float64Array[]): Determinacy {
  const information = gram(effects);
  const { inverse, undetermined, collinearity, logDeterminant } = invertInformation(information);
  const cv = inverse.map((row, i) => (undetermined[i] ? null : Math.sqrt(row[i])));
  const isSingular = undetermined.includes(true);
  // The inverse's largest eigenvalue keeps its digits, where the information's smallest would not.
  const [largest, ofInverse] = [information, inverse].map((matrix) => Math.max(...eigenpairs(matrix).values));
  const modE = largest * ofInverse;
  return {
    information,
    correlation: correlationOf(inverse),
    cv,
    collinearity: isSingular ? null : collinearity,
    modE: isSingular ? null : modE,
    rde: isSingular ? null : Math.min((Math.exp(logDeterminant) * effects.length) / modE, Number.MAX_VALUE),
    identifiable: collinearity < MOST_COLLINEARITY && cv.every((one) => one !== null && one <= LARGEST_CV),
  };
}
