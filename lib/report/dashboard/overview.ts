// The plant at a glance: each reactor and their sum, now and over a year, and what needs action.
import type { Warning } from "../../base/warning";
import { counted, listed } from "../../base/words";
import type { Period } from "../../inventory/period";
import { shownIn } from "../../inventory/totals/history";
import type { PlantTotals } from "../../inventory/totals/plant-totals";
import { extentOf, reportOf, spanFor, storageWarnings } from "../../inventory/totals/reports";
import { DAY, formatTime } from "../../measures/time-zone";
import { DEFAULT_TANK } from "../../reactor/tank";
import { importsIn } from "../../record/documents";
import { WHOLE_PLANT, type Reactor, type Reactors } from "../../record/reactors";
import { ruleFor, rulesOf, serviceSpanOf } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import type { Interval } from "../../signals/sample";
import type { Notice } from "../live/notices";
import type { PresentState } from "../live/present-state";
import { nameOf } from "../names";

/** What is computed from the record, and so is not asked for at every glance. */
export interface YearSums {
  year: string;
  /** Those that have readings, the latest first. */
  years: string[];
  /** The part of the year that has readings. */
  range?: { from: number; to: number };
  simulated: boolean;
  total: Period | null;
  reactors: { reactor: string; sampleName: string; inService: boolean; last?: number; total: Period | null }[];
  warnings: Warning[];
}

export interface Overview extends Omit<YearSums, "reactors" | "warnings"> {
  /** kgN/h, over the `reporting` of the `inService` reactors that have a rate now. */
  now: (Interval & { reporting: number; inService: number }) | null;
  reactors: (YearSums["reactors"][number] & {
    now: (Interval & { source: string }) | null;
    sensors?: { good: number; all: number };
  })[];
  notices: Notice[];
}

/** The page shows these as figures, or they ask for nothing. */
const NO_ACTION = new Set(["gaps", "simulated", "excluded", "not-listed", "degraded", "interrupted"]);

function hasAssumedTank(all: Reactors, reactor: Reactor, now: number): boolean {
  const { area, maxLevel } = ruleFor(rulesOf(all, reactor), now).settings.tank ?? DEFAULT_TANK;
  const isStated = all.listingOf(reactor)?.tank?.area !== undefined;
  return all.isLive(reactor) && !isStated && area === DEFAULT_TANK.area && maxLevel === DEFAULT_TANK.maxLevel;
}

async function warningsOnSetUp(snapshot: Snapshot, shown: Reactor[], total: Period | null, now: number) {
  const { reactors: all, connection } = snapshot;
  const assumed = shown.filter((one) => !one.named.simulated && hasAssumedTank(all, one, now));
  const trials = (await importsIn(connection)).filter((one) => all.statusOf(one.import) === "trial");
  const hasLaboratory = all.of({ reactor: WHOLE_PLANT }).members.length > 1;
  const warnings: (Warning | false)[] = [
    assumed.length > 0 && {
      code: "assumed-tank",
      text: `The tank of ${listed(assumed.map((one) => all.nameOf(one)))} is assumed: ${DEFAULT_TANK.area} m², ${DEFAULT_TANK.maxLevel} m deep. Estimates depend on it. Enter area and depth in the plant node.`,
    },
    Boolean(total?.emitted && !total.factor) && {
      code: "no-factor",
      text: hasLaboratory
        ? "There is no emission factor here, since no reactor has a nitrogen load. The annual report has one, from the laboratory's values."
        : "There is no emission factor, since no nitrogen load is known. Enter it in the plant node, or import the laboratory's influent flow and total nitrogen for the annual report.",
    },
    trials.length > 0 && {
      code: "trial",
      text: `${counted(trials.length, "trial import")} (${listed(trials.map(({ name }) => name))}) ${trials.length > 1 ? "are" : "is"} not counted. Accept or remove under Import.`,
    },
  ];
  return warnings.filter((one) => one !== false);
}

/** Warnings that differ only in the reactor that they begin with become one. */
function joined(warnings: readonly Warning[], names: readonly string[]): Warning[] {
  const groups = new Map<string, { code: string; reactors: string[] }>();
  for (const { code, text } of warnings) {
    const reactor = names.find((name) => text.startsWith(`${name}: `));
    const rest = text.slice(reactor === undefined ? 0 : reactor.length + 2);
    groups.set(rest, { code, reactors: [...(groups.get(rest)?.reactors ?? []), ...(reactor ? [reactor] : [])] });
  }
  return [...groups].map(([text, { code, reactors }]) => ({
    code,
    text: reactors.length > 0 ? `${listed([...new Set(reactors)])}: ${text}` : text,
  }));
}

/** With no `year`, this one for a live plant, and otherwise the last that has readings. */
export async function yearSums(totals: PlantTotals, year?: string): Promise<YearSums> {
  const snapshot = await totals.record.snapshot();
  const { reactors: all } = snapshot;
  const shown = shownIn(all);
  const settings = { ...all.plant, now: Date.now() };
  const computed = await totals.compute(snapshot, shown, settings.now);
  const span = spanFor(year ?? "this year", snapshot, shown, computed, settings);
  const report = await reportOf(snapshot, shown, computed, span, settings);
  const total = report.plant ?? report.reactors.at(0)?.total ?? null;
  const extents = computed.map(extentOf);
  const times = computed.flat().flatMap(({ day, first = 0, last }) => {
    const [start, end] = [Math.max(first, day * DAY, span.start), Math.min(last ?? 0, span.end)];
    return end > start ? [start, end] : [];
  });
  const [from, to] = [Math.min(...times), Math.max(...times)];
  const years = computed.flat().flatMap(({ last }) => (last ? formatTime(last - 1, settings.timeZone, "year") : []));
  return {
    year: span.label,
    years: [...new Set([span.label, ...years])].sort().reverse(),
    range: to > from ? { from, to } : undefined,
    simulated: shown.some(({ named }) => named.simulated),
    total,
    reactors: shown.map((one, index) => {
      const reactor = all.nameOf(one);
      const [entered, left] = serviceSpanOf(all, one);
      return {
        reactor,
        sampleName: all.sampleNameOf(one),
        inService: entered <= settings.now && settings.now < left,
        last: extents[index].last,
        total: report.reactors.find((own) => own.reactor === reactor)?.total ?? null,
      };
    }),
    warnings: [...(await warningsOnSetUp(snapshot, shown, total, settings.now)), ...(report.codedWarnings ?? [])],
  };
}

export function overviewOf(
  totals: PlantTotals,
  { warnings, ...sums }: YearSums,
  state: PresentState,
  time: number,
): Overview {
  const waiting: Warning[] = [];
  const reactors = sums.reactors.map((one): Overview["reactors"][number] => {
    const { rate, source } = state.emissionOf(one.reactor, sums.simulated, time) ?? {};
    const health = state.sensorsOf(one.sampleName, time);
    if (health?.waitingFor.length) {
      const text = `${one.reactor}: waiting for ${listed(health.waitingFor.map(nameOf))}. Map the tags in the signals node.`;
      waiting.push({ code: "waiting", text });
    }
    const online = health?.sensors.filter((sensor) => sensor.source !== "laboratory");
    return {
      ...one,
      now: rate && source ? { ...rate, source } : null,
      sensors: online && { good: online.filter((sensor) => sensor.state === "good").length, all: online.length },
    };
  });
  const inService = reactors.filter((one) => one.inService);
  const rates = inService.flatMap(({ now }) => now ?? []);
  const sum = (key: keyof Interval): number => rates.reduce((total, rate) => total + rate[key], 0);
  const now = { value: sum("value"), lower: sum("lower"), upper: sum("upper") };
  const names = reactors.map(({ reactor }) => reactor);
  const repeated = state.notices.list(time, (reactor) => names.includes(reactor));
  // The sensors of a replay or a simulation are none of the plant's concern.
  const all = totals.record.reactors;
  const others = all.all.filter((one) => !all.real.includes(one)).map((one) => all.sampleNameOf(one));
  const aside = others.filter((name) => !reactors.some(({ sampleName }) => sampleName === name));
  const ofSignals = state
    .signalWarnings(time)
    .filter(({ text }) => !aside.some((name) => text.startsWith(`${name}: `)));
  const states = [...storageWarnings(totals), ...ofSignals, ...waiting, ...warnings].filter(
    ({ text }) => !repeated.some((one) => one.text === text),
  );
  return {
    ...sums,
    now: rates.length > 0 ? { ...now, reporting: rates.length, inService: inService.length } : null,
    reactors,
    notices: [...joined(states, names), ...repeated].filter(({ code }) => !NO_ACTION.has(code)),
  };
}
