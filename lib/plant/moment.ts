import { z } from "zod";
import { InputError, messageOf } from "../base/errors";
import { parseDate } from "../measures/dates";
import { startOf } from "../measures/time-zone";

/** Epoch milliseconds, or text on the plant's clock. */
export const momentSchema = z.union([
  z.number().min(Date.UTC(1971, 0), "must be epoch milliseconds").max(Date.UTC(2200, 0), "must be epoch milliseconds"),
  z.string().trim().min(1).max(60),
]);

/** A date with no time of day stands for the start of that day, or for its end where it ends a period. */
export function momentOf(
  moment: number | string,
  timeZone: string,
  field: string,
  side: "start" | "end" = "start",
): number {
  if (typeof moment === "number") return Math.round(moment);
  try {
    const time = parseDate(moment, { timeZone });
    return side === "end" && !moment.includes(":") ? startOf("day", time, timeZone, 1) : time;
  } catch (error) {
    throw new InputError(field, error instanceof InputError ? error.reason : messageOf(error));
  }
}
