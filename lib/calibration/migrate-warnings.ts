// Release 0.1.0 stored warnings as text alone. Its wording is frozen, so here, and nowhere else, text gives the code.
import type { Result } from "../base/result";
import { warningsOf } from "./warning-codes";

/** By the kind of result. The first match counts. Only warnings that later steps act on are listed. */
const WORDINGS = new Map<string, [RegExp, code: string][]>([
  [
    "estimate",
    [
      [/^With the values fitted now, earlier stages would have found otherwise/, "outdated-stage"],
      [/The correction did not remove it, which suggests that the model lacks something\.$/, "still-autocorrelated"],
      [/ are autocorrelated, so the intervals are too narrow\./, "autocorrelated"],
      [/ is too short to thin until its errors are independent/, "too-short-to-thin"],
      [/^The residuals are .* times the given sigma/, "beyond-sigma"],
      [/^At a bound: /, "at-bound"],
      [/^The data fit about as well with /, "rival-minimum"],
      [/^Not identifiable: /, "not-identifiable"],
    ],
  ],
  ["cycle", [[/^The sludge and the influent's COD are the reactor node's/, "assumed-sludge"]]],
  ["data", [[/^Starting values are assumed: /, "assumed-start"]]],
]);

/** The result with a code for each of its warnings. Codes that it already has stay. */
export function withWarningCodes(result: Result): Result {
  if (result.codedWarnings || result.warnings.length === 0) return result;
  const wordings = WORDINGS.get(result.kind) ?? [];
  const codedWarnings = warningsOf(result).map(({ code, text }) => ({
    code: wordings.find(([wording]) => wording.test(text))?.[1] ?? code,
    text,
  }));
  return { ...result, codedWarnings };
}
