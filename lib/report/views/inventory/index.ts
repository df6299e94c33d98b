import { figure } from "../../../base/words";
import type { InventoryResult } from "../../../inventory/estimator/result";
import { range } from "../../../inventory/estimator/summary";
import { DAY } from "../../../measures/time-zone";
import type { Figure, LinesView, View } from "../../view";
import { backTestParagraphs, methodParagraphs } from "./method";
import { adviceTables, backTestTables, coverageTables, dataTables, pathwayTables, totalTables } from "./tables";

const DAILY = { label: "N2O-N", unit: "kg/d" };
const DATE = { label: "", scale: "time" } as const;

function figuresOf({ plant, annual, instrumentUncertainty, gwp }: InventoryResult): Figure[] {
  const { wholePeriod, co2e, emissionFactor, ipcc, hours } = plant;
  const tone = annual.supported ? "good" : "warning";
  const measured = (100 * hours.measured) / (hours.measured + hours.estimated + hours.filled);
  return [
    { label: "N2O-N", value: wholePeriod.value, unit: "kg", note: `95 %: ${range(wholePeriod)}`, tone },
    { label: `CO2e, GWP ${gwp}`, value: co2e.value / 1000, unit: "t", note: `95 %: ${range(co2e, 1e-3)}` },
    {
      label: "Emission factor",
      value: emissionFactor?.value ?? null,
      unit: "%",
      note: emissionFactor ? `95 %: ${range(emissionFactor)}\nof total nitrogen` : "Needs the total nitrogen load",
    },
    {
      label: "IPCC default",
      value: ipcc?.emitted ?? null,
      unit: "kg",
      note: ipcc ? `${ipcc.factor} % of total nitrogen` : "Needs the total nitrogen load",
    },
    {
      label: "Instrument error",
      value: `±${figure(plant.instrumentError)}`,
      unit: "kg",
      note: `±${figure(instrumentUncertainty)} %, not in the interval`,
    },
    { label: "Measured", value: measured || 0, unit: "%", note: "of the reactors' time" },
  ];
}

function yearViews({ days, plant, reactors }: InventoryResult): View[] {
  const x = days.map((start) => start + DAY / 2);
  const { value, lower, upper } = plant.daily;
  const { months } = plant;
  const ofReactors = Object.entries(reactors).map(([name, { daily }]): LinesView => ({
    type: "lines",
    id: "reactor-year",
    title: name,
    x: DATE,
    y: DAILY,
    lines: [
      {
        name: "Emission, 95 % band",
        style: "line",
        x,
        y: daily.value,
        band: { lower: daily.lower, upper: daily.upper },
      },
      {
        name: "Measured days",
        style: "points",
        x,
        y: daily.value.map((mass, day) => (daily.measuredShare[day] > 0.5 ? mass : null)),
      },
    ],
  }));
  return [
    {
      type: "lines",
      id: "year",
      title: "All reactors, day by day",
      x: DATE,
      y: DAILY,
      lines: [{ name: "Emission, 95 % band", style: "line", x, y: value, band: { lower, upper } }],
    },
    {
      type: "bars",
      id: "monthly",
      title: "By month, with 95 % intervals",
      categories: months.map(({ label }) => label),
      y: { label: "N2O-N", unit: "kg" },
      groups: [
        {
          name: "This plant",
          values: months.map((one) => one.wholePeriod.value),
          lower: months.map((one) => one.wholePeriod.lower),
          upper: months.map((one) => one.wholePeriod.upper),
        },
        ...(plant.ipcc ? [{ name: "IPCC default", values: months.map(({ ipcc }) => ipcc?.emitted ?? null) }] : []),
      ],
    },
    ...ofReactors,
  ];
}

function backTestViews(result: InventoryResult): View[] {
  const text: View = { type: "text", id: "back-test", title: "Back-test", paragraphs: backTestParagraphs(result) };
  if (!result.backTest) return [text];
  const { periods } = result.backTest;
  const x = periods.map(({ from, to }) => (from + to) / 2);
  const bound = (side: "value" | "lower" | "upper"): number[] => periods.map(({ estimate }) => estimate[side]);
  const measured = periods.map((period) => period.measured);
  const ends = [0, Math.max(...measured)];
  const y = { label: "N2O-N", unit: "kg" };
  return [
    text,
    {
      type: "lines",
      id: "recovered",
      title: "The hidden periods",
      x: DATE,
      y,
      lines: [
        {
          name: "Recovered, 95 % interval",
          style: "points",
          x,
          y: bound("value"),
          band: { lower: bound("lower"), upper: bound("upper") },
        },
        { name: "Measured", style: "points", x, y: measured },
      ],
    },
    {
      type: "lines",
      id: "agreement",
      title: "Recovered against measured",
      x: { ...y, label: "Measured" },
      y: { ...y, label: "Recovered" },
      lines: [
        { name: "Hidden periods", style: "points", x: measured, y: bound("value") },
        { name: "Equal", style: "dashed", x: ends, y: ends },
      ],
    },
    ...backTestTables(result.backTest, result.timeZone),
  ];
}

export function inventoryViews(result: InventoryResult): View[] {
  return [
    { type: "figures", id: "total", title: `N2O emission, ${result.period.label}`, figures: figuresOf(result) },
    ...yearViews(result),
    ...totalTables(result),
    ...coverageTables(result),
    ...backTestViews(result),
    ...adviceTables(result),
    ...pathwayTables(result),
    { type: "text", id: "method", title: "Method", paragraphs: methodParagraphs(result) },
    ...dataTables(result),
  ];
}
