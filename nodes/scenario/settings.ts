import { InputError } from "../../lib/base/errors";
import { DEFAULTS, HELD, LANE_OPERATED, OPERATED, SCENARIO_LIMITS } from "../../lib/calibration/scenario/settings";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { axisValues } from "./axis-values";

const values = field.text("Values", { required: true, placeholder: "0.5 1 2, or 0.5 to 3 by 0.5", check: axisValues });
const batch = { when: { mode: "conditions" } };
const plant = { when: { mode: "operation" } };
const lane = { when: { mode: "lane" } };
const advice = { when: { mode: ["operation", "lane"] }, section: "Advice" };

function axes<Name extends string>(names: Record<Name, { label: string; unit: string }>, layout: field.Layout) {
  const labels = Object.entries<{ label: string; unit: string }>(names).map(([name, { label, unit }]) => [
    name,
    unit ? `${label}, ${unit}` : label,
  ]);
  const name = field.choice("Axis", Object.fromEntries(labels) as Record<Name, string>);
  return field.table("Vary", { name, values }, { ...layout, unique: "name" });
}

const held = (name: keyof typeof HELD): field.Field<number> =>
  field.number(HELD[name].label, { ...HELD[name], ...batch, section: "Held, unless varied" });

export const settings = defineSettings({
  type: "n2o-scenario",
  group: "analysis",
  input: "trigger, study or job",
  outputs: ["maps and advice"],
  fields: {
    mode: field.choice("Map", {
      conditions: "N2O over held conditions, in a batch",
      operation: "CO2e over a reactor's settings",
      lane: "CO2e over a lane's settings",
    }),
    model: field.modelField({
      hint: "With none, the incoming study's, or else NDHA; in a reactor its mixed-liquor set, and in a lane activated sludge with N2O.",
    }),
    reactor: field.reactorField({
      hint: "The plant, or the batch's sludge. With none, an assumed one.",
      when: { mode: ["conditions", "operation"] },
    }),
    lane: field.laneField(lane),
    conditionAxes: axes(HELD, { ...batch, hint: "With no axis at all, oxygen against nitrite." }),
    operationAxes: axes(OPERATED, { ...plant, hint: "With no axis at all, oxygen set-point against aerated time." }),
    laneAxes: axes(LANE_OPERATED, { ...lane, hint: "With no axis at all, oxygen set-point, recycle and step feed." }),
    parameterAxes: field.parameters(
      "Vary parameters",
      { values },
      { empty: "None. Any parameter can be an axis too." },
    ),
    oxygen: held("oxygen"),
    nitrite: held("nitrite"),
    ammonium: held("ammonium"),
    pH: held("pH"),
    temperature: held("temperature"),
    kLa: held("kLa"),
    hours: held("hours"),
    ammoniumLimit: field.number("Ammonium limit", {
      ...advice,
      default: DEFAULTS.ammoniumLimit,
      above: 0,
      unit: "mgN/L",
    }),
    nitrogenLimit: field.number("Total nitrogen limit", { ...advice, above: 0, unit: "mgN/L", placeholder: "none" }),
    certainty: field.number("Met in at least", {
      ...advice,
      default: DEFAULTS.certainty,
      min: 0,
      max: 100,
      unit: "% of samples",
    }),
    gridIntensity: field.number("Electricity", {
      ...advice,
      default: DEFAULTS.gridIntensity,
      min: 0,
      unit: "kg CO2e/kWh",
      hint: "Assumed: enter your own.",
    }),
    blowerEnergy: field.number("Blower energy", {
      ...advice,
      ...plant,
      default: DEFAULTS.blowerEnergy,
      min: 0,
      unit: "Wh/(m³·m)",
      hint: "Per m³ of air and m of depth. Assumed: enter your own.",
    }),
    gwp: field.number("GWP of N2O", { ...advice, default: DEFAULTS.gwp, above: 0 }),
    days: field.number("Run for", {
      ...advice,
      ...plant,
      default: DEFAULTS.days,
      above: 0,
      max: SCENARIO_LIMITS.days,
      unit: "d",
      hint: "At each setting, so that the sludge adapts.",
    }),
    samples: field.number("Samples", {
      default: DEFAULTS.samples,
      min: 0,
      max: SCENARIO_LIMITS.samples,
      whole: true,
      section: "Uncertainty",
      hint: "0 is much quicker, but gives no intervals and so no recommendation.",
    }),
    unfitted: field.checkbox("Vary the unfitted parameters too", {
      default: true,
      section: "Uncertainty",
      hint: "A map reaches beyond the data, where they matter again.",
    }),
    seed: field.number("Seed", { default: 1, whole: true, section: "Advanced" }),
    compute: field.computeField(),
  },
  check({ mode, lane: chosen, conditionAxes, operationAxes, laneAxes, parameterAxes, samples }) {
    if (mode === "lane" && (chosen === "" || chosen === "_ADD_")) throw new InputError("lane", "is missing");
    if (conditionAxes.length + operationAxes.length + laneAxes.length + parameterAxes.length > SCENARIO_LIMITS.axes) {
      const key = { conditions: "conditionAxes", operation: "operationAxes", lane: "laneAxes" }[mode];
      throw new InputError(key, `may have ${SCENARIO_LIMITS.axes} axes at most, parameters included`);
    }
    if (samples > 0 && samples < SCENARIO_LIMITS.fewestSamples) {
      throw new InputError("samples", `must be 0, or at least ${SCENARIO_LIMITS.fewestSamples}`);
    }
  },
});
