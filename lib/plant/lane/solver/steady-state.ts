import { SparseRosenbrock } from "./rosenbrock";
import type { SparseSystem, StateKind } from "./system";

/** In days. At the longest step the iteration is Newton's. */
const STEP = { first: 1e-2, least: 1e-9, longest: 1e7 };
const MOST_ITERATIONS = 500;
/** How far a state may move in one step, relative to its size. Under 1, so that no step can wipe out a biomass. */
const MOST_CHANGE = 0.7;
const CONVERGED = 1e-9;
/** Added to a state's size. Infinity lets a kind move freely. */
const FLOORS: Record<StateKind, number> = {
  solid: 1e-4,
  solute: 1,
  layer: 1,
  signed: 10,
  control: 1,
  label: Infinity,
  total: Infinity,
};
/** A solute approaches zero by this factor a step, and crosses it only from this close. */
const TO_ZERO = { factor: 0.1, crossing: 1e-9 };
/** Plain integration between attempts, for a start from which the iteration cycles. */
const DETOUR = { days: [10, 100, 1000], tolerance: 1e-3, steps: 30_000 };

/**
 * Pseudo-transient continuation: linearly implicit Euler steps that grow until they are Newton's.
 * Following the plant's own path leads to the steady state that it would reach, and not to an unstable one, such as
 * the washout of nitrifiers that could grow.
 */
function iterate(system: SparseSystem, state: Float64Array, step: number): number | undefined {
  const { kinds, point, startSlope, x: move } = system;
  const floors = Float64Array.from(kinds, (kind) => FLOORS[kind]);
  let worst = 0;
  system.time[0] = 0;
  for (let iteration = 0, isFresh = false; iteration < MOST_ITERATIONS && step > STEP.least; iteration++) {
    if (!isFresh) {
      point.set(state);
      system.run.linearise();
    }
    system.shift[0] = 1 / step;
    system.run.factorise();
    move.set(startSlope);
    system.run.solve();
    let change = 0;
    for (let i = 0; i < move.length && change < Infinity; i++) {
      const own = Math.abs(move[i]) / (Math.abs(state[i]) + floors[i]);
      if (own <= change) continue;
      worst = i;
      change = Number.isNaN(own) ? Infinity : own;
    }
    isFresh = change > MOST_CHANGE;
    if (isFresh) {
      step = Math.min(step, 100) / 4;
      continue;
    }
    let isHeld = false;
    for (let i = 0; i < move.length; i++) {
      if (kinds[i] === "total") continue;
      const least = kinds[i] === "solute" && state[i] > TO_ZERO.crossing ? TO_ZERO.factor * state[i] : -Infinity;
      isHeld ||= state[i] + move[i] < least;
      state[i] = Math.max(state[i] + move[i], least);
    }
    if (step === STEP.longest && change < CONVERGED && !isHeld) return undefined;
    step = Math.min(STEP.longest, step * Math.min(5, Math.max(1, (0.7 * MOST_CHANGE) / change)));
  }
  return worst;
}

/** Moves `state` to the steady state of the present settings. If none is found, returns the state that changes most. */
export function findSteadyState(system: SparseSystem, state: Float64Array, isNear = false): number | undefined {
  const onPath = state.slice();
  let worst = iterate(system, state, isNear ? 1 : STEP.first);
  const integrator = new SparseRosenbrock(system, onPath, DETOUR.tolerance);
  integrator.mostSteps = DETOUR.steps;
  for (const days of DETOUR.days) {
    if (worst === undefined) break;
    const failure = integrator.advance(0, days);
    state.set(onPath);
    worst = iterate(system, state, STEP.first);
    if (failure) break;
  }
  return worst;
}
