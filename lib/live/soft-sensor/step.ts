import { DAY } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { mean } from "../../numerics/summary";
import type { Sample } from "../../signals/sample";
import { airForOxygen, releaseOf } from "./air";
import { kalmanUpdate } from "./kalman-update";
import { conditionsOf, type Conditions } from "./conditions";
import { advancePools } from "./dissolved";
import { advanceEnsemble, type Member, type Outcome } from "./ensemble";
import { extendPast } from "./forecast";
import { LEARNED_SINK, learnedInputs } from "./learned-sources";
import { estimateDissolved } from "./learning";
import { nitriteInterval, noteNitrite } from "./nitrite";
import { transferFactor } from "./readings";
import { currentValue, takeMeans, type Assimilated } from "./sensors";
import { transferOf, type Setup } from "./setup";
import { sharesOf } from "./shares";
import { pathwayScales, type FilterState, type Run } from "./state";

/** Per day. Keeps a pool's steady state finite in a sealed, unfed tank. */
const LEAST_LOSS = 1e-3;

/** A fresh reading where there is one, and else what the ensemble makes of it. */
function bestOf(name: Assimilated, conditions: Conditions, outcome: Outcome): number {
  const members = outcome.nitrogen[name];
  return conditions.readings[name] ?? (members ? mean(members) : 0);
}

function moveN2O(state: FilterState, setup: Setup, conditions: Conditions, outcome: Outcome, airFlow: number): number {
  const { tank, settings } = setup;
  const { dissolved, learning } = state;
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
  const lossOf = (source: number): number => washout + (source < modelled.length ? outcome.sink : LEARNED_SINK);
  advancePools(dissolved, [...modelled, ...(learned?.production ?? [])], lossOf, days);
  if (learned) dissolved.moment.features = learned.featuresOf(dissolved.moment.sources.subarray(modelled.length));
  estimateDissolved(learning, dissolved, days * DAY);
  return washout + LEARNED_SINK;
}

/**
 * Brings the filter up to the sample's time on the process sensors alone; N2O readings have no part in it.
 * Says whether the forecast is due. Throws a SimulationError if the model cannot go on.
 */
export function step(state: FilterState, run: Run, members: Member[], setup: Setup, { time, phase }: Sample): boolean {
  const { tank, kinetics } = setup;
  const { sensors } = state;
  const days = (time - run.steppedAt) / DAY;
  const random = new Random(setup.settings.seed, time);
  const conditions = conditionsOf(takeMeans(sensors, time), { sensors, filling: run.filling }, tank, { days, phase });
  const driven = { ...conditions, airFlow: conditions.airFlow ?? run.inferredAir };
  const outcome = advanceEnsemble(members, setup, driven, run.level, random);
  kalmanUpdate(members, outcome, kinetics, conditions, random);
  run.inferredAir = conditions.airFlow ?? airForOxygen(tank, conditions, outcome.oxygenSupply);
  state.dissolved.moment.time = time;
  const loss = moveN2O(state, setup, conditions, outcome, run.inferredAir);

  const nitrite = outcome.nitrogen.S_NO2;
  if (nitrite) {
    noteNitrite(state.nitrite, time, mean(nitrite));
    run.latest.nitrite = nitriteInterval(
      state.nitrite,
      nitrite,
      time,
      currentValue(sensors, "S_NO2", time) !== undefined,
    );
  }
  run.latest.shares = sharesOf(members, state.learning, pathwayScales(state, setup), kinetics);
  const course = {
    release: transferFactor(state.readings) * releaseOf(tank, conditions, run.inferredAir),
    dilution: conditions.dilution,
    level: conditions.level,
    ammonium: bestOf("S_NH", conditions, outcome),
    dissolved: state.dissolved.estimate,
    loss,
  };
  const due = extendPast(state.past, course, run.steppedAt, time);
  run.steppedAt = time;
  run.level = conditions.level;
  return due;
}
