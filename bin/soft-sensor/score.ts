import { mean, sum, variance } from "../../lib/numerics/summary";
import type { Interval } from "../../lib/signals/sample";

export interface Pair {
  truth: number;
  /** None counts as zero, and as not covering. */
  estimate?: Interval;
  day: number;
}

export interface Score {
  /** Nash-Sutcliffe efficiency, of single values and of daily sums. */
  nse: number;
  dailyNse: number;
  /** The estimated total over the true one, less 1. */
  total: number;
  /** Over the values above the threshold: the share inside the interval, and its mean width over their mean. */
  coverage: number;
  width: number;
}

function nse(truth: number[], estimated: number[]): number {
  return 1 - mean(truth.map((value, i) => (value - estimated[i]) ** 2)) / variance(truth, 0);
}

export function score(pairs: Pair[], threshold: number): Score {
  const [truth, estimated] = [pairs.map((pair) => pair.truth), pairs.map((pair) => pair.estimate?.value ?? 0)];
  const byDay = (values: number[]): number[] => {
    const sums = new Map<number, number>();
    pairs.forEach(({ day }, i) => sums.set(day, (sums.get(day) ?? 0) + values[i]));
    return [...sums.values()];
  };
  const high = pairs.filter((pair) => pair.truth > threshold);
  const covered = high.filter(({ truth, estimate }) => estimate && estimate.lower <= truth && truth <= estimate.upper);
  const widths = high.flatMap(({ estimate }) => (estimate ? [estimate.upper - estimate.lower] : []));
  return {
    nse: nse(truth, estimated),
    dailyNse: nse(byDay(truth), byDay(estimated)),
    total: sum(estimated) / sum(truth) - 1,
    coverage: covered.length / high.length,
    width: mean(widths) / mean(high.map((pair) => pair.truth)),
  };
}
