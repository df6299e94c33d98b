import { factoriseRows, rowAt, solveFactorised } from "../cholesky";

/** The Matérn 3/2 kernel, of a squared distance in length scales. */
export function maternKernel(squaredDistance: number): number {
  const scaled = Math.sqrt(3 * squaredDistance);
  return (1 + scaled) * Math.exp(-scaled);
}

/** Gaussian process regression over a list of points that only grows. Each new point costs n², not n³. */
export class GaussianProcess {
  private factor = new Float64Array(0);
  private count = 0;

  /**
   * The weights by which each point's covariance with a new one sums to the posterior mean there. `covariance` is asked
   * only about points that are new since the last call, with j ≤ i, and includes the noise where j = i.
   */
  fit(targets: Float64Array, covariance: (i: number, j: number) => number): Float64Array {
    const count = targets.length;
    if (rowAt(count) > this.factor.length) {
      const grown = new Float64Array(Math.max(rowAt(count), 2 * this.factor.length));
      grown.set(this.factor);
      this.factor = grown;
    }
    const { factor } = this;
    for (let i = this.count, cell = rowAt(i); i < count; i++) {
      for (let j = 0; j <= i; j++) factor[cell++] = covariance(i, j);
    }
    factoriseRows(factor, this.count, count);
    this.count = count;
    return solveFactorised(factor, targets.slice());
  }
}
