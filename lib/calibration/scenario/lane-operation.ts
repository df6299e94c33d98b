import { InputError } from "../../base/errors";
import { resolveModel } from "../../kinetics/library";
import { sum } from "../../numerics/summary";
import { cycleMinutesOf } from "../../plant/lane/lane";
import { performanceOf, performanceOutputs } from "../../plant/lane/performance";
import { patternDays, repeated } from "../../plant/lane/repeating";
import { type LaneRun, LaneSimulation } from "../../plant/lane/simulation";
import type { LanePlant } from "../../plant/lane/sources";
import { adjustLane, controlledTanks, stepFeedWeights } from "./adjust-lane";
import type { ScenarioJob } from "./job";
import { FACTOR_OUTPUTS, type Mode, PLANT_OUTPUTS, type Values } from "./mode";
import { LANE_OPERATED } from "./settings";

/** Days under the influent's pattern before it is judged. */
const RUN_IN = 1;
/** Enough for means. */
const TOLERANCE = 1e-3;
/** About how many of an SBR's cycles take as long as a lane's day, and as the search for its repeating cycle. */
const COST = { day: 10, cycleSearch: 100 };

function plantOf({ plant }: ScenarioJob): LanePlant {
  if (!plant) throw new InputError("plant", "is missing: choose a lane");
  return plant;
}

/** From when to when a lane is judged, in days: over its influent's pattern, or else over one cycle of its air. */
function periodOf(plant: LanePlant): [from: number, to: number] {
  const pattern = patternDays(plant);
  return pattern > 0 ? [RUN_IN, RUN_IN + pattern] : [0, cycleMinutesOf(plant.lane) / 1440 || 1];
}

function figuresOf({ series, time }: LaneRun, job: ScenarioJob): Values {
  const rise = (name: string): number | undefined =>
    name in series ? (series[name][1] - series[name][0]) / (time[1] - time[0]) : undefined;
  const { co2e, effluent, energy, n2o } = performanceOf(rise, [], job);
  const { ammonium, nitrite, nitrate, totalNitrogen, TSS } = effluent;
  const shares = Object.entries(n2o?.shares ?? {}).map(([pathway, share]): [string, number] => [
    `share_${pathway}`,
    100 * share,
  ]);
  const figures = {
    co2e: co2e.total,
    ammonium,
    totalNitrogen,
    nitrite,
    nitrate,
    TSS,
    emitted: n2o?.emitted,
    discharged: n2o?.discharged,
    energy: energy.total,
    EF_N2O: n2o?.ofAmmoniumOxidised,
  };
  return Object.fromEntries([
    ...Object.entries(figures).filter((entry): entry is [string, number] => entry[1] !== undefined),
    ...shares,
  ]);
}

/** A lane at its steady state for each setting. Each sample grows its own sludge. */
export const laneOperation: Mode = {
  settings: LANE_OPERATED,
  outputs: {
    ...PLANT_OUTPUTS,
    co2e: { label: "CO2e of N2O and power", unit: "kg/d" },
    energy: { label: "Energy for air, pumps and mixers", unit: "kWh/d" },
    TSS: { label: "Effluent solids", unit: "mg/L" },
    ...FACTOR_OUTPUTS,
  },
  defaultAxes(job) {
    const { lane } = plantOf(job);
    return [
      { name: "oxygenSetPoint", values: [0.5, 1, 1.5, 2, 3], applies: controlledTanks(lane).length > 0 },
      { name: "recycleRatio", values: [1, 2, 3, 4], applies: (lane.recycles ?? []).length > 0 },
      { name: "stepFeed", values: [0, 25, 50], applies: sum(stepFeedWeights(lane)) > 0 },
    ].flatMap(({ applies, ...axis }) => (applies ? axis : []));
  },
  runsPerPoint(job) {
    const plant = plantOf(job);
    const days = patternDays(plant) > 0 ? periodOf(plant)[1] : 0;
    return Math.ceil(
      (1 + job.samples) * (1 + COST.day * days + (cycleMinutesOf(plant.lane) > 0 ? COST.cycleSearch : 0)),
    );
  },
  solve(job, settings, parameters) {
    const plant = adjustLane(plantOf(job), settings);
    const time = periodOf(plant);
    const wanted = performanceOutputs([]);
    const outputs = (available: ReadonlyMap<string, string>): string[] => wanted.filter((name) => available.has(name));
    const setup = { timeUnit: "d", start: 0, time, outputs, parameters, field: "plant" } as const;
    const simulation = new LaneSimulation(resolveModel(job.model), repeated(plant, 0, time[1]), setup);
    const near = simulation.run(parameters, { rtol: TOLERANCE });
    return {
      figures: figuresOf(near, job),
      warnings: near.codedWarnings,
      vary: (values) => figuresOf(simulation.run(values, { rtol: TOLERANCE, near }), job),
    };
  },
};
