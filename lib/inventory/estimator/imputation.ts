// Gives every reactor every sensor that the plant has, so that one model can serve them all.
import { HOUR } from "../../measures/time-zone";
import { binned, featureMatrix } from "../../numerics/boosting/bins";
import { BoostedTrees } from "../../numerics/boosting/boosting";
import { Random } from "../../numerics/random";
import { mean } from "../../numerics/summary";
import { exponentialMean, withoutGaps } from "../../numerics/time-filters";
import { IMPUTATION } from "./constants";
import { indicesUpTo, joined } from "./panel";
import { type Sensor, SENSORS, type Sensors, type Steps } from "./steps";

const MOST_TRAINED = 20_000;

/** Interpolates across short gaps only. */
function bridged(time: Float64Array, values: Float64Array, longest: number): Float64Array {
  const filled = withoutGaps(time, values);
  if (filled === values) return values;
  for (let from = 0, to = 0; from < values.length; from = to + 1) {
    for (to = from; Number.isNaN(values[to]);) to++;
    if (to > from && (time[to] ?? time[to - 1]) - (time[from - 1] ?? time[0]) > longest) filled.fill(NaN, from, to);
  }
  return filled;
}

/** A long gap, or a sensor that a reactor lacks, is predicted from the sensors that it does have then. */
export function imputedSensors(reactors: readonly Steps[]): Sensors[] {
  const names = SENSORS.filter((name) => reactors.some(({ sensors }) => sensors[name]));
  const columnOf = (name: Sensor): Float64Array[] =>
    reactors.map(({ time, sensors }) =>
      sensors[name] ? bridged(time, sensors[name], (name === "T" ? 120 : 1.5) * HOUR) : time.map(() => NaN),
    );
  const parts = names.map(columnOf);
  const columns = parts.map(joined);
  let inputs: Uint8Array[][] | undefined;
  const inputsOf = (k: number): Uint8Array[] => {
    const usual = mean(columns[k].filter(Number.isFinite));
    const whole = parts[k].map((values) => values.map((value) => (Number.isNaN(value) ? usual : value)));
    const recent = whole.map((values, at) => exponentialMean(reactors[at].time, values, HOUR));
    return [binned(joined(whole)), binned(joined(recent))];
  };
  const all = indicesUpTo(columns[0]?.length ?? 0);

  const complete = columns.map((values, k) => {
    const missing = all.filter((step) => Number.isNaN(values[step]));
    if (missing.length === 0) return values;
    const known = all.filter((step) => !Number.isNaN(values[step]));
    const stride = Math.max(1, known.length / MOST_TRAINED);
    const train = indicesUpTo(Math.floor(known.length / stride)).map((place) => known[Math.floor(place * stride)]);
    const usual = mean(Float64Array.from(train, (step) => values[step]));
    // Sensors often fail together, so only those serve that mostly work in these gaps.
    const others = names.flatMap((_, other) =>
      missing.filter((step) => Number.isNaN(columns[other][step])).length < missing.length / 2 ? [other] : [],
    );
    const dates = binned(joined(reactors.map(({ time }) => time)));
    inputs ??= names.map((_, other) => inputsOf(other));
    const matrix = featureMatrix([dates, ...others.flatMap((other) => inputs?.[other] ?? [])]);
    const trees = new BoostedTrees(matrix, train, IMPUTATION, new Random(k));
    trees.grow(
      IMPUTATION.trees,
      (place, score, slopes, at) => {
        slopes[at] = usual + score - values[train[place]];
        slopes[at + 1] = 1;
      },
      [...indicesUpTo(matrix.width)],
      new Float64Array(train.length).fill(1),
    );
    const filled = values.slice();
    trees.predict(missing).forEach((score, place) => (filled[missing[place]] = usual + score));
    return filled;
  });

  let start = 0;
  return reactors.map(({ time }) => {
    const [from, to] = [start, (start += time.length)];
    return Object.fromEntries(names.map((name, k) => [name, complete[k].subarray(from, to)]));
  });
}
