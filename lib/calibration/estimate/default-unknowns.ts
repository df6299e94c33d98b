import { InputError, SimulationError } from "../../base/errors";
import { resolveModel } from "../../kinetics/library";
import { dot, gram, invertInformation } from "../../numerics/statistics/information";
import { uncertainParameters } from "../spread/classes";
import { MOST_COLLINEARITY } from "./warnings";
import { ESTIMATE_LIMITS } from "./limits";
import { ACCURACY, Problem, type ProblemSpec } from "./problem";

const MOST_CHOSEN = 4;
const READINGS_EACH = 3;
/** A parameter is worth fitting if its own effect fixes it to 25 %, or is this share of the strongest effect. */
const WORTH = { effect: 4, share: 0.1 } as const;

/** Yields and compositions (class 1) stay fixed, as in Domingo-Félez et al. (2017). */
export function candidatesOf({ model: reference, parameters }: Omit<ProblemSpec, "fit">): string[] {
  const model = resolveModel(reference);
  return uncertainParameters(model, parameters).filter((name) => {
    const { uncertaintyClass, min = -Infinity, max = Infinity } = model.parameters.get(name) ?? {};
    return uncertaintyClass !== 1 && min < max;
  });
}

/**
 * What to fit when the user has not said. Takes the parameter with the largest relative effect on the data, then the
 * one with the largest effect that the first cannot mimic, and so on (Yao et al. 2003).
 */
export function defaultUnknowns(spec: Omit<ProblemSpec, "fit">): string[] {
  const fit = Object.fromEntries(candidatesOf(spec).map((name) => [name, {}]));
  const problem = new Problem({ ...spec, fit, objective: "likelihood" });
  if (problem.count * problem.unknowns.length > ESTIMATE_LIMITS.derivatives) {
    throw new InputError(
      "fit",
      "there are too many readings to try every parameter. Choose what to fit, or thin the data.",
    );
  }
  const point = problem.evaluate(problem.coordinatesOf(problem.start), ACCURACY.fair);
  if (!point) throw new SimulationError(`The model cannot run at its present values: ${problem.tally.reason}`);

  let left = problem.jacobian(point).map((column, i) => {
    const effect = column.map((entry) => entry * problem.start[i]);
    return { name: problem.unknowns[i].name, effect, own: effect.slice() };
  });
  const chosen: typeof left = [];
  const sizeOf = (column: Float64Array): number => Math.sqrt(dot(column, column));
  const most = Math.max(Math.min(MOST_CHOSEN, Math.floor(problem.count / READINGS_EACH)), 1);
  while (left.length > 0 && chosen.length < most) {
    const [next, ...rest] = left.sort((a, b) => sizeOf(b.own) - sizeOf(a.own));
    const size = sizeOf(next.own);
    if (!(size > Math.min(WORTH.effect, WORTH.share * sizeOf((chosen[0] ?? next).own)))) break;
    left = rest;
    if (invertInformation(gram([...chosen, next].map(({ effect }) => effect))).collinearity > MOST_COLLINEARITY)
      continue;
    chosen.push(next);
    for (const other of left) {
      const overlap = dot(other.own, next.own) / size ** 2;
      other.own = other.own.map((entry, i) => entry - overlap * next.own[i]);
    }
  }
  if (chosen.length > 0) return chosen.map(({ name }) => name);
  throw new InputError(
    "fit",
    "no parameter of the model affects these observations. Give the experiment its biomass, or choose what to fit.",
  );
}
