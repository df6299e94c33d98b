import { median } from "../../numerics/summary";
import type { ObservedSeries } from "./observations";

/**
 * The linear map from a series' errors to independent ones of equal size. It divides by sigma, and takes out what
 * each error keeps of the one before: `ar1` over the usual interval, and less over a gap (an AR(1) process).
 */
export class Whitening {
  private readonly sigma: Float64Array;
  private readonly kept: Float64Array;
  /** The standard deviation of what is new in each error. */
  private readonly fresh: Float64Array;

  constructor({ time, sigma }: ObservedSeries, ar1 = 0) {
    this.sigma = sigma ? Float64Array.from(sigma) : new Float64Array(time.length).fill(1);
    this.kept = new Float64Array(time.length);
    if (ar1 > 0) {
      const gaps = time.slice(1).map((at, i) => at - time[i]);
      const usual = median(gaps.filter((gap) => gap > 0)) || 1;
      this.kept.set(
        gaps.map((gap) => ar1 ** Math.max(gap / usual, 1)),
        1,
      );
    }
    this.fresh = this.kept.map((share) => Math.sqrt(1 - share * share));
  }

  /** Of the errors' covariance, were the whitened ones of unit variance. */
  get logDeterminant(): number {
    return this.sigma.reduce((total, sigma, i) => total + 2 * Math.log(sigma * this.fresh[i]), 0);
  }

  /** In place. */
  whiten(errors: Float64Array): Float64Array {
    const { sigma, kept, fresh } = this;
    for (let i = 0, before = 0; i < errors.length; i++) {
      const scaled = errors[i] / sigma[i];
      errors[i] = (scaled - kept[i] * before) / fresh[i];
      before = scaled;
    }
    return errors;
  }

  /** The inverse of `whiten`, in place. */
  colour(errors: Float64Array): Float64Array {
    for (let i = 0, scaled = 0; i < errors.length; i++) {
      scaled = this.kept[i] * scaled + this.fresh[i] * errors[i];
      errors[i] = scaled * this.sigma[i];
    }
    return errors;
  }
}
