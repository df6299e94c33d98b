import { GUIDED } from "../../lib/calibration/estimate/guided";
import type { Estimate } from "../../lib/calibration/estimate/result";
import { fitStage } from "../../lib/calibration/estimate/stage";
import { type ErrorSizes, USUAL_SIZES } from "../../lib/calibration/systematic/sizes";
import { mean, median } from "../../lib/numerics/summary";
import { LIVE_MODEL } from "../../lib/reactor/tank";
import { generatedPlant, UNKNOWNS } from "./generated-plant";

/** With the sludge this well known, it is the sensors' errors that the intervals have to hold. */
const KNOWN_SLUDGE = { ...USUAL_SIZES, sludgeError: 5, kLaError: 5 };

/** The errors that the plants have, and those that the fit is told of. */
export const COVERAGE_CASES: Record<string, { actual: ErrorSizes; stated?: ErrorSizes }> = {
  default: { actual: USUAL_SIZES, stated: USUAL_SIZES },
  "known-sludge": { actual: KNOWN_SLUDGE, stated: KNOWN_SLUDGE },
  "worse-sensors": { actual: { ...KNOWN_SLUDGE, gainError: 6, offsetError: 2, lagError: 4 }, stated: KNOWN_SLUDGE },
  "not-carried": { actual: USUAL_SIZES },
};

/** Per unknown: the share of the plants whose 95 % interval holds the truth, and the median of upper over lower end. */
export async function coverageOf(
  name: string,
  seeds: number[],
): Promise<{ name: string; covered: number; width: number }[]> {
  const { actual, stated } = COVERAGE_CASES[name];
  const fit = Object.fromEntries(UNKNOWNS.map((unknown) => [unknown, {}]));
  const found: { truth: Record<string, number>; estimates: Record<string, Estimate> }[] = [];
  for (const seed of seeds) {
    const { truth, experiments } = generatedPlant(seed, actual);
    const calibration = { model: LIVE_MODEL, parameters: {}, experiments };
    const { result } = await fitStage({ calibration, settings: { ...GUIDED, fit, starts: 1 }, errorSizes: stated });
    found.push({ truth, estimates: result.estimates });
  }
  return UNKNOWNS.map((key) => ({
    name: key,
    covered: mean(
      found.map(({ truth, estimates }) =>
        Number(estimates[key].lower <= truth[key] && truth[key] <= estimates[key].upper),
      ),
    ),
    width: median(found.map(({ estimates }) => estimates[key].upper / estimates[key].lower)),
  }));
}
