import { InputError, SimulationError } from "../../base/errors";
import { ACCURACY } from "../estimate/problem";
import type { Optimum } from "../estimate/search/local";
import type { Experiment } from "../../plant/lane/experiment";
import type { Systematic } from "./definition";
import { pathsOf, perturbed, readingChangeOf, valueAtPath } from "./perturb";

/** In standard deviations. Small, and still clean, because the changed run takes the steps of the unchanged one. */
const STEP = 1e-3;

/** Refuses a path that holds no number or series in any experiment, as a misspelt one would count for nothing. */
export function checkSystematic(systematic: Systematic, experiments: readonly Experiment[]): void {
  for (const [name, error] of Object.entries(systematic)) {
    const isThere = (path: string): boolean =>
      experiments.some((experiment) => {
        const value = valueAtPath(experiment, path);
        return typeof value === "number" || (value instanceof Object && "values" in value);
      });
    const stray = [...pathsOf(error), ...Object.values(error.times ?? {})].find((path) => !isThere(path));
    if (stray) throw new InputError(`systematic.${name}`, `no experiment has a number or a series at "${stray}"`);
  }
}

/** What one standard deviation of each error adds to the readings that the fitted model predicts. */
export function effectsOf({ problem, point }: Optimum, systematic: Systematic): Map<string, Float64Array> {
  const { series, unknowns, predictor, spec } = problem;
  if (Object.keys(systematic).length === 0) return new Map();
  const values = problem.valuesAt(point.x);
  const base = predictor.predict(unknowns, values, ACCURACY.fair);
  const predicted = predictor.split(base.values);
  const effects = Object.entries(systematic).map(([name, error]) => {
    const moved = spec.experiments.map((experiment) => perturbed(experiment, error, STEP));
    const experiments = moved.map((experiment, index) => experiment ?? spec.experiments[index]);
    const rerun = (): typeof base =>
      problem.predictorOf(series, experiments).predict(unknowns, values, base.rtol, base);
    const changed = moved.some(Boolean) ? problem.attempt(rerun) : base;
    if (!changed) throw new SimulationError(`The effect of "${name}" cannot be worked out: ${problem.tally.reason}`);
    const effect = changed.values.map((value, i) => (value - base.values[i]) / STEP);
    predictor.split(effect).forEach((part, s) => {
      const { name: quantity, time, experiment } = series[s];
      readingChangeOf(error, quantity, { time, values: predicted[s] }, spec.experiments[experiment]).forEach(
        (add, i) => (part[i] += add),
      );
    });
    return [name, effect] as const;
  });
  return new Map(effects);
}
