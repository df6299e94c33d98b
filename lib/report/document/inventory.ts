import type { InventoryResult } from "../../inventory/estimator/result";
import { viewsOf } from "../dashboard/chart";
import type { View } from "../view";
import { revisionTables } from "../views/record";
import { detailTables } from "../views/inventory/tables";
import { type Content, textViews } from "./content";
import { tableSheets } from "./sheets";

const ADVICE =
  "The widths are for a year like this one, measured as it was and in these weeks as well. They come from the same errors as the interval.";

export function inventoryContent(result: InventoryResult): Content {
  const { annual, name, period, temperature, exclusions, advice } = result;
  const views = viewsOf(result);
  const of = (...ids: string[]): View[] => ids.flatMap((id) => views.filter((view) => view.id === id));
  const untitled = (id: string): View[] => of(id).map((view) => ({ ...view, title: "" }));
  const others = result.warnings.filter((text) => !annual.reasons.includes(text));
  const [all, measured] = [temperature?.period, temperature?.measured].map((ends) =>
    ends?.map((end) => end.toFixed(1)).join(" to "),
  );
  const cover = all
    ? `The water was at ${all} °C, and N2O was measured at ${measured} °C.`
    : "There is no temperature beside the N2O readings, so only the calendar shows whether all seasons were measured.";
  const verdict = annual.supported
    ? textViews("annual", "The measurements can support an annual figure", [cover], "good")
    : textViews("annual", "The measurements cannot support an annual figure", annual.reasons, "warning");
  const sections = [
    { title: "Summary", views: untitled("summary") },
    { title: "Revision", views: revisionTables(result) },
    { title: "Totals", views: of("reactors", "years", "months") },
    {
      title: "Coverage",
      views: [
        ...of("coverage", "reactor-year", "kinds"),
        ...textViews("temperature", "", annual.supported ? [] : [cover]),
      ],
    },
    { title: "Back-test", views: [...untitled("back-test"), ...of("recovered", "agreement", "hidden-periods")] },
    {
      title: "Where to measure next",
      views: [
        ...of("advice"),
        ...textViews("advice-note", "", [
          advice.campaigns.length > 0
            ? ADVICE
            : "No two weeks of further measuring would narrow the interval noticeably.",
        ]),
      ],
    },
    { title: "Method", views: [...untitled("method"), ...of("pathways")] },
    {
      title: "Data and exclusions",
      views: [
        ...textViews("no-exclusions", "", exclusions.length === 0 ? ["No reading was excluded or corrected."] : []),
        ...of("exclusions", "sources"),
        ...textViews("reading", "How the data were read", result.notes),
      ],
    },
  ];
  const statement = [
    ["Kind", "Text"],
    ...result.summary.map((text) => ["Summary", text]),
    ...result.warnings.map((text) => ["Warning", text]),
  ];
  return {
    title: `N2O inventory${name ? ` of ${name}` : ""}, ${period.label}`,
    opening: [
      ...untitled("total"),
      ...verdict,
      ...of("year", "monthly"),
      ...textViews("warnings", "Warnings", others, "warning"),
    ],
    sections: sections.filter((section) => section.views.length > 0),
    sheets: [{ name: "summary", rows: statement }, ...tableSheets([...views, ...detailTables(result)])],
    closing: { title: "Versions", views: [] },
    timeZone: result.timeZone,
    workbook: true,
  };
}
