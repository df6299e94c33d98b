import { UNITS_PER_DAY } from "../../measures/time-units";
import type { Experiment } from "../../plant/lane/experiment";
import type { Series } from "../../reactor/experiment";
import type { SystematicError } from "./definition";

export const OBSERVED = "observations.";

/** What stands at a path such as `transfer.S_O2.kLa`. */
export function valueAtPath(experiment: Experiment, path: string): unknown {
  const step = (branch: unknown, key: string): unknown =>
    typeof branch === "object" && branch !== null && Object.hasOwn(branch, key)
      ? (branch as Record<string, unknown>)[key]
      : undefined;
  // A lane's outputs have dots in their names.
  const keys = path.startsWith(OBSERVED) ? ["observations", path.slice(OBSERVED.length)] : path.split(".");
  return keys.reduce(step, experiment);
}

/** A copy of `tree` with `value` at a path such as ["transfer", "S_O2", "kLa"]. */
export function withValueAt<Tree extends object>(tree: Tree, [key, ...rest]: string[], value: unknown): Tree {
  const branch = (tree as Record<string, object | undefined>)[key] ?? {};
  return { ...tree, [key]: rest.length === 0 ? value : withValueAt(branch, rest, value) };
}

export const pathsOf = ({ offset, scale, lag }: SystematicError): string[] =>
  Object.keys({ ...offset, ...scale, ...lag });

/** What one standard deviation of `error` adds to each value of a series at `path`. */
function changeOf(
  { offset, scale, lag }: SystematicError,
  path: string,
  { time, values }: { time: readonly number[]; values: ArrayLike<number> },
  timeUnit: Experiment["timeUnit"],
): number[] {
  const delay = ((lag?.[path] ?? 0) * UNITS_PER_DAY[timeUnit]) / UNITS_PER_DAY.min;
  return time.map((_, i) => {
    const [from, to] = [Math.max(i - 1, 0), Math.min(i + 1, time.length - 1)];
    const slope = time[to] > time[from] ? (values[to] - values[from]) / (time[to] - time[from]) : 0;
    return (offset?.[path] ?? 0) + (scale?.[path] ?? 0) * values[i] - delay * slope;
  });
}

const isSeries = (value: unknown): value is Series => typeof value === "object" && value !== null && "values" in value;

/** The series at `path`, at each of `time`. Ones where there is none. */
export function multipliersOf(experiment: Experiment, path: string | undefined, time: readonly number[]): number[] {
  const series = path === undefined ? undefined : valueAtPath(experiment, path);
  if (!isSeries(series)) return time.map(() => 1);
  let knot = 0;
  return time.map((at) => {
    while (series.time[knot + 1] <= at) knot++;
    return series.values[knot];
  });
}

/** What one standard deviation of `error` adds to the observations of `quantity`, whose true values are `values`. */
export function readingChangeOf(
  error: SystematicError,
  quantity: string,
  { time, values }: { time: readonly number[]; values: ArrayLike<number> },
  experiment: Experiment,
): number[] {
  const multipliers = multipliersOf(experiment, error.times?.[OBSERVED + quantity], time);
  const own = multipliers.map((multiplier, i) => (multiplier > 0 ? values[i] / multiplier : 0));
  return changeOf(error, OBSERVED + quantity, { time, values: own }, experiment.timeUnit).map(
    (change, i) => change * multipliers[i],
  );
}

/** The experiment's start and inputs, moved by `size` standard deviations. Undefined if the error touches none. */
export function perturbed(experiment: Experiment, error: SystematicError, size: number): Experiment | undefined {
  const moved = pathsOf(error).reduce((sofar, path) => {
    const given = path.startsWith(OBSERVED) ? undefined : valueAtPath(experiment, path);
    const series = typeof given === "number" ? { time: [0], values: [given] } : given;
    if (!isSeries(series)) return sofar;
    const change = changeOf(error, path, series, experiment.timeUnit);
    // A blower that stands, or a probe's reading that was cut off at zero, stays there.
    const values = series.values.map((value, i) => (value > 0 ? Math.max(value + size * change[i], 0) : value));
    return withValueAt(sofar, path.split("."), typeof given === "number" ? values[0] : { ...series, values });
  }, experiment);
  return moved === experiment ? undefined : moved;
}
