// The emission over any range of time, in as many steps as a chart can show.
import { z } from "zod";
import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { DAY, HOUR, MINUTE, startOf } from "../../measures/time-zone";
import { momentOf, momentSchema } from "../../plant/moment";
import { loadRows } from "../../record/computed";
import type { Reactor, Reactors } from "../../record/reactors";
import { serviceSpanOf } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import type { Interval } from "../../signals/sample";
import { totalsIn, type PlantTotals } from "./plant-totals";
import type { ComputedDay } from "./reactor-days";
import { countedIn, extentOf } from "./reports";
import { joinColumns } from "./sample-columns";

const requestSchema = z.strictObject({
  /** With none, the plant's sum. */
  reactor: z.string().max(500).optional(),
  /** With none, the first and the last reading. */
  from: momentSchema.optional(),
  to: momentSchema.optional(),
});

/** A value per step, which is null in a gap. */
type Rates = (number | null)[];

export interface History {
  reactor?: string;
  simulated: boolean;
  from: number;
  to: number;
  /** Of all readings, also outside the range. */
  extent?: { first: number; last: number };
  /** The usual length of a step, and when each begins. The last edge ends the last step. */
  step: number;
  edges: number[];
  /** kgN/h: means over the time that has a rate, summed over reactors. The rate is measured + estimated. */
  measured: Rates;
  estimated: Rates;
  lower: Rates;
  upper: Rates;
  /** The share of the reactors' time in service that has a rate. Null where none was in service. */
  coverage: Rates;
  /** kgN over all steps. */
  total: (Interval & { measured: number; coverage: number }) | null;
  exclusions: { change: number; reactor: string; from: number; to: number }[];
}

/** A period of one reactor: its time with a rate in milliseconds, and its masses in kgN. */
interface Part extends Interval {
  start: number;
  end: number;
  covered: number;
  measured: number;
}

const STEPS = [MINUTE, 5 * MINUTE, HOUR, DAY];
/** Faster samples are averaged over this many milliseconds before they leave their thread. */
const FINEST = 10_000;
const MOST_STEPS = 1100;
const LONGEST_RANGE = 50 * 366 * DAY;
const SUMS = ["covered", "measured", "value", "lower", "upper"] as const;

/** The plant's reactors, or the simulated ones for as long as it has none. */
export function shownIn(reactors: Reactors): Reactor[] {
  const real = countedIn(reactors);
  return real.length > 0 ? real : reactors.all.filter(({ named, ignored }) => named.simulated && !ignored);
}

function edgesOf(from: number, to: number, step: number, zone: string): number[] {
  const edges = [step === DAY ? startOf("day", from, zone) : Math.floor(from / step) * step];
  for (let last = edges[0]; last < to; edges.push(last))
    last = step === DAY ? startOf("day", last, zone, 1) : last + step;
  return edges;
}

function daysOf(computed: ComputedDay[], start: number, end: number): Part[] {
  return totalsIn(computed, { start, end }).days.map((day) => ({
    start: day.start,
    end: day.end,
    covered: day.measured + day.estimated,
    measured: day.measuredMass,
    ...day.emitted,
  }));
}

async function hoursOf({ connection }: Snapshot, { id }: Reactor, from: number, to: number): Promise<Part[]> {
  // A day's first sample speaks for the end of the day before.
  const rows = await loadRows(connection, "record_hour", id, [Math.floor(from / DAY), Math.floor(to / DAY) + 1]);
  return rows.map((row) => ({
    start: row.start_time,
    end: row.start_time + HOUR,
    covered: row.measured_time + row.estimated_time,
    measured: row.measured_mass,
    value: row.emitted,
    lower: row.emitted_lower,
    upper: row.emitted_upper,
  }));
}

async function samplesOf(totals: PlantTotals, snapshot: Snapshot, reactor: Reactor, from: number, to: number) {
  const range = { from, before: to + DAY / 4, sampleStep: FINEST };
  const { results } = await totals.daysOf(reactor).replay(snapshot, reactor, range);
  const {
    time = [],
    span = [],
    measured,
    estimated,
    lower,
    upper,
  } = joinColumns(results.flatMap(({ samples }) => samples ?? []));
  const [entered, left] = serviceSpanOf(snapshot.reactors, reactor);
  return Array.from(time).flatMap((last, row): Part[] => {
    const [start, end] = [Math.max(last - span[row], entered), Math.min(last, left)];
    const rates = [measured?.[row] ?? NaN, estimated?.[row] ?? NaN];
    if (end <= start || rates.every(Number.isNaN)) return [];
    const mass = (rate = 0): number => ((rate || 0) * (end - start)) / HOUR;
    const masses = { measured: mass(rates[0]), value: mass(rates[0] || rates[1]) };
    return [{ start, end, covered: end - start, ...masses, lower: mass(lower?.[row]), upper: mass(upper?.[row]) }];
  });
}

/** Shares each part out among the steps that it overlaps. */
function binned(parts: Part[], edges: number[]): Record<(typeof SUMS)[number], number>[] {
  const bins = edges.slice(1).map(() => ({ covered: 0, measured: 0, value: 0, lower: 0, upper: 0 }));
  let first = 0;
  for (const part of parts.toSorted((a, b) => a.start - b.start)) {
    while (first < bins.length && edges[first + 1] <= part.start) first++;
    for (let at = first; at < bins.length && edges[at] < part.end; at++) {
      const share = (Math.min(part.end, edges[at + 1]) - Math.max(part.start, edges[at])) / (part.end - part.start);
      for (const key of SUMS) bins[at][key] += share * part[key];
    }
  }
  return bins;
}

export async function historyOf(totals: PlantTotals, request: unknown): Promise<History> {
  const asked = check(requestSchema, request);
  const snapshot = await totals.record.snapshot();
  const { reactors: all } = snapshot;
  const zone = all.plant.timeZone;
  const reactors = asked.reactor === undefined ? shownIn(all) : [all.named(asked.reactor, "reactor")];
  const now = Date.now();
  const computed = await totals.compute(snapshot, reactors, now);
  const times = computed.flatMap((days) => Object.values(extentOf(days)).filter((time) => time !== undefined));
  const extent = times.length > 0 ? { first: Math.min(...times), last: Math.max(...times) } : undefined;
  const to = asked.to === undefined ? (extent?.last ?? now) : momentOf(asked.to, zone, "To", "end");
  const from = asked.from === undefined ? Math.min(extent?.first ?? to, to - HOUR) : momentOf(asked.from, zone, "From");
  if (to <= from) throw new InputError("To", "must be later than From");
  if (to - from > LONGEST_RANGE) throw new InputError("From", "may be at most 50 years before To");

  const step = STEPS.find((one) => (to - from) / one <= MOST_STEPS) ?? DAY;
  const edges = edgesOf(from, to, step, zone);
  const [start, end] = [edges[0], edges[edges.length - 1]];
  const none = (): Rates => edges.slice(1).map(() => null);
  const rates = { measured: none(), estimated: none(), lower: none(), upper: none() };
  const [covered, elapsed] = [none().map(() => 0), none().map(() => 0)];
  const sum = { covered: 0, measured: 0, value: 0, lower: 0, upper: 0 };
  const simulated = reactors.some(({ named }) => named.simulated);
  const present = simulated ? (extent?.last ?? now) : now;
  for (const [index, reactor] of reactors.entries()) {
    let parts: Part[];
    if (step === DAY) parts = daysOf(computed[index], start, end);
    else if (step === HOUR) parts = await hoursOf(snapshot, reactor, start, end);
    else parts = await samplesOf(totals, snapshot, reactor, start, end);
    const [entered, left] = serviceSpanOf(all, reactor);
    for (const [at, bin] of binned(parts, edges).entries()) {
      const inService = Math.min(edges[at + 1], left, present) - Math.max(edges[at], entered);
      elapsed[at] += Math.max(inService, bin.covered, 0);
      covered[at] += bin.covered;
      if (bin.covered === 0) continue;
      const masses = { ...bin, estimated: bin.value - bin.measured };
      for (const key of ["measured", "estimated", "lower", "upper"] as const)
        rates[key][at] = (rates[key][at] ?? 0) + (masses[key] * HOUR) / bin.covered;
      for (const key of SUMS) sum[key] += bin[key];
    }
  }
  const exclusions = reactors.flatMap((reactor) =>
    reactor.corrections
      .filter(({ action }) => action === "exclude")
      .map((one) => ({ change: one.change, reactor: all.nameOf(reactor), from: one.from ?? start, to: one.to ?? end }))
      .filter((one) => one.from < end && one.to > start),
  );
  const { covered: time, ...masses } = sum;
  return {
    reactor: asked.reactor === undefined ? undefined : all.nameOf(reactors[0]),
    simulated,
    from,
    to,
    extent,
    step,
    edges,
    ...rates,
    coverage: covered.map((own, at) => (elapsed[at] > 0 ? own / elapsed[at] : null)),
    total: time > 0 ? { ...masses, coverage: time / elapsed.reduce((a, b) => a + b) } : null,
    exclusions,
  };
}
