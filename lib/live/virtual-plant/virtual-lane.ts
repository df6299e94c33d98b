import { unknownName } from "../../base/names";
import { PATHWAYS } from "../../kinetics/definition";
import { resolveModel } from "../../kinetics/library";
import { offGasPpm } from "../../measures/off-gas";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { DAY, MINUTE } from "../../measures/time-zone";
import { callsNitrateNO } from "../../plant/lane/composition";
import { aeratorOf, type LaneTank } from "../../plant/lane/lane";
import { patternDays, repeated } from "../../plant/lane/repeating";
import { LaneSimulation } from "../../plant/lane/simulation";
import type { LanePlant } from "../../plant/lane/sources";
import { CONTINUOUS_CYCLE_MINUTES } from "../../reactor/tank-experiment";
import type { Sample } from "../../signals/sample";
import {
  dailySwing,
  observed,
  type Position,
  readingTimes,
  type Truth,
  type VirtualCycle,
  type VirtualPlant,
} from "./readings";

const HOURS = 24;

function sensorTank({ lane: { tanks } }: LanePlant, name: string | undefined): LaneTank {
  if (name === undefined) return tanks.findLast((tank) => aeratorOf(tank)) ?? tanks[tanks.length - 1];
  const tank = tanks.find((one) => one.name === name);
  if (tank) return tank;
  throw unknownName(
    "Sensors in tank",
    "tank",
    name,
    tanks.map((one) => one.name),
  );
}

/** A plant without a pattern of its own gets one in its inflow. */
function withSwing(plant: LanePlant, swing: number): LanePlant {
  const { flow } = plant.influent;
  if (typeof flow !== "number" || swing === 0 || patternDays(plant) > 0) return plant;
  const time = Array.from({ length: HOURS + 1 }, (_, hour) => hour / HOURS);
  return {
    ...plant,
    influent: { ...plant.influent, flow: { time, values: time.map((at) => flow * (1 + swing * dailySwing(at))) } },
  };
}

/** Runs a lane for as long as a continuous tank's cycle, and reads the sensors in one of its tanks. */
export function virtualLaneCycle(
  virtual: VirtualPlant,
  { plant, sensorsIn }: NonNullable<VirtualPlant["lane"]>,
  position: Position,
): VirtualCycle {
  const model = resolveModel(virtual.model);
  const tank = sensorTank(plant, sensorsIn);
  const end = position.time + CONTINUOUS_CYCLE_MINUTES * MINUTE;
  const times = readingTimes(virtual, position.time, end);
  // The sensor for nitric oxide must not read a model's S_NO where that is nitrate.
  const components = [...model.components.keys()].filter(
    (name) => Object.hasOwn(QUANTITIES, name) && !(name === "S_NO" && callsNitrateNO(model)),
  );
  const read = {
    ...Object.fromEntries(components.map((name) => [name, `${tank.name}.${name}`])),
    S_NO3: `${tank.name}.nitrate`,
    airFlow: `${tank.name}.airFlow`,
    T: "T",
    pH: "pH",
  };
  const hourly = {
    emission: `${tank.name}.emission_N2O`,
    inflow: "influent.flow",
    ammoniumLoad: "load.influent.ammonium",
  };
  const wanted = [
    ...Object.values(read),
    ...Object.values(hourly),
    "emission_N2O",
    ...PATHWAYS.map((pathway) => `${tank.name}.share_${pathway}`),
  ];
  const simulation = new LaneSimulation(
    model,
    repeated(withSwing(plant, virtual.loadSwing), position.time / DAY, end / DAY),
    {
      timeUnit: "d",
      start: position.time / DAY,
      time: [...times, end].map((time) => time / DAY),
      outputs: (available) => wanted.filter((name) => available.has(name)),
      parameters: virtual.parameters,
    },
  );
  const run = simulation.run(virtual.parameters, { from: position.contents });

  const truths = times.map((time, i): Truth => {
    const pick = <Key extends string>(
      outputs: Partial<Record<Key, string>>,
      factor = 1,
    ): Partial<Record<Key, number>> =>
      Object.fromEntries(
        Object.entries<string | undefined>(outputs).flatMap(([key, name = ""]) =>
          name in run.series ? [[key, factor * run.series[name][i]]] : [],
        ),
      ) as Partial<Record<Key, number>>;
    const values: Sample["values"] = {
      ...pick<Quantity>(read),
      ...pick(hourly, 1 / HOURS),
      ...(tank.depth !== undefined && { level: tank.depth }),
    };
    const { emission, airFlow = 0, T = NaN } = values;
    if (emission !== undefined && airFlow > 0) values.offGasN2O = offGasPpm(emission, airFlow, T);
    return {
      kind: "sample",
      reactor: virtual.reactor,
      time,
      phase: "react",
      cycleStart: position.time,
      values,
      shares: pick(Object.fromEntries(PATHWAYS.map((pathway) => [pathway, `${tank.name}.share_${pathway}`]))),
      ...pick({ laneEmission: "emission_N2O" }, 1 / HOURS),
      flags: {},
      simulated: true,
    };
  });
  return {
    ...observed(virtual, position.cycle, truths, run.warnings),
    next: { cycle: position.cycle + 1, time: end, contents: simulation.stateAfter(run) },
  };
}
