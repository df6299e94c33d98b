// A wild reading counts as it stands, but must not be spread over the unmeasured time as well.
import type { Warning } from "../../base/warning";
import { counted, figure } from "../../base/words";
import { formatTime } from "../../measures/time-zone";
import { quantiles } from "../../numerics/summary";
import { OUTLIER } from "./constants";
import type { Prepared } from "./prepare";

/** The most kgN/h that is learned from. */
export function ceilingOf(measured: Float64Array): number {
  const emitting = measured.filter((rate) => rate > 0);
  return OUTLIER.times * quantiles(emitting, [OUTLIER.quantile])[0] || Infinity;
}

export function outlierWarnings({ reactors, ceiling, sizes, calendar }: Prepared): Warning[] {
  return reactors.flatMap(({ data, steps: { time, measured, hours } }, reactor) => {
    const wild = [...measured.keys()].filter((step) => measured[step] > ceiling * sizes[reactor]);
    if (wild.length === 0) return [];
    const mass = wild.reduce((total, step) => total + measured[step] * hours[step], 0);
    const text = `${data.name}: ${counted(wild.length, "reading")} far above all others, from ${formatTime(time[wild[0]], calendar.zone)}, with ${figure(mass)} kg N2O-N. That counts as measured, but the models learn from a capped value. Exclude it if it is a fault.`;
    return [{ code: "outlier", text }];
  });
}
