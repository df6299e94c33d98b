// The plant's days. A cell is one reactor on one day, at index `day * reactors + reactor`.
import { InputError } from "../../base/errors";
import { DAY, formatTime, startOf } from "../../measures/time-zone";
import type { Span } from "./input";

const MOST_YEARS = 12;

export class Calendar {
  /** When each day begins, and when the last ends. */
  readonly starts: number[];

  constructor(
    { from, to }: Required<Span>,
    readonly zone: string,
  ) {
    if (to - from > MOST_YEARS * 366 * DAY) {
      const [first, last] = [from, to].map((time) => formatTime(time, zone, "day"));
      throw new InputError(
        "",
        `The rows and the period reach from ${first} to ${last}, which is more than ${MOST_YEARS} years. Look for a wrong date.`,
      );
    }
    this.starts = [startOf("day", from, zone)];
    do this.starts.push(startOf("day", this.starts[this.days], zone, 1));
    while (this.starts[this.days] < to);
  }

  get days(): number {
    return this.starts.length - 1;
  }

  dayOf(time: number): number {
    const { starts, days } = this;
    let day = Math.max(0, Math.min(days - 1, Math.floor((time - starts[0]) / DAY)));
    while (day > 0 && time < starts[day]) day--;
    while (day < days - 1 && time >= starts[day + 1]) day++;
    return day;
  }

  /** Days since the first began, with the fraction. */
  positionOf(time: number): number {
    const day = this.dayOf(time);
    return day + (time - this.starts[day]) / (this.starts[day + 1] - this.starts[day]);
  }

  /** When the day begins that comes `ahead` days after `day`. */
  later(day: number, ahead: number): number {
    return startOf("day", this.starts[day], this.zone, ahead);
  }

  /** Visits each day's part of the span, in milliseconds. */
  split(from: number, to: number, visit: (day: number, length: number) => void): void {
    for (let day = this.dayOf(from); from < to && day < this.days && this.starts[day] < to; day++) {
      visit(day, Math.min(to, this.starts[day + 1]) - Math.max(from, this.starts[day]));
    }
  }
}

export const overlapOf = (period: Required<Span>, { from = -Infinity, to = Infinity }: Span = {}): Required<Span> => ({
  from: Math.max(period.from, from),
  to: Math.min(period.to, to),
});
