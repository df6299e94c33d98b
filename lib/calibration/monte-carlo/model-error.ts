// Parameters' spread says nothing of a model that misses its data. Here that error reaches the N2O totals.
import { listed } from "../../base/words";
import { nameInText } from "../../measures/plain-names";
import { standardNormal } from "../../numerics/distributions";
import { isN2O, type Misfit } from "../misfit";
import { type PossibleWarning, warning } from "../warning-codes";
import type { Bands, MonteCarloResult } from "./result";

/** A smaller misfit is the solver's or a rounding's. */
const LEAST_MISFIT = 0.001;

/** What an emission factor is made of. */
const isBasis = (quantity: string): boolean => isN2O(quantity) || quantity === "S_NH";

export const isN2OTotal = (output: string): boolean => /^(EF_N2O|(emitted|produced)_S_N2O)$/.test(output);

/** The worse of two findings on each quantity. */
export function worseOf(a: Record<string, Misfit>, b: Record<string, Misfit>): Record<string, Misfit> {
  const both = Object.entries(b).map(([name, { relative, poor }]) => {
    const other = Object.hasOwn(a, name) ? a[name] : { relative: 0, poor: false };
    return [name, { relative: Math.max(relative, other.relative), poor: poor || other.poor }] as const;
  });
  return { ...a, ...Object.fromEntries(both) };
}

/** In quadrature on a log scale, so that a total stays above zero. */
function widened(edge: number, median: number, spread: number, side: -1 | 1): number {
  if (!(edge > 0 && median > 0)) return edge;
  return median * Math.exp(side * Math.hypot(Math.log(edge / median), standardNormal.quantile(0.975) * spread));
}

function withSpread<Own extends Bands>(bands: Own, spread: number): Own {
  const [series, totals] = [{ ...bands.series }, { ...bands.totals }];
  for (const name of Object.keys(totals).filter(isN2OTotal)) {
    const { median, ...band } = series[name];
    const lower = band.lower.map((edge, i) => widened(edge, median[i], spread, -1));
    const upper = band.upper.map((edge, i) => widened(edge, median[i], spread, 1));
    const total = totals[name];
    series[name] = { ...series[name], lower, upper };
    totals[name] = {
      ...total,
      lower: lower[lower.length - 1],
      upper: upper[upper.length - 1],
      standardDeviation: Math.hypot(total.standardDeviation, spread * total.mean),
      cv: total.cv === null ? null : Math.hypot(total.cv, spread),
    };
  }
  return { ...bands, series, totals };
}

/**
 * Widens the N2O totals by the misfit of N2O, of ammonium, and of any other quantity that is missed. If N2O or ammonium
 * is itself missed, no width makes the totals worth quoting, and they are withheld too.
 */
export function withModelError(
  result: MonteCarloResult,
  misfits: Record<string, Misfit>,
): { result: MonteCarloResult; warnings: PossibleWarning[] } {
  const outputs = Object.keys(result.totals).filter(isN2OTotal);
  const found = Object.entries(misfits);
  if (outputs.length === 0 || found.length === 0) return { result, warnings: [] };
  const misfit = Math.hypot(...found.flatMap(([name, { relative, poor }]) => (isBasis(name) || poor ? relative : [])));
  const missed = found.flatMap(([name, { poor }]) => (poor && isBasis(name) ? nameInText(name) : []));
  const spread = Math.log1p(misfit);
  const wider = misfit > LEAST_MISFIT && {
    ...withSpread(result, spread),
    further: result.further.map((one) => withSpread(one, spread)),
    misfit,
  };
  const isExact = !found.some(([name]) => isN2O(name)) && result.varied.classes.length === 0;
  return {
    result: { ...(wider || result), ...(missed.length > 0 && { withheld: outputs }) },
    warnings: [
      missed.length > 0 &&
        warning("withheld", `The N2O emission factor is withheld, because the fitted model misses ${listed(missed)}.`),
      isExact &&
        warning(
          "n2o-not-fitted",
          "No N2O was measured, so the N2O figures rest on published values, and their bands leave that out. " +
            "Measure N2O, or vary the unfitted parameters too.",
        ),
    ],
  };
}
