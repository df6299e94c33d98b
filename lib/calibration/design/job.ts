import { z } from "zod";
import { namedValues } from "../../base/check";
import type { Result } from "../../base/result";
import { modelReferenceSchema } from "../../kinetics/library";
import { experimentSchema } from "../../reactor/experiment";
import { uncertaintySchema } from "../study";
import { DESIGN_LIMITS } from "./limits";

const CRITERIA = ["prediction", "D", "E", "modE"] as const;

const sensorSchema = z.strictObject({ sigma: z.number().positive(), everyMinutes: z.number().positive() });
const hasAtMost = (most: number) => (record: object) =>
  Object.keys(record).length >= 1 && Object.keys(record).length <= most;

export const designJobSchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  /** What is known already. Other parameters are known to their uncertainty class. */
  fitted: uncertaintySchema.optional(),
  assays: z.array(experimentSchema).min(1).max(DESIGN_LIMITS.assays),
  /** Named sets of sensors, each by output. Every assay is tried with every set. */
  sensors: namedValues(namedValues(sensorSchema).refine(hasAtMost(Infinity), "must hold a sensor")).refine(
    hasAtMost(DESIGN_LIMITS.sensorSets),
    `must hold 1 to ${DESIGN_LIMITS.sensorSets} sets`,
  ),
  criterion: z.enum(CRITERIA).optional(),
  /** The parameters that D, E and modE are about. By default those that the prediction owes most of its spread to. */
  names: z.array(z.string()).max(400).optional(),
  /** The output whose last value is to be narrowed. */
  predict: z.strictObject({ experiment: experimentSchema, output: z.string() }).optional(),
});
export type DesignJob = z.infer<typeof designJobSchema>;

/** How well things would be known. Parameters are measured in units of their own values. */
export interface Knowledge {
  /** The geometric mean of the information matrix's eigenvalues, which ranks as its determinant does. Larger is better. */
  D: number;
  /** Its least eigenvalue. Larger is better. */
  E: number;
  /** Its largest eigenvalue over its least. Smaller is better. */
  modE: number;
  /** The prediction's standard deviation, in its own unit. */
  prediction?: number;
  /** By parameter: its standard deviation over its value. */
  cv: Record<string, number>;
}

export interface RankedAssay extends Knowledge {
  assay: string;
  sensors: string;
  readings: number;
}

export interface DesignResult extends Result<"design"> {
  criterion: (typeof CRITERIA)[number];
  /** Best first. */
  ranking: RankedAssay[];
  /** Without any new assay. */
  now: Knowledge;
  predicted?: { experiment: string; output: string; unit: string; value: number };
  failedAssays: number;
}
