import { z } from "zod";
import { namedValues } from "../../base/check";
import { modelReferenceSchema } from "../../kinetics/library";
import { experimentSchema } from "../../plant/lane/experiment";
import { uncertaintySchema } from "../study";
import { systematicSchema } from "../systematic/definition";
import { CORRECTIONS } from "./ar1";
import { ESTIMATE_LIMITS } from "./limits";
import { OBJECTIVES } from "./objective";
import { fitSchema } from "./unknowns";

const METHODS = ["levenberg-marquardt", "genetic", "pattern", "zhu"] as const;

/** How to fit, apart from what to fit to. */
export const estimateSettingsSchema = z.strictObject({
  fit: fitSchema,
  objective: z.enum(OBJECTIVES).optional(),
  method: z.enum(METHODS).optional(),
  /** By default as many as it takes to trust the best minimum. */
  starts: z.int().min(1).max(ESTIMATE_LIMITS.starts).optional(),
  /** How to correct for autocorrelated residuals. */
  autocorrelation: z.enum(CORRECTIONS).optional(),
  /** Holds each unknown near its start value, as far as the data say little. It takes the objective "likelihood". */
  prior: z.boolean().optional(),
  /** Errors in the experiments' starts, inputs and sensors. They widen the intervals, and leave the estimates alone. */
  systematic: systematicSchema.optional(),
  /** Slower intervals, beside those from the standard errors. */
  intervals: z.array(z.enum(["profile", "bootstrap", "posterior"])).optional(),
  /** Of the bootstrap. */
  repeats: z.int().min(ESTIMATE_LIMITS.repeats.min).max(ESTIMATE_LIMITS.repeats.max).optional(),
  /** From the posterior, over all chains. */
  draws: z.int().min(ESTIMATE_LIMITS.draws.min).max(ESTIMATE_LIMITS.draws.max).optional(),
  seed: z.number().optional(),
});
export type EstimateSettings = z.infer<typeof estimateSettingsSchema>;

export const experimentsSchema = z.array(experimentSchema).min(1).max(ESTIMATE_LIMITS.experiments);

export const estimateJobSchema = estimateSettingsSchema.extend({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  experiments: experimentsSchema,
  /** An earlier result's `uncertainty`. Its values stay fixed, and their uncertainty widens this fit's. */
  earlier: uncertaintySchema.optional(),
});
export type EstimateJob = z.infer<typeof estimateJobSchema>;
