// A band drawn from a fit is no better than the fit's intervals, so what undermines those must travel with it.
import type { Result } from "../../base/result";
import type { Study, Uncertainty } from "../study";
import type { EstimateResult } from "./result";

/** How each warning against a fit's intervals is worded. */
const AGAINST_INTERVALS = /too narrow|not hold|outside the intervals/;

/** `result`, with the warnings against the intervals of those fits that gave a value of `used`. */
export function withInheritedWarnings<Drawn extends Result>(
  result: Drawn,
  { results }: Study,
  used?: Uncertainty,
): Drawn {
  const doubts = results
    .filter((one): one is EstimateResult => one.kind === "estimate")
    .filter(({ estimates }) => used?.names.some((name, i) => estimates[name]?.value === used.values[i]))
    .flatMap(({ warnings }) => warnings.filter((warning) => AGAINST_INTERVALS.test(warning)))
    .map((warning) => `This rests on a fit that warned: ${warning}`);
  return { ...result, warnings: [...result.warnings, ...new Set(doubts)] };
}
