// A band drawn from a fit is no better than the fit's intervals, so what undermines those must travel with it.
import type { Result } from "../../base/result";
import type { Study, Uncertainty } from "../study";
import { prefixed, warningsOf, withWarnings } from "../warning-codes";
import type { EstimateResult } from "./result";

const AGAINST_INTERVALS = new Set([
  "at-bound",
  "autocorrelated",
  "beyond-sigma",
  "misses",
  "outdated-stage",
  "rival-minimum",
  "still-autocorrelated",
  "too-short-to-thin",
]);
/** What a fit's data took for granted, and a prediction from it does too. */
const ASSUMPTIONS = new Set(["assumed-sludge", "assumed-load", "assumed-kla"]);

export const INHERITED = "This rests on a fit that warned: ";

/** `result`, with the warnings against the intervals of those fits that gave a value of `used`. */
export function withInheritedWarnings<Drawn extends Result>(
  result: Drawn,
  { results }: Study,
  used?: Uncertainty,
): Drawn {
  const fits = results
    .filter((one): one is EstimateResult => one.kind === "estimate")
    .filter(({ estimates }) => used?.names.some((name, i) => estimates[name]?.value === used.values[i]));
  if (fits.length === 0) return result;
  const againstIntervals = fits.flatMap(warningsOf).filter(({ code }) => AGAINST_INTERVALS.has(code));
  const assumptions = [...results.filter(({ kind }) => kind === "cycle"), ...fits]
    .flatMap(warningsOf)
    .filter(({ code }) => ASSUMPTIONS.has(code));
  return withWarnings(result, [...prefixed(INHERITED, againstIntervals), ...assumptions]);
}
