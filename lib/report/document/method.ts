import { counted, figure, listed } from "../../base/words";
import type { EstimateResult } from "../../calibration/estimate/result";
import type { TextView } from "../view";

type Settings = EstimateResult["settings"];

const OBJECTIVES: Record<Settings["objective"], string> = {
  "least-squares": "the sum of squared residuals, each divided by its sigma where one is given",
  likelihood:
    "the squared residuals weighted by each quantity's noise: its sigma, or else the noise that the fit finds",
  normalised: "the normalised error per experiment",
  rmnse: "the root mean normalised squared error (RMNSE)",
  balanced: "each quantity's squared residuals over its squared readings",
};

const SEARCHES: Partial<Record<string, string>> = {
  "levenberg-marquardt": "bounded Levenberg-Marquardt",
  genetic: "a genetic algorithm",
  pattern: "pattern search",
  zhu: "Zhu's loop of screening, correlation and fitting",
};

const ERRORS: Record<Settings["autocorrelation"], string> = {
  none: "Errors are taken to be independent.",
  ar1: "Errors that follow each other are allowed for by a first-order autoregressive model.",
  thin: "The readings are thinned, so that their errors are nearly independent.",
  inflate: "Each quantity's sigma is widened for the size of its residuals and for their autocorrelation.",
};

export function methodOf({ settings, search, estimates, points, aic, bic }: EstimateResult): TextView {
  const ranges = Object.entries(estimates).map(
    ([name, { min, max }]) => `${name} from ${figure(min)} to ${figure(max)}`,
  );
  const paragraphs = [
    `The fit to ${counted(points, "reading")} minimises ${OBJECTIVES[settings.objective]}${settings.prior ? ", with a log-normal prior around each start value" : ""}. ` +
      `The search is ${SEARCHES[settings.method] ?? settings.method}, with seed ${settings.seed}: ` +
      `${search.agreeing} of ${counted(search.starts, "start")} reached the best minimum, in ` +
      `${counted(search.runs, "run")} of the model, of which ${search.failedRuns} failed. Bounds: ${listed(ranges)}.`,
    "Standard errors come from the sensitivities at the estimates, and include what earlier fits of this study leave uncertain. " +
      `${ERRORS[settings.autocorrelation]} AIC is ${aic.toFixed(1)}, and BIC ${bic.toFixed(1)}.`,
  ];
  return { type: "text", id: "method", title: "Method", paragraphs };
}
