// Check gas in readings too far apart to show a step: the same level at the same time, day after day.
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { AnalyserFlag } from "../warnings";
import { FINE_STEP, ROOM_AIR, type Observation } from "./observation";

const SLOT = 5 * MINUTE;
/** Assumed: how alike the levels are, on how many days before, and how far from the reading before. */
const REPEAT = { within: 0.03, span: 2, zero: 3, ratio: 1.3, forgotten: 7 * DAY, longest: HOUR };
/** ppm from which a fall to zero says anything. */
const CLEAR = 10;

export class DailyRepeatCheck {
  /** By the time of day: the last level, how often it has been repeated, and on which day. */
  private slots: Record<number, [level: number, repeats: number, day: number]> = {};
  private last = 0;
  /** The last reading that counted, and whether that was a repeat too. */
  private before = 0;
  private countedAt = 0;
  private isPeriodic = false;

  judge({ time, value, isAerated, isDerived }: Observation): AnalyserFlag | undefined {
    const step = time - this.last;
    this.last = time;
    if (step <= FINE_STEP || !isAerated) return undefined;
    const [slot, day, isZero] = [Math.round((time % DAY) / SLOT), Math.floor(time / DAY), value < ROOM_AIR];
    const { before, slots } = this;
    const [level, earlier, then] = slots[slot] ?? [0, 0, 0];
    const isAlike = isZero ? level < ROOM_AIR : Math.abs(value - level) <= REPEAT.within * level;
    const repeats = isAlike && then < day && (day - then) * DAY <= REPEAT.forgotten ? Math.min(earlier + 1, 9) : 0;
    const isTelling = isZero ? before >= CLEAR : value >= CLEAR;
    // Only a reading that stands out is kept, which keeps the state small.
    const standsOut = isTelling && (value > REPEAT.ratio * before || before > REPEAT.ratio * value);
    if (standsOut || (isAlike && !isZero && earlier > 0)) slots[slot] = [Math.fround(value), repeats, day];
    else if (!(isZero && isAlike)) delete slots[slot];
    // A rate over so long is a mean of far more than a check, and repeats only by chance.
    const isDiluted = isDerived && !isZero && step >= REPEAT.longest;
    const isCheck = standsOut && !isDiluted && !this.isPeriodic && repeats >= (isZero ? REPEAT.zero : REPEAT.span);
    if (isCheck && (step > REPEAT.longest || time - this.countedAt <= REPEAT.longest))
      return isZero ? "zero-check" : "span-check";
    this.isPeriodic = repeats > 0 && !isZero;
    this.before = value;
    this.countedAt = time;
    return undefined;
  }
}
