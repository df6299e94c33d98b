// A report on a calibration, or on any other chain of analysis nodes.
import type { Result } from "../../base/result";
import { listed } from "../../base/words";
import type { DiagnosisResult } from "../../calibration/diagnose/result";
import { withoutSupersededWarnings } from "../../calibration/estimate/outdated";
import type { EstimateResult } from "../../calibration/estimate/result";
import type { Study } from "../../calibration/study";
import { dataResults } from "../../calibration/data/result";
import { resolveModel } from "../../kinetics/library";
import { viewsOf } from "../dashboard/chart";
import { isPlot } from "../svg";
import type { View } from "../view";
import { type Content, textViews } from "./content";
import { methodOf } from "./method";
import type { Section } from "./page";
import { experimentsIn, experimentsTable, modelViews, type UsedExperiment } from "./setting";
import { curvesSheet, estimatesSheet, readingsSheet, tableSheets } from "./sheets";

const TITLES = new Map([
  ["estimate", "Fit"],
  ["diagnosis", "Diagnostics"],
  ["monte-carlo", "Prediction and its uncertainty"],
  ["simulations", "Simulation"],
  ["identify", "Identifiability"],
]);

const isFit = (result: Result): result is EstimateResult => result.kind === "estimate";

/** Results of one kind are numbered. */
function titleOf(result: Result, all: readonly Result[]): string {
  const { kind } = result;
  const alike = all.filter((other) => other.kind === kind);
  const title = TITLES.get(kind) ?? kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll("-", " ");
  return alike.length > 1 ? `${title} ${alike.indexOf(result) + 1}` : title;
}

const untitled = (view: View): View => (view.id === "summary" ? { ...view, title: "" } : view);

function sectionOf(result: Result, all: readonly Result[]): Section {
  const views = viewsOf(result).map(untitled);
  if (isFit(result)) views.splice(views.findIndex(({ id }) => id === "estimates") + 1, 0, methodOf(result));
  // The figures come before what may be pages of plots.
  return { title: titleOf(result, all), views: [...views.filter((view) => !isPlot(view)), ...views.filter(isPlot)] };
}

function dataSection({ results }: Study, experiments: readonly UsedExperiment[]): Section[] {
  if (experiments.length === 0) return [];
  // A fit draws the readings with its curves.
  const isShown = ({ id }: View): boolean => id !== "readings" || !results.some(isFit);
  const sources = dataResults(results).flatMap((result) => [
    ...viewsOf(result)
      .filter(isShown)
      .map((view) => (view.id === "summary" ? { ...view, title: titleOf(result, results) } : view)),
    ...textViews(
      "file",
      "",
      result.file ? [`${result.file.name}: ${result.file.bytes} bytes, SHA-256 ${result.file.sha256}`] : [],
    ),
  ]);
  return [{ title: "Data", views: [experimentsTable(experiments), ...sources] }];
}

/** The first sentence, and each figure that has an interval: one experiment's factor must not pass for the study's. */
const headlinesOf = ({ summary }: Result): string[] =>
  summary.filter((sentence, index) => index === 0 || sentence.includes("(95 % "));

function openingOf({ results }: Study, experiments: readonly UsedExperiment[]): View[] {
  const generated = experiments.filter(({ experiment }) => experiment.generated).map(({ name }) => `"${name}"`);
  const label = `The readings of ${listed(generated)} were made by a model, not measured. What follows from them says nothing about a real plant.`;
  const lastFit = results.findLastIndex(isFit);
  // A verdict from before the last fit is not about the parameters that this report gives.
  const diagnosis = results
    .slice(lastFit + 1)
    .findLast((result): result is DiagnosisResult => result.kind === "diagnosis");
  const unchecked = lastFit < 0 ? [] : ["The last fit was not diagnosed. Wire a diagnose node before the report."];
  const findings = results.filter(
    (result) => result.kind !== "data" && result.kind !== "diagnosis" && result.summary.length > 0,
  );
  const warnings = results.flatMap((result) => result.warnings.map((text) => `${titleOf(result, results)}: ${text}`));
  return [
    ...textViews("generated", "Generated data", generated.length > 0 ? [label] : [], "warning"),
    ...textViews(
      "verdict",
      "Verdict",
      diagnosis?.summary.slice(0, 1) ?? unchecked,
      diagnosis?.verdict === "good" ? "good" : "warning",
    ),
    ...findings.flatMap((result) =>
      textViews("findings", `In short: ${titleOf(result, results).toLowerCase()}`, headlinesOf(result)),
    ),
    ...textViews("warnings", "Warnings", warnings, "warning"),
  ];
}

function closingOf({ results, ...state }: Study): Section {
  const seeds = results.flatMap((result) => {
    const seed = isFit(result) ? result.settings.seed : (result as { seed?: unknown }).seed;
    return typeof seed === "number" ? [`${titleOf(result, results)}: seed ${seed}.`] : [];
  });
  const jobs = results
    .filter(isFit)
    .flatMap((fit) =>
      fit.job ? [{ caption: `The job of ${titleOf(fit, results).toLowerCase()}`, json: fit.job }] : [],
    );
  const how = [
    ...(jobs.length > 0
      ? [
          "A job below holds all that a fit used. Send it as a JSON payload to an estimate node, or pass it to the library's estimate call: the same version gives the same numbers.",
        ]
      : []),
    "The study holds the model, the experiments and the parameters as they stand at the end. Send it as msg.study to any analysis node.",
  ];
  return {
    title: "To repeat it",
    views: [...textViews("repeat", "", how), ...textViews("seeds", "Seeds", seeds.length > 0 ? [seeds.join(" ")] : [])],
    records: [...jobs, { caption: "The study", json: state }],
  };
}

export function studyContent(given: Study): Content {
  const study = { ...given, results: withoutSupersededWarnings(given.results) };
  const { results, model, parameters } = study;
  const sections = results.filter(({ kind }) => kind !== "data").map((result) => sectionOf(result, results));
  const fits = results.filter(isFit);
  const experiments = experimentsIn(study);
  const fitted = new Set(fits.flatMap(({ estimates }) => Object.keys(estimates)));
  const definition = model === undefined ? undefined : resolveModel(model).definition;
  const units = new Map([
    ...Object.entries(definition?.components ?? {}).map(([name, { unit = "" }]) => [name, unit] as const),
    ...dataResults(results).flatMap((result) => Object.entries(result.units)),
    ...fits.flatMap(({ errors }) => errors.map(({ name, unit }) => [name, unit] as const)),
  ]);
  const last = results[results.length - 1];
  const sheets = [
    estimatesSheet(fits),
    curvesSheet(fits),
    readingsSheet(experiments, units),
    ...(isFit(last) ? [] : tableSheets(viewsOf(last))),
  ];
  const subject = fits.length > 0 ? "Calibration" : titleOf(last, []);
  return {
    title: definition ? `${subject}: ${definition.name ?? definition.id}` : subject,
    opening: openingOf(study, experiments),
    sections: [
      ...dataSection(study, experiments),
      ...sections,
      ...(model === undefined ? [] : [{ title: "Model", views: modelViews(model, parameters, fitted) }]),
    ],
    sheets: sheets.filter(({ rows }) => rows.length > 1),
    closing: closingOf(study),
  };
}
