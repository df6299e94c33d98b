// A study's first screen: whether the fit can be used, for what, and what to measure next.
import type { Result } from "../../base/result";
import { listed } from "../../base/words";
import { adviceOn } from "../../calibration/diagnose/advice";
import type { DiagnosisResult } from "../../calibration/diagnose/result";
import { INHERITED } from "../../calibration/estimate/inherited-warnings";
import type { Study } from "../../calibration/study";
import { warningsOf } from "../../calibration/warning-codes";
import type { View } from "../view";
import { adviceViews } from "../views/diagnosis";
import { textViews } from "./content";
import type { UsedExperiment } from "./setting";
import { isFit, titleOf } from "./titles";

/** Codes under which a fit, its diagnosis and its band each report the same finding. */
const SAME_FINDING = new Map([
  ["misses", "misses"],
  ["band-misses", "misses"],
  ["biased", "misses"],
  ["autocorrelated", "autocorrelated"],
  ["still-autocorrelated", "autocorrelated"],
  ["beyond-sigma", "beyond-sigma"],
]);
const ASSUMED = /^assumed-/;
/** They concern a test's own footing, and not the use of the fit. */
const STATISTICAL = new Set(["not-normal", "too-few"]);

interface Placed {
  result: Result;
  text: string;
}

/** The first sentence, and each figure that has an interval: one experiment's factor must not pass for the study's. */
const headlinesOf = ({ summary }: Result): string[] =>
  summary.filter((sentence, index) => index === 0 || sentence.includes("(95 % "));

/** Each warning once, from the first result that gave it. `minor` ones repeat a finding in other words, or concern a test. */
export function warningsOnce(results: readonly Result[]): Record<"assumed" | "others" | "minor", Placed[]> {
  const sorted = { assumed: [] as Placed[], others: [] as Placed[], minor: [] as Placed[] };
  const texts = new Set<string>();
  const findings = new Set<string>();
  for (const result of results) {
    if (isFit(result)) findings.clear();
    for (const { code, text } of warningsOf(result)) {
      if (texts.has(text)) continue;
      texts.add(text).add(INHERITED + text);
      const finding = SAME_FINDING.get(code);
      const isRepeat = finding !== undefined && findings.has(finding);
      if (finding) findings.add(finding);
      const list = ASSUMED.test(code) ? "assumed" : isRepeat || STATISTICAL.has(code) ? "minor" : "others";
      sorted[list].push({ result, text });
    }
  }
  return sorted;
}

export function openingOf(study: Study, experiments: readonly UsedExperiment[]): View[] {
  const { results } = study;
  const generated = experiments.filter(({ experiment }) => experiment.generated).map(({ name }) => `"${name}"`);
  const label = `The readings of ${listed(generated)} were made by a model, not measured. What follows from them says nothing about a real plant.`;
  const lastFit = results.findLastIndex(isFit);
  // A verdict from before the last fit is not about the parameters that this report gives.
  const diagnosis = results
    .slice(lastFit + 1)
    .findLast((result): result is DiagnosisResult => result.kind === "diagnosis");
  const unchecked = lastFit < 0 ? [] : ["The last fit was not diagnosed. Wire a diagnose node before the report."];
  // A fit's own figures follow in its table, right below.
  const findings = results
    .filter(({ kind }, index) => index > lastFit || kind === "comparison")
    .filter((result) => !["data", "diagnosis"].includes(result.kind) && result.summary.length > 0);
  const { assumed, others } = warningsOnce(results);
  return [
    ...textViews("generated", "Generated data", generated.length > 0 ? [label] : [], "warning"),
    ...textViews(
      "verdict",
      "Verdict",
      diagnosis?.summary.slice(0, 1) ?? unchecked,
      diagnosis?.verdict === "good" ? "good" : "warning",
    ),
    ...(diagnosis && study.experiments.length > 0 ? adviceViews(adviceOn(study, diagnosis)) : []),
    ...findings.flatMap((result) =>
      textViews("findings", `In short: ${titleOf(result, results).toLowerCase()}`, headlinesOf(result)),
    ),
    ...textViews(
      "assumed",
      "Assumed, not measured",
      assumed.map(({ text }) => text),
      "warning",
    ),
    ...textViews(
      "warnings",
      "Warnings",
      others.map(({ result, text }) => `${titleOf(result, results)}: ${text}`),
      "warning",
    ),
  ];
}
