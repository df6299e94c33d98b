// From views to what the chart node sends.
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import type { Result } from "../../base/result";
import { defineTask } from "../../base/task";
import { withoutSupersededWarnings } from "../../calibration/estimate/outdated";
import { present } from "../present";
import { isPlot } from "../svg";
import type { View } from "../view";
import { pictureOf } from "./picture";
import { chartData, tableRows } from "./widgets";

export interface ChartOptions {
  widget: "template" | "chart" | "table";
  /** The ids to show, in order. Empty for all. */
  views: string[];
  timeZone: string;
}

export type OfferedView = Pick<View, "id" | "title">;

export const offeredIn = (views: View[]): OfferedView[] => views.map(({ id, title }) => ({ id, title }));

export interface Drawn {
  payload: unknown;
  chartOptions?: object;
}

/** Warnings are never left out of a picture, nor put below its plots unless that is asked for. */
function chosenFrom(all: View[], ids: string[]): View[] {
  if (ids.length === 0) return all;
  const withId = (wanted: string): View[] => all.filter(({ id }) => id === wanted);
  const chosen = ids.flatMap(withId);
  if (ids.includes("warnings")) return chosen;
  const firstPlot = chosen.findIndex(isPlot);
  return chosen.toSpliced(firstPlot < 0 ? chosen.length : firstPlot, 0, ...withId("warnings"));
}

/** Undefined if none of the views suits the widget. */
export function draw(all: View[], { widget, views, timeZone }: ChartOptions): Drawn | undefined {
  const chosen = chosenFrom(all, views);
  if (widget === "template") return { payload: pictureOf(chosen, timeZone) };
  if (widget === "table") {
    const view = chosen.find((each) => each.type === "table" || each.type === "figures");
    return view && { payload: tableRows(view) };
  }
  const view = chosen.find((each) => each.type === "lines" || each.type === "bars");
  const data = view && chartData(view);
  return data && { payload: data.points, chartOptions: data.options };
}

export function viewsOf(result: Result): View[] {
  try {
    return present(result);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new InputError("msg.payload", `is not a complete "${result.kind}" result (${error.message})`);
  }
}

function drawResults({
  results,
  ...options
}: ChartOptions & { results: Result[] }): Drawn & { offered: OfferedView[] } {
  const views = withoutSupersededWarnings(results).flatMap((result) => {
    const own = viewsOf(result);
    // Among several results, a bare "Summary" would not say whose it is.
    const name = result.kind[0].toUpperCase() + result.kind.slice(1).replaceAll("-", " ");
    const named = (view: View): View =>
      view.type === "text" ? { ...view, title: `${name}: ${view.title.toLowerCase()}` } : view;
    return results.length > 1 ? own.map(named) : own;
  });
  const ids = new Set(views.map(({ id }) => id));
  const named = options.views.filter((id) => id !== "warnings");
  if (named.length > 0 && !named.some((id) => ids.has(id))) throw unknownName("Views", "view", named[0], ids);
  const drawn = draw(views, options);
  if (drawn) return { ...drawn, offered: offeredIn(views) };
  throw new InputError("Widget", `a ui-${options.widget} can show none of these views. A ui-template shows them all.`);
}

export const chartTask = defineTask("chart", drawResults);
