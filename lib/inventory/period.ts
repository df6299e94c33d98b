import type { Warning } from "../base/warning";
import { figure } from "../base/words";
import { co2ePerNitrogen } from "../measures/co2e";
import { HOUR } from "../measures/time-zone";
import type { Interval } from "../signals/sample";
import { TOTAL_WARNINGS, LOAD_BASES, type LoadBasis, type TotalWarning } from "./rate";
import { coveredTime, type PeriodUnit, type Total } from "./total";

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
  /** The time in which a correction rules the measurement out. It is estimated, or else among the gaps. */
  excludedHours: number;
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
function bestBasis({ loads }: Total): LoadBasis | undefined {
  const longest = Math.max(...Object.values(loads).map(({ span }) => span));
  return (Object.keys(LOAD_BASES) as LoadBasis[]).find((basis) => {
    const joint = loads[basis];
    return joint !== undefined && joint.load > 0 && joint.span >= longest / 2;
  });
}

export function warningsOn(total: Total): Warning[] {
  const covered = coveredTime(total);
  const basis = bestBasis(total);
  const gapHours = (total.elapsed - covered) / HOUR;
  const codes: TotalWarning[] = total.excluded > 0 ? [...total.warnings, "excluded"] : total.warnings;
  return [
    gapHours > 0 && { code: "gaps", text: `${figure(gapHours)} h have no data and are not in the total.` },
    total.interrupted === true && { code: "interrupted", text: "The data stopped before this cycle's end." },
    ...codes.map((code) => ({ code, text: TOTAL_WARNINGS[code] })),
    basis === "ammonium" && {
      code: "ammonium-basis",
      text: "The IPCC default is meant for total nitrogen; on ammonium it comes out low.",
    },
    basis !== undefined &&
      (total.loads[basis]?.span ?? 0) < 0.9 * covered && {
        code: "partial-factor",
        text: "The factor and the IPCC figure cover less time than the total.",
      },
  ].filter((warning) => warning !== false);
}

export function periodOf(reactor: string, total: Total, finished: boolean, gwp: number): Period {
  const { unit, label, start, end, elapsed, emitted } = total;
  const covered = coveredTime(total);
  const coverage = elapsed > 0 ? covered / elapsed : 0;
  const gapHours = (elapsed - covered) / HOUR;
  const toCo2e = co2ePerNitrogen(gwp);
  const basis = bestBasis(total);
  const joint = basis && total.loads[basis];
  const byDefault = ((joint?.load ?? 0) * IPCC_FACTOR) / 100;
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
    excludedHours: total.excluded / HOUR,
    gaps: total.gaps.map(([from, to]) => ({ start: from, end: to })),
    shares: { time: split(total.measured, covered), mass: split(total.measuredMass, emitted.value) },
    factor: joint
      ? { ...scale(joint.emitted, 100 / joint.load), relativeTo: LOAD_BASES[basis], nitrogen: joint.load }
      : null,
    ipcc: joint ? { factor: IPCC_FACTOR, emitted: byDefault, co2e: byDefault * toCo2e } : null,
    warnings: warningsOn(total).map(({ text }) => text),
  };
}
