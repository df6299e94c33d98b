// Every reason to distrust a fit, in words.
import { figure, listed } from "../../base/words";
import { nameInText } from "../../measures/plain-names";
import { exceedsSigma, rootMeanSquare } from "../../numerics/statistics/agreement";
import { correlatedSeries } from "../../numerics/statistics/autocorrelation";
import { sum } from "../../numerics/summary";
import { biasInWords, isFarOff } from "../misfit";
import { hasWarning, type PossibleWarning, warning, withCode } from "../warning-codes";
import { isNegligible, plainResiduals } from "./estimates";
import { ACCURACY, meanSquareOf } from "./problem";
import type { Estimate, EstimateResult } from "./result";
import type { Optimum } from "./search/local";
import { seriesListed } from "./series-words";
import { tradeOffWarning } from "./trade-off";

/** Brun et al. (2002). */
export const MOST_COLLINEARITY = 15;
/** Vehtari et al. (2021) ask 1.01 and 400; these are where an interval starts to mislead. */
const MIXED = { rHat: 1.05, effectiveSize: 200 } as const;
/** Noise levels that differ by more than this factor should not share one variance. */
const UNLIKE_NOISE = 3;
/** A rise in cost of this many mean squared residuals is significant at about 95 %. */
const RULED_OUT = 4;

function onEstimates({ estimates, collinearity }: EstimateResult): PossibleWarning[] {
  const about = (
    code: string,
    applies: (estimate: Estimate) => boolean | undefined,
    words: (names: string) => string,
  ): PossibleWarning => {
    const names = Object.keys(estimates).filter((name) => applies(estimates[name]));
    return names.length > 0 && warning(code, words(listed(names)));
  };
  return [
    about(
      "not-identifiable",
      ({ standardError }) => standardError === null,
      (names) =>
        `Not identifiable: ${names}. The information matrix is singular: each has no effect on the observations, or an ` +
        "effect that another can cancel. Fit fewer, or add an experiment.",
    ),
    about(
      "not-identifiable",
      ({ standardError, identifiable }) => standardError !== null && !identifiable,
      (names) =>
        `Not identifiable: ${names}. The 95 % interval is too wide for the value to mean much. Fit fewer, or add data.`,
    ),
    about(
      "at-bound",
      ({ atBound }) => atBound,
      (names) =>
        `At a bound: ${names}. The best value may lie beyond it, and the interval does not hold. Check the bounds and the model.`,
    ),
    collinearity !== null &&
      collinearity > MOST_COLLINEARITY &&
      warning(
        "collinear",
        `The collinearity index is ${figure(collinearity)}, above ${MOST_COLLINEARITY}: some unknowns can largely make up for ` +
          "each other, so use their values only together.",
      ),
    about(
      "open-profile",
      ({ profile }) => profile && (profile.lower === null || profile.upper === null),
      (names) => `The profile of ${names} stays low as far as a bound: the data set no limit on that side.`,
    ),
    about(
      "better-fit-in-profile",
      ({ profile }) => profile?.rise.some((rise) => rise < -0.05),
      (names) => `The profile of ${names} found a better fit than this one. Fit again with more starts.`,
    ),
    about(
      "chains-not-mixed",
      ({ posterior }) =>
        posterior && ((posterior.rHat ?? Infinity) > MIXED.rHat || posterior.effectiveSize < MIXED.effectiveSize),
      (names) =>
        `The Bayesian chains have not mixed for ${names}, so do not rely on their intervals. Take more draws, or fit fewer.`,
    ),
  ];
}

function onSearch({ search, estimates }: EstimateResult): PossibleWarning[] {
  const isSharp = Object.values(estimates).every(({ identifiable }) => identifiable);
  return [
    !search.converged &&
      warning("not-converged", "The search stopped before it had converged, so the values may not be the best."),
    search.starts > 3 &&
      search.agreeing === 1 &&
      isSharp &&
      warning(
        "lone-minimum",
        `Only one of ${search.starts} starts led to this minimum, so a better one may exist. Try more starts or narrower bounds.`,
      ),
  ];
}

/** A second minimum that the data cannot rule out, and that the intervals know nothing of. */
function onRivals({ estimates }: EstimateResult, { problem, point, rivals = [] }: Optimum): PossibleWarning[] {
  return rivals.map((x) => {
    const values = problem.valuesAt(x);
    const outside = Object.entries(estimates).flatMap(([name, { value, lower, upper, identifiable }], i) =>
      identifiable && Math.abs(values[i] - value) > upper - lower ? `${name} = ${figure(values[i])}` : [],
    );
    return (
      outside.length > 0 &&
      problem.costAt(x, ACCURACY.fair) - point.cost < RULED_OUT * meanSquareOf(point) &&
      warning(
        "rival-minimum",
        `The data fit about as well with ${listed(outside)}, far outside the intervals. Narrow the bounds to the ` +
          "plausible values, or add an experiment.",
      )
    );
  });
}

function onSigma({ problem, point }: Optimum): PossibleWarning {
  const { objective, series, unknowns, count } = problem;
  const degrees = sum(objective.known.map((s) => series[s].values.length)) * (1 - unknowns.length / count);
  const square = sum(objective.known.map((s) => point.squares[s]));
  const ratio = Math.sqrt(square / degrees);
  return (
    !problem.spec.inflation &&
    exceedsSigma(square, degrees) &&
    warning(
      "beyond-sigma",
      `The residuals are ${figure(ratio, 2)} times the given sigma: the model misses the data, or sigma is too small. ` +
        "The intervals trust sigma, so they are too narrow by at least that factor.",
    )
  );
}

function onPooledNoise({ problem, point }: Optimum): PossibleWarning[] {
  const { series, objective } = problem;
  return objective.groups.map(({ members }) => {
    const names = [...new Set(members.map((s) => series[s].name))];
    const levels = names.map((name) => {
      const own = members.filter((s) => series[s].name === name);
      return Math.sqrt(sum(own.map((s) => point.squares[s])) / sum(own.map((s) => series[s].values.length)));
    });
    return (
      Math.max(...levels) > UNLIKE_NOISE * Math.min(...levels) &&
      warning(
        "unlike-noise",
        `${listed(names)} have no sigma and errors of unlike size, so the largest rules the fit and the standard errors ` +
          'mislead. Give each a sigma, or choose the objective "likelihood".',
      )
    );
  });
}

function onSeries({ settings }: EstimateResult, { problem, point }: Optimum): PossibleWarning[] {
  const { series, predictor, count, unknowns } = problem;
  const errors = plainResiduals(problem, point);
  const correlated = correlatedSeries(predictor.split(point.residuals)).flatMap((s) =>
    isNegligible(rootMeanSquare(errors[s]), series[s].values) ? [] : series[s],
  );
  const constant = series.filter(({ values }) => values.length > 2 && values.every((value) => value === values[0]));
  const [code, remedy] =
    settings.autocorrelation === "none"
      ? ["autocorrelated", 'Correct this with the autocorrelation setting ("ar1" or "thin").']
      : ["still-autocorrelated", "The correction did not remove it, which suggests that the model lacks something."];
  return [
    correlated.length > 0 &&
      settings.autocorrelation !== "inflate" &&
      warning(
        code,
        `The residuals of ${seriesListed(correlated)} are autocorrelated, so the intervals are too narrow. ${remedy}`,
      ),
    constant.length > 0 &&
      warning(
        "constant-series",
        `${seriesListed(constant)}: the series is constant. Check that the sensor was not stuck.`,
      ),
    count === unknowns.length &&
      warning("no-spare-readings", "There are no more readings than unknowns, so nothing tests the model."),
  ];
}

function onMisfit({ errors }: EstimateResult): PossibleWarning {
  const missed = errors.flatMap(({ name, misfit, bias = null }) =>
    misfit?.poor ? nameInText(name) + (bias !== null && isFarOff(bias) ? ` (${biasInWords(bias)})` : "") : [],
  );
  return (
    missed.length > 0 &&
    warning(
      "misses",
      `Even fitted, the model misses ${listed(missed)}. Do not rely on the estimates or their intervals.`,
    )
  );
}

export function warningsOn(result: EstimateResult, optimum: Optimum): PossibleWarning[] {
  return [
    onMisfit(result),
    tradeOffWarning(result),
    ...onEstimates(result),
    ...onSearch(result),
    ...onRivals(result, optimum),
    onSigma(optimum),
    ...onPooledNoise(optimum),
    ...onSeries(result, optimum),
    ...optimum.point.prediction.runs.flatMap(({ warnings }) => withCode("simulation", warnings)),
  ];
}

/** Whether the fit corrected its intervals for autocorrelation, and none was left over. */
export function allowsForAutocorrelation(fit: EstimateResult): boolean {
  return fit.settings.autocorrelation !== "none" && !hasWarning(fit, "still-autocorrelated");
}
