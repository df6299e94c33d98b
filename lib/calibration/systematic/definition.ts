import { z } from "zod";
import { namedValues } from "../../base/check";

const sizes = namedValues(z.number()).optional();

/**
 * One error that many values share, such as a probe's offset. Keys are paths into an experiment, as `initial.S_NH`,
 * `hold.S_O2` or `observations.S_NH`. Each size is what one standard deviation of the error does there, with its sign.
 */
const systematicErrorSchema = z.strictObject({
  /** In the value's own unit. */
  offset: sizes,
  /** As a part of the value. */
  scale: sizes,
  /** In minutes, for observations and series. */
  lag: sizes,
  /** For an observation that is a sensor's reading times a series, as an emission is off-gas times air flow: that series. */
  times: namedValues(z.string()).optional(),
  /** Independent in each experiment. Otherwise all share it. */
  each: z.boolean().optional(),
  /** An error in the conditions that a prediction assumes too, such as the biomass. Fitted rates make up for it there. */
  persists: z.boolean().optional(),
});
export type SystematicError = z.infer<typeof systematicErrorSchema>;

const MOST_ERRORS = 100;

/** By a name for people to read. */
export const systematicSchema = namedValues(
  systematicErrorSchema.refine(
    ({ persists, offset, lag, each, times }) => !(persists && (offset ?? lag ?? each ?? times)),
    'an error that persists takes only "scale"',
  ),
).refine((all) => Object.keys(all).length <= MOST_ERRORS, `may name at most ${MOST_ERRORS} errors`);
export type Systematic = z.infer<typeof systematicSchema>;

/** An error that persists, and how far each fitted quantity's true value lies from its estimate per standard deviation. */
export const conditionSchema = z.strictObject({
  name: z.string(),
  scale: namedValues(z.number()),
  shifts: namedValues(z.number()),
});
export type UncertainCondition = z.infer<typeof conditionSchema>;
