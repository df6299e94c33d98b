// A reactor's rows as the steps that the estimator works on. Rows that come faster than the process are averaged.
import type { Quantity } from "../../measures/quantity";
import { HOUR, MINUTE } from "../../measures/time-zone";
import type { ReactorData } from "./input";

/** What says something of the process, and does not come from the off-gas analyser. */
export const SENSORS = [
  "airFlow",
  "S_O2",
  "S_NH",
  "S_NO2",
  "S_NO3",
  "inflow",
  "ammoniumLoad",
  "nitrogenLoad",
  "level",
  "solids",
  "T",
  "pH",
] as const satisfies readonly Quantity[];
export type Sensor = (typeof SENSORS)[number];
export type Sensors = Partial<Record<Sensor, Float64Array>>;

const SHORTEST_STEP = 15 * MINUTE;

export interface Steps {
  time: Float64Array;
  hours: Float64Array;
  /** Only those with readings. */
  sensors: Sensors;
  /** kgN/h, where any of its rows was measured: an analyser may be slower than the logger. */
  measured: Float64Array;
  /** For each row, its step. */
  stepOfRow: Int32Array;
}

export function stepsOf({ time, values, measured }: ReactorData, rowHours: Float64Array): Steps {
  const stepOfRow = new Int32Array(time.length);
  const starts: number[] = [];
  for (let row = 0; row < time.length; row++) {
    const end = time[row] + rowHours[row] * HOUR;
    const start = starts.at(-1) ?? -Infinity;
    if (time[row] > start && end - start > 1.2 * SHORTEST_STEP) starts.push(time[row]);
    stepOfRow[row] = starts.length - 1;
  }
  const hours = new Float64Array(starts.length);
  for (let row = 0; row < time.length; row++) hours[stepOfRow[row]] += rowHours[row];

  function means(readings: Float64Array): Float64Array {
    const [sums, known] = [new Float64Array(hours.length), new Float64Array(hours.length)];
    for (let row = 0; row < time.length; row++) {
      if (!Number.isFinite(readings[row])) continue;
      sums[stepOfRow[row]] += readings[row] * rowHours[row];
      known[stepOfRow[row]] += rowHours[row];
    }
    return sums.map((sum, step) => sum / known[step]);
  }

  const sensors: Sensors = {};
  for (const name of SENSORS) if (values[name]?.some(Number.isFinite)) sensors[name] = means(values[name]);
  return { time: Float64Array.from(starts), hours, sensors, measured: means(measured), stepOfRow };
}
