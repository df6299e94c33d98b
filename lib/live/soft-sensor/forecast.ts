import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import { mean, standardDeviation } from "../../numerics/summary";
import type { Interval, LiveEstimate } from "../../signals/sample";
import { scaled } from "./errors";

/**
 * The plant's next moves are unknown, so the forecast borrows them: it finds the moments of the last days that were
 * most like now, and plays on from the present dissolved N2O as the tank did then.
 */

/** Means over a slot. `release` is kgN/h per mgN/L, and `loss` and `dilution` are per day. */
const FIELDS = ["release", "dilution", "level", "ammonium", "dissolved", "loss"] as const;
export type Course = Record<(typeof FIELDS)[number], number>;
const [RELEASE, DISSOLVED, LOSS] = [0, 4, 5];
const WIDTH = FIELDS.length;

export interface Past {
  /** Finished slots, oldest first, a row of FIELDS each. NaN marks a break. */
  slots: Float64Array;
  open: Float64Array;
}

const SLOT = 20 * MINUTE;
const KEPT_SLOTS = (3 * DAY) / SLOT;
const COMPARED_SLOTS = 6;
const ANALOGUES = 6;
/** Times the second best's distance. After a few cycles, the rest of the six are moments of another phase. */
const FURTHEST = 4;

export const startPast = (): Past => ({ slots: new Float64Array(0), open: new Float64Array(WIDTH) });

/** The slot under way is incomplete, and no analogue may run across it. */
export function breakPast(past: Past): void {
  past.open.fill(NaN);
}

/** Adds the period between two times, and says whether that finished a slot. */
export function extendPast(past: Past, course: Course, from: number, to: number): boolean {
  let finished = false;
  while (from < to) {
    const slotEnd = (Math.floor(from / SLOT) + 1) * SLOT;
    const share = (Math.min(to, slotEnd) - from) / SLOT;
    FIELDS.forEach((field, i) => (past.open[i] += share * course[field]));
    from = slotEnd;
    if (slotEnd > to) break;
    const kept = past.slots.subarray(-(KEPT_SLOTS - 1) * WIDTH);
    past.slots = new Float64Array(kept.length + WIDTH);
    past.slots.set(kept);
    past.slots.set(past.open, kept.length);
    past.open.fill(0);
    finished = true;
  }
  return finished;
}

/** One over each compared field's variance, so that all count alike. */
function weightsOf(slots: Float64Array): number[] {
  return FIELDS.slice(0, LOSS).map((_, field) => {
    let [count, sum, squares] = [0, 0, 0];
    for (let at = field; at < slots.length; at += WIDTH) {
      if (Number.isNaN(slots[at])) continue;
      count++;
      sum += slots[at];
      squares += slots[at] ** 2;
    }
    // A field that hardly moves holds only noise.
    return 1 / (squares / count - 0.999 * (sum / count) ** 2 + 1e-12);
  });
}

/** The slots most like the last, each the best of its neighbours and followed by `ahead` unbroken slots. */
function findAnalogues(slots: Float64Array, ahead: number): number[] {
  const last = slots.length / WIDTH - 1;
  const weights = weightsOf(slots);
  const distances = new Float64Array(Math.max(0, last)).fill(NaN);
  for (let slot = COMPARED_SLOTS - 1; slot < last; slot++) {
    let distance = 0;
    for (let back = 0; back < COMPARED_SLOTS; back++) {
      for (let field = 0; field < LOSS; field++) {
        const difference = slots[(slot - back) * WIDTH + field] - slots[(last - back) * WIDTH + field];
        distance += (weights[field] * difference * difference) / (1 + back);
      }
    }
    distances[slot] = distance;
  }
  const found: number[] = [];
  for (let slot = 1; slot + ahead <= last; slot++) {
    if (!(distances[slot] <= distances[slot - 1] && distances[slot] <= distances[slot + 1])) continue;
    if (!slots.subarray(slot * WIDTH, (slot + ahead + 1) * WIDTH).includes(NaN)) found.push(slot);
  }
  const nearest = found.sort((a, b) => distances[a] - distances[b] || b - a).slice(0, ANALOGUES);
  return nearest.filter((slot, rank) => rank < 2 || distances[slot] <= FURTHEST * distances[nearest[1]]);
}

/**
 * Mean emission over each coming slot, at the slot's end. None until the past holds two moments like now.
 * `intervalAt` gives the interval of a dissolved concentration; the analogues' disagreement is added to it.
 */
export function forecastFrom(
  { slots }: Past,
  now: number,
  hours: number,
  intervalAt: (dissolved: number, time: number) => Interval,
): LiveEstimate["forecast"] {
  const ahead = Math.ceil((hours * HOUR) / SLOT);
  const analogues = ahead > 0 ? findAnalogues(slots, ahead) : [];
  if (analogues.length < 2) return undefined;
  const excess = analogues.map((slot) => slots[slots.length - WIDTH + DISSOLVED] - slots[slot * WIDTH + DISSOLVED]);
  return Array.from({ length: ahead }, (_, step) => {
    const rows = analogues.map((slot) => (slot + step + 1) * WIDTH);
    const emissions = rows.map((row, i) => {
      excess[i] *= Math.exp((-slots[row + LOSS] * SLOT) / DAY);
      return slots[row + RELEASE] * Math.max(0, slots[row + DISSOLVED] + excess[i]);
    });
    const time = (Math.floor(now / SLOT) + step + 1) * SLOT;
    const release = mean(rows.map((row) => slots[row + RELEASE]));
    const { value, lower, upper } = scaled(intervalAt(release > 0 ? mean(emissions) / release : 0, time), release);
    const disagreement = 2.5 * standardDeviation(emissions);
    return {
      time,
      value,
      lower: Math.max(0, value - Math.hypot(value - lower, disagreement)),
      upper: value + Math.hypot(upper - value, disagreement),
    };
  });
}
