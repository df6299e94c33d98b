import type { DataResult } from "../../calibration/data/result";
import type { Experiment } from "../../reactor/experiment";
import { nameOf } from "../names";
import type { View } from "../view";

/** Past this, the readings are listed by count and not drawn. */
const MOST_PLOTS = 12;

function plotsOf(experiment: Experiment, units: DataResult["units"]): View[] {
  const series = Object.entries(experiment.observations ?? {}).filter(([, { time }]) => time.length > 1);
  return series.map(([name, { time, values }]) => ({
    type: "lines",
    id: "readings",
    title: `${experiment.name ? `${experiment.name}: ` : ""}${nameOf(name)}`,
    x: { label: "Time", unit: experiment.timeUnit },
    y: { label: nameOf(name), unit: units[name] },
    lines: [{ name: experiment.generated ? "Generated" : "Measured", style: "points", x: time, y: values }],
  }));
}

export function dataViews({ experiments, validation, units, columns = [], truth = {} }: DataResult): View[] {
  const views: View[] = [];
  if (columns.length > 0) {
    const isDoubted = columns.some(({ warning }) => warning);
    views.push({
      type: "table",
      id: "columns",
      title: "How the columns were read",
      columns: ["Column", "Unit", "Quantity", "Use", "Readings", "Missing", ...(isDoubted ? ["Warning"] : [])],
      rows: columns.map(({ column, unit, quantity, role, readings, missing, warning = "" }) => [
        column,
        unit,
        quantity,
        role === "fit" ? "Compared with the model" : "Followed by the model",
        readings,
        missing,
        ...(isDoubted ? [warning] : []),
      ]),
    });
  }
  const rows = Object.entries(truth);
  if (rows.length > 0)
    views.push({ type: "table", id: "truth", title: "True values", columns: ["Name", "Value"], rows });
  return [...views, ...[...experiments, ...validation].flatMap((one) => plotsOf(one, units)).slice(0, MOST_PLOTS)];
}
