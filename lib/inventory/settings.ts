import { z } from "zod";
import { check } from "../base/check";
import { checkTimeZone } from "../measures/time-zone";
import { tankSchema } from "../reactor/tank";
import { EMISSION_DEFAULTS } from "./defaults";

const settingsSchema = z.strictObject({
  /** Where days, months and years begin. Empty for UTC. */
  timeZone: z.string().default(""),
  gwp: z.number().positive().max(1000).default(EMISSION_DEFAULTS.gwp),
  measuredUncertainty: z.number().min(0).max(100).default(EMISSION_DEFAULTS.measuredUncertainty),
  /** Total nitrogen, where no signal gives its load: mgN/L in the inflow, or else kgN/d to each reactor. */
  influentNitrogen: z.number().positive().optional(),
  dailyNitrogenLoad: z.number().positive().optional(),
  tank: tankSchema.optional(),
});

export type EmissionSettings = z.output<typeof settingsSchema>;

export function checkEmissionSettings(input: unknown): EmissionSettings {
  const settings = check(settingsSchema, input);
  return { ...settings, timeZone: checkTimeZone(settings.timeZone) };
}
