// One quantity's readings in one experiment: converted, without the missing ones, and as few as a fit can carry.
import type { Conversion } from "../../measures/units";
import type { Series } from "../../reactor/experiment";
import type { Stretch } from "./stretches";

export interface Readings {
  time: number[];
  values: number[];
  /** One each, where the user gave one. */
  sigma?: number[];
}

export interface Channel {
  values: Float64Array;
  conversion: Conversion;
  sigma?: number;
}

/** `celsius` holds the temperature for each row of the stretch. Several channels are replicates. */
export function readingsOf(
  channels: readonly Channel[],
  { rows, time }: Stretch,
  celsius: (at: number) => number,
): Readings {
  const readings: Readings = { time: [], values: [], ...(channels.every(({ sigma }) => sigma) && { sigma: [] }) };
  for (const [at, row] of rows.entries()) {
    for (const { values, conversion, sigma = 0 } of channels) {
      if (Number.isNaN(values[row])) continue;
      const convert = (value: number): number => conversion.convert(value, celsius(at));
      readings.time.push(time[at]);
      readings.values.push(convert(values[row]));
      readings.sigma?.push(convert(sigma) - convert(0));
    }
  }
  return readings;
}

export function keepWhere({ time, values, sigma }: Readings, keep: (value: number) => boolean): Readings {
  const pick = (list: number[]): number[] => list.filter((_, index) => keep(values[index]));
  return { time: pick(time), values: pick(values), ...(sigma && { sigma: pick(sigma) }) };
}

/** The mean of each run of readings that share a key, at their mean time. */
function means(readings: Readings, keyOf: (time: number) => unknown): Readings {
  const { time, values, sigma } = readings;
  const merged: Readings = { time: [], values: [], ...(sigma && { sigma: [] }) };
  for (let start = 0, end = 1; start < time.length; start = end++) {
    while (end < time.length && keyOf(time[end]) === keyOf(time[start])) end++;
    const mean = (list: number[]): number =>
      list[start] + list.slice(start, end).reduce((sum, value) => sum + value - list[start], 0) / (end - start);
    merged.time.push(mean(time));
    merged.values.push(mean(values));
    // Neighbouring readings of a probe share most of their error, so the mean is not taken to be surer.
    if (sigma) merged.sigma?.push(mean(sigma));
  }
  return merged;
}

/** Means over intervals of this length. None spans one of the `breaks`, which are the times of pulses. */
export function averaged(readings: Readings, interval: number, breaks: readonly number[]): Readings {
  const side = (time: number): number => breaks.reduce((count, at) => (at <= time ? count + 1 : count), 0);
  return means(readings, (time) => Math.floor(time / interval + 1e-9) + side(time));
}

/** What a run follows: one value per time, and a plain number if it never changes. */
export function asSignal(readings: Readings): Series | number {
  const { time, values } = means(readings, (at) => at);
  return values.every((value) => value === values[0]) ? values[0] : { time, values };
}
