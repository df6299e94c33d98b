import { InputError, messageOf } from "../../lib/base/errors";
import { QUANTITIES, type Quantity } from "../../lib/measures/quantity";
import { checkMappingRow } from "../../lib/signals/mapping";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

const LABELS = Object.fromEntries(Object.entries(QUANTITIES).map(([name, { label }]) => [name, label])) as Record<
  Quantity,
  string
>;

export const QUANTITY_CHOICES = { ...LABELS, phase: "SBR phase", valve: "Analyser channel", ignore: "Ignore" };

export const LIMIT_COLUMNS = {
  min: field.number("Min", { hint: "A reading below this, in the sensor's unit, is out of range." }),
  max: field.number("Max", { hint: "A reading above this, in the sensor's unit, is out of range." }),
  holdMinutes: field.number("Hold", {
    unit: "min",
    above: 0,
    hint: "How long a reading holds before it is stale.",
  }),
  stuckHours: field.number("Stuck", {
    unit: "h",
    min: 0,
    hint: "How long a reading may stay the same. 0 for ever.",
  }),
  channel: field.text("Channel", { hint: "What an analyser's channel tag sends for this row's reactor." }),
  purgeMinutes: field.number("Purge", {
    unit: "min",
    min: 0,
    hint: "For a channel tag: how long after a switch the gas is still the last reactor's. Empty for up to 5.",
  }),
  spanGas: field.number("Span gas", {
    unit: "ppm",
    above: 0,
    hint: "For off-gas N2O. Empty to take the first span check as right.",
  }),
  calibratedAt: field.number("Calibrated at", {
    unit: "°C",
    min: 0,
    max: 50,
    hint: "For dissolved N2O, only if the transmitter does not correct for temperature.",
  }),
  surfaceKLa: field.number("Surface kLa", {
    unit: "1/d",
    min: 0,
    hint: "For dissolved N2O in an unaerated or surface-aerated zone: the kLa of N2O at 20 °C.",
  }),
  unchecked: field.checkbox("No checks", { hint: "Turns the analyser checks off for this N2O signal." }),
};

export const MAPPING_COLUMNS = {
  topic: field.text("Topic", { placeholder: "any", hint: "An MQTT topic, which may hold + and #." }),
  field: field.text("Field", { hint: "A JSON field or a Sparkplug metric. Empty if the payload is the value." }),
  quantity: field.choice("Quantity", QUANTITY_CHOICES),
  unit: field.text("Unit", { suggest: "own", hint: "The sensor's unit. Empty to take it from the message." }),
  reactor: field.text("Reactor", {
    placeholder: "from topic",
    suggest: "reactors",
    hint: "Empty to take it from the message.",
  }),
  lab: field.checkbox("Lab", { hint: "Laboratory values, which may come late." }),
  ...LIMIT_COLUMNS,
};

export const settings = defineSettings({
  type: "n2o-signals",
  group: "live",
  input: "sensor messages",
  outputs: ["samples", "sensor health"],
  fields: {
    plant: field.plantField(),
    mapping: field.table("Mapping", MAPPING_COLUMNS, {
      hint: "For names and units that are not recognised. Leave Field empty where the payload is the value.",
    }),
    recogniseNames: field.checkbox("Recognise names", {
      default: true,
      hint: "Also takes topics and fields with plain names, such as NH4, DO or Air flow [Nm³/h].",
    }),
    reactorName: field.text("Reactor name", {
      placeholder: "from each message",
      suggest: "reactors",
      hint: "Fill it in to put everything that arrives under one reactor.",
    }),
    timeZone: timeZoneField("For times that state no zone, where the sender's clock is not the plant's.", {
      section: "Time",
    }),
    dateOrder: field.choice(
      "Dates",
      { auto: "Refuse dates that could be either", dmy: "Day first (31/12/2025)", mdy: "Month first (12/31/2025)" },
      { section: "Time" },
    ),
    interval: field.number("Interval", {
      default: 1,
      min: 0.1,
      max: 3600,
      unit: "s",
      section: "Time",
      hint: "The least time between samples. Faster readings are averaged.",
    }),
    timeField: field.text("Time field", { placeholder: "time, timestamp, ts, date …", section: "Advanced" }),
    phaseCodes: field.table(
      "Phase codes",
      {
        code: field.text("PLC value", { required: true }),
        phase: field.choice("Phase", { fill: "Fill", react: "React", settle: "Settle", draw: "Draw", idle: "Idle" }),
      },
      { unique: "code", section: "Advanced", hint: "For a phase tag that sends numbers or words of its own." },
    ),
  },
  check({ mapping }) {
    for (const [index, row] of mapping.entries()) {
      try {
        checkMappingRow(row, "");
      } catch (error) {
        throw new InputError("mapping", `row ${index + 1}, ${messageOf(error)}`);
      }
    }
  },
});
