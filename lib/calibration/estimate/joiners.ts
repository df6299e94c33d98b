// Which parameters could join a fit for the sake of one quantity.
import { InputError, SimulationError } from "../../base/errors";
import { rootMeanSquare } from "../../numerics/statistics/agreement";
import { dot, gram, invertInformation } from "../../numerics/statistics/information";
import { noiseOf } from "../misfit";
import { ESTIMATE_LIMITS } from "./limits";
import { ACCURACY, type Evaluation, Problem, type ProblemSpec } from "./problem";
import { MOST_COLLINEARITY } from "./warnings";

/** A parameter moves a quantity if doubling it would change the model's values by this part of them. */
const LEAST_EFFECT = 0.01;
/** In standard deviations of the noise. A smaller effect of its own would leave a parameter's CV above 50 %. */
const LEAST_SIGNAL = 2;
/** So large an effect of its own counts whatever the scatter, which may be misfit and not noise. */
const CLEAR_EFFECT = 0.05;

export type Spec = Omit<ProblemSpec, "fit">;
export type Values = Record<string, number>;

interface Joiner {
  name: string;
  own: number;
  gain: number;
}

export function problemOf(spec: Spec, names: string[], values: Values): { problem: Problem; x: number[] } {
  const fit = Object.fromEntries(names.map((name) => [name, {}]));
  const problem = new Problem({ ...spec, fit, objective: "likelihood", prior: true });
  return { problem, x: problem.coordinatesOf(problem.unknowns.map(({ name, start }) => values[name] ?? start)) };
}

/** Scales each quantity to the size of its values, so that effects on unlike quantities compare. */
function relativeTo(
  { series, predictor }: Problem,
  { prediction }: Evaluation,
): (change: Float64Array) => Float64Array {
  const predicted = predictor.split(prediction.values);
  const sizes = series.map(({ name }) => {
    const all = series.flatMap((other, s) => (other.name === name ? [...predicted[s]] : []));
    return rootMeanSquare(all) * Math.sqrt(all.length) || 1;
  });
  return (change) => {
    predictor.split(change).forEach((part, s) => part.forEach((value, i) => (part[i] = value / sizes[s])));
    return change;
  };
}

/**
 * The parameters that could join those in `values`, each with its effect on `quantity` that they cannot mimic (Yao et
 * al. 2003), less so where it would disturb the earlier quantities, and the part of the misfit that it could take away.
 */
export function joinersOf(
  spec: Spec,
  candidates: string[],
  values: Values,
  quantity: string,
): { joiners: Joiner[]; isAffected: boolean } {
  const { problem, x } = problemOf(spec, candidates, values);
  if (problem.count * x.length > ESTIMATE_LIMITS.derivatives) {
    throw new InputError(
      "fit",
      "there are too many readings to try every parameter. Choose what to fit, or thin the data.",
    );
  }
  const point = problem.evaluate(x, ACCURACY.fair);
  if (!point) throw new SimulationError(`The model cannot run at its present values: ${problem.tally.reason}`);
  const relative = relativeTo(problem, point);
  const isOwn = problem.series.flatMap(({ name, values: readings }) => readings.map(() => name === quantity));
  const onQuantity = (column: Float64Array): number =>
    Math.sqrt(
      dot(
        column,
        column.map((entry, i) => (isOwn[i] ? entry : 0)),
      ),
    );
  const all = problem.valuesAt(x).map((value, i) => {
    const effect = relative(problem.sensitivity(point, i).map((slope) => slope * value));
    return { name: problem.unknowns[i].name, effect, rest: effect };
  });
  const chosen = all.filter(({ name }) => Object.hasOwn(values, name));
  for (const one of chosen) {
    const { rest } = one;
    for (const other of all) {
      const overlap = dot(other.rest, rest) / (dot(rest, rest) || 1);
      other.rest = other.rest.map((entry, i) => entry - overlap * rest[i]);
    }
  }
  const residuals = relative(point.prediction.values.map((value, i) => value - problem.observed[i]));
  const ownResiduals = problem.predictor.split(residuals).filter((_, s) => problem.series[s].name === quantity);
  const noise = noiseOf(ownResiduals.map((part) => ({ simulated: [...part], observed: Array.from(part, () => 0) })));
  const effective = all.filter(
    (one) =>
      !chosen.includes(one) &&
      onQuantity(one.effect) > LEAST_EFFECT &&
      onQuantity(one.rest) > Math.min(LEAST_SIGNAL * noise, CLEAR_EFFECT),
  );
  const joiners = effective
    .filter(
      (one) => invertInformation(gram([...chosen, one].map(({ effect }) => effect))).collinearity <= MOST_COLLINEARITY,
    )
    .map(({ name, rest }) => ({
      name,
      own: onQuantity(rest) ** 2 / Math.sqrt(dot(rest, rest)),
      gain: dot(rest, residuals) ** 2 / (dot(rest, rest) + LEAST_EFFECT * dot(residuals, residuals)),
    }));
  return { joiners, isAffected: all.some(({ effect }) => onQuantity(effect) > LEAST_EFFECT) };
}
