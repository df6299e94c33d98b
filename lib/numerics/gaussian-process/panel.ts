// Gaussian process regression for several series on one time grid, which share part of their course. The kernel is a
// sum of Ornstein-Uhlenbeck processes, so a Kalman filter and smoother solve it exactly, in time linear in the grid.
import type { Random } from "../random";

export interface Component {
  variance: number;
  /** In steps of the grid. Infinity for a constant. */
  correlationTime: number;
  /** One process for all series, or else one for each. */
  shared: boolean;
}

/** Values on the panel are laid out step by step: the cell of a series is `step * series + its index`. */
export class PanelProcess {
  private readonly size: number;
  private readonly priors: Float64Array;
  private readonly decays: Float64Array;
  /** For each series, the states whose sum it is. */
  private readonly states: Int32Array[];
  private readonly observed: Int32Array;
  /** For each observation: the covariance of the states with it, and the variance of its innovation. */
  private readonly gains: Float64Array;
  private readonly innovationVariances: Float64Array;

  /** `noise` is the variance of each cell's observation, and Infinity where there is none. */
  constructor(
    components: readonly Component[],
    private readonly series: number,
    private readonly noise: Float64Array,
  ) {
    const all = components.flatMap((one) =>
      one.shared ? [{ ...one, of: -1 }] : Array.from({ length: series }, (_, of) => ({ ...one, of })),
    );
    this.size = all.length;
    this.priors = Float64Array.from(all, ({ variance }) => variance);
    this.decays = Float64Array.from(all, ({ correlationTime }) => Math.exp(-1 / correlationTime));
    this.states = Array.from({ length: series }, (_, own) =>
      Int32Array.from(all.flatMap(({ of }, state) => (of < 0 || of === own ? [state] : []))),
    );
    this.observed = new Int32Array(noise.length).map((_, cell) => cell).filter((cell) => noise[cell] < Infinity);
    this.gains = new Float64Array(this.observed.length * this.size);
    this.innovationVariances = new Float64Array(this.observed.length);
    this.filterCovariance();
  }

  private filterCovariance(): void {
    const { size, series, priors, decays, observed, gains, innovationVariances } = this;
    // What the observations so far have taken from the prior covariance. It only decays between them.
    const explained = new Float64Array(size * size);
    const fading = new Float64Array(size);
    let before = 0;
    for (let k = 0; k < observed.length; k++) {
      const step = Math.floor(observed[k] / series);
      if (step > before) {
        for (let i = 0; i < size; i++) fading[i] = step === before + 1 ? decays[i] : decays[i] ** (step - before);
        for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) explained[i * size + j] *= fading[i] * fading[j];
        before = step;
      }
      const own = this.states[observed[k] % series];
      const at = k * size;
      for (const state of own) {
        gains[at + state] += priors[state];
        for (let i = 0; i < size; i++) gains[at + i] -= explained[state * size + i];
      }
      let variance = this.noise[observed[k]];
      for (const state of own) variance += gains[at + state];
      innovationVariances[k] = variance;
      for (let i = 0; i < size; i++) {
        const factor = gains[at + i] / variance;
        for (let j = 0; j < size; j++) explained[i * size + j] += factor * gains[at + j];
      }
    }
  }

  private innovations(values: Float64Array): Float64Array {
    const { size, series, decays, observed, gains, innovationVariances } = this;
    const mean = new Float64Array(size);
    const innovations = new Float64Array(observed.length);
    for (let k = 0, step = 0; k < observed.length; k++) {
      for (; (step + 1) * series <= observed[k]; step++) for (let i = 0; i < size; i++) mean[i] *= decays[i];
      const own = this.states[observed[k] % series];
      let innovation = values[observed[k]];
      for (let i = 0; i < own.length; i++) innovation -= mean[own[i]];
      innovations[k] = innovation;
      for (let i = 0; i < size; i++) mean[i] += (gains[k * size + i] * innovation) / innovationVariances[k];
    }
    return innovations;
  }

  /** yᵀ(K + N)⁻¹y, over the observed cells of `values`. */
  quadraticForm(values: Float64Array): number {
    return this.innovations(values).reduce((sum, value, k) => sum + (value * value) / this.innovationVariances[k], 0);
  }

  logLikelihood(values: Float64Array): number {
    const logDeterminant = this.innovationVariances.reduce((sum, value) => sum + Math.log(2 * Math.PI * value), 0);
    return -(logDeterminant + this.quadraticForm(values)) / 2;
  }

  /** (K + N)⁻¹y, and zero in cells with no observation. */
  solve(values: Float64Array): Float64Array {
    const { size, series, decays, observed, gains, innovationVariances } = this;
    const innovations = this.innovations(values);
    const [adjoint, weights] = [new Float64Array(size), new Float64Array(values.length)];
    for (let k = observed.length - 1, step = values.length / series - 1; k >= 0; k--) {
      for (; step * series > observed[k]; step--) for (let i = 0; i < size; i++) adjoint[i] *= decays[i];
      let weight = innovations[k];
      for (let i = 0; i < size; i++) weight -= gains[k * size + i] * adjoint[i];
      weights[observed[k]] = weight /= innovationVariances[k];
      const own = this.states[observed[k] % series];
      for (let i = 0; i < own.length; i++) adjoint[own[i]] += weight;
    }
    return weights;
  }

  /** K·weights: the prior covariance of each cell with the weighted sum of all cells. */
  covarianceWith(weights: Float64Array): Float64Array {
    const { size, series, priors, decays, states } = this;
    const steps = weights.length / series;
    const product = new Float64Array(weights.length);
    const running = new Float64Array(size);
    const add = (step: number): void => {
      for (let s = 0; s < series; s++) {
        const own = states[s];
        for (let i = 0; i < own.length; i++) running[own[i]] += priors[own[i]] * weights[step * series + s];
      }
    };
    const read = (step: number): void => {
      for (let s = 0; s < series; s++) {
        const own = states[s];
        for (let i = 0; i < own.length; i++) product[step * series + s] += running[own[i]];
      }
    };
    for (let step = 0; step < steps; step++) {
      add(step);
      read(step);
      for (let i = 0; i < size; i++) running[i] *= decays[i];
    }
    running.fill(0);
    for (let step = steps - 1; step >= 0; step--) {
      read(step);
      add(step);
      for (let i = 0; i < size; i++) running[i] *= decays[i];
    }
    return product;
  }

  /** The posterior mean in every cell. */
  mean(values: Float64Array): Float64Array {
    return this.covarianceWith(this.solve(values));
  }

  /** The posterior covariance of each cell with the weighted sum of all cells. */
  posteriorCovarianceWith(weights: Float64Array): Float64Array {
    const prior = this.covarianceWith(weights);
    return this.mean(prior).map((explained, cell) => prior[cell] - explained);
  }

  /** The posterior variance of the weighted sum of all cells. */
  varianceOfSum(weights: Float64Array): number {
    const covariance = this.covarianceWith(weights);
    const prior = covariance.reduce((sum, value, cell) => sum + value * weights[cell], 0);
    return Math.max(0, prior - this.quadraticForm(covariance));
  }

  /** The posterior variance in every cell, by the backward pass of the Bryson-Frazier smoother. */
  variances(): Float64Array {
    const { size, series, priors, decays, states, observed, gains, innovationVariances } = this;
    const result = new Float64Array(this.noise.length);
    // First what the filter leaves, with each cell's covariance with the states at the end of its step.
    const links = new Float64Array(result.length * size);
    const matrix = new Float64Array(size * size);
    const fade = (): void => {
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) matrix[i * size + j] *= decays[i] * decays[j];
    };
    for (let start = 0, k = 0; start < result.length; start += series, fade()) {
      for (; observed[k] < start + series; k++) {
        for (let i = 0; i < size; i++) {
          const factor = gains[k * size + i] / innovationVariances[k];
          for (let j = 0; j < size; j++) matrix[i * size + j] += factor * gains[k * size + j];
        }
      }
      for (let cell = start; cell < start + series; cell++) {
        for (const state of states[cell - start]) {
          links[cell * size + state] += priors[state];
          for (let i = 0; i < size; i++) links[cell * size + i] -= matrix[state * size + i];
        }
        for (const state of states[cell - start]) result[cell] += links[cell * size + state];
      }
    }
    // Then what the later observations add. The matrix now holds their information on the states.
    const informed = new Float64Array(size);
    const inform = (vectors: Float64Array, at: number): number => {
      let square = 0;
      for (let i = 0; i < size; i++) {
        informed[i] = 0;
        for (let j = 0; j < size; j++) informed[i] += matrix[i * size + j] * vectors[at + j];
        square += informed[i] * vectors[at + i];
      }
      return square;
    };
    matrix.fill(0);
    for (let start = result.length - series, k = observed.length - 1; start >= 0; start -= series, fade()) {
      for (let cell = start; cell < start + series; cell++) result[cell] -= inform(links, cell * size);
      for (; observed[k] >= start; k--) {
        const [own, variance] = [states[observed[k] - start], innovationVariances[k]];
        const square = inform(gains, k * size);
        for (const state of own) {
          for (let i = 0; i < size; i++) {
            matrix[state * size + i] -= informed[i] / variance;
            matrix[i * size + state] -= informed[i] / variance;
          }
          for (const other of own) matrix[state * size + other] += (1 + square / variance) / variance;
        }
      }
    }
    return result;
  }

  /** One draw of the process less its posterior mean, by Matheron's rule. It does not depend on the values observed. */
  drawError(random: Random): Float64Array {
    const { size, series, priors, decays, states, noise } = this;
    const state = priors.map((variance) => random.normal() * Math.sqrt(variance));
    const kicks = priors.map((variance, i) => Math.sqrt(variance * (1 - decays[i] ** 2)));
    const path = new Float64Array(noise.length);
    for (let start = 0; start < path.length; start += series) {
      for (let s = 0; s < series; s++) for (const i of states[s]) path[start + s] += state[i];
      for (let i = 0; i < size; i++) if (kicks[i] > 0) state[i] = decays[i] * state[i] + kicks[i] * random.normal();
    }
    const seen = path.slice();
    for (const cell of this.observed) seen[cell] += random.normal() * Math.sqrt(noise[cell]);
    const fitted = this.mean(seen);
    return path.map((value, cell) => value - fitted[cell]);
  }
}
