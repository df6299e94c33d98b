import { EMISSION_DEFAULTS } from "../../lib/inventory/defaults";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

const when = { plant: false };
const section = "Nitrogen load, for the emission factor";

export const settings = defineSettings({
  type: "n2o-emission",
  group: "live",
  input: "samples, estimates, or a period to report",
  outputs: ["rate and running totals", "finished periods", "report"],
  fields: {
    plant: field.plantField({
      hint: "It gives the time zone, the tanks, the GWP and the nitrogen load. With none, set them here.",
    }),
    timeZone: timeZoneField("Days, months and years begin at midnight here.", { when }),
    reactor: field.reactorField({
      when,
      hint: "Its size turns dissolved N2O into an emission. Other signals need none.",
    }),
    gwp: field.number("GWP", {
      default: EMISSION_DEFAULTS.gwp,
      above: 0,
      max: 1000,
      when,
      unit: "kg CO2e/kg N2O",
      hint: "273 in the IPCC's sixth report, 265 in its fifth.",
    }),
    measuredUncertainty: field.number("Uncertainty", {
      default: EMISSION_DEFAULTS.measuredUncertainty,
      min: 0,
      max: 100,
      when,
      unit: "± %",
      hint: "Of a measured emission, at 95 %. The default is assumed: enter that of your analyser and air meter.",
    }),
    influentNitrogen: field.number("In the inflow", {
      above: 0,
      when,
      unit: "mgN/L",
      section,
      hint: "Total nitrogen, times the measured inflow. A measured total nitrogen load goes first.",
    }),
    dailyNitrogenLoad: field.number("Fixed load", {
      above: 0,
      when,
      unit: "kgN/d",
      section,
      hint: "Total nitrogen to each reactor, where no inflow is measured.",
    }),
  },
});
