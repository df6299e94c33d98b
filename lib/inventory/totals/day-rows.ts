// What the views show of one computed day.
import type { Quantity } from "../../measures/quantity";
import { HOUR } from "../../measures/time-zone";
import type { ComputedRows } from "../../record/computed";
import type { Sums } from "../../record/schema";
import type { Sample } from "../../signals/sample";
import { addInterval, openTotal, type TimeInterval, type Total } from "../total";

const sumsOf = ({ measured, estimated, excluded, emitted, measuredMass }: Total): Sums => ({
  measured_time: measured,
  estimated_time: estimated,
  excluded_time: excluded,
  emitted: emitted.value,
  emitted_lower: emitted.lower,
  emitted_upper: emitted.upper,
  measured_mass: measuredMass,
});

export class DayRows {
  private readonly hours: Total[] = [];
  private readonly flags: ComputedRows["record_flag"] = [];
  private readonly lastFlags: Partial<Record<Quantity, ComputedRows["record_flag"][number]>> = {};
  private lastTime = NaN;

  add({ time, flags }: Sample, { from, to, rate, excluded }: TimeInterval, service: readonly [number, number]): void {
    const interval = { from, to, rate, loads: undefined, excluded };
    for (let start = Math.floor(from / HOUR) * HOUR; start < to; start += HOUR) {
      if (this.hours.at(-1)?.start !== start) this.hours.push(openTotal("total", "", start, start + HOUR));
      addInterval(this.hours[this.hours.length - 1], interval, service);
    }
    for (const name in flags) {
      const quantity = name as Quantity;
      const [flag = "", last] = [flags[quantity], this.lastFlags[quantity]];
      if (last?.flag === flag && last.end_time === this.lastTime) last.end_time = time;
      else this.flags.push((this.lastFlags[quantity] = { quantity, flag, start_time: time, end_time: time }));
    }
    this.lastTime = time;
  }

  rows(totals: readonly Total[]): Pick<ComputedRows, "record_period" | "record_hour" | "record_flag"> {
    return {
      record_period: totals.map((total) => {
        const { unit, label, start, end, closedAt, warnings } = total;
        const finished = Number(closedAt !== undefined);
        return {
          unit,
          label,
          start_time: start,
          end_time: end,
          finished,
          ...sumsOf(total),
          warnings: warnings.join(" "),
        };
      }),
      record_hour: this.hours.map((hour) => ({ start_time: hour.start, ...sumsOf(hour) })),
      record_flag: this.flags,
    };
  }
}
