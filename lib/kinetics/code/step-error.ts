import type { Term } from "./graph";
import type { StepVectors } from "./step-vectors";

/** A component is resolved down to this share of its peak so far. */
const PEAK_SHARE = 0.05;

/**
 * At the foot of a sharp switch, such as monod(S, 1e-12), the Jacobian pins a component that should be rising,
 * and the error estimate does not see it. The sign is a last slope far steeper than the rise.
 */
function stalls(v: StepVectors, next: readonly Term[], slope: readonly Term[]): Term[] {
  const { g, cells } = v;
  const canStall = v.read(cells.jacobian.map((row, i) => (cells.signed[i] || row[i] === g.zero ? g.zero : g.one)));
  return v.read(cells.start).map((start, p) => {
    const rise = g.subtract(next[p], start);
    const shortfall = g.subtract(g.product(g.number(0.1), cells.control.step, slope[p]), rise);
    return g.product(canStall[p], g.apply("step", g.subtract(rise, start)), g.apply("max", shortfall, g.zero));
  });
}

/**
 * What each error is set against. A product that starts from nothing would hold the steps to its own tiny size, so
 * the rise that it has ahead counts too: its slope over the horizon, or over its own time constant if that is shorter.
 */
function scales(v: StepVectors, next: readonly Term[], slope: readonly Term[]): Term[] {
  const { g, cells } = v;
  const { horizon } = cells.control;
  const [floor, peak] = [v.read(cells.floor, g.one), v.read(cells.peak)];
  const diagonal = v.read(cells.jacobian.map((row, i) => row[i]));
  return v.read(cells.start).map((start, p) => {
    const size = g.multiply(g.number(0.5), g.add(g.apply("abs", start), g.apply("abs", next[p])));
    const damping = g.add(g.one, g.multiply(horizon, g.apply("abs", diagonal[p])));
    const ahead = g.apply("divide", g.multiply(horizon, g.apply("max", slope[p], g.zero)), damping);
    return g.sum([size, floor[p], g.multiply(g.number(PEAK_SHARE), peak[p]), ahead]);
  });
}

/** Each component's error in a step that ends at `next` with `slope`, and the weight that makes its tolerance 1. */
export function stepError(
  v: StepVectors,
  next: readonly Term[],
  slope: readonly Term[],
  estimate: readonly Term[],
): { faults: Term[]; weights: Term[] } {
  const { g, cells } = v;
  const [deficits, stalled] = [v.deficits(next), stalls(v, next, slope)];
  return {
    faults: estimate.map((pair, p) => g.sum([g.apply("abs", pair), deficits[p], stalled[p]])),
    weights: scales(v, next, slope).map((pair) => g.apply("divide", g.one, g.multiply(cells.control.tolerance, pair))),
  };
}
