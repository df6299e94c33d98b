// How well the hidden periods were recovered.
import { sum, variance } from "../../numerics/summary";
import type { Calendar } from "./calendar";
import type { ErrorModel, MeasuredCells } from "./error-model";
import type { Folds } from "./folds";
import type { BackTest } from "./result";

const Z_95 = 1.96;

/** Each measured step, and what was estimated for it while it was hidden. */
export interface Recovery {
  measured: Float64Array;
  recovered: Float64Array;
}

function efficiency({ measured, recovered }: Recovery): number | null {
  const spread = variance(measured, 0) * measured.length;
  const squares = sum(measured.map((value, k) => (value - recovered[k]) ** 2));
  return spread > 1e-12 * sum(measured.map((value) => value * value)) ? 1 - squares / spread : null;
}

export function backTestOf(
  { hidden, realGapDays, testedGapDays, periods: hiddenPeriods }: Folds,
  { steps, cells, errors }: { steps: Recovery; cells: MeasuredCells; errors: ErrorModel },
  names: readonly string[],
  { starts }: Calendar,
): BackTest {
  const periods = hiddenPeriods.map(({ cells: own }, index) => {
    const over = (values: Float64Array): number => sum(own.map((cell) => values[cell]));
    const [value, lift] = [over(cells.recovered), errors.floor * over(cells.hours)];
    const reach = Math.exp(Z_95 * errors.periodErrors[index]);
    const dayOf = (cell: number): number => Math.floor(cell / names.length);
    return {
      reactors: names.filter((_, reactor) => own.some((cell) => cell % names.length === reactor)),
      from: starts[dayOf(own[0])],
      to: starts[dayOf(own[own.length - 1]) + 1],
      measured: over(cells.measured),
      estimate: { value, lower: Math.max(0, (value + lift) / reach - lift), upper: (value + lift) * reach - lift },
    };
  });
  const onMeasured = (values: Float64Array): Float64Array => values.filter((_, cell) => cells.hours[cell] > 0);
  const held = periods.filter(
    ({ measured, estimate }) => estimate.lower <= Math.max(0, measured) && measured <= estimate.upper,
  );
  const all = sum(cells.measured);
  return {
    hidden,
    realGapDays,
    testedGapDays,
    periods: periods.sort((a, b) => a.from - b.from),
    nse: efficiency(steps),
    dailyNse: efficiency({ measured: onMeasured(cells.measured), recovered: onMeasured(cells.recovered) }),
    totalErrorPercent: all > 0 ? 100 * (sum(cells.recovered) / all - 1) : null,
    coverage: held.length / periods.length,
  };
}
