import { QUANTITIES } from "../../measures/quantity";
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { Sample } from "../../signals/sample";

/** Assumed: the log-normal deviation that the loss of each sensor adds to the estimate. */
const DEVIATION_WITHOUT = {
  airFlow: 0.5,
  S_O2: 0.3,
  S_NH: 0.3,
  S_NO2: 0.4,
  S_NO3: 0.1,
  inflow: 0.15,
  level: 0.15,
  ammoniumLoad: 0.1,
  T: 0.1,
  pH: 0.1,
} as const;
export type Sensor = keyof typeof DEVIATION_WITHOUT;
const SENSORS = Object.keys(DEVIATION_WITHOUT) as Sensor[];

/** These are weighed against the model. The others drive it. */
export const ASSIMILATED = ["S_NH", "S_NO2", "S_NO3"] as const;
export type Assimilated = (typeof ASSIMILATED)[number];
const isAssimilated = (sensor: string): boolean => (ASSIMILATED as readonly string[]).includes(sensor);

interface Track {
  value: number;
  time: number;
  /** The mean of about the last day. */
  usual: number;
  /** Of the readings since the model's last step. */
  sum: number;
  count: number;
}

export type Sensors = Partial<Record<Sensor, Track>>;

/** One rejected reading does not put a sensor out. */
const BRIDGED = 5 * MINUTE;
/** After this long a sensor counts as removed, and the errors made without it are on record. */
const FORGOTTEN = 14 * DAY;

export function noteSensors(sensors: Sensors, { values, time, carried }: Sample): void {
  for (const sensor of SENSORS) {
    const given = values[sensor];
    if (given === undefined) continue;
    // Analysers read a little below zero; temperature is the only sensor that may.
    const value = sensor === "T" ? given : Math.max(0, given);
    const track = (sensors[sensor] ??= { value, time, usual: value, sum: 0, count: 0 });
    track.usual -= Math.expm1(-Math.min(time - track.time, HOUR) / DAY) * (value - track.usual);
    track.value = value;
    track.time = time;
    if (isAssimilated(sensor) && carried?.includes(sensor)) continue;
    track.sum += value;
    track.count++;
  }
}

export function currentValue(sensors: Sensors, sensor: Sensor, time: number): number | undefined {
  const track = sensors[sensor];
  return track && time - track.time <= BRIDGED ? track.value : undefined;
}

/** After the clock went back: no reading from before counts as current. */
export function rewindSensors(sensors: Sensors, time: number): void {
  for (const track of Object.values(sensors)) track.time = Math.min(track.time, time - 2 * BRIDGED);
}

/** Whether the reactor has this sensor, though it may be out just now. */
export const hasSensor = (sensors: Sensors, sensor: Sensor, time: number): boolean =>
  time - (sensors[sensor]?.time ?? -Infinity) <= FORGOTTEN;

/** Each sensor's mean since the last call. */
export function takeMeans(sensors: Sensors, time: number): Partial<Record<Sensor, number>> {
  const means: Partial<Record<Sensor, number>> = {};
  for (const sensor of SENSORS) {
    const track = sensors[sensor];
    if (!track) continue;
    if (track.count > 0) means[sensor] = track.sum / track.count;
    else if (!isAssimilated(sensor)) means[sensor] = currentValue(sensors, sensor, time);
    track.sum = track.count = 0;
  }
  return means;
}

/** The sensors that have stopped giving good readings, and the deviation that this adds: it grows over the first hours. */
export function outages(sensors: Sensors, time: number): { labels: string[]; deviation: number } {
  const labels: string[] = [];
  let deviation = 0;
  for (const sensor of SENSORS) {
    const silence = time - (sensors[sensor]?.time ?? -Infinity);
    if (silence <= BRIDGED || silence > FORGOTTEN) continue;
    labels.push(QUANTITIES[sensor].label);
    deviation = Math.hypot(deviation, DEVIATION_WITHOUT[sensor] * Math.sqrt(-Math.expm1(-silence / HOUR)));
  }
  return { labels, deviation };
}
