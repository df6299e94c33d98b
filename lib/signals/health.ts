import type { Result } from "../base/result";
import { warningFields, type Warning } from "../base/warning";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import type { Flag } from "./sample";
import type { Aligner } from "./aligner";
import { driftAmongNeighbours } from "./analyser/drift";
import type { SignalSettings } from "./settings";
import { ADVICE, READING_WARNINGS, type ReadingWarning } from "./warnings";

export type Counts = Partial<Record<Flag | "good", number>>;

export interface SensorHealth {
  quantity: Quantity;
  /** Its topic or field, or "laboratory". */
  source: string;
  /** "absent": the sender says that it has no reading. */
  state: Flag | "good" | "absent";
  /** What to check, where the state is a fault. */
  advice?: string;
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
    return quantity === "phase" || quantity === "valve" || quantity === "ignore" || lab || isOthers ? [] : [quantity];
  });
  const has = (name: Quantity): boolean =>
    Boolean(aligner?.channels.get(name)?.counts.good || aligner?.screening.flagOf(name));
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
    // A purge is part of a shared analyser's round.
    const flag = held ? aligner.screening.flagOf(quantity) : fault === "purge" ? undefined : fault;
    const reading = held && !flag && { value: channel.inOwnUnit(held.value, aligner.celsius()) };
    const advice = flag && ADVICE[flag];
    const state = flag ?? (held ? "good" : "absent");
    return { quantity, source: route.name, state, ...(advice && { advice }), ...reading, counts: { ...counts } };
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

/** What is doubtful in the readings that count. */
function findingsIn(heard: Heard[]): Warning[] {
  const own = heard.flatMap(({ aligner: { reactor, warnings = [], units } }) =>
    [
      ...warnings
        .filter((code) => !code.startsWith("unit-"))
        .map((code) => ({ code, text: READING_WARNINGS[code as ReadingWarning] })),
      ...units.found.map(({ isLow, text }) => ({ code: isLow ? "implausibly-low" : "implausibly-high", text })),
    ].map(({ code, text }) => ({ code, text: `${reactor}: ${text}` })),
  );
  const daily = heard.map(({ aligner: { reactor, screening } }) => ({
    name: reactor,
    means: new Map(screening.checks.trend.days.map(({ day, n2o }) => [day, n2o])),
  }));
  return [...own, ...driftAmongNeighbours(daily, true)];
}

const FINDING_WORDS: Record<string, string> = {
  "implausibly-low": "check units",
  "implausibly-high": "check units",
  drift: "N2O may be drifting",
  "drift-neighbours": "N2O may be drifting",
  "no-n2o": "N2O has vanished",
  "valve-stuck": "valve may be stuck",
};

export function healthOf(settings: SignalSettings, heard: Heard[], refused: Refusals, notes: Warning[]): SignalHealth {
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
      .map(({ quantity, state }) => ({
        code: "kept-out",
        text: `${reactor}: ${QUANTITIES[quantity].label} is kept out (${state}).`,
      })),
  );
  const tooFast = refused.rate > 0 && {
    code: "rate-limit",
    text: `${refused.rate} messages came faster than the limit, and were refused.`,
  };
  const warnings = warningFields([...faults, tooFast, ...findingsIn(heard), ...notes]);
  return { kind: "signal-health", reactors, refused: { ...refused }, summary, ...warnings };
}

/** One short line: what is kept out, or else what is still waited for. */
export function headlineOf(
  { reactors, refused, codedWarnings = [] }: SignalHealth,
  settings: SignalSettings,
): { text: string; isWell: boolean } {
  const sensors = reactors.flatMap((reactor) => reactor.sensors);
  const faulty = sensors.filter(({ state }) => state !== "good" && state !== "absent");
  const waitingFor = reactors.length > 0 ? reactors.flatMap((reactor) => reactor.waitingFor) : awaited(settings);
  const faults = new Set(faulty.map(({ quantity, state }) => `${QUANTITIES[quantity].label} ${state}`));
  const troubles = [
    refused.rate > 0 && `${refused.rate} refused`,
    [...faults].join(", "),
    ...new Set(codedWarnings.map(({ code }) => FINDING_WORDS[code])),
    waitingFor.length > 0 && `waiting for ${labelsOf([...new Set(waitingFor)])}`,
  ].filter(Boolean);
  const where = reactors.length === 1 ? reactors[0].reactor : `${reactors.length} reactors`;
  return { text: troubles.join("; ") || `${where}: ${sensors.length} sensors good`, isWell: troubles.length === 0 };
}
