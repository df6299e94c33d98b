import { InputError } from "../../base/errors";
import { defineTask } from "../../base/task";
import { offGasPpm } from "../../measures/off-gas";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { DAY, MINUTE } from "../../measures/time-zone";
import { type Pathway, PATHWAYS } from "../../kinetics/definition";
import { type ModelReference, resolveModel } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import type { Tank } from "../../reactor/tank";
import { kilogramsPerHour } from "../../reactor/tank-contents";
import { tankExperiment, stagesOf } from "../../reactor/tank-experiment";
import { availableOutputs, Simulation } from "../../reactor/simulation";
import type { Phase, Sample } from "../../signals/sample";
import { noisyReading, type Sensor, SENSORS } from "./sensors";

const MOST_READINGS_PER_CYCLE = 100_000;
/** The influent's ammonium peaks at this part of the day, UTC. */
const LOAD_PEAK = 10 / 24;

export interface VirtualPlant {
  reactor: string;
  tank: Tank;
  model: ModelReference;
  /** The true values. */
  parameters: Record<string, number>;
  sensors: readonly Sensor[];
  phaseTag: boolean;
  /** Multiplies every sensor's usual error. */
  noise: number;
  /** How far the influent's ammonium swings over a day, as a part of its mean. */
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
  /** Fractions of the N2O being made at this moment. */
  shares: Partial<Record<Pathway, number>>;
}

export interface VirtualCycle {
  moments: { readings: Readings; truth: Truth }[];
  next: Position;
  warnings: string[];
}

function fedTank({ tank, loadSwing, seed }: VirtualPlant, { cycle, time }: Position): Tank {
  if (tank.influent.S_NH === undefined) return tank;
  const daily = Math.cos(2 * Math.PI * (time / DAY - LOAD_PEAK));
  const factor = Math.max(0.1, 1 + loadSwing * (daily + new Random(seed, cycle).normal(0, 0.25)));
  return { ...tank, influent: { ...tank.influent, S_NH: tank.influent.S_NH * factor } };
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

/** Runs one cycle, and reads the sensors during it. */
export function virtualCycle(virtual: VirtualPlant, position: Position): VirtualCycle {
  const model = resolveModel(virtual.model);
  const tank = fedTank(virtual, position);
  const stages = stagesOf(tank);
  const length = stages[stages.length - 1].end;
  const end = position.time + length * MINUTE;
  const first = Math.ceil(position.time / virtual.interval);
  const count = Math.ceil(end / virtual.interval) - first;
  if (count > MOST_READINGS_PER_CYCLE)
    throw new InputError("interval", `gives more than ${MOST_READINGS_PER_CYCLE} readings a cycle`);
  const times = Array.from({ length: count }, (_, i) => (first + i) * virtual.interval);
  const minutes = times.map((time) => (time - position.time) / MINUTE);

  const experiment = tankExperiment(tank, model.definition, { initial: position.contents });
  const available = availableOutputs(model, experiment);
  const shares = PATHWAYS.filter((pathway) => available.has(`share_${pathway}_now`));
  const derived = ["volume", "airFlow", "emission_S_N2O", ...shares.map((pathway) => `share_${pathway}_now`)];
  const outputs = [...model.components.keys(), ...derived.filter((name) => available.has(name))];
  const simulation = new Simulation(model, experiment, { outputs, time: [...minutes, length], field: "reactor" });
  const { series, warnings } = simulation.run(virtual.parameters);

  const random = new Random(virtual.seed, position.cycle, 1);
  const measurable = [...model.components.keys()].filter((name): name is Quantity => Object.hasOwn(QUANTITIES, name));
  const moments = times.map((time, i) => {
    const { phase, inflow } = stages.findLast(({ start }) => start <= minutes[i]) ?? stages[0];
    const values: Sample["values"] = {
      ...Object.fromEntries(measurable.map((name) => [name, series[name][i]])),
      T: tank.temperature,
      pH: tank.pH,
      airFlow: series.airFlow[i],
      level: series.volume[i] / tank.area,
      inflow: inflow / 24,
      ammoniumLoad: ((inflow / 24) * (tank.influent.S_NH ?? 0)) / 1000,
    };
    if (available.has("emission_S_N2O")) {
      values.emission = kilogramsPerHour(series.emission_S_N2O[i], experiment.volume ?? 0);
      if (series.airFlow[i] > 0) values.offGasN2O = offGasPpm(values.emission, series.airFlow[i], tank.temperature);
    }
    const truth: Truth = {
      kind: "sample",
      reactor: virtual.reactor,
      time,
      phase,
      cycleStart: position.time,
      values,
      shares: Object.fromEntries(shares.map((pathway) => [pathway, series[`share_${pathway}_now`][i]])),
      flags: {},
      simulated: true,
    };
    return { truth, readings: read(virtual, truth, random) };
  });
  const lacking = virtual.sensors.filter(
    (sensor) => moments.length > 0 && moments.every(({ truth }) => truth.values[sensor] === undefined),
  );
  if (lacking.length > 0) warnings.push(`The model gives nothing for these sensors to read: ${lacking.join(", ")}.`);
  const contents = Object.fromEntries(
    [...model.components.keys()].map((name) => [name, Math.max(0, series[name][count])]),
  );
  return { moments, next: { cycle: position.cycle + 1, time: end, contents }, warnings };
}

export const virtualCycleTask = defineTask("virtual-cycle", (input: { virtual: VirtualPlant; position: Position }) =>
  virtualCycle(input.virtual, input.position),
);

/**
 * A new plant's start: a midnight at least `cycles` before `now`, so that a seed always gives the same readings. It is
 * put off by half an interval, since a real plant's phases do not change at the very moment of a reading either.
 */
export function firstPosition({ tank, interval }: VirtualPlant, now: number, cycles: number): Position {
  const length = (stagesOf(tank).at(-1)?.end ?? 0) * MINUTE;
  return { cycle: 0, time: Math.floor((now - cycles * length) / DAY) * DAY + interval / 2 };
}
