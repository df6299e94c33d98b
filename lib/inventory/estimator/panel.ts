// All reactors' steps in one table, as the models see them.
import { type FeatureMatrix, withColumns } from "../../numerics/boosting/bins";

export interface Panel {
  reactors: number;
  days: number;
  /** For each step: its reactor, its place in days from the first, its length and its measured kgN/h. */
  reactor: Uint16Array;
  position: Float64Array;
  hours: Float64Array;
  measured: Float64Array;
  features: FeatureMatrix;
  /** For each feature, how fast what it describes changes. */
  pace: Pace[];
}

/** Within a cycle, over days, or the date and the reactor themselves. */
export type Pace = "cycle" | "days" | "label";

export const cellOf = ({ position, reactor, reactors }: Panel, step: number): number =>
  Math.floor(position[step]) * reactors + reactor[step];

/** For each cell, the sum of rate × hours over `steps`. `rateOf` gets the place in `steps`. */
export function cellSums(panel: Panel, steps: Int32Array, rateOf: (place: number) => number): Float64Array {
  const sums = new Float64Array(panel.days * panel.reactors);
  for (let place = 0; place < steps.length; place++) {
    sums[cellOf(panel, steps[place])] += rateOf(place) * panel.hours[steps[place]];
  }
  return sums;
}

export function partOf(panel: Panel, steps: Int32Array): Panel {
  const pick = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(steps.length).map((_, place) => values[steps[place]]);
  const [position, hours, measured] = [panel.position, panel.hours, panel.measured].map(pick);
  const features = withColumns(panel.features, steps, []);
  return { ...panel, reactor: Uint16Array.from(pick(panel.reactor)), position, hours, measured, features };
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((count, { length }) => count + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export const indicesUpTo = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);
