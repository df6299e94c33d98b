// A fit that weighs readings by their sigma can buy small errors in some with large ones in others.
import { figure, listed, withUnit } from "../../base/words";
import { nameInText } from "../../measures/plain-names";
import { type PossibleWarning, warning } from "../warning-codes";
import { errorsOf } from "./estimates";
import { type Evaluation, Problem } from "./problem";
import type { EstimateResult, QuantityError } from "./result";
import { descend, type Optimum } from "./search/local";

/** A smaller rise of an error is not worth a second fit. */
const RISE = 1.1;

const hasRisen = ({ rmseBefore, rmseAfter, misfit }: QuantityError): boolean =>
  rmseAfter > RISE * (rmseBefore ?? Infinity) && misfit?.relative !== 0;

/** The balanced fit, if this one made a quantity worse and that one does better by it. */
export function tradeOffOf(
  { problem: own, point }: Optimum,
  errors: QuantityError[],
  atStart: Evaluation | undefined,
): EstimateResult["tradeOff"] {
  if (own.spec.objective === "balanced" || !errors.some(hasRisen)) return undefined;
  const problem = new Problem({
    ...own.spec,
    objective: "balanced",
    prior: false,
    ar1: undefined,
    inflation: undefined,
  });
  const other = descend(problem, point.x, "fair")?.point;
  if (!other) return undefined;
  const found = errorsOf({ problem, point: other }, atStart);
  if (!errors.some((error, i) => hasRisen(error) && RISE * found[i].rmseAfter < error.rmseAfter)) return undefined;
  const values = problem.valuesAt(other.x);
  return { values: Object.fromEntries(problem.unknowns.map(({ key }, i) => [key, values[i]])), errors: found };
}

export function tradeOffWarning({ errors, tradeOff }: EstimateResult): PossibleWarning {
  if (!tradeOff) return false;
  const worse = errors.filter(hasRisen).map(({ name }) => nameInText(name));
  const instead = tradeOff.errors.map(
    ({ name, unit, rmseAfter }, i) =>
      `${withUnit(figure(rmseAfter), unit)} for ${nameInText(name)} (now ${figure(errors[i].rmseAfter)})`,
  );
  return warning(
    "trade-off",
    `The fit made ${listed(worse)} worse than it was. The objective "balanced", which counts each quantity alike, ` +
      `gives errors of ${listed(instead)}. Choose it under Minimise if those suit you better.`,
  );
}
