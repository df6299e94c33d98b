// A symmetric positive definite matrix, and its factor, are held as the lower triangle row by row. For the hundreds of
// rows that a live fit has, this is several times faster than ml-matrix.

/** Where a row starts, which is also the size of a triangle of that many rows. */
export const rowAt = (row: number): number => (row * (row + 1)) >> 1;

function dot(values: Float64Array, a: number, b: number, length: number): number {
  // Four sums, so that one addition need not wait for the last.
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < length; k += 4) {
    s0 += values[a + k] * values[b + k];
    s1 += values[a + k + 1] * values[b + k + 1];
    s2 += values[a + k + 2] * values[b + k + 2];
    s3 += values[a + k + 3] * values[b + k + 3];
  }
  for (; k < length; k++) s0 += values[a + k] * values[b + k];
  return s0 + s1 + s2 + s3;
}

/** Turns rows `from` up to `to` into those of the Cholesky factor. The rows before them must be factorised already. */
export function factoriseRows(lower: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const own = rowAt(i);
    for (let j = 0; j <= i; j++) {
      const other = rowAt(j);
      const rest = lower[own + j] - dot(lower, own, other, j);
      lower[own + j] = j < i ? rest / lower[other + j] : Math.sqrt(rest);
    }
  }
}

/** Solves A x = b, given the Cholesky factor of A. Overwrites `b` with x, and returns it. */
export function solveFactorised(factor: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < b.length; i++) {
    const own = rowAt(i);
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= factor[own + k] * b[k];
    b[i] = rest / factor[own + i];
  }
  for (let i = b.length - 1; i >= 0; i--) {
    const own = rowAt(i);
    const solved = (b[i] /= factor[own + i]);
    for (let k = 0; k < i; k++) b[k] -= factor[own + k] * solved;
  }
  return b;
}

/** Solves A x = b. Overwrites both, and returns x. */
export function solvePositiveDefinite(lower: Float64Array, b: Float64Array): Float64Array {
  factoriseRows(lower, 0, b.length);
  return solveFactorised(lower, b);
}
