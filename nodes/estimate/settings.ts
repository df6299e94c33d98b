import { InputError } from "../../lib/base/errors";
import { ESTIMATE_LIMITS } from "../../lib/calibration/estimate/limits";
import { USUAL_SIZES } from "../../lib/calibration/systematic/sizes";
import * as field from "../framework/fields";
import { selectionFields } from "../framework/selection-fields";
import { defineSettings } from "../framework/settings";

const intervals = { section: "Intervals" };
const assay = { section: "Assay" };
const AUTOMATIC = "For a plant's cycles, and when the node picks the unknowns";
const errorSize = (label: string, key: keyof typeof USUAL_SIZES, unit: string): field.Field<number> =>
  field.number(label, {
    default: USUAL_SIZES[key],
    min: 0,
    max: 100,
    unit,
    when: { systematic: ["automatic", "always"] },
    section: "Advanced",
  });
const advanced = { section: "Advanced" };

export const settings = defineSettings({
  type: "n2o-estimate",
  group: "analysis",
  input: "study or job",
  outputs: ["estimates"],
  fields: {
    model: field.modelField(),
    fit: field.parameters(
      "Unknowns",
      { start: field.number("Start"), min: field.number("Min"), max: field.number("Max") },
      {
        constants: true,
        empty: "None picked: what an identify node chose, or else some for each measured quantity.",
      },
    ),
    each: field.checkbox("Fit initial values and kLa in each experiment apart", { when: { fit: true } }),
    ...selectionFields,
    mlss: field.number("MLSS", {
      above: 0,
      max: 50_000,
      unit: "mg/L",
      placeholder: "as in the data node",
      hint: "Sets a batch's bacteria, by assumed shares.",
      ...assay,
    }),
    kLa: field.number("kLa for oxygen", {
      min: 0,
      max: 100_000,
      unit: "1/d",
      placeholder: "as in the data node",
      ...assay,
    }),
    autocorrelation: field.choice(
      "Autocorrelation",
      {
        automatic: "Automatic",
        none: "Only warn",
        inflate: "Correct by widening sigma",
        ar1: "Correct by an AR(1) error model",
        thin: "Correct by thinning",
      },
      {
        hint: "Errors that follow each other, as in densely logged data, make intervals too narrow. Automatic widens sigma for a plant's cycles and when the node picks the unknowns, and else only warns.",
        ...intervals,
      },
    ),
    profile: field.checkbox("Profile likelihood", intervals),
    bootstrap: field.checkbox("Bootstrap", intervals),
    repeats: field.number("Repeats", {
      default: 200,
      ...ESTIMATE_LIMITS.repeats,
      whole: true,
      when: { bootstrap: true },
      ...intervals,
    }),
    posterior: field.checkbox("Bayesian sampling", intervals),
    draws: field.number("Draws", {
      default: 4000,
      ...ESTIMATE_LIMITS.draws,
      whole: true,
      when: { posterior: true },
      ...intervals,
    }),
    objective: field.choice(
      "Minimise",
      {
        automatic: "Squares weighted by each quantity's noise",
        "least-squares": "Squares weighted by sigma only",
        normalised: "Normalised error per experiment",
        rmnse: "RMNSE",
        balanced: "Balanced: each quantity alike, whatever its sigma",
      },
      advanced,
    ),
    method: field.choice(
      "Search",
      {
        "levenberg-marquardt": "Levenberg-Marquardt",
        pattern: "Pattern search",
        genetic: "Genetic algorithm",
        zhu: "Zhu's loop: choose among the unknowns, then fit",
      },
      advanced,
    ),
    starts: field.number("Starts", {
      min: 1,
      max: ESTIMATE_LIMITS.starts,
      whole: true,
      placeholder: "automatic",
      when: { method: ["levenberg-marquardt", "pattern"] },
      ...advanced,
    }),
    scale: field.choice(
      "Scale",
      { automatic: "Logarithmic where min is above 0", linear: "Linear" },
      { when: { fit: true }, ...advanced },
    ),
    prior: field.choice(
      "Prior",
      { automatic: AUTOMATIC, always: "Always", never: "Never" },
      {
        hint: "Holds each unknown near its start value, as far as the data say little.",
        when: { objective: "automatic" },
        ...advanced,
      },
    ),
    systematic: field.choice(
      "Systematic errors",
      { automatic: AUTOMATIC, always: "Always", never: "Never" },
      { hint: "Widen the intervals. Each size is a standard deviation, and the defaults are assumed.", ...advanced },
    ),
    sludgeError: errorSize("Error of sludge", "sludgeError", "%"),
    kLaError: errorSize("Error of kLa", "kLaError", "%"),
    gainError: errorSize("Sensors' gain", "gainError", "%"),
    offsetError: errorSize("Sensors' offset", "offsetError", "% of the peak"),
    lagError: errorSize("Sensors' lag", "lagError", "min"),
    seed: field.number("Seed", { default: 1, whole: true, ...advanced }),
    compute: field.computeField(),
  },
  check({ fit }) {
    for (const { name, start, min = -Infinity, max = Infinity } of fit) {
      if (min >= max) throw new InputError("fit", `${name}: min must be below max`);
      if (start !== undefined && (start < min || start > max)) {
        throw new InputError("fit", `${name}: the start, ${start}, is outside its bounds`);
      }
    }
  },
  describe: ({ fit }) =>
    fit.length > 0 && fit.length <= 2 ? `estimate ${fit.map(({ name }) => name).join(", ")}` : "estimate",
});
