import { DEFAULT_GWP } from "../../lib/measures/co2e";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

const inPlant = { section: "Plant", when: { plant: false } };
const inFormat = { section: "File format" };

export const settings = defineSettings({
  type: "n2o-inventory",
  group: "analysis",
  input: "trigger, or files",
  outputs: ["inventory"],
  fields: {
    plant: field.plantField({ hint: "With no files, the inventory is that of the plant's record." }),
    files: field.table(
      "Files",
      {
        path: field.text("Path", { required: true, placeholder: "/data/reactor-1.csv" }),
        reactor: field.text("Reactor", { placeholder: "the file's name", suggest: "reactors" }),
      },
      { unique: "path", hint: "Each reactor's export, and the laboratory's. Files in the message are added to these." },
    ),
    from: field.text("From", { placeholder: "the first row" }),
    to: field.text("To", { placeholder: "the last row", hint: "Dates such as 2025-12-31. The last day counts whole." }),
    plantName: field.text("Plant's name", inPlant),
    timeZone: timeZoneField("Of times without one, and of days and months.", inPlant),
    gwp: field.number("GWP", { default: DEFAULT_GWP, above: 0, max: 1000, unit: "kg CO2e per kg N2O", ...inPlant }),
    measuredUncertainty: field.number("Instrument error", { default: 25, min: 0, max: 100, unit: "± %", ...inPlant }),
    nitrogenLoad: field.number("Nitrogen load", {
      above: 0,
      unit: "kgN/d",
      hint: "Total nitrogen to the plant, where no laboratory file gives it.",
      ...inPlant,
    }),
    loadPercent: field.number("Share of load", {
      above: 0,
      max: 100,
      unit: "%",
      placeholder: "by the inflows",
      hint: "The part of the plant's load that these reactors treat.",
      section: inPlant.section,
    }),
    emissionUnit: field.text("Unit of emission", {
      placeholder: "as in the files",
      suggest: ["kgN/h", "gN/h", "kgN/d"],
      ...inFormat,
    }),
    dateOrder: field.choice("Dates", { "": "As the files show", dmy: "Day first", mdy: "Month first" }, inFormat),
    compute: field.computeField(),
  },
});
