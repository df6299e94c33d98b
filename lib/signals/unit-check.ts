// Whether a reactor's readings can be in their stated units, by their means over the last days.
import { checkPlausibility, type ReactorMagnitudes } from "../measures/plausibility";
import type { Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import type { Channel } from "./channel";
import type { Sample } from "./sample";
import { unitCode, type ReadingWarning } from "./warnings";

/** The means cover the running block of days and the one before. */
const BLOCK = 4 * DAY;
const READ_EVERY = 14 * MINUTE;
const JUDGE_EVERY = 6 * HOUR;
const FEWEST = 4;
/** What was too low stays so until it is this many times the limit, or a few busy days would clear a wrong unit. */
const MARGIN = 20;
/** A total rests on these. */
const IN_TOTAL: Quantity[] = ["emission", "offGasN2O", "S_N2O", "airFlow", "inflow", "ammoniumLoad", "nitrogenLoad"];

interface Sums {
  unit: string;
  sum: number;
  count: number;
  earlierSum: number;
  earlierCount: number;
}

export class UnitCheck {
  found: { quantity: Quantity; code: ReadingWarning; isLow: boolean; text: string }[] = [];
  /** Those that belong beside the total. */
  ofTotal: ReadingWarning[] = [];
  private sums: Partial<Record<Quantity, Sums>> = {};
  private readAt = 0;
  private isJudged = false;

  add({ time, values }: Sample, channels: ReadonlyMap<Quantity, Channel>): void {
    const { readAt, sums } = this;
    if (Math.floor(time / READ_EVERY) === Math.floor(readAt / READ_EVERY)) return;
    this.readAt = time;
    const blocks = Math.floor(time / BLOCK) - Math.floor(readAt / BLOCK);
    let isDue = Math.floor(time / JUDGE_EVERY) !== Math.floor(readAt / JUDGE_EVERY);
    for (const [quantity, { route }] of channels) {
      const [value, unit] = [values[quantity], route.unit ?? ""];
      let own = sums[quantity];
      if (own?.unit !== unit || blocks > 1) {
        own = sums[quantity] = { unit, sum: 0, count: 0, earlierSum: 0, earlierCount: 0 };
        isDue ||= this.isJudged;
      } else if (blocks === 1) Object.assign(own, { sum: 0, count: 0, earlierSum: own.sum, earlierCount: own.count });
      if (value === undefined) continue;
      own.sum += value;
      const count = ++own.count + own.earlierCount;
      isDue ||= count >= FEWEST && count <= 4 * FEWEST;
    }
    if (isDue) this.judge();
  }

  private judge(): void {
    const quantities: ReactorMagnitudes["quantities"] = {};
    for (const [quantity, own] of Object.entries(this.sums) as [Quantity, Sums][]) {
      const count = own.count + own.earlierCount;
      if (count >= FEWEST) quantities[quantity] = { unit: own.unit, mean: (own.sum + own.earlierSum) / count };
    }
    const found = checkPlausibility({ quantities }).map(({ quantity, code, likelyUnit, text }) => {
      const isLow = code === "implausibly-low";
      return { quantity, isLow, text, code: unitCode(quantity, !isLow, likelyUnit) };
    });
    const lasting = this.found.filter(({ quantity, isLow }) => {
      const own = quantities[quantity];
      if (!isLow || !own || found.some((one) => one.quantity === quantity)) return false;
      const lowered = { ...quantities, [quantity]: { ...own, mean: own.mean / MARGIN } };
      return own.mean === 0 || checkPlausibility({ quantities: lowered }).some((one) => one.quantity === quantity);
    });
    this.found = [...found, ...lasting];
    this.ofTotal = this.found.filter(({ quantity }) => IN_TOTAL.includes(quantity)).map(({ code }) => code);
    this.isJudged = true;
  }
}
