import type { Advice, DiagnosisResult, SeriesDiagnosis } from "../../calibration/diagnose/result";
import { residualsOf } from "../../numerics/statistics/agreement";
import { nameOf } from "../names";
import type { Axis, View } from "../view";

const MOST_LAGS_DRAWN = 20;

const short = (value: number | null): number | null => value && Number(value.toPrecision(2));

function testsTable(series: SeriesDiagnosis[]): View {
  return {
    type: "table",
    id: "tests",
    title: "Residual tests",
    columns: [
      "Series",
      "Readings",
      "Bias (%)",
      "NSE",
      "RMSE",
      "Unit",
      "R²",
      "F-test p",
      "Lilliefors p",
      "Lag 1",
      "Mean / slope / random (%)",
    ],
    rows: series.map(({ label, points, bias, nse, rmse, unit, r2, fTest, lilliefors, acf, msep }) => [
      label,
      points,
      short(bias && 100 * bias),
      nse,
      rmse,
      unit,
      r2,
      short(fTest.p),
      short(lilliefors.p),
      short(acf.at(1) ?? null),
      [msep.mean, msep.slope, msep.random].map((share) => Math.round(100 * share)).join(" / "),
    ]),
  };
}

const timeAxis = ({ plot }: SeriesDiagnosis): Axis =>
  plot.timeUnit ? { label: "Time", unit: plot.timeUnit } : { label: "Reading" };

function validationView(series: SeriesDiagnosis): View {
  const { label, name, unit, plot } = series;
  return {
    type: "lines",
    id: "validation",
    title: `${label}: prediction`,
    x: timeAxis(series),
    y: { label: nameOf(name), unit },
    lines: [
      { name: "Predicted", style: plot.timeUnit ? "line" : "points", x: plot.time, y: plot.simulated },
      { name: "Observed", style: "points", x: plot.time, y: plot.observed },
    ],
  };
}

function residualsView(series: SeriesDiagnosis): View {
  const { label, unit, plot } = series;
  const { time, observed, simulated } = plot;
  return {
    type: "lines",
    id: "residuals",
    title: `${label}: residuals`,
    x: timeAxis(series),
    y: { label: "Simulated − observed", unit },
    lines: [
      { name: "Residual", style: "points", x: time, y: residualsOf(observed, simulated) },
      { name: "Zero", style: "dashed", x: [time[0], time[time.length - 1]], y: [0, 0] },
    ],
  };
}

function acfViews({ label, acf, acfBound }: SeriesDiagnosis): View[] {
  const values = acf.slice(1, MOST_LAGS_DRAWN + 1);
  if (values.length < 2) return [];
  return [
    {
      type: "bars",
      id: "acf",
      title: `${label}: autocorrelation by lag`,
      categories: values.map((_, k) => String(k + 1)),
      y: { label: "Autocorrelation" },
      groups: [{ name: "Residuals", values }],
      limits: [-acfBound, acfBound],
    },
  ];
}

export function adviceViews({ uses, next }: Advice): View[] {
  const rows = uses.map(({ purpose, answer, reason }) => [purpose, answer[0].toUpperCase() + answer.slice(1), reason]);
  const table: View = {
    type: "table",
    id: "uses",
    title: "What the fit can be used for",
    columns: ["Use", "Answer", "Why"],
    rows,
  };
  const paragraphs = next.map((step, index) => `${index + 1}. ${step}`);
  return next.length > 0 ? [table, { type: "text", id: "next", title: "What to measure next", paragraphs }] : [table];
}

export function diagnosisViews(result: DiagnosisResult): View[] {
  const series = result.series.map((one) => ({ ...one, label: one.label.replace(one.name, nameOf) }));
  return [
    ...(result.advice ? adviceViews(result.advice) : []),
    testsTable(series),
    ...series.filter(({ role }) => role === "validation").map(validationView),
    ...series.flatMap((one) => [residualsView(one), ...acfViews(one)]),
  ];
}
