import {
  type Bands,
  type MonteCarloResult,
  type Prediction,
  predictionsOf,
} from "../../calibration/monte-carlo/result";
import { nameOf } from "../names";
import type { Line, TableView, View } from "../view";

/** The bands before calibration, if there are any, then the present ones. */
function stagesOf(prediction: Prediction): [stage: string, bands: Bands][] {
  const { before } = prediction;
  if (!before) return [["", prediction]];
  return [
    ["Before calibration", before],
    ["After calibration", prediction],
  ];
}

function bandViews(prediction: Prediction, prefix: string): View[] {
  const { time, timeUnit, units, observed, generated } = prediction;
  const moving = Object.entries(prediction.series).filter(
    ([name, { lower, upper }]) => Object.hasOwn(observed, name) || upper.some((value, i) => value > lower[i]),
  );
  return moving.map(([name]) => {
    const lines = stagesOf(prediction).map(([stage, { series }]): Line => {
      const { median, lower, upper } = series[name];
      const style = series === prediction.series ? "line" : "dashed";
      return { name: stage || "Median and 95 % band", style, x: time, y: median, band: { lower, upper } };
    });
    if (Object.hasOwn(observed, name)) {
      const { time: x, values: y } = observed[name];
      lines.push({ name: generated ? "Generated" : "Measured", style: "points", x, y });
    }
    const y = { label: nameOf(name), unit: units[name] };
    return { type: "lines", id: "band", title: prefix + nameOf(name), x: { label: "Time", unit: timeUnit }, y, lines };
  });
}

function factorView(all: Prediction[]): View[] {
  const predictions = all.filter(({ totals }) => Object.hasOwn(totals, "EF_N2O") && totals.EF_N2O.cv !== null);
  if (predictions.length === 0) return [];
  const groups = stagesOf(predictions[0]).map(([stage], place) => {
    const totals = predictions.map((prediction) => stagesOf(prediction)[place][1].totals.EF_N2O);
    const [values, lower, upper] = (["median", "lower", "upper"] as const).map((key) =>
      totals.map((total) => total[key]),
    );
    return { name: stage || "Median", values, lower, upper };
  });
  const label = nameOf("EF_N2O");
  const categories = predictions.map(({ name }) => name);
  return [
    { type: "bars", id: "factor", title: `${label}, with its 95 % band`, categories, y: { label, unit: "%" }, groups },
  ];
}

const inPercent = (share: number | null | undefined): number | null => (typeof share === "number" ? 100 * share : null);

function tableOf(
  predictions: Prediction[],
  { id, title, columns }: Omit<TableView, "type" | "rows">,
  rowsOf: (bands: Bands, units: Prediction["units"]) => TableView["rows"],
): View[] {
  const rows = predictions.flatMap((prediction) =>
    stagesOf(prediction).flatMap(([stage, bands]) =>
      rowsOf(bands, prediction.units).map((row) => [prediction.name, ...(stage ? [stage] : []), ...row]),
    ),
  );
  const leading = predictions[0].before ? ["Experiment", "Parameters"] : ["Experiment"];
  return rows.length > 0 ? [{ type: "table", id, title, columns: [...leading, ...columns], rows }] : [];
}

/** An output that was measured keeps its plot, which shows the miss. */
function without(withheld: string[], prediction: Prediction): Prediction {
  const kept = <Value>(all: Record<string, Value>, shown: object = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => !withheld.includes(name) || name in shown));
  const { series, totals, observed, before } = prediction;
  return {
    ...prediction,
    series: kept(series, observed),
    totals: kept(totals),
    before: before && { ...before, totals: kept(before.totals) },
  };
}

export function monteCarloViews(result: MonteCarloResult): View[] {
  const predictions = predictionsOf(result).map((prediction) => without(result.withheld ?? [], prediction));
  const totals = { id: "totals", title: "Totals", columns: ["Total", "Unit", "Median", "2.5 %", "97.5 %", "CV, %"] };
  const reliability = {
    id: "reliability",
    title: "How well the bands hold the readings",
    columns: ["Output", "Inside (PCI), %", "Inside with noise, %", "Relative width (ARIL)", "PUCI"],
  };
  return [
    ...factorView(predictions),
    ...predictions.flatMap((prediction) => bandViews(prediction, predictions.length > 1 ? `${prediction.name}: ` : "")),
    ...tableOf(predictions, totals, (bands, units) =>
      Object.entries(bands.totals).map(([name, { median, lower, upper, cv }]) => [
        nameOf(name),
        units[name],
        median,
        lower,
        upper,
        inPercent(cv),
      ]),
    ),
    ...tableOf(predictions, reliability, (bands) =>
      Object.entries(bands.reliability).map(([name, { pci, pciWithNoise, aril, puci }]) => [
        nameOf(name),
        inPercent(pci),
        inPercent(pciWithNoise),
        aril,
        puci,
      ]),
    ),
  ];
}
