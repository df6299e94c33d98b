import { z } from "zod";
import { namedValues } from "../../base/check";
import type { Result } from "../../base/result";
import { modelReferenceSchema } from "../../kinetics/library";
import { experimentsSchema } from "../estimate/job";
import { IDENTIFY_LIMITS } from "./limits";
import type { Determinacy } from "./precision";
import type { Reason } from "./reasons";
import type { Subset } from "./subset";

const names = z.array(z.string()).max(1000);

export const identifyJobSchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  experiments: experimentsSchema,
  /** What may be fitted. By default the model's parameters, apart from yields, compositions and `fixed`. */
  names: names.optional(),
  /** What earlier stages have fitted. */
  fixed: names.optional(),
  /** Most influential first, from a sensitivity analysis. By default by local effect on the readings. */
  ranking: names.optional(),
  /** The search starts with so many from the top of the ranking. */
  candidates: z.int().min(1).max(IDENTIFY_LIMITS.candidates).optional(),
  /** The most parameters in a subset. */
  largest: z.int().min(1).max(IDENTIFY_LIMITS.largest).optional(),
  /** Tries every combination of the candidates, in place of extending the best of each size. */
  exhaustive: z.boolean().optional(),
  seed: z.number().optional(),
});
export type IdentifyJob = z.infer<typeof identifyJobSchema>;

export interface IdentifyResult extends Result<"identify"> {
  /** What to fit. Empty if the data determine nothing. */
  chosen: string[];
  /** Of the chosen parameters, at their fitted values. */
  fisher?: Determinacy;
  /** Why not each of the others, the most influential first. */
  others: Record<string, Reason>;
  /** Those that the search combined. */
  candidates: string[];
  /** Of the candidates, over their bounds (Zhu et al. 2015). */
  pseudoGlobalCorrelation: number[][];
  /** By size, then by AIC. */
  subsets: Subset[];
  /** With nothing fitted. */
  aicAtStart: number;
  seed: number;
}
