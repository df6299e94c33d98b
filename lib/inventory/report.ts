import type { Result } from "../base/result";
import { LONGEST_GAP } from "../live/cycle/phase-detector";
import { isSimulated } from "./accountant";
import type { Ledger } from "./ledger";
import { periodOf, type Period } from "./period";
import { spanOf, type Span } from "./request";
import { inWords } from "./results";
import type { EmissionSettings } from "./settings";
import { addStretch, addTally, openTally, type PeriodUnit, type Tally } from "./tally";

export interface EmissionReport extends Result<"emission-report">, Span {
  timeZone: string;
  gwp: number;
  /** Over the reactors, without simulated ones beside real ones. Null for fewer than two. */
  plant: Period | null;
  /** `periods` are the cycles, days, months and years within the span, in order, the running ones included. */
  reactors: { reactor: string; total: Period; periods: Period[] }[];
}

/** One reactor's ledger, and its finished periods in and around the span. */
export interface Account {
  ledger: Ledger;
  finished: Tally[];
}

/** A message with more would hold up the flow. Cycles are left out first, then days. */
const MOST_LISTED_PERIODS = 5000;
const LISTED: PeriodUnit[][] = [
  ["year", "month", "day", "cycle"],
  ["year", "month", "day"],
  ["year", "month"],
  ["year"],
];

/** By name, since a period from before a change of time zone starts a few hours off. */
function isWithin(tally: Tally, span: Span, { timeZone }: EmissionSettings): boolean {
  const { unit, label, start } = tally;
  if (unit === "cycle") return start >= span.start && start < span.end;
  const own = spanOf(label, { first: start, last: start }, timeZone);
  return own.start >= span.start && own.end <= span.end;
}

/** Days that are not on record are gaps, up to `now`. */
function totalOf(days: Tally[], span: Span, now: number): Tally {
  const total = openTally("total", span.label, span.start, span.end);
  let reached = span.start;
  for (const day of days) {
    addStretch(total, { from: reached, to: day.start });
    addTally(total, day);
    reached = day.start + day.elapsed;
  }
  // The next sample will speak for the minutes since the last.
  if (now >= span.end || now - reached > LONGEST_GAP) addStretch(total, { from: reached, to: Math.min(now, span.end) });
  return total;
}

function sumOf(totals: Tally[], span: Span): Tally {
  const sum = openTally("total", span.label, span.start, span.end);
  for (const total of totals) addTally(sum, { ...total, gaps: [] });
  return sum;
}

/** `now` is the machine's time: what a real reactor has not reported up to then is a gap. */
export function emissionReport(
  accounts: Account[],
  span: Span,
  now: number,
  settings: EmissionSettings,
): EmissionReport {
  const { timeZone, gwp } = settings;
  const parts = accounts.map(({ ledger, finished }) => {
    const { reactor, time, open } = ledger;
    const running = new Set(Object.values(open));
    const tallies = [...finished, ...running].filter((tally) => isWithin(tally, span, settings));
    tallies.sort((a, b) => a.start - b.start || b.end - a.end);
    const until = isSimulated(reactor) ? time : Math.max(time, now);
    const days = tallies.filter(({ unit }) => unit === "day");
    return { reactor, tallies, running, total: totalOf(days, span, until), isOver: until >= span.end };
  });
  const count = (units: PeriodUnit[]): number =>
    parts.reduce((sum, { tallies }) => sum + tallies.filter(({ unit }) => units.includes(unit)).length, 0);
  const units = LISTED.find((some) => count(some) <= MOST_LISTED_PERIODS) ?? [];
  const reactors = parts.map(({ reactor, tallies, running, total, isOver }) => ({
    reactor,
    total: periodOf(reactor, total, isOver, settings),
    periods: tallies
      .filter(({ unit }) => units.includes(unit))
      .map((tally) => periodOf(reactor, tally, !running.has(tally), settings)),
  }));

  const real = parts.filter(({ reactor }) => !isSimulated(reactor));
  const summed = real.length > 0 ? real : parts;
  const sum = sumOf(
    summed.map(({ total }) => total),
    span,
  );
  const plant =
    summed.length > 1
      ? periodOf(
          "All reactors",
          sum,
          summed.every(({ isOver }) => isOver),
          settings,
        )
      : null;

  const summary = reactors.flatMap(({ reactor, total }) => inWords(reactor, total));
  if (plant) summary.unshift(...inWords(summed.length === parts.length ? "All reactors" : "All real reactors", plant));
  const warnings = reactors.flatMap(({ reactor, total }) => total.warnings.map((text) => `${reactor}: ${text}`));
  if (units !== LISTED[0]) {
    warnings.push(
      "There are too many cycles or days to list, though the totals hold them. Ask for a shorter period or one reactor.",
    );
  }
  if (reactors.length === 0) summary.push("No emission is on record.");
  return { kind: "emission-report", ...span, timeZone, gwp, plant, reactors, summary, warnings };
}
