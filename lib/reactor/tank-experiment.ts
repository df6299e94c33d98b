import { InputError } from "../base/errors";
import type { ModelDefinition } from "../kinetics/definition";
import type { Experiment, Series } from "./experiment";
import { cycleMinutes, type Tank, type TankPhase, wastedShare } from "./tank";
import { contentsAtLevel, tankContents } from "./tank-contents";

const MOST_CYCLES = 2000;
/** A continuous tank has no cycle, so a period of this length stands for one. */
export const CONTINUOUS_CYCLE_MINUTES = 360;

/** One phase of a cycle: times in minutes from the cycle's start, flows in m³/d, air in m³/h. */
export interface Stage {
  phase: TankPhase["phase"];
  start: number;
  end: number;
  inflow: number;
  draw: number;
  waste: number;
  airFlow: number;
  oxygenSetPoint: number;
}

export function stagesOf(tank: Tank): Stage[] {
  const wasted = wastedShare(tank);
  if (tank.kind === "continuous") {
    const inflow = tank.flow * 24;
    const flows = { inflow, draw: inflow * (1 - wasted), waste: inflow * wasted };
    const air = { airFlow: tank.maxAirFlow, oxygenSetPoint: tank.oxygenSetPoint };
    return [{ phase: "react", start: 0, end: CONTINUOUS_CYCLE_MINUTES, ...flows, ...air }];
  }
  const exchanged = tank.area * (tank.maxLevel - tank.minLevel);
  let end = 0;
  return tank.phases.map(({ phase, minutes, oxygenSetPoint }) => {
    const flow = (exchanged * 1440) / cycleMinutes(tank, phase);
    const start = end;
    end += minutes;
    return {
      phase,
      start,
      end,
      inflow: phase === "fill" ? flow : 0,
      draw: phase === "draw" ? flow * (1 - wasted) : 0,
      waste: phase === "draw" ? flow * wasted : 0,
      airFlow: oxygenSetPoint === undefined ? 0 : tank.maxAirFlow,
      oxygenSetPoint: oxygenSetPoint ?? tank.oxygenSetPoint,
    };
  });
}

export interface TankRun {
  /** 1 by default. */
  cycles?: number;
  /** Between outputs; 2 by default. */
  stepMinutes?: number;
  /** The contents as the first cycle starts, in place of the plant's sludge. */
  initial?: Record<string, number>;
}

/** Whole cycles of a plant, from the start of a fill, as an experiment in minutes. */
export function tankExperiment(tank: Tank, model: ModelDefinition, run: TankRun = {}): Experiment {
  const { cycles = 1, stepMinutes = 2 } = run;
  if (!Number.isInteger(cycles) || cycles < 1 || cycles > MOST_CYCLES) {
    throw new InputError("cycles", `must be a whole number from 1 to ${MOST_CYCLES}, not ${cycles}`);
  }
  const stages = stagesOf(tank);
  const length = stages[stages.length - 1].end;
  const starts = Array.from({ length: cycles }, (_, cycle) => stages.map(({ start }) => cycle * length + start)).flat();
  const stepped = (key: Exclude<keyof Stage, "phase">): Series => ({
    time: starts,
    values: starts.map((_, index) => stages[index % stages.length][key]),
    interpolation: "step",
  });
  const level = tank.kind === "sbr" ? tank.minLevel : tank.maxLevel;
  const steps = Math.ceil((cycles * length) / stepMinutes - 1e-9);
  return {
    name: tank.kind === "sbr" ? "SBR" : "Continuous tank",
    timeUnit: "min",
    time: Array.from({ length: steps + 1 }, (_, step) => Math.min(step * stepMinutes, cycles * length)),
    initial: run.initial ?? contentsAtLevel(tank, model, level),
    inputs: { T: tank.temperature, pH: tank.pH },
    volume: tank.area * level,
    flows: {
      inflow: stepped("inflow"),
      influent: tankContents(tank, model).influent,
      draw: stepped("draw"),
      waste: stepped("waste"),
    },
    aeration: {
      airFlow: stepped("airFlow"),
      oxygenSetPoint: stepped("oxygenSetPoint"),
      area: tank.area,
      kLaFactor: tank.kLaFactor,
      surfaceKLa: tank.surfaceKLa,
    },
  };
}
