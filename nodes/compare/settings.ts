import { ESTIMATE_LIMITS } from "../../lib/calibration/estimate/limits";
import { LIBRARY } from "../../lib/kinetics/library/library";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

const BUILT_INS = Object.fromEntries([...LIBRARY.keys()].map((id) => [id, id]));
const own = { section: "Your own models" };
const advanced = { section: "Advanced" };
const unknowns = (): field.Field<string> => field.text("Unknowns", { placeholder: "automatic" });

export const settings = defineSettings({
  type: "n2o-compare",
  group: "analysis",
  input: "study or job",
  outputs: ["ranking"],
  fields: {
    builtIns: field.table(
      "Built-in models",
      { model: field.choice("Model", BUILT_INS), fit: unknowns() },
      {
        default: [{ model: "ndha" }, { model: "two-pathway" }, { model: "aob-a" }, { model: "aob-c" }],
        hint: "Separate unknowns by commas. With none, up to four that the data determine best.",
      },
    ),
    model: field.modelField({
      hint: "Your own matrix, a combination or other values, to rank beside the built-ins.",
      ...own,
    }),
    fit: field.text("Unknowns", {
      placeholder: "automatic",
      suggest: "parameters",
      several: true,
      when: { model: true },
      ...own,
    }),
    secondModel: field.config("Second model", "n2o-model", own),
    secondFit: { ...unknowns(), when: { secondModel: true }, ...own },
    autocorrelation: field.choice(
      "Autocorrelation",
      { none: "Only warn", ar1: "Correct by an AR(1) error model" },
      advanced,
    ),
    starts: field.number("Starts", {
      min: 1,
      max: ESTIMATE_LIMITS.starts,
      whole: true,
      placeholder: "automatic",
      ...advanced,
    }),
    seed: field.number("Seed", { default: 1, whole: true, ...advanced }),
    compute: field.computeField(),
  },
});
