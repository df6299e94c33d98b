import { CYCLE_LIMITS } from "../../lib/live/cycle/limits";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

const cycles = { whole: true, unit: "cycles", section: "Study" };

export const settings = defineSettings({
  type: "n2o-cycle",
  group: "live",
  input: 'samples, or "recent"',
  outputs: ["samples, with phase and cycle", "finished cycles, as a study"],
  fields: {
    plant: field.plantField(),
    model: field.modelField({ hint: "With none, NDHA for mixed liquor." }),
    reactor: field.reactorField({ hint: "Its area and sludge scale every fit. With none, an assumed municipal SBR." }),
    fitCycles: field.number("Fit to", { ...cycles, default: 3, min: 1, max: CYCLE_LIMITS.fit }),
    validationCycles: field.number("Validate on", {
      ...cycles,
      default: 1,
      min: 0,
      max: CYCLE_LIMITS.validation,
      hint: "The newest cycles, which no fit sees.",
    }),
    every: field.number("Send every", { ...cycles, default: 1, min: 0, hint: '0 sends only on the payload "recent".' }),
    oxygen: field.choice(
      "Oxygen",
      { follow: "Follow the measured oxygen", fit: "Predict it from the air flow" },
      { section: "Advanced", hint: "Predict it to fit aeration.kLaFactor or the oxygen uptake." },
    ),
    errorPercent: field.number("Sensor error", {
      default: 3,
      above: 0,
      max: 100,
      unit: "% of a cycle's peak",
      section: "Advanced",
      hint: "Weighs the sensors against each other.",
    }),
  },
});
