/** Enough to follow a season in steps of three days. */
export const BINS = 128;
const MOST_SAMPLED = 6000;

/** A feature as the ranks of its values, from 0 to BINS − 1. NaN counts as the lowest value. */
export function binned(values: ArrayLike<number>): Uint8Array {
  // A step that is no whole number does not fall in with a cycle of the data.
  const stride = values.length > MOST_SAMPLED ? values.length / MOST_SAMPLED + 0.381966 : 1;
  const sample = new Float64Array(Math.ceil(values.length / stride))
    .map((_, index) => values[Math.floor(index * stride)])
    .filter(Number.isFinite)
    .sort();
  const cuts = Array.from({ length: BINS - 1 }, (_, bin) => sample[Math.floor(((bin + 1) * sample.length) / BINS)]);
  const edges = new Float64Array(BINS).fill(Infinity);
  if (sample.length > 0) edges.set([...new Set(cuts)]);
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < bins.length; row++) {
    const value = values[row];
    let bin = 0;
    for (let half = BINS >> 1; half > 0; half >>= 1) bin += half * Number(value > edges[bin + half - 1]);
    bins[row] = bin;
  }
  return bins;
}

/** Binned features, row by row. */
export interface FeatureMatrix {
  width: number;
  bins: Uint8Array;
}

export function featureMatrix(columns: readonly Uint8Array[]): FeatureMatrix {
  const width = columns.length;
  const bins = new Uint8Array(width * (columns[0]?.length ?? 0));
  for (const [at, column] of columns.entries()) {
    for (let row = 0; row < column.length; row++) bins[row * width + at] = column[row];
  }
  return { width, bins };
}

/** Some rows of a matrix, with further features after their own. */
export function withColumns(matrix: FeatureMatrix, rows: Int32Array, columns: readonly Uint8Array[]): FeatureMatrix {
  const width = matrix.width + columns.length;
  const bins = new Uint8Array(width * rows.length);
  for (let place = 0; place < rows.length; place++) {
    bins.set(matrix.bins.subarray(rows[place] * matrix.width, (rows[place] + 1) * matrix.width), place * width);
    for (let k = 0; k < columns.length; k++) bins[place * width + matrix.width + k] = columns[k][place];
  }
  return { width, bins };
}
