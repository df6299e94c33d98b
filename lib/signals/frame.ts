// Readings as they arrive: what the record stores, and what the aligner turns into samples.
import { findConversion, type Conversion } from "../measures/units";
import type { Route } from "./routes";
import type { Phase } from "./sample";

/** All that decides how a sensor's readings are taken. Plain JSON. */
export interface SensorDescription extends Pick<
  Route,
  "quantity" | "name" | "id" | "unit" | "row" | "shared" | "hasDeath"
> {
  /** A correction, applied after the change of unit. */
  rescale?: { factor: number; offset: number };
  /** Overlap with other sensors is settled already, so it may continue the series of any of its quantity. */
  continues?: boolean;
}

export interface Sensor extends SensorDescription {
  conversion?: Conversion;
}

export interface Reading {
  route: Sensor;
  /** In the sensor's unit. NaN where it cannot be read; null where the sender says that there is none. */
  value: number | null;
  /** The sender reports changes only. */
  onChange: boolean;
  /** There is no value, and the last one no longer holds: its sender has died, or a correction or a valve rules it out. */
  withdrawn?: "stale" | "excluded" | "purge";
}

/** What one message says about one reactor at one time. */
export interface Frame {
  time: number;
  /** The time is that of arrival, since the message states none. */
  stamped: boolean;
  /** Who sends such frames: a topic, or one field of it. */
  source: string;
  whole: boolean;
  readings: Reading[];
  phase?: Phase;
  /** Laboratory values, which have no place in a sensor's series. */
  lab?: boolean;
  /** The sender kept it during an outage, so being late is no fault. */
  historical?: boolean;
}

export function descriptionOf(sensor: Sensor): SensorDescription {
  const { quantity, name, id, unit, row, rescale, continues, shared, hasDeath } = sensor;
  return { quantity, name, id, unit, row, rescale, continues, shared, hasDeath };
}

const UNKNOWN_UNIT: Conversion = { convert: () => NaN, needsTemperature: false };

export function sensorOf(description: SensorDescription): Sensor {
  const { quantity, unit, rescale } = description;
  const plain =
    quantity === "phase" || quantity === "valve" ? undefined : (findConversion(quantity, unit) ?? UNKNOWN_UNIT);
  const conversion: Conversion | undefined =
    plain && rescale
      ? { ...plain, convert: (value, celsius) => plain.convert(value, celsius) * rescale.factor + rescale.offset }
      : plain;
  return { ...descriptionOf(description), conversion };
}
