import type { Result } from "../base/result";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import type { Flag } from "./sample";
import type { Aligner } from "./aligner";
import type { SignalSettings } from "./settings";

export type Counts = Partial<Record<Flag | "good", number>>;

export interface SensorHealth {
  quantity: Quantity;
  /** Its topic or field, or "laboratory". */
  source: string;
  /** "absent": the sender says that it has no reading. */
  state: Flag | "good" | "absent";
  /** The last good reading, in the unit of QUANTITIES. */
  value?: number;
  /** Readings since the start, by outcome. "stale" counts each silence once. */
  counts: Counts;
}

export interface Refusals {
  /** Messages past the rate limit. */
  rate: number;
  /** Readings for reactors past their limit. */
  reactors: number;
  /** Messages that were too large or could not be read. */
  messages: number;
}

export interface SignalHealth extends Result<"signal-health"> {
  reactors: { reactor: string; time?: number; waitingFor: Quantity[]; sensors: SensorHealth[] }[];
  refused: Refusals;
}

/** What most plants have, and what is waited for when the mapping table is empty. */
const USUAL: Quantity[] = ["S_O2", "S_NH", "airFlow", "T", "pH"];

function awaited({ mapping }: SignalSettings, aligner?: Aligner): Quantity[] {
  const mapped = mapping.flatMap(({ quantity, reactor, lab }) => {
    const isOthers = aligner && reactor !== "" && reactor !== aligner.reactor;
    return quantity === "phase" || quantity === "ignore" || lab || isOthers ? [] : [quantity];
  });
  const has = (name: Quantity): boolean => Boolean(aligner?.channels.get(name)?.counts.good);
  if (mapped.length > 0) return [...new Set(mapped)].filter((name) => !has(name));
  // A tank that sends N2O but no process readings needs only what turns that into an emission.
  const isMeasuredOnly = (has("emission") || has("offGasN2O") || has("S_N2O")) && !has("S_O2") && !has("S_NH");
  const needed: Quantity[] = has("emission") ? [] : ["airFlow", "T"];
  return (isMeasuredOnly ? needed : USUAL).filter((name) => !has(name));
}

/** A reactor, and how long ago its last message arrived. */
interface Heard {
  aligner: Aligner;
  quiet: number;
}

function sensorsOf({ aligner, quiet }: Heard): SensorHealth[] {
  const online = [...aligner.channels.values()].map((channel): SensorHealth => {
    const { quantity, route, counts } = channel;
    const isSilent = channel.held && quiet > 0 && channel.isSilentAt(aligner.newest + quiet);
    const { held, fault } = isSilent ? { held: undefined, fault: "stale" as const } : channel;
    const reading = held && { value: channel.inOwnUnit(held.value, aligner.celsius()) };
    return {
      quantity,
      source: route.name,
      state: held ? "good" : (fault ?? "absent"),
      ...reading,
      counts: { ...counts },
    };
  });
  const lab = [...aligner.labCounts].map(([quantity, counts]): SensorHealth => ({
    quantity,
    source: "laboratory",
    state: counts.good ? "good" : "absent",
    counts,
  }));
  return [...online, ...lab];
}

const labelsOf = (quantities: Quantity[]): string => quantities.map((name) => QUANTITIES[name].label).join(", ");

export function healthOf(settings: SignalSettings, heard: Heard[], refused: Refusals, notes: string[]): SignalHealth {
  const reactors: SignalHealth["reactors"] = heard.map(({ aligner, quiet }) => ({
    reactor: aligner.reactor,
    ...(aligner.sampled > -Infinity && { time: aligner.sampled }),
    waitingFor: awaited(settings, aligner),
    sensors: sensorsOf({ aligner, quiet }),
  }));
  for (const reactor of new Set(settings.mapping.map((row) => row.reactor))) {
    if (reactor === "" || heard.some(({ aligner }) => aligner.reactor === reactor)) continue;
    const mapping = settings.mapping.filter((row) => row.reactor === reactor);
    reactors.push({ reactor, waitingFor: awaited({ ...settings, mapping }), sensors: [] });
  }
  const summary = reactors.map(({ reactor, sensors, waitingFor }) => {
    const good = `${reactor}: ${sensors.filter(({ state }) => state === "good").length} of ${sensors.length} sensors are good.`;
    return waitingFor.length === 0 ? good : `${good} Waiting for: ${labelsOf(waitingFor)}.`;
  });
  if (reactors.length === 0) summary.push(`Waiting for: ${labelsOf(awaited(settings))}.`);
  const faults = reactors.flatMap(({ reactor, sensors }) =>
    sensors
      .filter(({ state }) => state !== "good" && state !== "absent")
      .map(({ quantity, state }) => `${reactor}: ${QUANTITIES[quantity].label} is kept out (${state}).`),
  );
  if (refused.rate > 0) faults.push(`${refused.rate} messages came faster than the limit, and were refused.`);
  return { kind: "signal-health", reactors, refused: { ...refused }, summary, warnings: [...faults, ...notes] };
}

/** One short line: what is kept out, or else what is still waited for. */
export function headlineOf(
  { reactors, refused }: SignalHealth,
  settings: SignalSettings,
): { text: string; isWell: boolean } {
  const sensors = reactors.flatMap((reactor) => reactor.sensors);
  const faulty = sensors.filter(({ state }) => state !== "good" && state !== "absent");
  const waitingFor = reactors.length > 0 ? reactors.flatMap((reactor) => reactor.waitingFor) : awaited(settings);
  const faults = new Set(faulty.map(({ quantity, state }) => `${QUANTITIES[quantity].label} ${state}`));
  const troubles = [
    refused.rate > 0 && `${refused.rate} refused`,
    [...faults].join(", "),
    waitingFor.length > 0 && `waiting for ${labelsOf([...new Set(waitingFor)])}`,
  ].filter(Boolean);
  const where = reactors.length === 1 ? reactors[0].reactor : `${reactors.length} reactors`;
  return { text: troubles.join("; ") || `${where}: ${sensors.length} sensors good`, isWell: troubles.length === 0 };
}
