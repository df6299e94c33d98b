// The settings and corrections that hold for one reactor, through time.
import { digestOf } from "../base/json";
import type { Quantity } from "../measures/quantity";
import { DAY } from "../measures/time-zone";
import { DEFAULT_PLANT_NAME, joinedTank, serviceOf, type CommonSettings } from "../plant/definition";
import type { Tank } from "../reactor/tank";
import { sensorOf, type Sensor, type SensorDescription } from "../signals/frame";
import type { DatedCorrection, Member, Reactor, Reactors } from "./reactors";

/** What turns samples into totals. */
export interface TotalSettings extends Omit<CommonSettings, "tank" | "gwp"> {
  /** Absent where nothing of its size is known. */
  tank?: Tank;
  kind?: Tank["kind"];
  /** From when to when the reactor is in service. No other time is a gap. */
  service: [number, number];
}

export type ReadingCorrection = Extract<DatedCorrection, { action: "exclude" | "rescale" | "unit" }>;

/** Holds from `from` until the next. */
export interface Rule {
  from: number;
  settings: TotalSettings;
  corrections: ReadingCorrection[];
  /** Names what an estimate for this time should rest on. One that rests on something else is made again. */
  basis: string;
  /** The same for an estimate that is made from the record, which also rests on what makes up the reactor. */
  storedBasis: string;
}

/** Finite, so that it survives JSON. */
export const ALWAYS: [number, number] = [-8e15, 8e15];
/** Assumed: the soft sensor stays misled for this long by readings that were wrong. */
const AFTER_EFFECT = 7 * DAY;

const isOfReadings = (one: DatedCorrection): one is ReadingCorrection =>
  one.action !== "tank" && one.action !== "nitrogen";

/** A sample stands for the time before it, so a new tank or load holds from just after its date. */
function spanOf(one: DatedCorrection): [number, number] {
  const lag = isOfReadings(one) ? 0 : 1;
  return [(one.from ?? ALWAYS[0]) + lag, (one.to ?? ALWAYS[1]) + lag];
}

export function serviceSpanOf(reactors: Reactors, { listed, retired = Infinity }: Reactor): [number, number] {
  const [from, to] = serviceOf(listed ?? {}, reactors.plant.timeZone);
  return [Math.max(from, ALWAYS[0]), Math.min(to, retired, ALWAYS[1])];
}

function tankAt(reactors: Reactors, reactor: Reactor, time: number): Pick<TotalSettings, "tank" | "kind"> {
  const layers = [...reactors.tankLayers(reactor), ...correctedTanks(reactor, time)];
  const kind = layers.findLast((layer) => layer?.kind)?.kind;
  const isGiven = layers.some((layer) =>
    Object.entries(layer ?? {}).some(([key, value]) => key !== "kind" && value !== undefined),
  );
  return { kind, tank: isGiven ? joinedTank(layers) : undefined };
}

/**
 * The tank that a model runs in: the node's `own`, overruled by what the plant says of the reactor and by corrections.
 * The default plant's common tank is an emission node's, and is none of another node's business.
 */
export function modelTankAt(
  reactors: Reactors,
  reactor: Reactor,
  time: number,
  own: Tank | undefined,
): Tank | undefined {
  const rule = ruleFor(rulesOf(reactors, reactor), time);
  const known = modelTanks.get(rule) ?? new Map<Tank | undefined, Tank | undefined>();
  if (!known.has(own)) {
    const set = reactors.plant.name === DEFAULT_PLANT_NAME ? [] : reactors.tankLayers(reactor);
    const layers = [...set, ...correctedTanks(reactor, time)];
    const isGiven = layers.some((layer) => Object.values(layer ?? {}).some((value) => value !== undefined));
    modelTanks.set(rule, known.set(own, isGiven ? joinedTank([own, ...layers]) : own));
  }
  return known.get(own);
}

const modelTanks = new WeakMap<Rule, Map<Tank | undefined, Tank | undefined>>();

const correctedTanks = ({ corrections }: Reactor, time: number): Partial<Tank>[] =>
  corrections.flatMap((one) => (one.action === "tank" && holdsAt(one, time) ? one.tank : []));

function holdsAt(one: DatedCorrection, time: number, lasting = 0): boolean {
  const [from, to] = spanOf(one);
  return time >= from && time < to + lasting;
}

/** Its part of the whole plant's load: its share of the volume that is in service. */
function loadShareAt(reactors: Reactors, reactor: Reactor, time: number): number {
  const volumeOf = (one: Reactor): number => {
    const [from, to] = serviceSpanOf(reactors, one);
    const { area, maxLevel } = tankAt(reactors, one, time).tank ?? joinedTank([]);
    return time > from && time <= to ? area * maxLevel : 0;
  };
  if (!reactors.listingOf(reactor)) return 0;
  const rivals = reactors.real.filter(
    (one) => one.listed && !one.ignored && one.listed !== reactors.listingOf(reactor),
  );
  const others = rivals.reduce((sum, one) => sum + volumeOf(one), 0);
  return volumeOf(reactor) / (volumeOf(reactor) + others || 1);
}

function ruleAt(reactors: Reactors, reactor: Reactor, from: number): Rule {
  const { timeZone, measuredUncertainty, ...common } = reactors.settingsOf(reactor);
  const { plantNitrogenLoad } = reactors.plant;
  const shared = plantNitrogenLoad && plantNitrogenLoad * loadShareAt(reactors, reactor, from);
  const corrected = reactor.corrections.findLast((one) => one.action === "nitrogen" && holdsAt(one, from));
  const { influentNitrogen, dailyNitrogenLoad } =
    corrected?.action === "nitrogen" ? corrected : { ...common, dailyNitrogenLoad: common.dailyNitrogenLoad ?? shared };
  const { tank, kind } = tankAt(reactors, reactor, from);
  const service = serviceSpanOf(reactors, reactor);
  const ofReadings = reactor.corrections.filter(isOfReadings);
  const felt = ofReadings.filter((one) => holdsAt(one, from, AFTER_EFFECT)).map(({ change }) => change);
  const size = tank && [tank.area, tank.maxLevel, tank.kLaFactor, tank.surfaceKLa];
  const basis = size || felt.length > 0 ? digestOf([size, felt]).slice(0, 8) : "";
  return {
    from,
    settings: { timeZone, measuredUncertainty, influentNitrogen, dailyNitrogenLoad, tank, kind, service },
    corrections: ofReadings.filter((one) => holdsAt(one, from)),
    basis,
    storedBasis: digestOf([basis, reactor.members.map(({ id }) => id), reactor.replays]).slice(0, 8),
  };
}

const made = new WeakMap<Reactor, Rule[]>();

/** Oldest first. The first holds from the beginning of time. */
export function rulesOf(reactors: Reactors, reactor: Reactor): Rule[] {
  let rules = made.get(reactor);
  if (rules) return rules;
  const involved = reactors.plant.plantNitrogenLoad ? [reactor, ...reactors.real] : [reactor];
  const moments = involved.flatMap((one) => [
    ...serviceSpanOf(reactors, one).map((time) => time + 1),
    ...one.corrections
      .filter((correction) => one === reactor || correction.action === "tank")
      .flatMap((correction) => [...spanOf(correction), spanOf(correction)[1] + AFTER_EFFECT]),
  ]);
  const starts = [...new Set([ALWAYS[0] + 1, ...moments.filter((time) => time > ALWAYS[0] && time < ALWAYS[1])])];
  rules = starts.sort((a, b) => a - b).map((from) => ruleAt(reactors, reactor, from));
  made.set(reactor, rules);
  return rules;
}

export function ruleFor(rules: readonly Rule[], time: number): Rule {
  let index = rules.length - 1;
  while (index > 0 && rules[index].from > time) index--;
  return rules[index];
}

export const rulesWithin = (rules: readonly Rule[], from: number, to: number): Rule[] =>
  rules.filter((rule, index) => rule.from < to && (rules[index + 1]?.from ?? Infinity) > from);

export interface CorrectedSensor {
  sensor: Sensor;
  excluded: boolean;
}

/** A sensor as the corrections have it. A later unit overrules an earlier one; factors and offsets add up. */
export function correctSensor(
  description: SensorDescription,
  member: Member,
  corrections: readonly ReadingCorrection[],
): CorrectedSensor {
  const applying = corrections.filter(
    ({ quantity, only, source }) =>
      (quantity ?? (description.quantity as Quantity)) === description.quantity &&
      (only?.includes(member.key) ?? true) &&
      (source === undefined || source === (member.import ?? "live")),
  );
  let { unit, rescale } = description;
  for (const one of applying) {
    if (one.action === "unit") unit = one.unit;
    if (one.action !== "rescale") continue;
    rescale = { factor: (rescale?.factor ?? 1) * one.factor, offset: (rescale?.offset ?? 0) * one.factor + one.offset };
  }
  return {
    sensor: sensorOf({ ...description, unit, rescale }),
    excluded: applying.some(({ action }) => action === "exclude"),
  };
}
