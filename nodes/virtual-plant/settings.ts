import { InputError } from "../../lib/base/errors";
import { QUANTITIES } from "../../lib/measures/quantity";
import { type Sensor, SENSORS } from "../../lib/live/virtual-plant/sensors";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

export const MOST_READINGS_PER_SECOND = 200;
const USUAL_SENSORS = SENSORS.filter((sensor) => sensor !== "S_N2O" && sensor !== "emission");
const sensorLabels = Object.fromEntries(SENSORS.map((name) => [name, QUANTITIES[name].label])) as Record<
  Sensor,
  string
>;

export const settings = defineSettings({
  type: "n2o-virtual-plant",
  group: "live",
  outputs: ["simulated readings, for mqtt out or signals", "the truth"],
  fields: {
    reactorName: field.text("Reactor name", {
      default: "virtual-sbr",
      required: true,
      hint: "Readings go out on the topic n2o/<name>/sensors.",
      check(name) {
        if (!/^[^/+#\p{Cc}]{1,64}$/u.test(name))
          throw new InputError("", "must have up to 64 characters, without /, + or #");
      },
    }),
    model: field.modelField({ hint: "With none, NDHA for mixed liquor; in a lane, activated sludge with N2O." }),
    lane: field.laneField({ hint: "Runs in place of a reactor." }),
    sensorsIn: field.text("Sensors in tank", {
      placeholder: "the last aerated one",
      suggest: "tanks",
      when: { lane: true },
    }),
    reactor: field.reactorField({ hint: "With none, an assumed municipal SBR.", when: { lane: false } }),
    parameters: field.parameters(
      "True values",
      { value: field.number("Value", { required: true }) },
      { empty: "The model's own. Values set here are known to no other node." },
    ),
    sensors: field.table(
      "Installed",
      { sensor: field.choice("Sensor", sensorLabels) },
      { default: USUAL_SENSORS.map((sensor) => ({ sensor })), unique: "sensor", section: "Sensors" },
    ),
    phaseTag: field.checkbox("Send the phase, as a PLC would", { default: true, section: "Sensors" }),
    noise: field.number("Noise", { default: 100, min: 0, max: 1000, unit: "% of usual", section: "Sensors" }),
    interval: field.number("Read every", { default: 300, min: 1, max: 3600, whole: true, unit: "s", section: "Clock" }),
    speed: field.number("Speed", { default: 300, min: 1, unit: "× real time", section: "Clock" }),
    headStart: field.number("Head start", {
      default: 5,
      min: 0,
      max: 50,
      whole: true,
      unit: "cycles",
      section: "Clock",
      hint: "Sent quickly at the very first start, so that there is something to calibrate on.",
    }),
    loadSwing: field.number("Daily load swing", { default: 20, min: 0, max: 90, unit: "± %", section: "Advanced" }),
    seed: field.number("Seed", { default: 1, whole: true, section: "Advanced" }),
  },
  check({ speed, interval }) {
    if (speed / interval <= MOST_READINGS_PER_SECOND) return;
    throw new InputError("speed", `gives more than ${MOST_READINGS_PER_SECOND} readings a second`);
  },
});
