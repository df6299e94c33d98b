import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import { modelReferenceSchema } from "../../kinetics/library";
import type { Sample } from "../../signals/sample";
import { sampleSchema } from "../../signals/sample-schema";

const parameterSetSchema = z.looseObject({
  kind: z.literal("parameter-set"),
  version: z.int().nonnegative(),
  parameters: namedValues(z.number()),
  model: modelReferenceSchema.optional(),
  /** Without one, the set is for every reactor. */
  reactor: z.string().optional(),
});

export type PromotedSet = z.output<typeof parameterSetSchema>;

/** One NaN would spoil all that has been learned, so what comes from a flow is checked first. */
export function checkSoftSensorInput(payload: unknown, field: string): Sample | PromotedSet {
  const { kind } = (payload ?? {}) as { kind?: unknown };
  if (kind === "parameter-set") return check(parameterSetSchema, payload, field);
  if (kind !== "sample") throw new InputError(field, "must come from a signals, cycle or parameters node");
  check(sampleSchema, payload, field);
  return payload as Sample;
}
