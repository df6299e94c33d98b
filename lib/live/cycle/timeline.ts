import type { Quantity } from "../../measures/quantity";
import { MINUTE } from "../../measures/time-zone";
import { median } from "../../numerics/summary";
import type { Series } from "../../reactor/experiment";
import { type CycleRecord, isMixed, type Row } from "./recorder";

/** A sensor drives a cycle only if it was read in this part of the rows. */
const LEAST_COVERAGE = 0.7;
/** A hole could hide a feed or a spell of air if it is longer than both these minutes and this many usual steps. */
const LONGEST_HOLE = { minutes: 20, steps: 2.5 };

/** Says why a cycle gives no experiment. */
export class UnusableCycle extends Error {}

/**
 * The rows from the end of the last cycle's reaction to the end of this one's. That is where the probes last saw a mixed
 * tank and little N2O is dissolved, and the N2O that gathers while the tank rests leaves with this cycle's air.
 */
export class Timeline {
  readonly rows: Row[];
  readonly minutes: number[];
  /** The rows whose mean gives the start values. The first of `rows` is their middle. */
  readonly opening: Row[];
  /** The index of the cycle's own first row. */
  readonly first: number;

  constructor({ leadIn, rows }: CycleRecord) {
    const reacting = leadIn.filter(isMixed);
    this.opening = reacting.length >= 3 ? reacting.slice(-3) : (reacting.length > 0 ? reacting : leadIn).slice(-1);
    const before = leadIn.slice(leadIn.indexOf(this.opening[this.opening.length >> 1]));
    this.first = before.length;
    this.rows = [...before, ...rows.slice(0, rows.findLastIndex(isMixed) + 1)];
    this.minutes = this.rows.map(({ time }) => this.minuteOf(time));
    const steps = this.minutes.slice(1).map((minute, i) => minute - this.minutes[i]);
    const hole = Math.max(...steps);
    if (hole > LONGEST_HOLE.minutes && hole > LONGEST_HOLE.steps * median(steps)) {
      throw new UnusableCycle("its data have a gap");
    }
  }

  minuteOf(time: number): number {
    return (time - this.rows[0].time) / MINUTE;
  }

  /** A sensor's readings, or what `read` makes of each row. Undefined where too many are missing. */
  series(read: Quantity | ((row: Row) => number | undefined)): Series | undefined {
    const series: Series = { time: [], values: [] };
    this.rows.forEach((row, i) => {
      const value = typeof read === "string" ? row.values[read] : read(row);
      if (value === undefined) return;
      series.time.push(this.minutes[i]);
      series.values.push(value);
    });
    return series.time.length >= LEAST_COVERAGE * this.rows.length ? series : undefined;
  }
}
