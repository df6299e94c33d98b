// What a virtual plant is, and what its sensors make of the truth.
import { InputError } from "../../base/errors";
import type { Pathway } from "../../kinetics/definition";
import type { ModelReference } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import type { LanePlant } from "../../plant/lane/sources";
import type { Tank } from "../../reactor/tank";
import type { Phase, Sample } from "../../signals/sample";
import { noisyReading, type Sensor, SENSORS } from "./sensors";

const MOST_READINGS_PER_CYCLE = 100_000;
/** The influent's load peaks at this part of the day, UTC. */
const LOAD_PEAK = 10 / 24;

export interface VirtualPlant {
  reactor: string;
  tank: Tank;
  /** Runs in place of `tank`, with the sensors in the tank of this name; with none, in the last aerated one. */
  lane?: { plant: LanePlant; sensorsIn?: string };
  model: ModelReference;
  /** The true values. */
  parameters: Record<string, number>;
  sensors: readonly Sensor[];
  phaseTag: boolean;
  /** Multiplies every sensor's usual error. */
  noise: number;
  /** How far a tank's influent ammonium, or a lane's constant inflow, swings over a day, as a part of its mean. */
  loadSwing: number;
  /** Milliseconds between readings, which fall on its whole multiples. */
  interval: number;
  seed: number;
}

/** Where a virtual plant stands as a cycle starts. Plain JSON. */
export interface Position {
  cycle: number;
  /** Epoch milliseconds. */
  time: number;
  /** Absent for the plant's own sludge. */
  contents?: Record<string, number>;
}

/** A whole row, as the signals node reads it. A null is no reading. */
export type Readings = { time: number; phase?: Phase; simulated: true } & Partial<Record<Sensor, number | null>>;

export interface Truth extends Sample {
  /** Fractions of the N2O being made at this moment; in a lane, of that being emitted. */
  shares: Partial<Record<Pathway, number>>;
  /** kgN/h from all the tanks of a lane. */
  laneEmission?: number;
}

export interface VirtualCycle {
  moments: { readings: Readings; truth: Truth }[];
  next: Position;
  warnings: string[];
}

/** From -1 to 1, at a time in days. */
export const dailySwing = (days: number): number => Math.cos(2 * Math.PI * (days - LOAD_PEAK));

/** When the sensors are read, from `start` to before `end`, in epoch milliseconds. */
export function readingTimes({ interval }: VirtualPlant, start: number, end: number): number[] {
  const first = Math.ceil(start / interval);
  const count = Math.ceil(end / interval) - first;
  if (count > MOST_READINGS_PER_CYCLE)
    throw new InputError("interval", `gives more than ${MOST_READINGS_PER_CYCLE} readings a cycle`);
  return Array.from({ length: count }, (_, i) => (first + i) * interval);
}

function read(virtual: VirtualPlant, { time, phase, values }: Truth, random: Random): Readings {
  const readings: Readings = { time, ...(virtual.phaseTag && { phase }), simulated: true };
  for (const sensor of SENSORS) {
    const truth = values[sensor];
    // Drawn for every sensor, so that the choice of sensors changes no other sensor's noise.
    const reading = noisyReading(sensor, truth ?? 0, virtual.noise, random);
    if (!virtual.sensors.includes(sensor)) continue;
    const seesNothing = truth === undefined || (sensor === "emission" && values.airFlow === 0);
    readings[sensor] = seesNothing ? null : reading;
  }
  return readings;
}

/** Reads the sensors at each moment of one cycle. */
export function observed(
  virtual: VirtualPlant,
  cycle: number,
  truths: Truth[],
  warnings: string[],
): Omit<VirtualCycle, "next"> {
  const random = new Random(virtual.seed, cycle, 1);
  const lacking = virtual.sensors.filter(
    (sensor) => truths.length > 0 && truths.every(({ values }) => values[sensor] === undefined),
  );
  return {
    moments: truths.map((truth) => ({ truth, readings: read(virtual, truth, random) })),
    warnings:
      lacking.length > 0
        ? [...warnings, `The model gives nothing for these sensors to read: ${lacking.join(", ")}.`]
        : warnings,
  };
}
