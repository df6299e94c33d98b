import { SimulationError } from "../../base/errors";
import { dot, gram, invertInformation, propagate } from "../../numerics/statistics/information";
import { ACCURACY, type Evaluation, type Problem } from "../estimate/problem";
import { type Determinacy, determinacyOf, relativeEffects } from "./precision";
import { coordinatesWith } from "./subset";

/** The effect of every possible parameter, seen from the fit of a few. */
export class SensitivityMatrix {
  readonly point: Evaluation;
  readonly fitted: string[];
  private readonly effects: Record<string, Float64Array>;

  /** `problem` has all possible parameters as its unknowns. */
  constructor(problem: Problem, fit: Record<string, number>) {
    const point = problem.evaluate(coordinatesWith(problem, fit), ACCURACY.fair);
    if (!point) throw new SimulationError(`The model cannot run at its present values: ${problem.tally.reason}`);
    this.point = point;
    this.fitted = Object.keys(fit);
    const effects = relativeEffects(problem, point);
    this.effects = Object.fromEntries(problem.unknowns.map(({ name }, i) => [name, effects[i]]));
  }

  /** One over the coefficient of variation that the parameter would have if fitted alone. */
  size(name: string): number {
    return Math.sqrt(dot(this.effects[name], this.effects[name]));
  }

  determinacy(names: readonly string[]): Determinacy {
    return determinacyOf(names.map((name) => this.effects[name]));
  }

  /** How far fitting `name` as well would lower the weighted sum of squares, if the model were linear. */
  gain(name: string): number {
    const explained = (names: string[]): number => {
      if (names.length === 0) return 0;
      const columns = names.map((one) => this.effects[one]);
      const slopes = columns.map((column) => dot(column, this.point.residuals));
      return propagate([slopes], invertInformation(gram(columns)).inverse)[0][0];
    };
    return explained([...this.fitted, name]) - explained(this.fitted);
  }
}
