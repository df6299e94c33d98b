// The findings of the residual tests, in words.
import { warningFields } from "../../base/warning";
import { figure, listed, withUnit } from "../../base/words";
import { nameInText, plainName } from "../../measures/plain-names";
import { seriesListed } from "../estimate/series-words";
import { biasInWords } from "../misfit";
import { warning } from "../warning-codes";
import type { DiagnosisResult, Fault, Janus, SeriesDiagnosis, Verdict } from "./result";

/** Validation errors above this many times the calibration's mean that the fit does not carry over. */
const MOST_JANUS = 2;
const MOST_DESCRIBED = 8;

const HEADLINES: Record<Verdict, string> = {
  good: "Good fit: the model follows the data, and what is left looks like noise.",
  fair: "Fair fit: no test shows a large miss, but read the warnings before you rely on it.",
  poor: "Poor fit: the model misses the data. Do not rely on its predictions.",
};

const WARNINGS: Record<Fault, (labels: string) => string> = {
  misses: (labels) =>
    `The model misses ${labels}: its error is systematic, and large beside the variation in the data. Check the ` +
    "experiment's conditions and units, fit other parameters, or try another model.",
  biased: (labels) => `The model is off in level or slope for ${labels} (the F-test fails).`,
  autocorrelated: (labels) =>
    `The residuals of ${labels} are autocorrelated, so intervals that take them as independent are too narrow. ` +
    'Correct this with the autocorrelation setting of estimate ("ar1" or "thin"). If that is on, the model lacks something.',
  "beyond-sigma": (labels) => `The residuals of ${labels} are larger than the given sigma allows.`,
  "not-normal": (labels) =>
    `The residuals of ${labels} are not normally distributed (Lilliefors). Look for outliers, or use bootstrap intervals.`,
  weak: (labels) =>
    `The model explains under half of the variation in ${labels}. The rest may be noise; a sigma would tell.`,
  constant: (labels) =>
    `The observed or the simulated series is constant for ${labels}, so R² and the F-test are undefined. Check that ` +
    "the sensor was not stuck, and that the model has biomass.",
  "too-few": (labels) => `There are too few points in ${labels} for the tests to show much.`,
};

function seriesInWords({ name, label, unit, rmse, bias, nse }: SeriesDiagnosis): string {
  const level = bias === null ? "" : `on average the model is ${biasInWords(bias)}; `;
  const explained = nse === null ? "" : `Nash-Sutcliffe efficiency ${figure(nse, nse > 0.99 ? 4 : 2)}, `;
  return `${label.replace(name, plainName)}: ${level}${explained}RMSE ${withUnit(figure(rmse), unit)}.`;
}

/** For many series: the range of the bias in each quantity. */
function quantitiesInWords(series: SeriesDiagnosis[]): string[] {
  return [...new Set(series.map(({ name }) => name))].map((quantity) => {
    const own = series.filter(({ name }) => name === quantity);
    const biases = own.flatMap(({ bias }) => bias ?? []);
    if (own.length === 1) return seriesInWords(own[0]);
    const ends = biases.length > 0 ? [Math.min(...biases), Math.max(...biases)].map(biasInWords) : [];
    const level = ends.length > 0 ? `: the model's mean is from ${ends.join(" to ")}` : "";
    return `${plainName(quantity)}, in ${own.length} series${level}.`;
  });
}

function janusInWords({ name, unit, validation, coefficient }: Janus): string {
  const ratio =
    coefficient === null ? "" : `, ${figure(coefficient, 2)} times that of the calibration (Janus coefficient)`;
  return `On the validation data the RMSE of ${nameInText(name)} is ${withUnit(figure(validation), unit)}${ratio}.`;
}

/**
 * Validation residuals hold the error of the estimates too, so even a right model leaves a pattern in them.
 * They are judged by their size: by Janus, where there is one.
 */
function counts(fault: Fault, { role, name }: SeriesDiagnosis, janus: Janus[]): boolean {
  if (role === "calibration" || ["misses", "weak", "constant"].includes(fault)) return true;
  return (
    ["biased", "beyond-sigma"].includes(fault) && !janus.some((one) => one.name === name && one.coefficient !== null)
  );
}

export function verdictOn(
  series: SeriesDiagnosis[],
  janus: Janus[],
  corrected: boolean,
): Pick<DiagnosisResult, "verdict" | "summary" | "warnings" | "codedWarnings"> {
  const having = (fault: Fault): SeriesDiagnosis[] =>
    series.filter((one) => one.faults.includes(fault) && counts(fault, one, janus));
  const allowedFor = corrected ? having("autocorrelated") : [];
  const warnings = (Object.keys(WARNINGS) as Fault[])
    .filter((fault) => having(fault).length > 0 && !(fault === "autocorrelated" && corrected))
    .map((fault) => warning(fault, WARNINGS[fault](seriesListed(having(fault)))));
  const overfitted = janus.filter(({ coefficient }) => (coefficient ?? 0) > MOST_JANUS).map(({ name }) => name);
  if (overfitted.length > 0) {
    warnings.push(
      warning(
        "does-not-carry-over",
        `The error of ${listed(overfitted.map(nameInText))} is more than ${MOST_JANUS} times as large on the validation data, so the fit ` +
          "does not carry over to those conditions.",
      ),
    );
  }
  const verdict = having("misses").length > 0 ? "poor" : warnings.length > 0 ? "fair" : "good";
  const summary = [
    HEADLINES[verdict],
    ...(series.length <= MOST_DESCRIBED ? series.map(seriesInWords) : quantitiesInWords(series)),
    ...janus.map(janusInWords),
    allowedFor.length > 0 &&
      `The residuals of ${seriesListed(allowedFor)} are autocorrelated; the fit's intervals allow for that.`,
    series.every(({ role }) => role === "calibration") && "No validation data were given, so prediction is untested.",
  ].filter((line) => line !== false);
  return { verdict, summary, ...warningFields(warnings) };
}
