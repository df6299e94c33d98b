// The operations page of one reactor.
import { listed, showNumber } from "../../base/words";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { PATHWAYS } from "../../kinetics/definition";
import { nameOf, PATHWAY_NAMES } from "../names";
import type { Axis, Line, View } from "../view";
import { isSilent, type ReactorRecord } from "./board";
import { figuresOf, tidy } from "./figures";
import { withSpikesCut } from "./spikes";
import type { Columns } from "./trace";

export const LIVE_VIEWS = ["now", "emission", "pathways", "dissolved", "nitrite", "readings", "sensors", "warnings"];

function lineOf(past: Columns, key: string, name: string, style: Line["style"] = "line"): Line[] {
  const [y, lower, upper] = [key, `${key}.lower`, `${key}.upper`].map((column) => past.column(column));
  return y ? [{ name, style, x: past.time, y, ...(lower && upper && { band: { lower, upper } }) }] : [];
}

function plotOf(id: string, title: string, y: Axis, lines: Line[]): View[] {
  if (lines.length === 0) return [];
  return [{ type: "lines", id, title, x: { label: "Time", scale: "time" }, y, lines: withSpikesCut(lines) }];
}

function forecastOf({ estimate }: ReactorRecord): Line[] {
  if (!estimate?.emission || !estimate.forecast?.length) return [];
  const points = [{ ...estimate.emission, time: estimate.sample.time }, ...estimate.forecast];
  const band = { lower: points.map(({ lower }) => lower), upper: points.map(({ upper }) => upper) };
  return [
    { name: "Forecast", style: "dashed", x: points.map(({ time }) => time), y: points.map(({ value }) => value), band },
  ];
}

function pathwaysOf({ estimate }: ReactorRecord, past: Columns): View[] {
  const lines = PATHWAYS.flatMap((pathway) => {
    const share = estimate?.shares?.[pathway];
    return lineOf(past, pathway, PATHWAY_NAMES[pathway] + (share ? `: ${Math.round(100 * share.value)} %` : ""));
  });
  return plotOf("pathways", "Pathways", { label: "Share of N2O made", unit: "%" }, lines);
}

function sensorsOf({ signals, sample }: ReactorRecord): View[] {
  if (!signals?.sensors.length) return [];
  const rows = signals.sensors.map(({ quantity, state, value: reported, counts }) => {
    // Health comes less often than samples do.
    const value = (state === "good" ? sample?.values[quantity] : undefined) ?? reported;
    const { label, unit } = QUANTITIES[quantity];
    const keptOut = Object.entries(counts).reduce(
      (sum, [outcome, count]) => (outcome === "good" ? sum : sum + count),
      0,
    );
    const reading = value === undefined ? null : `${showNumber(tidy(value), 3)} ${unit}`;
    return [label, reading, state === "good" || state === "absent" ? state : `⚠ ${state}`, keptOut];
  });
  return [
    { type: "table", id: "sensors", title: "Sensor health", columns: ["Sensor", "Reading", "State", "Kept out"], rows },
  ];
}

function warningsOf(title: string, paragraphs: string[] = []): View[] {
  return paragraphs.length > 0 ? [{ type: "text", id: "warnings", title, paragraphs, tone: "warning" }] : [];
}

function doubtsOf(record: ReactorRecord): string[] {
  const { estimate, signals } = record;
  const missing = estimate?.emission ? [] : (signals?.waitingFor ?? []);
  return [
    ...(isSilent(record) ? ["No readings are arriving. The figures are the last that were known."] : []),
    ...(missing.length > 0 ? [`Waiting for: ${listed(missing.map(nameOf))}.`] : []),
    ...(estimate?.warnings ?? []),
  ];
}

export function liveViews(record: ReactorRecord, timeZone: string): View[] {
  const past = record.trace.columns();
  const simulated = record.sample?.simulated ?? false;
  const measured = simulated ? "Simulated sensor" : "Measured";
  const estimated = (key: string): Line[] => lineOf(past, key, "Estimate, 95 % band");
  const beside = (id: string, quantity: Quantity): View[] => {
    const lines = [...estimated(id), ...lineOf(past, quantity, measured, "points")];
    return plotOf(id, QUANTITIES[quantity].label, QUANTITIES[quantity], lines);
  };
  const emission = record.estimate
    ? [...estimated("estimate"), ...lineOf(past, "measured", measured, "points"), ...forecastOf(record)]
    : record.emission
      ? lineOf(past, "counted", "Emission, 95 % band")
      : lineOf(past, "emission", measured, "points");
  const readings = (["S_NH", "S_NO3", "S_O2"] as const).flatMap((name) => lineOf(past, name, QUANTITIES[name].label));
  const views = [
    figuresOf(record, past.column("measured") !== undefined, timeZone),
    ...warningsOf("Warnings", doubtsOf(record)),
    ...plotOf("emission", "N2O emission", QUANTITIES.emission, emission),
    ...pathwaysOf(record, past),
    ...beside("dissolved", "S_N2O"),
    ...beside("nitrite", "S_NO2"),
    ...plotOf("readings", "Readings", { label: "Reading", unit: "mgN/L, mgO2/L" }, readings),
    ...sensorsOf(record),
    ...warningsOf("About today's total", record.emission?.day.warnings),
  ];
  // On each view, since any one may be shown alone.
  return simulated ? views.map((view) => ({ ...view, title: `${view.title} (simulated)` })) : views;
}
