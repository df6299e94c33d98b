import { DEFAULTS, RANGES } from "../../lib/live/soft-sensor/defaults";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

const section = "Advanced";

export const settings = defineSettings({
  type: "n2o-soft-sensor",
  group: "live",
  input: "sample or parameter set",
  outputs: ["estimate"],
  fields: {
    plant: field.plantField(),
    model: field.modelField({ hint: "With none, NDHA with its values for mixed liquor." }),
    reactor: field.reactorField({ hint: "The tank's size, sludge and feed. With none, a municipal SBR is assumed." }),
    learnFromN2O: field.checkbox("Learn from N2O readings", {
      default: true,
      hint: "Untick to test the model alone: readings are then only shown beside the estimate.",
    }),
    learnedCorrection: field.checkbox("Learned correction", {
      default: true,
      when: { learnFromN2O: true },
      hint: "Adds empirical N2O sources to the model's, as far as this reactor's readings call for them.",
    }),
    learnAcrossReactors: field.checkbox("Learn across reactors", {
      default: true,
      when: { learnFromN2O: true },
      hint: "Each reactor also learns from the others' N2O. Untick if they treat different wastewater.",
    }),
    forecastHours: field.number("Forecast", { default: DEFAULTS.forecastHours, ...RANGES.forecastHours, unit: "h" }),
    stepMinutes: field.number("Model step", {
      default: DEFAULTS.stepMinutes,
      ...RANGES.stepMinutes,
      unit: "min",
      section,
      hint: "Faster samples are averaged over this time. Each still gets an estimate.",
    }),
    members: field.number("Ensemble size", { default: DEFAULTS.members, ...RANGES.members, whole: true, section }),
    seed: field.number("Seed", { default: DEFAULTS.seed, whole: true, section }),
  },
});
