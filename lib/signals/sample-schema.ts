import { z } from "zod";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { PHASES } from "../reactor/tank";

const time = z
  .number()
  .min(Date.UTC(1971, 0), "must be epoch milliseconds, from 1971 on")
  .max(Date.UTC(2200, 0), "must be epoch milliseconds, before 2200");
const quantity = z.enum(Object.keys(QUANTITIES) as Quantity[]);
const amount = z.number().nonnegative().max(1e7);

/** For samples that come from a flow, where anything may have changed them. */
export const sampleSchema = z.looseObject({
  reactor: z.string().min(1).max(500),
  time,
  values: z.partialRecord(quantity, amount.optional()),
  carried: z.array(z.string()).optional(),
  lab: z.array(z.looseObject({ quantity, time, value: amount })).optional(),
  warnings: z.array(z.string()).max(50).optional(),
  heldUntil: z.number().optional(),
  surfaceKLa: amount.optional(),
  phase: z.enum(PHASES).optional(),
  cycleStart: time.optional(),
  trial: z.string().max(64).optional(),
});
