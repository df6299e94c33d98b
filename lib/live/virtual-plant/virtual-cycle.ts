import { defineTask } from "../../base/task";
import { offGasPpm } from "../../measures/off-gas";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { DAY, MINUTE } from "../../measures/time-zone";
import { PATHWAYS } from "../../kinetics/definition";
import { resolveModel } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import type { Tank } from "../../reactor/tank";
import { kilogramsPerHour } from "../../reactor/tank-contents";
import { CONTINUOUS_CYCLE_MINUTES, tankExperiment, stagesOf } from "../../reactor/tank-experiment";
import { availableOutputs, Simulation } from "../../reactor/simulation";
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
import { virtualLaneCycle } from "./virtual-lane";

export type { Position, VirtualPlant };

function fedTank({ tank, loadSwing, seed }: VirtualPlant, { cycle, time }: Position): Tank {
  if (tank.influent.S_NH === undefined) return tank;
  const daily = dailySwing(time / DAY);
  const factor = Math.max(0.1, 1 + loadSwing * (daily + new Random(seed, cycle).normal(0, 0.25)));
  return { ...tank, influent: { ...tank.influent, S_NH: tank.influent.S_NH * factor } };
}

/** Runs one cycle, and reads the sensors during it. */
export function virtualCycle(virtual: VirtualPlant, position: Position): VirtualCycle {
  if (virtual.lane) return virtualLaneCycle(virtual, virtual.lane, position);
  const model = resolveModel(virtual.model);
  const tank = fedTank(virtual, position);
  const stages = stagesOf(tank);
  const length = stages[stages.length - 1].end;
  const end = position.time + length * MINUTE;
  const times = readingTimes(virtual, position.time, end);
  const minutes = times.map((time) => (time - position.time) / MINUTE);

  const experiment = tankExperiment(tank, model.definition, { initial: position.contents });
  const available = availableOutputs(model, experiment);
  const shares = PATHWAYS.filter((pathway) => available.has(`share_${pathway}_now`));
  const derived = ["volume", "airFlow", "emission_S_N2O", ...shares.map((pathway) => `share_${pathway}_now`)];
  const outputs = [...model.components.keys(), ...derived.filter((name) => available.has(name))];
  const simulation = new Simulation(model, experiment, { outputs, time: [...minutes, length], field: "reactor" });
  const { series, warnings } = simulation.run(virtual.parameters);

  const measurable = [...model.components.keys()].filter((name): name is Quantity => Object.hasOwn(QUANTITIES, name));
  const truths = times.map((time, i): Truth => {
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
    return {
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
  });
  const contents = Object.fromEntries(
    [...model.components.keys()].map((name) => [name, Math.max(0, series[name][times.length])]),
  );
  return {
    ...observed(virtual, position.cycle, truths, warnings),
    next: { cycle: position.cycle + 1, time: end, contents },
  };
}

export const virtualCycleTask = defineTask("virtual-cycle", (input: { virtual: VirtualPlant; position: Position }) =>
  virtualCycle(input.virtual, input.position),
);

/**
 * A new plant's start: a midnight at least `cycles` before `now`, so that a seed always gives the same readings. It is
 * put off by half an interval, since a real plant's phases do not change at the very moment of a reading either.
 */
export function firstPosition({ tank, lane, interval }: VirtualPlant, now: number, cycles: number): Position {
  const length = (lane ? CONTINUOUS_CYCLE_MINUTES : (stagesOf(tank).at(-1)?.end ?? 0)) * MINUTE;
  return { cycle: 0, time: Math.floor((now - cycles * length) / DAY) * DAY + interval / 2 };
}
