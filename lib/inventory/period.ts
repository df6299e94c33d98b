import { figure } from "../base/words";
import { co2ePerNitrogen } from "../measures/co2e";
import { HOUR } from "../measures/time-zone";
import type { Interval } from "../signals/sample";
import { CAVEATS, LOAD_BASES, type LoadBasis } from "./rate";
import type { EmissionSettings } from "./settings";
import type { PeriodUnit, Tally } from "./tally";

/** The IPCC's 2019 default for aerobic plants, in % of influent total nitrogen. */
export const IPCC_FACTOR = 1.6;
/** Below this coverage, scaling a total up to its whole period says too little. */
const LEAST_COVERAGE_TO_SCALE = 0.5;

/** One cycle, day, month or year of one reactor. A total is null, never 0, where nothing is known. */
export interface Period {
  /** Unique and lasting: reactor, unit and start. */
  id: string;
  unit: PeriodUnit;
  /** The start on the plant's clock, such as "2018-04". */
  label: string;
  start: number;
  end: number;
  finished: boolean;
  /** kg N2O-N and kg CO2e, over the covered time only. */
  emitted: Interval | null;
  co2e: Interval | null;
  /** kg N2O-N if the gaps emitted at the mean rate of the rest. */
  emittedWithGapsFilled: number | null;
  /** The share of the time so far that has a rate, from 0 to 1. */
  coverage: number;
  gapHours: number;
  gaps: { start: number; end: number }[];
  /** Shares of the covered time, and of the emitted mass, that were measured and estimated. */
  shares: Record<"time" | "mass", { measured: number; estimated: number } | null>;
  /** % of `nitrogen`, over the time in which both it and the emission are known. */
  factor: (Interval & { relativeTo: string; nitrogen: number }) | null;
  /** What the IPCC default gives on that same nitrogen: %, kg N2O-N and kg CO2e. */
  ipcc: { factor: number; emitted: number; co2e: number } | null;
  warnings: string[];
}

export const scale = ({ value, lower, upper }: Interval, by: number): Interval => ({
  value: value * by,
  lower: lower * by,
  upper: upper * by,
});

const split = (measured: number, all: number): Period["shares"]["time"] =>
  all > 0 ? { measured: measured / all, estimated: 1 - measured / all } : null;

/** The best basis among those known for at least half as long as any. */
function bestBasis({ loads }: Tally): LoadBasis | undefined {
  const longest = Math.max(...Object.values(loads).map(({ span }) => span));
  return (Object.keys(LOAD_BASES) as LoadBasis[]).find((basis) => {
    const joint = loads[basis];
    return joint !== undefined && joint.load > 0 && joint.span >= longest / 2;
  });
}

export function periodOf(reactor: string, tally: Tally, finished: boolean, settings: EmissionSettings): Period {
  const { unit, label, start, end, elapsed, emitted } = tally;
  const covered = tally.measured + tally.estimated;
  const coverage = elapsed > 0 ? covered / elapsed : 0;
  const gapHours = (elapsed - covered) / HOUR;
  const toCo2e = co2ePerNitrogen(settings.gwp);
  const basis = bestBasis(tally);
  const joint = basis && tally.loads[basis];
  const byDefault = ((joint?.load ?? 0) * IPCC_FACTOR) / 100;

  const warnings: string[] = tally.caveats.map((caveat) => CAVEATS[caveat]);
  if (tally.interrupted) warnings.unshift("The data stopped before this cycle's end.");
  if (gapHours > 0) warnings.unshift(`${figure(gapHours)} h have no data and are not in the total.`);
  if (basis === "ammonium")
    warnings.push("The IPCC default is meant for total nitrogen; on ammonium it comes out low.");
  if (joint && joint.span < 0.9 * covered)
    warnings.push("The factor and the IPCC figure cover less time than the total.");
  return {
    id: `${reactor}/${unit}/${new Date(start).toISOString()}`,
    unit,
    label,
    start,
    end,
    finished,
    emitted: covered > 0 ? { ...emitted } : null,
    co2e: covered > 0 ? scale(emitted, toCo2e) : null,
    emittedWithGapsFilled: coverage >= LEAST_COVERAGE_TO_SCALE ? emitted.value / coverage : null,
    coverage,
    gapHours,
    gaps: tally.gaps.map(([from, to]) => ({ start: from, end: to })),
    shares: { time: split(tally.measured, covered), mass: split(tally.measuredMass, emitted.value) },
    factor: joint
      ? { ...scale(joint.emitted, 100 / joint.load), relativeTo: LOAD_BASES[basis], nitrogen: joint.load }
      : null,
    ipcc: joint ? { factor: IPCC_FACTOR, emitted: byDefault, co2e: byDefault * toCo2e } : null,
    warnings,
  };
}
