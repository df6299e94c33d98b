import { Matrix, solve } from "ml-matrix";
import type { StateKind } from "./system";

const MOST_PERIODS = 300;
/** Periods that are simply run, so that the fast states have found their rhythm. */
const PLAIN_PERIODS = 2;
const MEMORY = 12;
/** After this many periods without progress the search starts afresh, and finer: `fineness` multiplies the tolerance. */
const PATIENCE = 10;
const FINEST = 0.1;
/** The largest relative change over a period at which the state counts as repeating. */
const CONVERGED = 3e-5;
/** No extrapolation moves a state by more than this on the logarithmic scale. */
const LONGEST_LEAP = 0.7;
/** Periods by which the solids are moved along their drift, where the extrapolation is of no use. */
const DRIFT_PERIODS = 3;
/** Sizes below which a state's scale is linear. The settler's layers count little, as waves in them never quite repeat. */
const FLOORS: Partial<Record<StateKind, number>> = { solid: 1e-2, solute: 3, layer: 1e5, signed: 10, control: 10 };

const difference = (a: readonly number[], b: readonly number[]): number[] => a.map((value, i) => value - b[i]);

/**
 * Moves `state` to the one that `runPeriod` brings back to itself. The sludge needs months to get there, so the
 * periods are extrapolated by Anderson acceleration. If none is found, returns the state that changes most.
 */
export function findPeriodicState(
  kinds: readonly StateKind[],
  state: Float64Array,
  runPeriod: (fineness: number) => void,
): number | undefined {
  const free = kinds.flatMap((kind, index) => (FLOORS[kind] === undefined ? [] : [{ index, floor: FLOORS[kind] }]));
  const scaled = (): number[] => free.map(({ index, floor }) => Math.asinh(state[index] / floor));
  const history: { end: number[]; change: number[] }[] = [];
  let [worst, fineness, least, stalled] = [0, 1, Infinity, 0];
  for (let period = 0; period < MOST_PERIODS; period++) {
    const start = scaled();
    runPeriod(fineness);
    const end = scaled();
    const change = difference(end, start);
    worst = change.reduce((most, value, k) => (Math.abs(value) > Math.abs(change[most]) ? k : most), 0);
    if (Math.abs(change[worst]) < CONVERGED) return undefined;
    if (period < PLAIN_PERIODS) continue;
    [least, stalled] = Math.abs(change[worst]) < least ? [Math.abs(change[worst]), 0] : [least, stalled + 1];
    if (stalled === PATIENCE) {
      [fineness, least, history.length] = [Math.max(FINEST, fineness / 10), Infinity, 0];
      continue;
    }

    if (history.length > 0) {
      const columns = new Matrix(history.map((earlier) => difference(change, earlier.change))).transpose();
      const weights = solve(columns, Matrix.columnVector(change), true).to1DArray();
      const leap = end.map((value, k) =>
        history.reduce((sum, earlier, j) => sum - weights[j] * (value - earlier.end[k]), 0),
      );
      // A leap against the solids' own drift heads for an unstable cycle, such as the washout of a biomass that is growing.
      const along = free.reduce((sum, { index }, k) => sum + (kinds[index] === "solid" ? leap[k] * change[k] : 0), 0);
      if (along < 0)
        free.forEach(({ index }, k) => (leap[k] = kinds[index] === "solid" ? DRIFT_PERIODS * change[k] : 0));
      const share = Math.min(1, LONGEST_LEAP / leap.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
      free.forEach(({ index, floor }, k) => {
        const value = floor * Math.sinh(end[k] + share * leap[k]);
        const mayCrossZero = kinds[index] === "signed" || kinds[index] === "control";
        state[index] = mayCrossZero ? value : Math.max(value, Math.min(state[index], 0.1 * state[index]));
      });
    }
    if (history.push({ end, change }) > MEMORY) history.shift();
  }
  return free[worst].index;
}
