// What the emission node sends.
import type { Result } from "../base/result";
import { figure } from "../base/words";
import { co2ePerNitrogen } from "../measures/co2e";
import type { Interval, Sample } from "../signals/sample";
import type { Ledger } from "./ledger";
import { periodOf, scale, type Period } from "./period";
import { CAVEATS, type Rate } from "./rate";
import type { EmissionSettings } from "./settings";
import type { Tally } from "./tally";

/** The rate at one sample, and the running periods. */
export interface EmissionNow extends Result<"emission"> {
  reactor: string;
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

export function emissionNow(
  ledger: Ledger,
  sample: Sample,
  rate: Rate | undefined,
  settings: EmissionSettings,
): EmissionNow {
  const { reactor, time, open } = ledger;
  const running = (tally: Tally): Period => periodOf(reactor, tally, false, settings);
  const day = running(open.day);
  const gap = `${reactor}: ${whyNoRate(sample)}, so this time counts as a gap.`;
  return {
    kind: "emission",
    reactor,
    time,
    rate: rate ? scale(rate, 1) : null,
    co2eRate: rate ? scale(rate, co2ePerNitrogen(settings.gwp)) : null,
    source: rate?.source ?? null,
    cycle: open.cycle ? running(open.cycle) : null,
    day,
    month: running(open.month),
    year: running(open.year),
    summary: inWords(reactor, day),
    warnings: rate ? rate.caveats.map((caveat) => `${reactor}: ${CAVEATS[caveat]}`) : [gap],
  };
}

export function finishedPeriod(reactor: string, tally: Tally, settings: EmissionSettings): FinishedPeriod {
  const period = periodOf(reactor, tally, true, settings);
  return { kind: "emission-period", reactor, ...period, summary: inWords(reactor, period) };
}
