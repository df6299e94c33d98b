// How long each row of a reactor stands for.
import { HOUR } from "../../measures/time-zone";
import { median } from "../../numerics/summary";

/** The usual step is the median of this many, so that a logger may change its step on the way. */
const NEIGHBOURS = 16;
/** Up to this many usual steps, a wait for the next row is jitter. Beyond it, rows are missing. */
const JITTER = 1.5;

/** Hours. The rows of one time share them, so that none is counted twice. */
export function rowHours(time: Float64Array): Float64Array {
  const distinct = time.filter((at, row) => at !== time[row - 1]);
  const waits = distinct.subarray(1).map((at, k) => at - distinct[k]);
  const usualAround = (from: number): number => {
    const start = Math.max(0, Math.min(from, waits.length - 2 * NEIGHBOURS));
    return median(waits.subarray(start, start + 2 * NEIGHBOURS));
  };
  const hours = new Float64Array(time.length);
  let usual = 0;
  for (let row = 0, k = 0; row < time.length; k++) {
    const wait = waits[k] ?? Infinity;
    if (k % NEIGHBOURS === 0) usual = usualAround(k - NEIGHBOURS) || 0;
    const isRegular = wait <= JITTER * usual || wait <= JITTER * usualAround(k);
    const first = row;
    while (time[row] === distinct[k]) row++;
    hours.fill((isRegular ? wait : usual) / HOUR / (row - first), first, row);
  }
  return hours;
}
