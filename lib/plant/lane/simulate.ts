import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import { defineTask } from "../../base/task";
import { modelReferenceSchema, resolveModel } from "../../kinetics/library";
import { PATHWAYS } from "../../kinetics/definition";
import type { Model } from "../../kinetics/model";
import { type TimeUnit, UNITS_PER_DAY } from "../../measures/time-units";
import type { Statistics } from "../../numerics/ode/integrator";
import { checkAscending } from "../../reactor/engine/signals";
import { experimentSchema } from "../../reactor/experiment";
import { LANE_DEFAULTS } from "./defaults";
import { QUALITY_UNITS } from "./equations/quality";
import { cycleMinutesOf, influentSchema, laneSchema, laneSignalSchema } from "./lane";
import {
  BALANCE_OUTPUTS,
  balancesOf,
  type LanePerformance,
  performanceOf,
  performanceOutputs,
  type Rise,
} from "./performance";
import { LaneSimulation } from "./simulation";
import { summaryOf } from "./summary";

export const lanePlantSchema = z.strictObject({
  lane: laneSchema,
  influent: influentSchema,
  temperature: laneSignalSchema.optional(),
  pH: laneSignalSchema.optional(),
});

const laneJobSchema = lanePlantSchema.extend({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  timeUnit: experimentSchema.shape.timeUnit,
  time: experimentSchema.shape.time,
  /** The means and balances run from this time to the last; from the first by default. */
  evaluateFrom: z.number().optional(),
  gwp: z.number().positive().optional(),
  /** kg CO2e per kWh. */
  gridIntensity: z.number().nonnegative().optional(),
  solver: z.strictObject({ rtol: z.number().min(1e-10).max(0.1).optional() }).optional(),
});
export type LaneJob = z.infer<typeof laneJobSchema>;

type Columns = Record<string, number[]>;

export interface LaneResult extends Result<"lane"> {
  time: number[];
  timeUnit: TimeUnit;
  effluent: Columns;
  tanks: Record<string, Columns>;
  /** Of the whole lane: inflow, recycles, energy, sludge age and emission. */
  series: Columns;
  /** By the names in `effluent`, `tanks` and `series`. */
  units: Record<string, string>;
  performance: LanePerformance;
  balances: ReturnType<typeof balancesOf>;
  statistics: Statistics;
}

const N2O_SERIES = ["emission_N2O", "emission_NO", ...PATHWAYS.map((pathway) => `share_${pathway}`)];

/** The names that a result may hold, under each prefix. */
function sectionsOf({ components }: Model, { lane }: LaneJob): [prefix: string, names: string[]][] {
  const contents = [...new Set([...components.keys(), "S_NO"])];
  const recycles = (lane.recycles ?? []).map((_, index) => `recycle ${index + 1}.flow`);
  return [
    ["effluent.", [...contents, ...Object.keys(QUALITY_UNITS), "flow"]],
    [
      "",
      ["influent.flow", ...recycles, "energy.aeration", "energy.pumping", "energy.mixing", "sludgeAge", ...N2O_SERIES],
    ],
    ...lane.tanks.map(({ name }): [string, string[]] => [
      `${name}.`,
      [...contents, "TSS", "ammonium", "nitrite", "nitrate", "kLa", "airFlow", ...N2O_SERIES],
    ]),
  ];
}

/** The period of the means. A single time has none, so it stands for the day, or the cycle of the air, that follows it. */
function periodOf({ time, timeUnit, lane, evaluateFrom = time[0] }: LaneJob): [from: number, to: number] {
  const [first, last] = [time[0], time[time.length - 1]];
  const to = last > first ? last : first + (cycleMinutesOf(lane) / 1440 || 1) * UNITS_PER_DAY[timeUnit];
  if (evaluateFrom < first || evaluateFrom >= to)
    throw new InputError("evaluateFrom", `must be from ${first} to before ${to}, not ${evaluateFrom}`);
  return [evaluateFrom, to];
}

/** Runs a lane of tanks with a settler, from its steady state under the mean influent. */
export function simulateLane(input: LaneJob): LaneResult {
  const job = check(laneJobSchema, input);
  const {
    lane,
    time,
    timeUnit,
    parameters,
    gwp = LANE_DEFAULTS.gwp,
    gridIntensity = LANE_DEFAULTS.gridIntensity,
  } = job;
  const model = resolveModel(job.model);
  checkAscending(time, "time");
  const [from, to] = periodOf(job);
  const times = [...new Set([...time, from, to])].sort((a, b) => a - b);
  const sections = sectionsOf(model, job);
  const wanted = [
    ...sections.flatMap(([prefix, names]) => names.map((name) => prefix + name)),
    ...performanceOutputs(lane.tanks),
    ...BALANCE_OUTPUTS,
  ];
  const simulation = new LaneSimulation(model, job, {
    timeUnit,
    time: times,
    parameters,
    outputs: (available) => wanted.filter((name) => available.has(name)),
  });
  const { series: found, warnings, codedWarnings, statistics } = simulation.run(parameters, job.solver);

  const rowOf = new Map(times.map((at, row) => [at, row]));
  const rows = time.map((at) => rowOf.get(at) ?? NaN);
  const units: LaneResult["units"] = {};
  const [effluent, series, ...tanks] = sections.map(([prefix, names]): Columns => {
    const had = names.filter((name) => Object.hasOwn(found, prefix + name));
    for (const name of had) units[name] = simulation.units[prefix + name];
    return Object.fromEntries(had.map((name) => [name, pick(found[prefix + name], rows)]));
  });
  const days = (to - from) / UNITS_PER_DAY[timeUnit];
  const rise: Rise = (name) =>
    Object.hasOwn(found, name) ? (found[name][times.length - 1] - found[name][times.indexOf(from)]) / days : undefined;
  const performance = performanceOf(rise, lane.tanks, { gwp, gridIntensity });
  return {
    kind: "lane",
    summary: summaryOf(performance, job, statistics.steps > 0 ? `from ${from} to ${to} ${timeUnit}` : undefined),
    warnings,
    codedWarnings,
    time: time.slice(),
    timeUnit,
    effluent,
    tanks: Object.fromEntries(lane.tanks.map(({ name }, index) => [name, tanks[index]])),
    series,
    units,
    performance,
    balances: balancesOf(rise, lane),
    statistics,
  };
}

function pick(values: Float64Array, rows: readonly number[]): number[] {
  return rows.map((row) => values[row]);
}

export const simulateLaneTask = defineTask("simulate-lane", simulateLane);
