import { exceedsSigma, isConstant, residualsOf, rootMeanSquare } from "../../numerics/statistics/agreement";
import { correlatedSeries, FEWEST_FOR_AUTOCORRELATION } from "../../numerics/statistics/autocorrelation";
import { standardDeviation } from "../../numerics/summary";
import { fewEnoughToDraw } from "../estimate/curves";
import { isNegligible } from "../estimate/estimates";
import { isFarOff, LARGE_ERROR } from "../misfit";
import type { DiagnosisResult, Fault, Janus, SeriesDiagnosis } from "./result";
import { residualStatistics, type ResidualStatistics } from "./statistics";
import { verdictOn } from "./verdict";

/** Each kind of test raises a false alarm this often, over all series together. */
const FALSE_ALARMS = 0.025;
/** Of RMSE over the observations' standard deviation. Above it, it is a miss even where the readings are too few or too flat for a test to show one. */
const GROSS_ERROR = 2;
/** For constant observations, this share of their size stands in for their standard deviation. */
const FLAT_SPREAD = 0.1;

/** Readings beside the model's values for them. */
export interface Pairs extends Pick<SeriesDiagnosis, "label" | "name" | "unit" | "role"> {
  observed: number[];
  simulated: number[];
  sigma?: number[];
  time: number[];
  timeUnit?: string;
  /** False for readings gathered from several experiments, where neighbours have nothing in common. */
  isSequence: boolean;
}

function scaledResiduals({ observed, simulated, sigma }: Pairs): number[] {
  return residualsOf(observed, simulated).map((residual, i) => residual / (sigma?.[i] ?? 1));
}

function faultsOf(pairs: Pairs, statistics: ResidualStatistics, isCorrelated: boolean, level: number): Fault[] {
  const { observed, simulated, sigma } = pairs;
  const { points, rmse, bias, fTest, lilliefors } = statistics;
  const hasError = !isNegligible(rmse, observed);
  const spread = isConstant(observed) ? FLAT_SPREAD * Math.abs(observed[0]) : standardDeviation(observed, 0);
  const isLarge = hasError && rmse > LARGE_ERROR * spread;
  const isGross = points > 2 && rmse > GROSS_ERROR * spread;
  const biased = hasError && (fTest.p ?? 1) < level;
  const autocorrelated = hasError && isCorrelated;
  const beyondSigma = sigma !== undefined && exceedsSigma(points * rootMeanSquare(scaledResiduals(pairs)) ** 2, points);
  const isSystematic = biased || autocorrelated || beyondSigma || isGross;
  const found: Record<Fault, boolean> = {
    // Errors within a stated sigma are no miss, however flat the series.
    misses: (isLarge || (biased && isFarOff(bias))) && (sigma ? beyondSigma : isSystematic),
    biased,
    autocorrelated,
    "beyond-sigma": beyondSigma,
    "not-normal": hasError && (lilliefors.p ?? 1) < level,
    weak: isLarge && !isSystematic && !sigma,
    constant: points > 2 && (isConstant(observed) || isConstant(simulated)),
    "too-few": points < FEWEST_FOR_AUTOCORRELATION,
  };
  return (Object.keys(found) as Fault[]).filter((fault) => found[fault]);
}

function janusOf(all: Pairs[]): Janus[] {
  const validated = new Map(all.filter(({ role }) => role === "validation").map(({ name, unit }) => [name, unit]));
  return [...validated].flatMap(([name, unit]) => {
    const [calibration, validation] = ["calibration", "validation"].map((role) =>
      rootMeanSquare(
        all.flatMap((one) => (one.name === name && one.role === role ? residualsOf(one.observed, one.simulated) : [])),
      ),
    );
    if (Number.isNaN(calibration)) return [];
    return [{ name, unit, calibration, validation, coefficient: calibration > 0 ? validation / calibration : null }];
  });
}

/** Tests each series, and judges them together. `corrected` says that the fit has allowed for autocorrelation. */
export function assess(all: Pairs[], corrected = false): DiagnosisResult {
  const correlated = correlatedSeries(all.map((pairs) => (pairs.isSequence ? scaledResiduals(pairs) : [])));
  const series = all.map((pairs, s): SeriesDiagnosis => {
    const { label, name, unit, role, observed, simulated, sigma, time, timeUnit, isSequence } = pairs;
    const statistics = residualStatistics(observed, simulated, sigma);
    return {
      label,
      name,
      unit,
      role,
      ...statistics,
      acf: isSequence ? statistics.acf : [1],
      faults: faultsOf(pairs, statistics, correlated.includes(s), FALSE_ALARMS / all.length),
      plot: {
        time: fewEnoughToDraw(time),
        ...(timeUnit && { timeUnit }),
        observed: fewEnoughToDraw(observed),
        simulated: fewEnoughToDraw(simulated),
      },
    };
  });
  const janus = janusOf(all);
  return { kind: "diagnosis", ...verdictOn(series, janus, corrected), series, janus };
}
