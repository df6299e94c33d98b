// A plant whose series, in days, are one period of a pattern that repeats.
import { InputError } from "../../base/errors";
import { type TimeUnit, UNITS_PER_DAY } from "../../measures/time-units";
import type { LaneSignal } from "./lane";
import { type Series, valueAt } from "./series";
import type { LanePlant } from "./sources";

/** Days. An uneven series is filled in no more finely than this. */
const FINEST_STEP = 1 / 96;
const MOST_POINTS = 500_000;

const isSeries = (value: unknown): value is Series =>
  typeof value === "object" && value !== null && "values" in value && "time" in value;

function mapSeries<Tree>(tree: Tree, change: (series: Series) => LaneSignal): Tree {
  if (isSeries(tree)) return change(tree) as Tree;
  if (Array.isArray(tree)) return tree.map((branch: unknown) => mapSeries(branch, change)) as Tree;
  if (typeof tree !== "object" || tree === null) return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, branch]) => [key, mapSeries(branch, change)])) as Tree;
}

const spanOf = ({ time }: Series): number => time[time.length - 1] - time[0];

/** Days after which the longest of a plant's series repeats; 0 if it has none. */
export function patternDays(plant: LanePlant): number {
  let longest = 0;
  mapSeries(plant, (series) => (longest = Math.max(longest, spanOf(series))));
  return longest;
}

/** One period without its closing point, evenly filled in, so that the mean of the points is the mean over time. */
function pointsOf(series: Series): number[] {
  const { time } = series;
  const span = spanOf(series);
  const gap = time.slice(1).reduce((least, at, i) => Math.min(least, at - time[i]), span);
  const count = Math.round(span / Math.max(gap, FINEST_STEP));
  const even = Array.from({ length: count }, (_, i) => time[0] + (i * span) / count);
  const points = [...time.slice(0, -1), ...(count >= time.length ? even : [])].sort((a, b) => a - b);
  return points.filter((at, i) => i === 0 || at - points[i - 1] > 1e-9);
}

/** The plant with its series repeated in whole periods from `from` to `to`. These and the new series are in `timeUnit`. */
export function repeated(plant: LanePlant, from: number, to: number, timeUnit: TimeUnit = "d"): LanePlant {
  const perDay = UNITS_PER_DAY[timeUnit];
  return mapSeries(plant, (series) => {
    const span = spanOf(series);
    if (!(span > 0)) return series;
    const points = pointsOf(series);
    const [first, last] = [from, to].map((time) => Math.floor((time / perDay - series.time[0]) / span));
    // One more period than is run gives the last interval its end.
    const periods = last - first + 2;
    if (periods * points.length > MOST_POINTS)
      throw new InputError("time", `repeats the lane's influent to more than ${MOST_POINTS} points`);
    const values = points.map((at) => valueAt(series, at));
    const each = (read: (period: number) => number[]): number[] =>
      Array.from({ length: periods }, (_, k) => read(first + k)).flat();
    return {
      ...series,
      time: each((period) => points.map((at) => (at + period * span) * perDay)),
      values: each(() => values),
    };
  });
}
