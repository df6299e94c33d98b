import { InputError } from "../../lib/base/errors";
import { WATCHED, type Watched } from "../../lib/live/alarms/watched";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

const labels = Object.fromEntries(
  Object.entries(WATCHED).map(([name, { label, unit }]) => [name, unit ? `${label} (${unit})` : label]),
) as Record<Watched, string>;

export const settings = defineSettings({
  type: "n2o-alarm",
  group: "live",
  input: "emission, samples and sensor health",
  outputs: ["event, for mqtt out", "text, for e-mail"],
  fields: {
    plant: field.plantField(),
    limits: field.table("Limits", {
      name: field.text("Name", { placeholder: "automatic" }),
      watch: field.choice("Watch", labels),
      reactor: field.text("Reactor", { placeholder: "each" }),
      side: field.choice("When", { above: "above", below: "below" }),
      limit: field.number("Limit", { required: true }),
      hysteresis: field.number("Hysteresis", {
        default: 0,
        min: 0,
        hint: "How far back past the limit the value must come to clear the alarm, in the limit's unit.",
      }),
      delay: field.number("Delay", { default: 15, min: 0, unit: "min", hint: "How long the limit must be passed." }),
    }),
    sensors: field.checkbox("Raise an alarm when a sensor fails or readings stop", { default: true }),
    sensorDelay: field.number("Sensor delay", {
      default: 30,
      min: 0,
      unit: "min",
      when: { sensors: true },
      hint: "How long a fault must last, and how long the sensor must then be good again.",
    }),
  },
  check({ limits }) {
    const keys = limits.map(({ watch, reactor, side, limit }) => JSON.stringify([watch, reactor, side, limit]));
    const repeated = keys.findIndex((key, index) => keys.indexOf(key) < index);
    if (repeated >= 0) throw new InputError("limits", `row ${repeated + 1} repeats an earlier limit`);
    const named = limits.findIndex(({ watch, reactor }) => watch === "plantEmission" && reactor !== "");
    if (named >= 0)
      throw new InputError("limits", `row ${named + 1} is for the whole plant, so leave its reactor empty`);
  },
});
