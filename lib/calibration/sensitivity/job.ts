import { z } from "zod";
import { namedValues } from "../../base/check";
import type { Result } from "../../base/result";
import type { TimeUnit } from "../../measures/time-units";
import { surveySchema } from "../ensemble/survey";
import { distributionSchema } from "../spread/distribution";
import type { IndexName } from "./measure";
import { MOST_RUNS, SENSITIVITY_METHODS, type SensitivityMethod } from "./methods";

export const sensitivityJobSchema = surveySchema.extend({
  method: z.enum(Object.keys(SENSITIVITY_METHODS) as SensitivityMethod[]).optional(),
  /** The parameters to rank, beside those in `vary`. With neither, all that have an uncertainty class. */
  names: z.array(z.string()).max(1000).optional(),
  vary: namedValues(distributionSchema).optional(),
  /** How far `names` vary. By default over their bounds for Zhu's matrix, and else by class. */
  ranges: z.enum(["classes", "bounds"]).optional(),
  /** Parameter sets; for Morris, trajectories; for Sobol, base samples. */
  samples: z.int().min(1).max(MOST_RUNS).optional(),
});
export type SensitivityJob = z.infer<typeof sensitivityJobSchema>;

/** `lower` and `upper` are a 95 % confidence interval. */
export interface IndexValue {
  value: number;
  lower?: number;
  upper?: number;
}

export interface OutputSensitivity {
  experiment: string;
  name: string;
  unit: string;
  /** By index, then by parameter, over the whole experiment. The first index ranks them, largest first. */
  indices: Partial<Record<IndexName, Record<string, IndexValue>>>;
  time: number[];
  timeUnit: TimeUnit;
  /** For the leading parameters, the method's function of time. Null where it is not defined. */
  dynamic: Record<string, (number | null)[]>;
  /** Of the regression at each time. */
  r2?: (number | null)[];
}

export interface SensitivityResult extends Result<"sensitivity"> {
  method: SensitivityMethod;
  /** Largest first. A parameter's share of the ranking index, averaged over the outputs; the shares add up to 1. */
  ranking: { name: string; share: number }[];
  outputs: OutputSensitivity[];
  samples: number;
  runs: number;
  failedRuns: number;
  seed: number;
}
