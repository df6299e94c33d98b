import type { Result } from "../../base/result";
import type { EstimateResult } from "../../calibration/estimate/result";

const TITLES = new Map([
  ["estimate", "Fit"],
  ["diagnosis", "Diagnostics"],
  ["monte-carlo", "Prediction and its uncertainty"],
  ["simulations", "Simulation"],
  ["identify", "Identifiability"],
]);

export const isFit = (result: Result): result is EstimateResult => result.kind === "estimate";

/** Results of one kind are numbered. */
export function titleOf(result: Result, all: readonly Result[]): string {
  const { kind } = result;
  const alike = all.filter((other) => other.kind === kind);
  const title = TITLES.get(kind) ?? kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll("-", " ");
  return alike.length > 1 ? `${title} ${alike.indexOf(result) + 1}` : title;
}
