import type { Quantity } from "../../measures/quantity";
import type { Random } from "../../numerics/random";

/** A reading's standard deviation: a floor in the sensor's unit, and a part of the reading. All assumed. */
const SENSOR_NOISE = {
  S_O2: [0.02, 0.01],
  S_NH: [0.05, 0.02],
  S_NO2: [0.02, 0.02],
  S_NO3: [0.05, 0.02],
  S_N2O: [0.001, 0.02],
  offGasN2O: [0.3, 0.02],
  emission: [0.0005, 0.02],
  T: [0.03, 0],
  pH: [0.005, 0],
  airFlow: [0, 0.01],
  inflow: [0, 0.01],
  ammoniumLoad: [0, 0.02],
  level: [0.005, 0],
} as const satisfies Partial<Record<Quantity, readonly [number, number]>>;

export type Sensor = keyof typeof SENSOR_NOISE;
export const SENSORS = Object.keys(SENSOR_NOISE) as Sensor[];

/** `noise` multiplies the sensor's usual error. */
export function noisyReading(sensor: Sensor, truth: number, noise: number, random: Random): number {
  const [floor, part] = SENSOR_NOISE[sensor];
  return Number(random.normal(truth, noise * Math.hypot(floor, part * truth)).toPrecision(5));
}
