import { SimulationError } from "../../base/errors";
import type { Random } from "../../numerics/random";
import type { Conditions } from "./conditions";
import { FEED_AMMONIUM, FEED_FOOD, OXYGEN_TRANSFER } from "./factors";
import type { Kinetics } from "./kinetics";
import { ASSIMILATED, type Assimilated } from "./sensors";
import { transferOf, type Setup } from "./setup";

/** One guess at the tank. */
export interface Member {
  state: Float64Array;
  /** Logarithms of slowly drifting factors, in the order of `Kinetics.factors`. */
  factors: Float64Array;
  /** N2O made lately, by source. */
  made: Float64Array;
  stepSize: number;
}

/** What the ensemble did in one step. Rates are in mg/L/d and are means over the members. */
export interface Outcome {
  production: number[];
  /** Per day: how fast the model reduces its N2O. */
  sink: number;
  oxygenSupply: number;
  /** Each member's mean over the step, for those that the model has. */
  nitrogen: Partial<Record<Assimilated, Float64Array>>;
  oxygen: number;
}

/** Assumed: the model's error in each nitrogen species, as a log-normal deviation after one day. */
const STATE_NOISE = 0.5;
/** Per day. Exchange this fast holds the oxygen at its reading. */
const HOLDING_KLA = 1e5;
/** Per day. Some N2O always leaves, so that what left tells the mean concentration. */
const LEAST_LOSS = 1e-3;
const SHARE_MEMORY_DAYS = 0.25;

export function startMembers({ kinetics, settings }: Setup, random: Random, previous?: Member[]): Member[] {
  return Array.from({ length: settings.members }, (_, member) => ({
    state: kinetics.start.slice(),
    factors:
      previous?.at(member)?.factors ??
      Float64Array.from(kinetics.factors, ({ deviation }) => random.normal(0, deviation)),
    made: new Float64Array(kinetics.sources.length),
    stepSize: 0,
  }));
}

/** Noise is centred over the members, so that it spreads them without moving their mean. */
function centredNormals(count: number, random: Random): number[] {
  const draws: number[] = [];
  let sum = 0;
  for (let i = 0; i < count; i++) sum += draws[i] = random.normal();
  for (let i = 0; i < count; i++) draws[i] -= sum / count;
  return draws;
}

function disturb(members: Member[], kinetics: Kinetics, days: number, random: Random): void {
  for (const [factor, drift] of kinetics.factors.entries()) {
    const kept = Math.exp(-days / drift.days);
    const size = drift.deviation * Math.sqrt(1 - kept ** 2);
    const draws = centredNormals(members.length, random);
    members.forEach(({ factors }, i) => (factors[factor] = kept * factors[factor] + size * draws[i]));
  }
  const size = STATE_NOISE * Math.sqrt(days);
  for (const index of ASSIMILATED.map((name) => kinetics.indexOf(name)).filter((place) => place >= 0)) {
    const draws = centredNormals(members.length, random);
    members.forEach(({ state }, i) => (state[index] *= Math.exp(size * draws[i] - size ** 2 / 2)));
  }
}

/** Sets what all members share, and returns what sets the rest for one of them. */
function applyConditions(setup: Setup, conditions: Conditions, levelBefore: number): (member: Member) => void {
  const { kinetics, tank } = setup;
  const { days, level, oxygen, airFlow = 0, feedAmmonium } = conditions;
  const { state, settings } = kinetics.stepper;
  kinetics.set("inputs.T", conditions.T);
  kinetics.set("inputs.pH", conditions.pH);
  kinetics.set("flows.inflow", conditions.dilution);
  for (const gas of ["S_N2O", "S_NO"] as const) {
    kinetics.exchange(gas, Math.max(LEAST_LOSS, transferOf(gas, tank, conditions, airFlow).loss), 0);
  }
  const aeration = oxygen === undefined ? transferOf("S_O2", tank, conditions, airFlow) : { loss: 0, gain: 0 };
  const saturation = aeration.loss > 0 ? aeration.gain / aeration.loss : 0;
  const keptSolids = (levelBefore / level) * Math.exp(-days / tank.sludgeAge);
  const oxygenIndex = kinetics.indexOf("S_O2");
  const places = kinetics.organismFactors;

  return ({ factors }) => {
    for (const index of kinetics.totals) state[index] = 0;
    for (const index of kinetics.otherSolids) state[index] *= keptSolids;
    kinetics.organisms.forEach(({ index, inFullTank }, i) => {
      const log = places[i].reduce((sum, place) => sum + factors[place], 0);
      state[index] = ((inFullTank * tank.maxLevel) / level) * Math.exp(log);
    });
    for (const { setting, concentration, kind } of kinetics.feed) {
      settings[setting] =
        kind === "food"
          ? concentration * Math.exp(factors[FEED_FOOD])
          : (feedAmmonium ?? concentration) * Math.exp(factors[FEED_AMMONIUM]);
    }
    if (oxygenIndex < 0) return;
    if (oxygen === undefined) {
      kinetics.exchange("S_O2", aeration.loss * Math.exp(factors[OXYGEN_TRANSFER]), saturation);
    } else {
      kinetics.exchange("S_O2", HOLDING_KLA, oxygen);
      state[oxygenIndex] = oxygen;
    }
  };
}

/** Moves every member one step. One that fails goes on as a copy of another; if most do, it throws their error. */
export function advanceEnsemble(
  members: Member[],
  setup: Setup,
  conditions: Conditions,
  levelBefore: number,
  random: Random,
): Outcome {
  const { kinetics } = setup;
  const { stepper, produced } = kinetics;
  const { days } = conditions;
  disturb(members, kinetics, days, random);
  const prepare = applyConditions(setup, conditions, levelBefore);
  const before = members.map(({ state }) => state.slice());
  const failed = new Map<number, SimulationError>();
  members.forEach((member, i) => {
    stepper.state.set(member.state);
    prepare(member);
    stepper.stepSize = member.stepSize;
    try {
      stepper.advance(days);
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      if (failed.set(i, error).size > members.length / 2) throw error;
    }
    member.state.set(stepper.state);
    member.stepSize = stepper.stepSize;
  });
  const sound = members.findIndex((_, i) => !failed.has(i));
  for (const i of failed.keys()) [members[i], before[i]] = [structuredClone(members[sound]), before[sound]];

  const kept = Math.exp(-days / SHARE_MEMORY_DAYS);
  for (const { made, state } of members) {
    for (let k = 0; k < made.length; k++) made[k] = kept * made[k] + Math.max(0, state[produced[k]]);
  }
  return outcomeOf(members, before, kinetics, conditions);
}

function outcomeOf(members: Member[], before: Float64Array[], kinetics: Kinetics, conditions: Conditions): Outcome {
  const { days, dilution } = conditions;
  const meanOf = (states: Float64Array[], index: number): number =>
    index < 0 ? 0 : states.reduce((sum, state) => sum + state[index], 0) / states.length;
  const after = members.map(({ state }) => state);
  const production = kinetics.produced.map((index) => Math.max(0, meanOf(after, index)) / days);

  const n2o = kinetics.indexOf("S_N2O");
  const stripped = meanOf(after, kinetics.indexOf("emitted_S_N2O"));
  const exposure = stripped / kinetics.stepper.settings[kinetics.stepper.settingIndex("transfer.S_N2O.kLa")];
  const gained = production.reduce((sum, rate) => sum + rate * days, meanOf(before, n2o) - meanOf(after, n2o));
  const reduced = gained - stripped - dilution * exposure;

  const nitrogen: Outcome["nitrogen"] = {};
  for (const name of ASSIMILATED) {
    const index = kinetics.indexOf(name);
    if (index >= 0) nitrogen[name] = new Float64Array(after.map((state, i) => (state[index] + before[i][index]) / 2));
  }
  return {
    production,
    sink: exposure > 0 ? Math.max(0, reduced / exposure) : 0,
    oxygenSupply: -meanOf(after, kinetics.indexOf("emitted_S_O2")) / days,
    oxygen: conditions.oxygen ?? meanOf(after, kinetics.indexOf("S_O2")),
    nitrogen,
  };
}
