// The period that a message asks a report for.
import { z } from "zod";
import { check } from "../base/check";
import { InputError } from "../base/errors";
import { formatTime, fromWall, startOf, type CalendarUnit } from "../measures/time-zone";

export const requestSchema = z.strictObject({
  period: z.union([z.string().max(60), z.number()]).default("all"),
  reactor: z.string().max(500).optional(),
  /** The reactors of one trial import alone. */
  import: z.string().max(64).optional(),
  /** The totals as they stood before the first, second or later replay after a reset. */
  closed: z.int().positive().optional(),
});

export type ReportRequest = z.output<typeof requestSchema>;

export interface Span {
  label: string;
  start: number;
  end: number;
}

/** Undefined where the payload is no request but a result, such as a sample. */
export function requestIn(payload: unknown, field: string): ReportRequest | undefined {
  if (typeof payload === "string" || typeof payload === "number")
    return check(requestSchema, { period: payload }, field);
  const isRequest = typeof payload === "object" && payload !== null && "period" in payload && !("kind" in payload);
  return isRequest ? check(requestSchema, payload, field) : undefined;
}

const RELATIVE = new Map<string, [CalendarUnit, ahead: number]>([
  ["today", ["day", 0]],
  ["yesterday", ["day", -1]],
  ["this month", ["month", 0]],
  ["last month", ["month", -1]],
  ["this year", ["year", 0]],
  ["last year", ["year", -1]],
]);

export function calendarSpan(unit: CalendarUnit, time: number, zone: string, ahead = 0): Span {
  const start = startOf(unit, time, zone, ahead);
  return { label: formatTime(start, zone, unit), start, end: startOf(unit, time, zone, ahead + 1) };
}

function namedSpan(text: string, zone: string): Span | undefined {
  const [, year, month, day] = /^(19[7-9]\d|2[01]\d\d)(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text) ?? [];
  if (!year) return undefined;
  const time = fromWall(Date.UTC(Number(year), Number(month ?? 1) - 1, Number(day ?? 1), 12), zone);
  const span = calendarSpan(day ? "day" : month ? "month" : "year", time, zone);
  // 30 February would pass as a day in March.
  return span.label === text ? span : undefined;
}

const joined = (first: Span, last: Span): Span =>
  first.label === last.label ? first : { label: `${first.label} to ${last.label}`, start: first.start, end: last.end };

/** Words such as "today" go by `data.present`: the machine's clock for a live plant, and the last sample for a replay. */
export function spanOf(
  period: string | number,
  data: { first: number; last: number; present?: number },
  zone: string,
): Span {
  const text = String(period).trim().toLowerCase();
  if (text === "all") return joined(calendarSpan("day", data.first, zone), calendarSpan("day", data.last, zone));
  const relative = RELATIVE.get(text);
  if (relative) return calendarSpan(relative[0], data.present ?? data.last, zone, relative[1]);
  const ends = text.split(" to ").map((part) => namedSpan(part.trim(), zone));
  const [first, last] = [ends[0], ends.at(-1)];
  if (!first || !last || ends.length > 2) {
    const choices = `"all", "${[...RELATIVE.keys()].join('", "')}", "2025", "2025-04" or "2025-04-01 to 2025-06-30"`;
    throw new InputError("period", `"${period}" is not a period. Use ${choices}.`);
  }
  if (last.end <= first.start) throw new InputError("period", `"${period}" ends before it starts`);
  return joined(first, last);
}
