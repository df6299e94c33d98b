// Months, years and any other span, as sums of days.
import { LONGEST_GAP } from "../live/cycle/phase-detector";
import { formatTime } from "../measures/time-zone";
import type { Span } from "./request";
import { calendarSpan } from "./request";
import { addInterval, addTotal, openTotal, type PeriodUnit, type Total } from "./total";

type Service = readonly [number, number];

/** `days` are in order. Those that are not on record are gaps, and so is the time from the last one up to `now`. */
export function sumOfDays(
  unit: PeriodUnit,
  { label, start, end }: Span,
  days: readonly Total[],
  service: Service,
  now = -Infinity,
): Total {
  const sum = openTotal(unit, label, start, end);
  for (const day of days) {
    addInterval(sum, { from: sum.reached, to: day.start }, service);
    addTotal(sum, day);
  }
  // The next sample will speak for the minutes since the last.
  if (now >= end || now - sum.reached > LONGEST_GAP) addInterval(sum, { from: sum.reached, to: now }, service);
  return sum;
}

/** Days go by their names, since one from before a change of time zone starts a few hours off. */
export function daysWithin(days: readonly Total[], { start, end }: Pick<Span, "start" | "end">, zone: string): Total[] {
  const [first, last] = [formatTime(start, zone, "day"), formatTime(end - 1, zone, "day")];
  return days.filter(({ label }) => label >= first && label <= last);
}

/** The months or years that `days` fall in. One has ended, and has a `closedAt`, when its last day has. */
export function calendarSums(unit: "month" | "year", days: readonly Total[], service: Service, zone: string): Total[] {
  const groups = new Map<string, Total[]>();
  for (const day of days) {
    const label = day.label.slice(0, unit === "month" ? 7 : 4);
    if (!groups.get(label)?.push(day)) groups.set(label, [day]);
  }
  return [...groups.values()].map((own) => {
    const [first, last] = [own[0], own[own.length - 1]];
    const span = calendarSpan(unit, (first.start + first.end) / 2, zone);
    const isLast = last.label === formatTime(span.end - 1, zone, "day");
    return { ...sumOfDays(unit, span, own, service), closedAt: isLast ? last.closedAt : undefined };
  });
}
