/** The typical size of a series of readings. */
export interface Magnitude {
  mean: number;
  /** The 5th and 95th percentiles, where they are known. */
  low?: number;
  high?: number;
}

const MOST_SORTED = 4000;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Passes over NaN. Percentiles of a long series come from a sample that no cycle can keep step with. */
export function magnitudeOf(values: ArrayLike<number>): Required<Magnitude> | undefined {
  const known = new Float64Array(values.length);
  let [count, sum] = [0, 0];
  for (let row = 0; row < values.length; row++) if (Number.isFinite(values[row])) sum += known[count++] = values[row];
  if (count === 0) return undefined;
  const sample =
    count <= MOST_SORTED
      ? known.subarray(0, count)
      : Float64Array.from({ length: MOST_SORTED }, (_, k) => known[Math.floor(((k * GOLDEN_RATIO) % 1) * count)]);
  sample.sort();
  const at = (share: number): number => sample[Math.round(share * (sample.length - 1))];
  return { mean: sum / count, low: at(0.05), high: at(0.95) };
}
