import { z } from "zod";
import { namedValues, numberList } from "../base/check";
import { expressionSchema } from "../kinetics/definition";

export const MOST_TIME_POINTS = 1_000_000;

const numbers = numberList(MOST_TIME_POINTS);

const seriesSchema = z.strictObject({
  time: numbers,
  values: numbers,
  interpolation: z.enum(["linear", "step"]).optional(),
});

/** A number, an expression of parameters, or a series whose end values hold outside its range. */
const signalSchema = z.union([z.number(), seriesSchema, z.string()]);

const observationSchema = z.strictObject({
  time: numbers,
  values: z.array(z.number().nullable()),
  /** The standard deviation of a reading: one for all, or one each. */
  sigma: z.union([z.number().positive(), z.array(z.number().positive())]).optional(),
});

const flowsSchema = z.strictObject({
  /** m³/d, with the concentrations in `influent`. */
  inflow: signalSchema.optional(),
  influent: namedValues(signalSchema).optional(),
  /** m³/d of clear water: particulate components stay behind. */
  draw: signalSchema.optional(),
  /** m³/d of mixed liquor. */
  waste: signalSchema.optional(),
  /** Clear water overflows so that the volume stays constant, as in a continuous tank with a clarifier. */
  overflow: z.boolean().optional(),
});

const aerationSchema = z.strictObject({
  /** m³/h of moist air at the tank's temperature and 1 atm. With a set-point, the most that the blowers give. */
  airFlow: signalSchema,
  /** m². The depth is volume / area. */
  area: z.number().positive(),
  /** mg/L. The air flow is throttled to keep dissolved oxygen within 0.1 mg/L below it. */
  oxygenSetPoint: signalSchema.optional(),
  /** Multiplies the kLa that the air flow gives. 1 by default. */
  kLaFactor: signalSchema.optional(),
  /** Per day, through the surface while no air flows. 3 by default. */
  surfaceKLa: signalSchema.optional(),
});

export const experimentSchema = z.strictObject({
  name: z.string().max(200).optional(),
  /** The observations were made by a model, not measured. Results and reports say so. */
  generated: z.boolean().optional(),
  timeUnit: z.enum(["s", "min", "h", "d"]),
  time: numbers,
  initial: namedValues(expressionSchema).optional(),
  inputs: z.strictObject({ T: signalSchema.optional(), pH: signalSchema.optional() }).optional(),
  hold: namedValues(signalSchema).optional(),
  transfer: namedValues(z.strictObject({ kLa: signalSchema, saturation: signalSchema })).optional(),
  events: z
    .array(z.strictObject({ time: z.number(), add: namedValues(expressionSchema) }))
    .max(MOST_TIME_POINTS)
    .optional(),
  observations: namedValues(observationSchema).optional(),
  /** m³ at the start. `flows` and `aeration` need it. */
  volume: z.number().positive().optional(),
  flows: flowsSchema.optional(),
  /** Transfers S_O2, S_N2O and S_NO by air flow, except those that `transfer` names. */
  aeration: aerationSchema.optional(),
});

export type Series = z.infer<typeof seriesSchema>;
export type Signal = z.infer<typeof signalSchema>;
export type Observation = z.infer<typeof observationSchema>;
export type Experiment = z.infer<typeof experimentSchema>;
