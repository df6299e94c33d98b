import { InputError } from "../../lib/base/errors";
import { DEFAULT_GWP, DEFAULT_MEASURED_UNCERTAINTY } from "../../lib/measures/co2e";
import { checkPlant, DEFAULT_PLANT_NAME, type Plant } from "../../lib/plant/definition";
import { nameKey } from "../../lib/plant/names";
import type { Tank } from "../../lib/reactor/tank";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

const nitrogen = "Nitrogen load, for the emission factor";
const date = { placeholder: "yyyy-mm-dd", hint: "Empty for no limit." };

const fields = {
  plantName: field.text("Plant's name", {
    required: true,
    default: "My plant",
    hint: "Its record is kept under this name.",
  }),
  timeZone: timeZoneField("Days, months and years begin at midnight here.", { placeholder: "UTC" }),
  reactors: field.table(
    "Reactors",
    {
      name: field.text("Name", { required: true, suggest: "reactors" }),
      aliases: field.text("Also called", { hint: "Other names in topics and files, with commas between them." }),
      kind: field.choice("Kind", { auto: "By the data", sbr: "SBR", continuous: "Continuous" }),
      area: field.number("Area", { unit: "m²", above: 0 }),
      maxLevel: field.number("Depth", { unit: "m", above: 0, max: 50, hint: "Of the water, when the tank is full." }),
      from: field.text("In service from", date),
      to: field.text("Until", date),
    },
    { hint: "With none listed, every reactor that sends readings counts. With any listed, only those do." },
  ),
  reactor: field.config("Common tank", "n2o-reactor", {
    hint: "Sludge, feed and aeration, and whatever a row leaves empty.",
  }),
  gwp: field.number("GWP", {
    default: DEFAULT_GWP,
    above: 0,
    max: 1000,
    unit: "kg CO2e/kg N2O",
    hint: "273 in the IPCC's sixth report, 265 in its fifth.",
  }),
  measuredUncertainty: field.number("Uncertainty", {
    default: DEFAULT_MEASURED_UNCERTAINTY,
    min: 0,
    max: 100,
    unit: "± %",
    hint: "Of a measured emission, at 95 %. The default is assumed: enter that of your analyser and air meter.",
  }),
  influentNitrogen: field.number("In the inflow", {
    above: 0,
    unit: "mgN/L",
    section: nitrogen,
    hint: "Total nitrogen, times each reactor's measured inflow. A measured total nitrogen load goes first.",
  }),
  plantNitrogenLoad: field.number("Whole plant", {
    above: 0,
    unit: "kgN/d",
    section: nitrogen,
    hint: "Where no inflow is measured. The listed reactors share it by their volumes.",
  }),
  retentionDays: field.number("Keep readings", {
    min: 30,
    whole: true,
    unit: "days",
    placeholder: "for ever",
    section: "Advanced",
    hint: "Older readings are deleted. Their totals stay, but can no longer be corrected.",
  }),
  url: field.credential("PostgreSQL", {
    section: "Advanced",
    hint: "postgres://user:password@host/database. With none, a file in Node-RED's user directory.",
  }),
  takeOver: field.checkbox("Take over the default plant's record", {
    default: true,
    section: "Advanced",
    hint: "Once no node uses the default plant any more. Clear it for an example or a trial.",
  }),
  formerName: field.text("Earlier name", {
    section: "Advanced",
    hint: "If its record is under another name, as after renaming a plant in PostgreSQL.",
  }),
};

/** `tank` is the common one. */
export function plantOf(values: field.ValuesOf<typeof fields>, tank?: Tank): Plant {
  const { plantName: name, timeZone, gwp, measuredUncertainty, influentNitrogen, plantNitrogenLoad } = values;
  if (nameKey(name) === nameKey(DEFAULT_PLANT_NAME))
    throw new InputError("plantName", "is that of nodes with no plant. Choose another.");
  const reactors = values.reactors.map(({ aliases, kind, area, maxLevel, from, to, ...row }) => ({
    ...row,
    aliases: aliases.split(",").flatMap((alias) => alias.trim() || []),
    kind: kind === "auto" ? undefined : kind,
    tank: { area, maxLevel },
    from: from || undefined,
    to: to || undefined,
  }));
  try {
    return checkPlant(
      { name, timeZone, gwp, measuredUncertainty, influentNitrogen, plantNitrogenLoad, tank, reactors },
      "",
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The form shows a fault beside the setting that it names.
    const [, key = "", row] = /^\.?(\w+)(?:\[(\d+)\])?/.exec(error.field) ?? [];
    throw new InputError(
      key === "name" ? "plantName" : key,
      row ? `row ${Number(row) + 1}: ${error.reason}` : error.reason,
    );
  }
}

export const settings = defineSettings({
  type: "n2o-plant",
  group: "config",
  fields,
  check(values) {
    plantOf(values);
    const half = values.reactors.findIndex(({ area, maxLevel }) => (area === undefined) !== (maxLevel === undefined));
    if (half >= 0 && !values.reactor)
      throw new InputError("reactors", `row ${half + 1}: give both area and depth, or choose a common tank`);
  },
  describe: ({ plantName }) => plantName,
});
