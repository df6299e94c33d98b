import { InputError } from "../../lib/base/errors";
import { batchFields, checkPulses, componentField } from "../framework/batch-fields";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

export const FILE_SOURCES = ["message", "path", "pasted"];
const fromFile = { source: FILE_SOURCES };
const generated = { source: ["generated", "incoming"] };
const forStudy = { use: ["fitting", "validation"] };
const inFormat = { section: "File format", when: fromFile };
const inGenerated = { section: "Generated readings", when: generated };
const inReplay = { when: { use: "replay" } };
const detect = { "": "As the file shows" };
const { duration, ...batch } = batchFields({ reactor: false });

export const settings = defineSettings({
  type: "n2o-data",
  group: "files",
  input: "file or trigger",
  outputs: ["experiments, or replayed rows"],
  fields: {
    source: field.choice("Data from", {
      message: "The file in the message",
      path: "A file on the Node-RED machine",
      pasted: "Text pasted here",
      generated: "The model, for the batch or reactor below (generated)",
      incoming: "The model, for the incoming experiments (generated)",
      pocquet: "The six measured batches of Pocquet et al. 2016",
    }),
    path: field.text("Path", { required: true, placeholder: "/data/assay.csv", when: { source: "path" } }),
    text: field.text("Text", { required: true, lines: 6, when: { source: "pasted" } }),
    use: field.choice("Use it for", {
      fitting: "Fitting",
      validation: "Validation",
      replay: "Replay as sensor messages",
    }),
    model: field.modelField({ when: forStudy }),
    reactor: field.reactorField({
      hint: "With none, the batch below. With one, time 0 is the start of a fill, and times are in minutes.",
      when: { source: [...FILE_SOURCES, "generated"], ...forStudy },
    }),
    topic: field.text("Topic", { default: "n2o/replay/sensors", required: true, ...inReplay }),
    rate: field.number("Speed", { default: 20, min: 0.01, max: 1000, unit: "rows a second", ...inReplay }),
    columns: field.table(
      "Columns",
      {
        column: field.text("Column", { required: true, suggest: "own" }),
        quantity: field.text("Quantity", { suggest: "outputs", placeholder: "by name" }),
        unit: field.text("Unit", { placeholder: "as in the file" }),
        role: field.choice("Use", {
          automatic: "Automatic",
          fit: "Fit to it",
          follow: "Follow it",
          ignore: "Ignore it",
        }),
        sigma: field.number("Sigma", { above: 0, hint: "The standard deviation of a reading, in the column's unit" }),
      },
      {
        unique: "column",
        hint: "With no rows, all columns go by their names. Add a row to correct one.",
        when: fromFile,
      },
    ),
    // Flows that were saved without this setting use only the columns that they list.
    otherColumns: field.choice(
      "Other columns",
      { omit: "Leave out, if any are listed", byName: "Go by their names" },
      { when: fromFile },
    ),
    from: field.text("From", {
      placeholder: "the first row",
      hint: "A date, or a number in the time unit.",
      when: fromFile,
    }),
    to: field.text("To", { placeholder: "the last row", when: fromFile }),

    duration: { ...duration, when: { source: "generated", reactor: false } },
    ...batch,
    held: field.table(
      "Held constant",
      {
        component: componentField,
        value: field.number("Concentration", { required: true }),
      },
      { unique: "component", section: "Batch", when: { reactor: false } },
    ),

    cycles: field.number("Cycles", {
      default: 1,
      min: 1,
      max: 200,
      whole: true,
      ...inGenerated,
      when: { source: "generated", reactor: true },
    }),
    sensors: field.table(
      "Sensors",
      {
        quantity: field.text("Quantity", { required: true, suggest: "outputs" }),
        every: field.number("Time between readings", { required: true, above: 0 }),
        noise: field.number("Noise (standard deviation)", { default: 0, min: 0 }),
      },
      {
        default: [
          { quantity: "S_NH", every: 5, noise: 0.2 },
          { quantity: "S_NO2", every: 5, noise: 0.1 },
          { quantity: "S_N2O", every: 2, noise: 0.002 },
        ],
        unique: "quantity",
        ...inGenerated,
      },
    ),
    truth: field.parameters(
      "True values",
      { value: field.number("Value", { required: true }) },
      { constants: true, empty: "None: those of an earlier data node, or else the model's.", ...inGenerated },
    ),
    seed: field.number("Seed", { default: 1, whole: true, ...inGenerated }),
    correlation: field.number("Autocorrelation", {
      default: 0,
      min: 0,
      max: 0.99,
      hint: "Of the noise, from one reading to the next.",
      ...inGenerated,
    }),

    plant: field.plantField({ ...inFormat, hint: "For its time zone." }),
    timeZone: timeZoneField("Such as Europe/Zurich, or UTC+1 for a logger that keeps winter time.", inFormat),
    dateOrder: field.choice(
      "Date order",
      { ...detect, dmy: "Day first", mdy: "Month first", ymd: "Year first" },
      inFormat,
    ),
    decimal: field.choice("Decimal mark", { ...detect, ".": "Point", ",": "Comma" }, inFormat),
    separator: field.choice(
      "Separator",
      { ...detect, tab: "Tab", semicolon: "Semicolon", comma: "Comma", bar: "Vertical bar", space: "Spaces" },
      inFormat,
    ),
    encoding: field.text("Encoding", {
      placeholder: "Unicode, or else windows-1252",
      suggest: ["windows-1250", "windows-1251", "windows-1252", "gbk", "shift_jis"],
      ...inFormat,
    }),
    sheet: field.text("Sheet", { placeholder: "the first with data", ...inFormat }),
    headerLine: field.number("Header line", { min: 1, max: 1000, whole: true, placeholder: "automatic", ...inFormat }),
    timeColumn: field.text("Time column", { placeholder: "automatic", suggest: "own", ...inFormat }),
    elapsedUnit: field.choice(
      "Time column's unit",
      { ...detect, s: "Seconds", min: "Minutes", h: "Hours", d: "Days" },
      inFormat,
    ),

    splitBy: field.text("One experiment per", {
      placeholder: "file",
      suggest: "own",
      hint: "A column, such as Batch, whose values tell experiments apart.",
      section: "Advanced",
      when: { ...fromFile, ...forStudy },
    }),
    average: field.number("Average over", {
      above: 0,
      placeholder: "not at all",
      hint: "In the time unit. For probes that log much faster than anything changes.",
      section: "Advanced",
      when: { ...fromFile, ...forStudy },
    }),
    heldOut: field.text("Keep for validation", {
      placeholder: "none",
      hint: "Names of experiments, with commas between.",
      section: "Advanced",
      when: { use: "fitting" },
    }),
    earlier: field.choice(
      "Earlier experiments",
      { automatic: "Keep those not fitted yet", keep: "Keep", replace: "Replace" },
      { section: "Advanced", when: forStudy },
    ),
    generated: field.checkbox("The file holds generated values, not measurements", {
      section: "Advanced",
      when: fromFile,
    }),
    compute: field.computeField(),
  },
  check({ source, use, topic, pulses, duration: end }) {
    if (use === "replay" && !FILE_SOURCES.includes(source)) {
      throw new InputError("use", "only a file can be replayed. For generated sensor messages, use the virtual plant");
    }
    if (/[+#]/.test(topic)) throw new InputError("topic", "cannot hold + or #");
    if (source === "generated") checkPulses(pulses, end);
  },
  describe: ({ source, use }) =>
    use === "replay" ? "replay" : generated.source.includes(source) ? "generated data" : "data",
});

export type DataSettings = field.ValuesOf<typeof settings.fields>;
