// The report for a period: which reactors are in it, what its words stand for, and what its reader must know.
import { setImmediate as breathe } from "node:timers/promises";
import { unknownName } from "../../base/names";
import type { Warning } from "../../base/warning";
import { counted, listed } from "../../base/words";
import { DAY, formatTime } from "../../measures/time-zone";
import { changeInWords } from "../../record/change-words";
import { undoneIn } from "../../record/corrections";
import { importsIn } from "../../record/documents";
import type { Reactor, Reactors } from "../../record/reactors";
import { serviceSpanOf } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import {
  emissionReport,
  sumReactor,
  type EmissionReport,
  type LoggedChange,
  type ReportSettings,
  type Summed,
} from "../report";
import { spanOf, type ReportRequest, type Span } from "../request";
import { LONGEST_LISTED_PAUSE } from "../running";
import { closedReport } from "./closed-report";
import { horizonOf, totalsIn, type PlantTotals } from "./plant-totals";
import type { ComputedDay } from "./reactor-days";

/** Data that end within this time of the machine's clock are taken for a live plant's. */
const RECENT = 2 * DAY;

export const countedIn = (reactors: Reactors): Reactor[] => reactors.real.filter((one) => reactors.counts(one));

/** The plant's reactors, and after them the simulated ones and the latest trial of each name. */
function chosenIn(reactors: Reactors, request: ReportRequest): Reactor[] {
  if (request.import !== undefined) {
    if (!reactors.imports.includes(request.import))
      throw unknownName("import", "import", request.import, reactors.imports);
    const own = reactors.ofImport(request.import).filter(({ named }) => named.reactor !== "");
    return request.reactor === undefined ? own : own.filter(({ named }) => named.reactor === request.reactor);
  }
  if (request.reactor !== undefined) return [reactors.named(request.reactor, "reactor")];
  const others = reactors.all.filter(({ named, ignored }) => (named.simulated ?? named.trial) && !ignored);
  const latest = new Set(new Map(others.map((one) => [reactors.nameOf(one), one])).values());
  return [...countedIn(reactors), ...others.filter((one) => latest.has(one))];
}

export async function logOf({ changes, reactors, connection }: Snapshot): Promise<LoggedChange[]> {
  const files = new Map((await importsIn(connection)).map((one) => [one.import, one.name]));
  const undone = undoneIn(changes);
  return changes.map((one) => {
    const { change, at, by, reason, detail } = one;
    const text = changeInWords(one, changes, reactors.plant.timeZone, (id) => files.get(id) ?? id);
    return { change, at, by, action: detail.action, text, reason, undone: undone.has(change) };
  });
}

/** A day or two of data, years before all the rest, come from a clock that had lost its date. */
function strayDaysIn(computed: readonly ComputedDay[]): number {
  return computed
    .slice(0, 3)
    .findLastIndex(({ day }, index) => (day - (computed[index - 1]?.day ?? day)) * DAY > LONGEST_LISTED_PAUSE);
}

export const extentOf = (computed: readonly ComputedDay[]): { first?: number; last?: number } => ({
  first: computed.slice(Math.max(0, strayDaysIn(computed))).find(({ first }) => first !== undefined)?.first,
  last: computed.at(-1)?.last,
});

export function spanFor(
  period: string | number,
  { reactors: all }: Snapshot,
  reactors: Reactor[],
  computed: ComputedDay[][],
  { timeZone, now }: ReportSettings,
): Span {
  const extents = reactors
    .map((reactor, index) => ({ reactor, ...extentOf(computed[index]) }))
    .filter(({ last }) => last !== undefined);
  const real = extents.filter(({ reactor }) => all.real.includes(reactor));
  const lastOf = (some: typeof extents): number =>
    some.length > 0 ? Math.max(...some.map(({ last = 0 }) => last)) : now;
  const latest = lastOf(real.length > 0 ? real : extents);
  const isLive = real.some(({ reactor }) => all.isLive(reactor)) || (real.length > 0 && now - latest < RECENT);
  const first = Math.min(lastOf(extents), ...extents.map((one) => one.first ?? Infinity));
  return spanOf(period, { first, last: lastOf(extents), present: isLive ? now : latest }, timeZone);
}

export async function warningsOnRecord(snapshot: Snapshot, reactors: Reactor[], now: number): Promise<Warning[]> {
  const all = snapshot.reactors;
  const unlisted = all.real.filter((one) => !one.ignored && !all.counts(one)).map(({ named }) => `"${named.reactor}"`);
  const warnings: Warning[] = [];
  if (unlisted.length > 0) {
    const advice = "Add each as a reactor or an alias, or ignore it.";
    warnings.push({
      code: "unlisted-reactor",
      text: `Readings of ${listed(unlisted)} are stored but not counted, since the plant does not list them. ${advice}`,
    });
  }
  for (const reactor of reactors) {
    const ahead = [...(await snapshot.days(reactor)).keys()].filter((day) => day * DAY > horizonOf(reactor, now));
    if (ahead.length === 0) continue;
    const text = `${all.nameOf(reactor)}: readings on ${counted(ahead.length, "day")} in the future are not counted. The machine's clock was ahead, or is behind now.`;
    warnings.push({ code: "future-readings", text });
  }
  return warnings;
}

export async function reportOf(
  snapshot: Snapshot,
  reactors: Reactor[],
  computed: ComputedDay[][],
  span: Span,
  settings: ReportSettings,
  further: Warning[] = [],
): Promise<EmissionReport> {
  const parts: Summed[] = [];
  const strays: Warning[] = [];
  for (const [index, reactor] of reactors.entries()) {
    const { last } = extentOf(computed[index]);
    const service = serviceSpanOf(snapshot.reactors, reactor);
    const isListed = reactor.listed !== undefined && !snapshot.reactors.plant.countUnlisted;
    if ((last === undefined && !isListed) || service[0] >= span.end || service[1] <= span.start) continue;
    const { simulated, trial } = reactor.named;
    if (strayDaysIn(computed[index]) > 0 && span.start > computed[index][0].day * DAY) {
      const text = `${reactor.named.reactor}: some readings are dated ${formatTime(computed[index][0].day * DAY, "UTC", "day")}, years before the rest, and are not in this total. Check the sender's clock.`;
      strays.push({ code: "stray-dates", text });
    }
    const own = {
      name: snapshot.reactors.nameOf(reactor),
      simulated,
      trial,
      listed: isListed,
      isEstablished: computed[index].length > 3,
      service,
      last: last ?? -Infinity,
    };
    parts.push(sumReactor({ ...own, ...totalsIn(computed[index], span) }, span, settings));
    await breathe();
  }
  const warnings = [...further, ...strays, ...(await warningsOnRecord(snapshot, reactors, settings.now))];
  const changes = (await logOf(snapshot)).filter(({ action, undone }) => action !== "undo" && !undone);
  return { ...emissionReport(parts, span, settings, warnings), changes };
}

export function storageWarnings({ record: { writer } }: PlantTotals): Warning[] {
  const lost = `${counted(writer.lost, "reading")} arrived while the record could not be written and its buffer was full. Send or import them again.`;
  return [...(writer.alarm ? [writer.alarm] : []), ...(writer.lost > 0 ? [{ code: "readings-lost", text: lost }] : [])];
}

/** `own` overrules the plant's settings, for an emission node that has its own. */
export async function report(
  totals: PlantTotals,
  request: ReportRequest,
  own: Partial<ReportSettings> = {},
): Promise<EmissionReport> {
  const { snapshot, reactors, computed } = await totals.catchUp((one) => chosenIn(one.reactors, request));
  const { timeZone, gwp } = snapshot.reactors.plant;
  const settings = { timeZone, gwp, now: Date.now(), ...own };
  if (request.closed) return closedReport(totals, snapshot, reactors, request, settings);
  const span = spanFor(request.period, snapshot, reactors, computed, settings);
  return reportOf(snapshot, reactors, computed, span, settings, storageWarnings(totals));
}
