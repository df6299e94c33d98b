// A report on a calibration, or on any other chain of analysis nodes.
import type { Result } from "../../base/result";
import { withoutSupersededWarnings } from "../../calibration/estimate/outdated";
import type { Study } from "../../calibration/study";
import { dataResults } from "../../calibration/data/result";
import { resolveModel } from "../../kinetics/library";
import { viewsOf } from "../dashboard/chart";
import { isPlot } from "../svg";
import type { View } from "../view";
import { type Content, textViews } from "./content";
import { methodOf } from "./method";
import { openingOf, warningsOnce } from "./opening";
import type { Section } from "./page";
import { experimentsIn, experimentsTable, modelViews, type UsedExperiment } from "./setting";
import { curvesSheet, estimatesSheet, readingsSheet, tableSheets } from "./sheets";
import { isFit, titleOf } from "./titles";

const untitled = (view: View): View => (view.id === "summary" ? { ...view, title: "" } : view);

/** What a calibration's reader sees without opening anything. The rest is statistics. */
const PLAIN_VIEWS = new Set(["estimates", "fit"]);
/** The opening gives these, each once. */
const IN_OPENING = new Set(["warnings", "uses", "next"]);

function sectionOf(result: Result, all: readonly Result[]): Section {
  const own = viewsOf(result)
    .filter(({ id }) => !IN_OPENING.has(id))
    .map(untitled);
  if (isFit(result)) own.splice(own.findIndex(({ id }) => id === "estimates") + 1, 0, methodOf(result));
  // The figures come before what may be pages of plots.
  const views = [...own.filter((view) => !isPlot(view)), ...own.filter(isPlot)];
  const title = titleOf(result, all);
  const { minor } = warningsOnce(all);
  const further = minor.flatMap((one) => (one.result === result ? one.text : []));
  views.unshift(...textViews("further-warnings", "Further warnings", further, "warning"));
  if (result !== all.findLast(isFit)) return { title, views, isFolded: all.some(isFit) };
  const [plain, rest] = [true, false].map((is) => views.filter(({ id }) => PLAIN_VIEWS.has(id) === is));
  return { title, views: plain, details: { caption: "Method and statistics", views: rest } };
}

function dataSection({ results }: Study, experiments: readonly UsedExperiment[]): Section[] {
  if (experiments.length === 0) return [];
  // A fit draws the readings with its curves.
  const isShown = ({ id }: View): boolean => id !== "readings" || !results.some(isFit);
  const sources = dataResults(results).flatMap((result) => [
    ...viewsOf(result)
      .filter((view) => isShown(view) && view.id !== "warnings")
      .map((view) => (view.id === "summary" ? { ...view, title: titleOf(result, results) } : view)),
    ...textViews(
      "file",
      "",
      result.file ? [`${result.file.name}: ${result.file.bytes} bytes, SHA-256 ${result.file.sha256}`] : [],
    ),
  ]);
  return [{ title: "Data", views: [experimentsTable(experiments), ...sources] }];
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
  const isFolded = fits.length > 0;
  const data = dataSection(study, experiments);
  const ofModel = model === undefined ? [] : [{ title: "Model", views: modelViews(model, parameters, fitted) }];
  const subject = fits.length > 0 ? "Calibration" : titleOf(last, []);
  return {
    title: definition ? `${subject}: ${definition.name ?? definition.id}` : subject,
    opening: openingOf(study, experiments),
    sections: isFolded
      ? [...sections, ...[...data, ...ofModel].map((section) => ({ ...section, isFolded }))]
      : [...data, ...sections, ...ofModel],
    sheets: sheets.filter(({ rows }) => rows.length > 1),
    closing: { ...closingOf(study), isFolded },
  };
}
