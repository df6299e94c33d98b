import type { Result } from "../base/result";
import { warningFields, type Warning } from "../base/warning";
import { DAY, HOUR } from "../measures/time-zone";
import { driftAmongNeighbours, LEAST_MEASURED, type DailyN2O } from "../signals/analyser/drift";
import { periodOf, warningsOn, type Period } from "./period";
import type { Span } from "./request";
import { inWords } from "./results";
import { calendarSums, daysWithin, sumOfDays } from "./sums";
import { addTotal, coveredTime, openTotal, type PeriodUnit, type Total } from "./total";

/** One entry of the record's log, in words. */
export interface LoggedChange {
  change: number;
  at: number;
  by: string;
  action: string;
  text: string;
  reason: string;
  undone: boolean;
}

export interface EmissionReport extends Result<"emission-report">, Span {
  timeZone: string;
  gwp: number;
  /** Over the plant's reactors, without simulated ones and trials beside them. Null for fewer than two. */
  plant: Period | null;
  /** `periods` are the cycles, days, months and years within the span, in order, the running ones included. */
  reactors: { reactor: string; simulated?: boolean; trial?: string; total: Period; periods: Period[] }[];
  /** The corrections and changes of settings that the totals rest on. */
  changes?: LoggedChange[];
}

/** One reactor's days and cycles in and around a span, each in order. */
export interface ReactorTotals {
  name: string;
  simulated?: boolean;
  trial?: string;
  /** The plant node names it. */
  listed?: boolean;
  /** It has readings on several days, in this span or another. */
  isEstablished?: boolean;
  days: Total[];
  cycles: Total[];
  service: readonly [number, number];
  /** The time of its last sample. */
  last: number;
}

export interface ReportSettings {
  timeZone: string;
  gwp: number;
  /** The machine's time: what a real reactor has not reported up to then is a gap. */
  now: number;
}

/** A message with more would hold up the flow. Cycles are left out first, then days. */
const MOST_LISTED_PERIODS = 5000;
const LISTED: PeriodUnit[][] = [
  ["year", "month", "day", "cycle"],
  ["year", "month", "day"],
  ["year", "month"],
  ["year"],
];
/** A reactor with so little data, beside one with much more, is likely a misspelt name. */
const STRAY = { time: 2 * HOUR, share: 0.05 };

export interface Summed extends ReactorTotals {
  total: Total;
  within: Total[];
  isOver: boolean;
}

export function sumReactor(reactor: ReactorTotals, span: Span, { timeZone, now }: ReportSettings): Summed {
  const { service, last } = reactor;
  const days = daysWithin(reactor.days, span, timeZone);
  const longer = (["year", "month"] as const).flatMap((unit) => calendarSums(unit, days, service, timeZone));
  const within = [
    ...longer.filter(({ start, end }) => start >= span.start && end <= span.end),
    ...days,
    ...reactor.cycles.filter(({ start }) => start >= span.start && start < span.end),
  ].sort((a, b) => a.start - b.start || b.end - a.end);
  const until = reactor.simulated ? last : Math.max(last, now);
  return { ...reactor, within, total: sumOfDays("total", span, days, service, until), isOver: until >= span.end };
}

function isStray({ listed, isEstablished, total }: Summed, all: Summed[]): boolean {
  const most = Math.max(...all.map((one) => coveredTime(one.total)));
  return !listed && !isEstablished && coveredTime(total) <= STRAY.time && coveredTime(total) < STRAY.share * most;
}

/** Each reactor's gaps are filled at its own mean rate, so one with few readings cannot borrow another's. */
function plantOf(parts: Summed[], span: Span, gwp: number): Period {
  const sum = openTotal("total", span.label, span.start, span.end);
  let filled: number | null = 0;
  for (const part of parts) {
    const stray = isStray(part, parts);
    addTotal(sum, { ...part.total, gaps: [], ...(stray && { elapsed: coveredTime(part.total) }) });
    const own =
      stray || part.total.elapsed === 0
        ? part.total.emitted.value
        : periodOf("", part.total, true, gwp).emittedWithGapsFilled;
    filled = filled === null || own === null ? null : filled + own;
  }
  const isOver = parts.every((part) => part.isOver);
  return { ...periodOf("All reactors", sum, isOver, gwp), emittedWithGapsFilled: coveredTime(sum) > 0 ? filled : null };
}

/** The real reactors. Failing those, the simulated ones, or those of a single import. */
function partsOfPlant(parts: Summed[]): Summed[] {
  const real = parts.filter(({ simulated, trial }) => !simulated && !trial);
  if (real.length > 0) return real;
  return new Set(parts.map(({ simulated, trial }) => (simulated ? "" : trial))).size === 1 ? parts : [];
}

function warningsOnPart(part: Summed, summed: Summed[]): Warning[] {
  const own = [...warningsOn(part.total)];
  if (part.trial && !part.simulated) {
    own.push({
      code: "trial",
      text: `This is the trial import ${part.trial}. It is no part of the plant's total until it is accepted.`,
    });
  }
  if (summed.includes(part) && isStray(part, summed)) {
    const advice = "If it is a misspelt name, merge or ignore it; if it is a reactor, list it in the plant node.";
    own.push({
      code: "stray-reactor",
      text: `It has next to no data, so its gaps are left out of the plant's coverage. ${advice}`,
    });
  }
  return own.map(({ code, text }) => ({ code, text: `${part.name}: ${text}` }));
}

function dailyN2O({ name, within }: Summed): DailyN2O {
  const days = within.filter(
    ({ unit, measured, closedAt }) => unit === "day" && closedAt && measured >= LEAST_MEASURED,
  );
  return { name, means: new Map(days.map((day) => [Date.parse(day.label) / DAY, day.measuredMass / day.measured])) };
}

export function emissionReport(
  parts: Summed[],
  span: Span,
  { timeZone, gwp }: ReportSettings,
  further: Warning[] = [],
): EmissionReport {
  const count = (units: PeriodUnit[]): number =>
    parts.reduce((sum, { within }) => sum + within.filter(({ unit }) => units.includes(unit)).length, 0);
  const units = LISTED.find((some) => count(some) <= MOST_LISTED_PERIODS) ?? [];
  const reactors = parts.map(({ name, simulated, trial, within, total, isOver }) => ({
    reactor: name,
    ...(simulated && { simulated }),
    ...(trial && { trial }),
    total: periodOf(name, total, isOver, gwp),
    periods: within
      .filter(({ unit }) => units.includes(unit))
      .map((one) => periodOf(name, one, one.closedAt !== undefined, gwp)),
  }));
  const summed = partsOfPlant(parts);
  const plant = summed.length > 1 ? plantOf(summed, span, gwp) : null;

  const summary = reactors.flatMap(({ reactor, total }) => inWords(reactor, total));
  if (plant) summary.unshift(...inWords(summed.length === parts.length ? "All reactors" : "All real reactors", plant));
  if (reactors.length === 0) summary.push("No emission is on record.");
  const tooMany =
    "There are too many cycles or days to list, though the totals hold them. Ask for a shorter period or one reactor.";
  const warnings = warningFields([
    ...further,
    ...parts.flatMap((part) => warningsOnPart(part, summed)),
    ...driftAmongNeighbours(summed.map(dailyN2O)),
    units !== LISTED[0] && { code: "not-listed", text: tooMany },
  ]);
  return { kind: "emission-report", ...span, timeZone, gwp, plant, reactors, summary, ...warnings };
}
