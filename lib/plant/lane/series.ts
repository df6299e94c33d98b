import type { LaneSignal } from "./lane";

export type Series = Exclude<LaneSignal, number>;

/** The last point at or before `time`; -1 before the first. */
export function pointBefore(times: readonly number[], time: number): number {
  let [low, high] = [-1, times.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** The change per unit of time after a point. */
export function slopeAfter({ time, values, interpolation }: Series, point: number): number {
  if (interpolation === "step" || point < 0 || point + 1 >= time.length) return 0;
  return (values[point + 1] - values[point]) / (time[point + 1] - time[point]);
}

export function valueAt(signal: LaneSignal, time: number): number {
  if (typeof signal === "number") return signal;
  const point = pointBefore(signal.time, time);
  return point < 0 ? signal.values[0] : signal.values[point] + slopeAfter(signal, point) * (time - signal.time[point]);
}

/** The times of all series among `signals`, ascending. */
export function timesOf(signals: readonly (LaneSignal | undefined)[]): number[] {
  const times = new Set<number>();
  for (const signal of signals) if (typeof signal === "object") for (const time of signal.time) times.add(time);
  return [...times].sort((a, b) => a - b);
}

/** The mean over the points of `weight`, weighted by it; where that is constant, over the signal's own points. */
export function weightedMean(signal: LaneSignal, weight: LaneSignal): number {
  if (typeof signal === "number") return signal;
  let [sum, total] = [0, 0];
  for (const time of typeof weight === "object" && weight.time.length > 1 ? weight.time : signal.time) {
    sum += valueAt(weight, time) * valueAt(signal, time);
    total += valueAt(weight, time);
  }
  return total > 0 ? sum / total : signal.values[0];
}
