import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { counted } from "../../base/words";
import { checkAscending, checkPaired } from "../../reactor/engine/signals";
import type { Experiment } from "../../reactor/experiment";
import { warning } from "../warning-codes";

/** Where and when a model is read. `time` never falls, and may repeat. */
export interface Reading {
  /** An index into the list of experiments. */
  experiment: number;
  name: string;
  time: number[];
}

/** One measured quantity of one experiment, without its missing values. */
export interface ObservedSeries extends Reading {
  /** Such as `S_O2 in "Batch 1"`. */
  label: string;
  values: number[];
  sigma?: number[];
}

export function experimentLabel(experiments: readonly Experiment[], index: number): string {
  return experiments[index].name ?? `experiment ${index + 1}`;
}

export function keepPoints(series: ObservedSeries, points: number[]): ObservedSeries {
  const pick = (list: number[]): number[] => points.map((point) => list[point]);
  return { ...series, time: pick(series.time), values: pick(series.values), sigma: series.sigma && pick(series.sigma) };
}

/** Leaves out what precedes the run. What follows its last output time is kept: the run goes on that far. */
function withinRun(series: ObservedSeries, run: Experiment, field: string, warnings: Warning[]): ObservedSeries {
  const { time, label } = series;
  const first = run.time[0];
  const last = run.time[run.time.length - 1];
  const hasEnd = run.time.length > 1;
  if (!time.some((at) => at >= first && (at <= last || !hasEnd))) {
    throw new InputError(
      `${field}.time`,
      `no overlap in time: the observations run from ${time[0]} to ${time.at(-1)} ${run.timeUnit}, but the ` +
        `experiment from ${first} to ${last} ${run.timeUnit}. Check the time unit and where time starts.`,
    );
  }
  const early = time.findIndex((at) => at >= first);
  const late = time.filter((at) => at > last).length;
  if (early > 0)
    warnings.push(
      warning("early-readings", `${label}: left out ${counted(early, "reading")} from before the start of the run.`),
    );
  if (late > 0 && hasEnd) {
    warnings.push(
      warning(
        "late-readings",
        `${label}: the run was continued past its last output time, to reach ${counted(late, "later reading")}.`,
      ),
    );
  }
  return early > 0 ? keepPoints(series, [...time.keys()].slice(early)) : series;
}

/** Every series that holds a reading, in order of time. Throws if there is none. */
export function collectObservations(
  experiments: readonly Experiment[],
  field: string,
): { series: ObservedSeries[]; warnings: Warning[] } {
  const series: ObservedSeries[] = [];
  const warnings: Warning[] = [];
  experiments.forEach((run, experiment) => {
    checkAscending(run.time, `${field}[${experiment}].time`);
    for (const [name, observation] of Object.entries(run.observations ?? {})) {
      const at = `${field}[${experiment}].observations.${name}`;
      const label = experiments.length > 1 ? `${name} in ${experimentLabel(experiments, experiment)}` : name;
      const { time, values, sigma } = observation;
      checkPaired(time, values, `${at}.values`);
      if (Array.isArray(sigma)) checkPaired(time, sigma, `${at}.sigma`);
      const present = [...time.keys()].filter((point) => values[point] !== null).sort((a, b) => time[a] - time[b]);
      if (present.length === 0) {
        warnings.push(warning("empty-series", `${label} has only missing values, and was left out.`));
        continue;
      }
      const sigmas = typeof sigma === "number" ? time.map(() => sigma) : sigma;
      const whole = { experiment, name, label, time, values: values.map((value) => value ?? NaN), sigma: sigmas };
      series.push(withinRun(keepPoints(whole, present), run, at, warnings));
    }
  });
  if (series.length === 0) throw new InputError(field, "there are no observations to compare the model with");
  return { series, warnings };
}

/** Cuts a list that runs through all the readings, one after another, into a view of each. */
export function splitByReading(all: Float64Array, readings: readonly Reading[]): Float64Array[] {
  let end = 0;
  return readings.map(({ time }) => all.subarray(end, (end += time.length)));
}
