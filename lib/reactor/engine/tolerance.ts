import { z } from "zod";
import type { Model } from "../../kinetics/model";
import type { Kernel } from "../../numerics/ode/kernel";

export const solverSchema = z.strictObject({
  rtol: z.number().min(1e-13).max(0.1).optional(),
  method: z.enum(["rosenbrock", "odex"]).optional(),
});
export type SolverOptions = z.infer<typeof solverSchema>;

/** The size below which errors count as absolute, for a component whose scale is not yet known. */
const USUAL_FLOOR = 1e-5;
const LEAST_FLOOR = 1e-12;

/** Sludge models damp their errors. Any other system may oscillate and pile them up, so it is solved more finely. */
export function defaultTolerance(model: Model, method?: SolverOptions["method"]): number {
  // Extrapolation underrates its errors when it is loose, and its high order makes a tight tolerance cheap.
  if (method === "odex") return 1e-8;
  for (const { particulate } of model.components.values()) if (particulate) return 1e-4;
  return 1e-6;
}

/** Keeps a quiet run from stepping over a brief change that no stage happens to land on. */
export function longestStep({ isRational }: Kernel, days: number): number {
  return days / (isRational ? 4 : 16);
}

/** A tenth of the run, or less where results are wanted so early that they must be right for their own small size. */
export function horizonOf(days: number, daysToFirstOutput: number): number {
  return Math.min(0.1 * days, 10 * daysToFirstOutput);
}

/** Whether a step erred by more than the component's real peak allows, as when an expected rise did not come. */
export function exceedsTolerance({ state, floor, peak, worstError, error }: Kernel, rtol: number): boolean {
  for (let i = 0; i < state.length; i++) {
    const size = Math.max(peak[i], Math.abs(state[i])) + floor[i];
    if (Math.max(worstError[i], error[i]) > 2 * rtol * size) return true;
  }
  return false;
}

/** Starts the error bookkeeping of a run. A small start value, such as an inoculum, shows that small values matter. */
export function resetScales({ state, floor, peak, worstError, error }: Kernel): void {
  for (let i = 0; i < state.length; i++) {
    const size = Math.abs(state[i]);
    floor[i] = size > 0 && size < 10 * USUAL_FLOOR ? Math.max(0.1 * size, LEAST_FLOOR) : USUAL_FLOOR;
    peak[i] = worstError[i] = error[i] = 0;
  }
}

/** Lower floors, if some component proved so small that the usual floor let it be too coarse. */
export function finerFloors({ state, floor, peak, worstError, error }: Kernel, rtol: number): Float64Array | undefined {
  const peakOf = (i: number): number => Math.max(peak[i], Math.abs(state[i]), 1e3 * LEAST_FLOOR);
  for (let i = 0; i < state.length; i++) {
    if (floor[i] > peakOf(i) && Math.max(worstError[i], error[i]) > 2 * rtol * peakOf(i)) {
      return floor.map((size, k) => Math.min(size, 0.1 * peakOf(k)));
    }
  }
  return undefined;
}
