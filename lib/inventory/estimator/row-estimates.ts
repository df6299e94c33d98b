// Each row's estimate, with its own bounds.
import { mean, quantiles, sum } from "../../numerics/summary";
import { interpolated } from "../../numerics/time-filters";
import type { Recovery } from "./back-test";
import type { Cells } from "./cells";
import type { Prepared } from "./prepare";
import type { RowEstimates } from "./result";

const MOST_CLASSES = 24;
const LEAST_PER_CLASS = 150;
const TABLE_SIZE = 256;

/** The 95 % bounds of one estimate: the range of what was measured where the back-test had estimated about as much. */
function boundsFrom({ measured, recovered }: Recovery): (estimate: number) => [number, number] {
  const order = new Int32Array(measured.length).map((_, k) => k).sort((a, b) => recovered[a] - recovered[b]);
  const lift = Math.max(1e-12, (0.1 * sum(measured)) / measured.length);
  const classes = Math.max(1, Math.min(MOST_CLASSES, Math.floor(order.length / LEAST_PER_CLASS)));
  const points = Array.from({ length: classes }, (_, k) => {
    const own = order.subarray((k * order.length) / classes, ((k + 1) * order.length) / classes);
    const ratioAt = (added: number, probability: number): number => {
      const ratios = Float64Array.from(
        own,
        (step) => (Math.max(0, measured[step]) + added) / (recovered[step] + added) || 0,
      );
      return quantiles(ratios, [probability])[0];
    };
    // The lower bound is not lifted, so that it is zero where readings often are.
    return [
      Math.log1p(recovered[own[own.length >> 1]] / lift),
      Math.min(1, ratioAt(0, 0.025) || 0),
      ratioAt(lift, 0.975),
    ];
  });
  const top = points[classes - 1][0] || 1;
  const at = new Float64Array(TABLE_SIZE).map((_, k) => (top * k) / (TABLE_SIZE - 1));
  const column = (index: number): number[] => points.map((point) => point[index]);
  const [lower, upper] = [1, 2].map((side) => interpolated(column(0), column(side), at));
  return (estimate) => {
    const k = Math.min(TABLE_SIZE - 1, Math.round((Math.log1p(estimate / lift) / top) * (TABLE_SIZE - 1)));
    return [estimate * lower[k], Math.max(estimate, (estimate + lift) * upper[k] - lift)];
  };
}

/** `estimates` are NaN where a row is to be filled. */
export function rowEstimates(
  { reactors, calendar }: Prepared,
  estimates: Float64Array[],
  cells: Cells,
  recovery: Recovery,
): RowEstimates[] {
  const boundsOf = boundsFrom(recovery);
  // A filled row has its day's mean, and may lie anywhere in a cycle.
  const peak = Math.max(1, quantiles(recovery.measured, [0.975])[0] / mean(recovery.measured)) || 1;
  return reactors.map(({ data: { time, measured } }, reactor) => {
    const [estimate, lower, upper] = [0, 1, 2].map(() => estimates[reactor].slice());
    for (let row = 0; row < time.length; row++) {
      if (Number.isNaN(estimate[row])) {
        estimate[row] = cells.fillRates[calendar.dayOf(time[row]) * reactors.length + reactor];
        [lower[row], upper[row]] = [0, peak * estimate[row]];
      } else if (!Number.isFinite(measured[row])) [lower[row], upper[row]] = boundsOf(estimate[row]);
    }
    return { estimate, lower, upper };
  });
}
