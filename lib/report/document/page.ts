// A report as one HTML file: no script, no font and no picture from elsewhere.
import { tag, textTag } from "../markup";
import { isPlot } from "../svg";
import type { View } from "../view";
import { VIEW_STYLE, viewHtml } from "../view-html";

/** Per section. The CSV files and the record hold what is not drawn. */
const MOST_PLOTS = 60;
const FOLDED_ROWS = 70;
const PLOT_WIDTH = 480;

export interface Section {
  title: string;
  views: View[];
  /** Shows only its title until it is opened. */
  isFolded?: boolean;
  /** Follow `views`, folded away together. */
  details?: { caption: string; views: View[] };
  /** JSON, folded away under its caption. */
  records?: { caption: string; json: unknown }[];
}

export interface Page {
  title: string;
  subtitle: string;
  /** Above the contents. */
  opening: View[];
  sections: Section[];
  timeZone: string;
}

const STYLE = `
body { max-width: 1000px; margin: 0 auto; padding: 24px 16px 48px; font: 15px/1.5 system-ui, sans-serif; color: #1d2730; background: #fff; }
h1 { margin: 0; font-size: 1.8em; line-height: 1.25; color: #12344d; overflow-wrap: anywhere; }
h2 { margin: 32px 0 12px; padding-bottom: 4px; border-bottom: 2px solid #12344d; font-size: 1.25em; color: #12344d; break-after: avoid; }
header p { margin: 4px 0 20px; color: #55626d; }
nav ol { columns: 240px; margin: 0; padding-left: 24px; }
a { color: #1f6fc4; }
figcaption:empty { display: none; }
.views { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(330px, 100%), 1fr)); column-gap: 28px; }
.views > :not(.n2o-lines, .n2o-bars, .n2o-heat-map) { grid-column: 1 / -1; }
@media (min-width: 800px) { .views { grid-template-columns: 1fr 1fr; } }
:is([data-view="days"], [data-view="months"], [data-view="cycles"]) td:nth-child(2) { white-space: nowrap; }
details { min-width: 0; margin-bottom: 12px; }
summary { cursor: pointer; font-weight: 600; }
section > details:first-child > summary { margin: 14px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #12344d55; }
summary > h2 { display: inline; border: 0; }
[data-view="uses"] td:nth-child(2) { font-weight: 600; white-space: nowrap; }
pre { max-height: 240px; padding: 8px; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; background: #f1f4f7; user-select: all; }
${VIEW_STYLE}
@media print { body { padding: 0; font-size: 11px; print-color-adjust: exact; } nav { display: none; } details:has(figure)::details-content { content-visibility: visible; } .n2o-view :is(th, td) { padding: 2px 4px; } .n2o-table { break-inside: auto; } .n2o-scroll { overflow: visible; } }`;

const folded = (caption: string, content: string): string => tag("details", {}, textTag("summary", caption), content);

function viewsHtml(views: readonly View[], timeZone: string): string {
  const undrawn = new Set<View>(views.filter(isPlot).slice(MOST_PLOTS));
  const figures = views
    .filter((view) => !undrawn.has(view))
    .map((view) => {
      const isLong = view.type === "table" && view.rows.length > FOLDED_ROWS && view.id !== "parameters";
      const html = viewHtml(isLong ? { ...view, title: "" } : view, { widths: [PLOT_WIDTH], timeZone });
      return isLong ? folded(`${view.title} (${view.rows.length} rows)`, html) : html;
    });
  const rest = undrawn.size > 0 ? textTag("p", `${undrawn.size} more plots are not drawn.`) : "";
  return tag("div", { class: "views" }, ...figures, rest);
}

function sectionHtml(
  { title, views, isFolded, details, records = [] }: Section,
  number: number,
  timeZone: string,
): string {
  const json = records.map((record) => folded(record.caption, textTag("pre", JSON.stringify(record.json))));
  const heading = textTag("h2", `${number}. ${title}`);
  const more = details?.views.length ? folded(details.caption, viewsHtml(details.views, timeZone)) : "";
  const content = [viewsHtml(views, timeZone), more, ...json];
  const parts = isFolded ? [tag("details", {}, tag("summary", {}, heading), ...content)] : [heading, ...content];
  return tag("section", { id: `part-${number}` }, ...parts);
}

export function pageHtml({ title, subtitle, opening, sections, timeZone }: Page): string {
  const links = sections.map((section, index) =>
    tag("li", {}, textTag("a", section.title, { href: `#part-${index + 1}` })),
  );
  return [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    textTag("title", title),
    tag("style", {}, STYLE),
    "</head>\n<body>",
    tag("header", {}, textTag("h1", title), textTag("p", subtitle)),
    viewsHtml(opening, timeZone),
    sections.filter(({ isFolded }) => !isFolded).length > 3
      ? tag("nav", { "aria-label": "Contents" }, tag("ol", {}, ...links))
      : "",
    ...sections.map((section, index) => sectionHtml(section, index + 1, timeZone)),
    "</body>\n</html>\n",
  ].join("\n");
}
