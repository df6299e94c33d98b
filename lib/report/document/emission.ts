import { EMISSION_DEFAULTS } from "../../inventory/defaults";
import type { EmissionReport } from "../../inventory/report";
import type { FinishedPeriod } from "../../inventory/results";
import { viewsOf } from "../dashboard/chart";
import type { View } from "../view";
import { type Content, textViews } from "./content";
import { tableSheets } from "./sheets";

/** A phrase that is the same on every row moves to the title, so that each period fits on a line. */
function withoutRepeats(view: View): View {
  if (view.type !== "table") return view;
  const at = view.columns.indexOf("Factor relative to");
  const phrases = [...new Set(view.rows.flatMap((row) => row[at] ?? []))];
  if (at < 0 || phrases.length > 1) return view;
  return {
    ...view,
    title: phrases.length > 0 ? `${view.title}, with the factor relative to the ${phrases[0]}` : view.title,
    columns: view.columns.filter((_, column) => column !== at),
    rows: view.rows.map((row) => row.filter((_, column) => column !== at)),
  };
}

const BOUNDS =
  "The bounds of a measured rate do not come from the data: they are the uncertainty set in the plant or emission node, whose " +
  `default of ±${EMISSION_DEFAULTS.measuredUncertainty} % is assumed. Those of an estimated rate are the soft sensor's.`;

export function emissionContent(result: EmissionReport | FinishedPeriod): Content {
  const views = viewsOf(result);
  const isReport = result.kind === "emission-report";
  const simulated = (isReport ? result.reactors : [result])
    .filter((one) => one.simulated)
    .map(({ reactor: name }) => `The figures of ${name} come from a simulation, not from a plant.`);
  const of = (...ids: string[]): typeof views => views.filter(({ id }) => ids.includes(id));
  const [opening, totals, method] = [of("warnings", "summary"), of("total"), of("method")];
  const audit = of("revision", "differences", "changes");
  const periods = views.filter((view) => ![...opening, ...totals, ...method, ...audit].includes(view));
  const sections = [
    { title: "Totals", views: totals },
    { title: "Changes", views: audit },
    { title: "Periods and gaps", views: periods.map(withoutRepeats) },
    {
      title: "Method",
      views: [...method.map((view) => ({ ...view, title: "" })), ...textViews("bounds", "", [BOUNDS])],
    },
  ];
  return {
    title: `N2O emission, ${result.label}`,
    opening: [...textViews("simulated", "Simulated data", simulated, "warning"), ...opening],
    sections: sections.filter((section) => section.views.length > 0),
    sheets: tableSheets(views),
    closing: { title: "Versions", views: [] },
    ...(isReport && { timeZone: result.timeZone }),
  };
}
