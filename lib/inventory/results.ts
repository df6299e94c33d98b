// What the emission node sends.
import type { Result } from "../base/result";
import { warningFields } from "../base/warning";
import { figure } from "../base/words";
import { co2ePerNitrogen } from "../measures/co2e";
import type { Interval, ReactorName, Sample } from "../signals/sample";
import { periodOf, scale, type Period } from "./period";
import { TOTAL_WARNINGS, type Rate } from "./rate";
import { findingsOf } from "./running";
import type { Total } from "./total";

/** The rate at one sample, and the running periods. */
export interface EmissionNow extends Result<"emission"> {
  reactor: string;
  /** The id of the import, for readings that are no part of the plant yet. */
  trial?: string;
  time: number;
  /** kgN/h and kg CO2e/h. Null in a gap. */
  rate: Interval | null;
  co2eRate: Interval | null;
  source: Rate["source"] | null;
  cycle: Period | null;
  day: Period;
  month: Period;
  year: Period;
}

export interface FinishedPeriod extends Result<"emission-period">, Period {
  reactor: string;
  simulated?: boolean;
  trial?: string;
}

const percent = (share: number): string => `${share < 1 ? Math.min(99.9, Number((100 * share).toFixed(1))) : 100} %`;
const withBounds = ({ value, lower, upper }: Interval, unit: string): string =>
  `${figure(value)} ${unit} (${figure(lower)} to ${figure(upper)})`;

export function inWords(reactor: string, period: Period): string[] {
  const { unit, label, finished, emitted, co2e, coverage, shares, factor } = period;
  const name = `${reactor}, ${unit === "cycle" ? "cycle of " : ""}${label}${finished ? "" : " so far"}`;
  if (!emitted || !co2e) return [`${name}: no data.`];
  const basis = `${percent(coverage)} of the time is covered, ${percent(shares.time?.measured ?? 0)} of that by measurement`;
  const total = `${name}: ${withBounds(emitted, "kg N2O-N")}, or ${figure(co2e.value)} kg CO2e; ${basis}.`;
  if (!factor) return [total];
  return [
    total,
    `That is ${withBounds(factor, "%")} of ${factor.relativeTo}; the IPCC default is ${period.ipcc?.factor} %.`,
  ];
}

function whyNoRate({ values }: Sample): string {
  if (values.offGasN2O !== undefined || values.S_N2O !== undefined) return "N2O is measured, but the air flow is not";
  return "there is neither an N2O reading nor an estimate";
}

export type OpenTotals = Record<"day" | "month" | "year", Total> & { cycle?: Total };

export function emissionNow(
  reactor: string,
  open: OpenTotals,
  sample: Sample,
  rate: Rate | undefined,
  gwp: number,
): EmissionNow {
  const soFar = (total: Total): Period => periodOf(reactor, total, false, gwp);
  const day = soFar(open.day);
  const warnings = [
    !rate && { code: "no-rate", text: `${reactor}: ${whyNoRate(sample)}, so this time counts as a gap.` },
    ...(rate?.warnings ?? findingsOf(sample) ?? []).map((code) => ({
      code,
      text: `${reactor}: ${TOTAL_WARNINGS[code]}`,
    })),
  ];
  return {
    kind: "emission",
    reactor,
    ...(sample.trial && { trial: sample.trial }),
    time: sample.time,
    rate: rate ? scale(rate, 1) : null,
    co2eRate: rate ? scale(rate, co2ePerNitrogen(gwp)) : null,
    source: rate?.source ?? null,
    cycle: open.cycle ? soFar(open.cycle) : null,
    day,
    month: soFar(open.month),
    year: soFar(open.year),
    summary: inWords(reactor, day),
    ...warningFields(warnings),
  };
}

export function finishedPeriod(
  reactor: string,
  total: Total,
  gwp: number,
  { simulated, trial }: Omit<ReactorName, "reactor"> = {},
): FinishedPeriod {
  const period = periodOf(reactor, total, true, gwp);
  return {
    kind: "emission-period",
    reactor,
    ...(simulated && { simulated }),
    ...(trial && { trial }),
    ...period,
    summary: inWords(reactor, period),
  };
}
