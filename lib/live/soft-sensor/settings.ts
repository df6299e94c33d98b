import { z } from "zod";
import { DEFAULTS, RANGES } from "./defaults";

const ranged = (name: keyof typeof RANGES, number = z.number()): z.ZodDefault<z.ZodNumber> =>
  number.min(RANGES[name].min).max(RANGES[name].max).default(DEFAULTS[name]);

export const softSensorSettingsSchema = z.strictObject({
  /** Adds empirical N2O sources to the model's, with gains learned from this reactor's N2O readings. */
  learnedCorrection: z.boolean().default(true),
  /** Off, N2O readings are only shown beside the estimate. */
  learnFromN2O: z.boolean().default(true),
  /** Off, each reactor learns from its own readings alone. */
  learnAcrossReactors: z.boolean().default(true),
  /** Leaves out what the still surface emits, as an off-gas analyser does. */
  offGasOnly: z.boolean().default(false),
  members: ranged("members", z.int()),
  /** Faster samples are averaged over this time before the model takes a step. */
  stepMinutes: ranged("stepMinutes"),
  forecastHours: ranged("forecastHours"),
  seed: z.int().default(DEFAULTS.seed),
});

export type SoftSensorSettings = z.output<typeof softSensorSettingsSchema>;
