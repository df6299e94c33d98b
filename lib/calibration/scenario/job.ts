import { z } from "zod";
import { namedValues } from "../../base/check";
import { modelReferenceSchema } from "../../kinetics/library";
import { DEFAULT_SEED } from "../../numerics/random";
import { lanePlantSchema } from "../../plant/lane/simulate";
import { tankSchema } from "../../reactor/tank";
import { uncertaintySchema } from "../study";
import { DEFAULTS, HELD, SCENARIO_LIMITS } from "./settings";

const held = (name: keyof typeof HELD): z.ZodDefault<z.ZodNumber> =>
  z.number().min(HELD[name].min).max(HELD[name].max).default(HELD[name].default);

export const conditionsSchema = z.strictObject({
  oxygen: held("oxygen"),
  nitrite: held("nitrite"),
  ammonium: held("ammonium"),
  pH: held("pH"),
  temperature: held("temperature"),
  kLa: held("kLa"),
  hours: held("hours"),
});

const axisSchema = z.strictObject({ name: z.string(), values: z.array(z.number()).min(1).max(SCENARIO_LIMITS.values) });
export type GridAxis = z.infer<typeof axisSchema>;

export const scenarioJobSchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).default({}),
  /** "conditions" holds a batch at each point of the grid; "operation" runs a reactor there, and "lane" a lane. */
  mode: z.enum(["conditions", "operation", "lane"]).default("conditions"),
  /** Each is a setting of the mode, or a model parameter. With none, the mode has a grid of its own. */
  axes: z.array(axisSchema).max(SCENARIO_LIMITS.axes).default([]),
  /** The plant to run, or the sludge of the batch. */
  reactor: tankSchema.optional(),
  /** The lane to run, with its influent. A series is in days, and is one period of a pattern that repeats. */
  plant: lanePlantSchema.optional(),
  conditions: conditionsSchema.prefault({}),
  /** From a fit. Without it, parameters vary by their uncertainty classes. */
  uncertainty: uncertaintySchema.optional(),
  /** With a fit, the other parameters still vary by their classes. */
  unfitted: z.boolean().default(true),
  samples: z
    .int()
    .min(0)
    .max(SCENARIO_LIMITS.samples)
    .refine(
      (count) => count === 0 || count >= SCENARIO_LIMITS.fewestSamples,
      `must be 0, or at least ${SCENARIO_LIMITS.fewestSamples} to give a 95 % interval`,
    )
    .default(DEFAULTS.samples),
  seed: z.int().default(DEFAULT_SEED),
  /** How long a plant runs at each setting before its last cycle is judged. */
  days: z.number().positive().max(SCENARIO_LIMITS.days).default(DEFAULTS.days),
  /** The permit: mgN/L of ammonium, and of total nitrogen, in the effluent. */
  ammoniumLimit: z.number().positive().default(DEFAULTS.ammoniumLimit),
  nitrogenLimit: z.number().positive().optional(),
  /** The percentage of the samples that must meet the limits. */
  certainty: z.number().min(0).max(100).default(DEFAULTS.certainty),
  /** kg CO2e per kWh. */
  gridIntensity: z.number().nonnegative().default(DEFAULTS.gridIntensity),
  /** Wh per m³ of air and m of depth. */
  blowerEnergy: z.number().nonnegative().default(DEFAULTS.blowerEnergy),
  gwp: z.number().positive().default(DEFAULTS.gwp),
});
export type ScenarioInput = z.input<typeof scenarioJobSchema>;
export type ScenarioJob = z.output<typeof scenarioJobSchema>;
