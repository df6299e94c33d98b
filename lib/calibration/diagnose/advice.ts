// From a study's fit and diagnosis to what an engineer asks: what can I use it for, and what should I measure next?
import { listed } from "../../base/words";
import { resolveModel } from "../../kinetics/library";
import { nameInText } from "../../measures/plain-names";
import type { EstimateResult } from "../estimate/result";
import { biasInWords, isN2O } from "../misfit";
import { holdsCycles, type Study } from "../study";
import { warningsOf } from "../warning-codes";
import type { Advice, DiagnosisResult, SeriesDiagnosis } from "./result";

type Use = Advice["uses"][number];

const MOST_NEXT = 3;
/** A mean that is off by more than this part is worth saying. */
const NOTABLE_BIAS = 0.1;

interface Findings {
  series: SeriesDiagnosis[];
  /** The codes of the study's warnings. */
  codes: Set<string>;
  estimates: EstimateResult["estimates"];
  /** The quantities that the model misses. */
  missed: string[];
  isValidated: boolean;
  isCycles: boolean;
  /** The model makes N2O. */
  hasN2O: boolean;
}

const namesIn = (series: SeriesDiagnosis[]): string[] => [...new Set(series.map(({ name }) => name))];
const inWords = (quantities: string[]): string => listed(quantities.map(nameInText));

/** The quantities that the last fit, or a diagnosis after it, found the model to miss. */
export function missedIn({ results }: Pick<Study, "results">): string[] {
  const since = results.slice(
    Math.max(
      results.findLastIndex(({ kind }) => kind === "estimate"),
      0,
    ),
  );
  const fit = since.find((result): result is EstimateResult => result.kind === "estimate");
  const diagnosis = since.findLast((result): result is DiagnosisResult => result.kind === "diagnosis");
  const ofFit = fit?.errors?.flatMap(({ name, misfit }) => (misfit?.poor ? name : [])) ?? [];
  return [
    ...new Set([...ofFit, ...namesIn(diagnosis?.series?.filter(({ faults }) => faults.includes("misses")) ?? [])]),
  ];
}

function worstBias(series: SeriesDiagnosis[]): string {
  const [worst] = series.toSorted((a, b) => Math.abs(b.bias ?? 0) - Math.abs(a.bias ?? 0));
  const isNotable = worst && Math.abs(worst.bias ?? 0) > NOTABLE_BIAS;
  return isNotable
    ? ` Its ${nameInText(worst.name)} is ${series.length > 1 ? "up to" : "on average"} ${biasInWords(worst.bias ?? 0)}.`
    : "";
}

function n2oUse({ series, codes, missed, isValidated }: Findings): Omit<Use, "purpose"> {
  const own = series.filter(({ name }) => isN2O(name));
  if (own.length === 0) return { answer: "no", reason: "No N2O was measured, so it rests on published values alone." };
  const basis = missed.filter((name) => isN2O(name) || name === "S_NH");
  if (basis.length > 0) return { answer: "no", reason: `The model misses ${inWords(basis)}.${worstBias(own)}` };
  const reservations = [
    codes.has("assumed-kla") && "It is proportional to a kLa that is assumed.",
    missed.length > 0 && `The model misses ${inWords(missed)}, so it may be right for the wrong reason.`,
    codes.has("does-not-carry-over") && "The fit does not carry over to the validation data.",
    !isValidated && "It is untested on other data.",
    worstBias(own).trim(),
  ].filter(Boolean);
  if (reservations.length > 0) return { answer: "with care", reason: reservations.join(" ") };
  return {
    answer: "yes",
    reason: "The model follows N2O in the fitted and the validation data. Keep to like conditions.",
  };
}

function otherUses({ series, missed, isValidated, codes }: Findings): Use[] {
  const quantities = namesIn(series).filter((name) => !isN2O(name));
  const [off, followed] = [true, false].map((is) => quantities.filter((name) => missed.includes(name) === is));
  const carriesOver = isValidated && !codes.has("does-not-carry-over");
  const untested = isValidated ? "does worse on the validation data" : "is untested on other data";
  const uses: [string[], Use["answer"], string][] = [
    [
      followed,
      carriesOver ? "yes" : "with care",
      `The model follows the readings, ${carriesOver ? "in the validation data too" : `but ${untested}`}.`,
    ],
    [off, "no", `The model misses the readings.${worstBias(series.filter(({ name }) => off.includes(name)))}`],
  ];
  return uses.flatMap(([names, answer, reason]) =>
    names.length > 0 ? { purpose: `Predict ${inWords(names)}`, answer, reason } : [],
  );
}

const openIn = (estimates: Findings["estimates"]): string[] =>
  Object.keys(estimates).filter((name) => estimates[name].atBound || !estimates[name].identifiable);

function valuesUse({ estimates, missed, codes }: Findings): Omit<Use, "purpose"> {
  const open = openIn(estimates);
  if (missed.length > 0) return { answer: "no", reason: "They make up for what the model misses." };
  if (open.length > 0) {
    const answer = open.length === Object.keys(estimates).length ? "no" : "with care";
    return { answer, reason: `The data do not fix ${listed(open)}. Use the values only as a set.` };
  }
  if (["assumed-sludge", "assumed-start", "stand-ins", "collinear"].some((code) => codes.has(code))) {
    return { answer: "with care", reason: "They hold as a set, and for the biomass that was assumed." };
  }
  return { answer: "yes", reason: "The data fix each of them, for the biomass that was entered." };
}

function nextSteps({ series, codes, estimates, missed, isValidated, isCycles, hasN2O }: Findings): string[] {
  const measured = namesIn(series);
  const open = openIn(estimates);
  const run = isCycles ? "cycle" : "assay";
  const steps = [
    hasN2O && !measured.some(isN2O) && `N2O, dissolved or in the off-gas, through a whole ${run}.`,
    hasN2O &&
      measured.some(isN2O) &&
      !measured.includes("S_NO2") &&
      "Nitrite along with N2O, since it drives two of the three pathways.",
    missed.length > 0 &&
      `${inWords(missed).replace(/^./, (first) => first.toUpperCase())} by a second method, to rule out a wrong unit or sensor. Check pH, temperature and oxygen too. If all hold, compare other models.`,
    codes.has("assumed-kla") && "kLa, by a reaeration test at the same air flow.",
    !isValidated && `A further ${run} at another oxygen or nitrite level, kept for validation.`,
    open.length > 0 && `An assay that fixes ${listed(open)}. A design node ranks the candidates.`,
    (codes.has("assumed-sludge") || codes.has("assumed-start")) &&
      "The sludge: its solids, and its oxygen uptake after a pulse of ammonium and one of nitrite.",
  ];
  return steps.filter((step) => step !== false).slice(0, MOST_NEXT);
}

/** `study` holds `diagnosis` among its results. */
export function adviceOn(study: Study, diagnosis: DiagnosisResult): Advice {
  const { results, model } = study;
  const hasN2O = model !== undefined && resolveModel(model).components.has("S_N2O");
  const fit = results.findLast((result): result is EstimateResult => result.kind === "estimate");
  const findings: Findings = {
    series: diagnosis.series,
    codes: new Set(results.flatMap(warningsOf).map(({ code }) => code)),
    estimates: fit?.estimates ?? {},
    missed: missedIn(study),
    isValidated: diagnosis.series.some(({ role }) => role === "validation"),
    isCycles: holdsCycles(study),
    hasN2O,
  };
  const uses = [
    ...(hasN2O ? [{ purpose: "Estimate N2O and its emission factor", ...n2oUse(findings) }] : []),
    ...otherUses(findings),
    ...(fit ? [{ purpose: "Quote the fitted values", ...valuesUse(findings) }] : []),
  ];
  return { uses, next: nextSteps(findings) };
}
