// The record's log in plain words.
import { listed } from "../base/words";
import { QUANTITIES } from "../measures/quantity";
import { formatTime } from "../measures/time-zone";
import type { Plant } from "../plant/definition";
import type { Change } from "./corrections";

const SETTINGS: Record<keyof Plant, string> = {
  name: "name",
  timeZone: "time zone",
  gwp: "GWP",
  measuredUncertainty: "uncertainty",
  influentNitrogen: "nitrogen in the inflow",
  dailyNitrogenLoad: "nitrogen load",
  plantNitrogenLoad: "plant's nitrogen load",
  tank: "tank",
  reactors: "reactors",
  countUnlisted: "choice of reactors that count",
};

function settingsInWords(plant: Plant, before: Plant | undefined): string {
  if (!before) return `The plant was set up, with the time zone ${plant.timeZone} and a GWP of ${plant.gwp}.`;
  const changed = (Object.keys(SETTINGS) as (keyof Plant)[]).flatMap((key) => {
    const [from, to] = [before[key], plant[key]];
    if (JSON.stringify(from) === JSON.stringify(to)) return [];
    const isPlain = typeof from !== "object" && typeof to !== "object" && typeof to !== "boolean";
    return `the ${SETTINGS[key]}${isPlain ? ` (from ${String(from ?? "none")} to ${String(to ?? "none")})` : ""}`;
  });
  return `Settings changed, for all days that have readings: ${listed(changed)}.`;
}

const fieldsInWords = (fields: object): string =>
  listed(
    Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `${name} ${JSON.stringify(value)}`)),
  );

/** `fileOf` gives an import's file name. */
export function changeInWords(
  { detail, change }: Change,
  all: readonly Change[],
  zone: string,
  fileOf: (id: string) => string,
): string {
  if (detail.action === "settings") {
    const before = all.findLast((one) => one.change < change && one.detail.action === "settings")?.detail;
    return settingsInWords(detail.plant, before?.action === "settings" ? before.plant : undefined);
  }
  if (detail.action === "replay")
    return `${detail.reactor}: older data were sent after a reset. Where they differ from what was stored, they count.`;
  if (detail.action === "undo") return `Change ${detail.change} was undone.`;
  if (detail.action === "accept" || detail.action === "remove") {
    return `The import ${detail.import} (${fileOf(detail.import)}) was ${detail.action === "accept" ? "accepted" : "removed"}.`;
  }
  const { from, to } = detail;
  const when =
    (from === undefined ? "" : ` from ${formatTime(from, zone)}`) +
    (to === undefined ? "" : ` until ${formatTime(to, zone)}`);
  const reactor = detail.reactor === "*" ? "All reactors" : detail.reactor;
  const sensor = "quantity" in detail && detail.quantity ? QUANTITIES[detail.quantity].label : "every sensor";
  const source =
    "source" in detail && detail.source
      ? ` in ${detail.source === "live" ? "live readings" : fileOf(detail.source)}`
      : "";
  switch (detail.action) {
    case "exclude":
      return `${reactor}: ${sensor}${source} is excluded${when}.`;
    case "rescale":
      return `${reactor}: ${sensor}${source} is multiplied by ${detail.factor}${detail.offset ? `, and ${detail.offset} is added` : ""}${when}.`;
    case "unit":
      return `${reactor}: ${sensor}${source} is read in ${detail.unit}${when}.`;
    case "tank":
      return `${reactor}: the tank has ${fieldsInWords(detail.tank)}${when}.`;
    case "nitrogen":
      return `${reactor}: total nitrogen is ${detail.influentNitrogen ? `${detail.influentNitrogen} mgN/L` : `${detail.dailyNitrogenLoad} kgN/d`}${when}.`;
    case "rename":
      return `${reactor} was renamed ${detail.name}.`;
    case "merge":
      return `${reactor} was merged into ${detail.into}.`;
    case "retire":
      return `${reactor}: out of service${when}.`;
    case "ignore":
      return `${reactor}: left out of the plant's total.`;
  }
}
