import { z } from "zod";
import { check } from "../base/check";
import { InputError } from "../base/errors";
import type { LiveEstimate, Sample } from "../signals/sample";
import { sampleSchema } from "../signals/sample-schema";

const amount = z.number().nonnegative();

const estimateSchema = z.looseObject({
  sample: sampleSchema,
  emission: z.looseObject({ value: amount, lower: z.number(), upper: amount }).optional(),
});

/** One NaN would spoil a year's total, so what comes from a flow is checked before it is entered. */
export function checkEmissionInput(payload: unknown, field: string): Sample | LiveEstimate {
  const { kind } = (payload ?? {}) as { kind?: unknown };
  if (kind !== "sample" && kind !== "live-estimate") {
    throw new InputError(field, 'must come from a signals, cycle or soft-sensor node, or be a period such as "today"');
  }
  check(kind === "sample" ? sampleSchema : estimateSchema, payload, field);
  return payload as Sample | LiveEstimate;
}
