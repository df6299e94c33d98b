// The headline numbers of one reactor.
import { showNumber } from "../../base/words";
import { formatTime, MINUTE } from "../../measures/time-zone";
import type { EmissionNow } from "../../inventory/results";
import type { Interval, LiveEstimate } from "../../signals/sample";
import type { Figure, FiguresView } from "../view";
import { isSilent, type ReactorRecord } from "./board";

const HEALTH: Record<LiveEstimate["health"], string> = {
  starting: "Starting",
  good: "Good",
  degraded: "Degraded",
  "no-estimate": "No estimate",
};

/** Below this a value is noise, and its exponent would only distract. */
export const tidy = (value: number): number => (Math.abs(value) < 1e-4 ? 0 : value);
const range = ({ lower, upper }: Interval): string => `${showNumber(tidy(lower), 2)} to ${showNumber(tidy(upper), 2)}`;

function figureOf(label: string, interval: Interval | null | undefined, unit: string, remark = ""): Figure {
  if (!interval) return { label, value: null, note: "no data" };
  return { label, value: tidy(interval.value), unit, note: `95 %: ${range(interval)}${remark && `\n${remark}`}` };
}

function estimateFigures(
  { emission, measuredEmission, forecast, sample }: LiveEstimate,
  hasAnalyser: boolean,
): Figure[] {
  const figures = [figureOf("N2O emission, estimated", emission, "kgN/h")];
  if (hasAnalyser) {
    const label = sample.simulated ? "N2O emission, simulated sensor" : "N2O emission, measured";
    if (measuredEmission === undefined) figures.push({ label, value: null, note: "no reading now" });
    else figures.push({ label, value: tidy(measuredEmission), unit: "kgN/h" });
  }
  const furthest = forecast?.at(-1);
  if (!furthest) return figures;
  return [
    ...figures,
    figureOf(`Forecast, in ${Math.round((furthest.time - sample.time) / MINUTE)} min`, furthest, "kgN/h"),
  ];
}

function dayFigures({ day: { label, co2e, coverage, factor, ipcc } }: EmissionNow): Figure[] {
  const covered = `${Math.floor(100 * coverage)}\u00a0% of ${label} so far is covered`;
  const figures = [figureOf("CO2e today", co2e, "kg", covered)];
  if (!factor) return figures;
  const basis = `of ${factor.relativeTo}${ipcc ? ` (IPCC: ${ipcc.factor} %)` : ""}`;
  return [...figures, figureOf("Emission factor today", factor, "%", basis)];
}

function healthFigure({ health, basis, sample }: LiveEstimate, silent: boolean): Figure {
  if (silent) return { label: "Soft sensor", value: "Stopped", note: "no new readings", tone: "warning" };
  // No colour and no praise for what is not the plant.
  if (sample.simulated && health === "good")
    return { label: "Soft sensor", value: "Simulated", note: "not your plant" };
  const note = basis === "literature" ? "has seen no N2O reading" : "has learned from N2O readings";
  const tone = health === "good" && basis === "measured" ? "good" : "warning";
  return { label: "Soft sensor", value: HEALTH[health], note, tone };
}

export function figuresOf(record: ReactorRecord, hasAnalyser: boolean, timeZone: string): FiguresView {
  const { name, sample, estimate, emission } = record;
  const time = sample?.time ?? emission?.time;
  const when = time === undefined ? "waiting for readings" : `${formatTime(time, timeZone)} ${timeZone}`;
  const figures = [
    ...(estimate
      ? estimateFigures(estimate, hasAnalyser)
      : emission
        ? [figureOf("N2O emission", emission.rate, "kgN/h")]
        : []),
    ...(emission ? dayFigures(emission) : []),
    ...(estimate ? [healthFigure(estimate, isSilent(record))] : []),
  ];
  return { type: "figures", id: "now", title: [name, when, sample?.phase].filter(Boolean).join(" · "), figures };
}
