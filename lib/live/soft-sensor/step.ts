import { DAY } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { mean } from "../../numerics/summary";
import type { Sample } from "../../signals/sample";
import { airFlowOf, releaseOf } from "./air";
import { assimilate } from "./assimilation";
import { conditionsOf, type Conditions } from "./conditions";
import { advancePools } from "./dissolved";
import { advanceEnsemble, type Member, type Outcome } from "./ensemble";
import type { Course } from "./forecast";
import { learnedInputs } from "./learned-sources";
import { transferFactor } from "./readings";
import { takeMeans, type Assimilated } from "./sensors";
import { transferOf, type Setup } from "./setup";
import { pathwayScales, type FilterState, type Run } from "./state";
import { SOURCES } from "./tuned";

/** What a step leaves for the parts of an estimate other than the emission. */
export interface Stepped {
  from: number;
  course: Omit<Course, "dissolved">;
  /** Each member's mean, in mgN/L, where the model has nitrite. */
  nitrite?: Float64Array;
}

/** Per day. Keeps a pool's steady state finite in a sealed, unfed tank. */
const LEAST_LOSS = 1e-3;

/** A fresh reading where there is one, and else what the ensemble makes of it. */
function bestOf(name: Assimilated, conditions: Conditions, outcome: Outcome): number {
  const members = outcome.nitrogen[name];
  return conditions.readings[name] ?? (members ? mean(members) : 0);
}

function moveN2O(state: FilterState, setup: Setup, conditions: Conditions, outcome: Outcome, airFlow: number): number {
  const { tank, settings } = setup;
  const { dissolved } = state;
  const { moment } = dissolved;
  const { days, dilution, level, T } = conditions;
  const washout = Math.max(LEAST_LOSS, transferOf("S_N2O", tank, conditions, airFlow).loss + dilution);
  const drivers = {
    oxygen: outcome.oxygen,
    ammonium: bestOf("S_NH", conditions, outcome),
    nitrite: bestOf("S_NO2", conditions, outcome),
    nitrate: bestOf("S_NO3", conditions, outcome),
    T,
    feeding: dilution * (conditions.feedAmmonium ?? tank.influent.S_NH ?? 0),
    aeration: airFlow / (tank.area * level),
  };
  const learned = settings.learnedCorrection ? learnedInputs(state.history, drivers, days) : undefined;
  const modelled = pathwayScales(state, setup).map((scale, k) => scale * outcome.production[k]);
  const lossOf = (source: number): number => washout + (source < modelled.length ? outcome.sink : SOURCES.sink);
  advancePools(dissolved, [...modelled, ...(learned?.production ?? [])], lossOf, days);
  if (learned) moment.features = learned.featuresOf(moment.sources.subarray(modelled.length), moment.time);
  return washout + SOURCES.sink;
}

/**
 * Brings the filter up to the sample's time on the process sensors alone; N2O readings have no part in it.
 * Throws a SimulationError if the model cannot go on.
 */
export function step(state: FilterState, run: Run, members: Member[], setup: Setup, { time, phase }: Sample): Stepped {
  const { tank, kinetics } = setup;
  const { sensors } = state;
  const days = (time - run.steppedAt) / DAY;
  const random = new Random(setup.settings.seed, time);
  const conditions = conditionsOf(takeMeans(sensors, time), { sensors, filling: run.filling }, tank, { days, phase });
  const driven = conditions.airFlow === undefined ? { ...conditions, airFlow: run.inferredAir } : conditions;
  const outcome = advanceEnsemble(members, setup, driven, run.level, random);
  assimilate(members, outcome, kinetics, conditions, random);
  run.inferredAir = airFlowOf(state.aeration, tank, conditions, {
    supply: outcome.oxygenSupply,
    hasMeter: sensors.airFlow !== undefined,
  });
  state.dissolved.moment.time = time;
  const loss = moveN2O(state, setup, conditions, outcome, run.inferredAir);

  const course = {
    release: transferFactor(state.readings) * releaseOf(tank, conditions, run.inferredAir),
    dilution: conditions.dilution,
    level: conditions.level,
    ammonium: bestOf("S_NH", conditions, outcome),
    loss,
  };
  const from = run.steppedAt;
  run.steppedAt = time;
  run.level = conditions.level;
  return { from, course, nitrite: outcome.nitrogen.S_NO2 };
}
