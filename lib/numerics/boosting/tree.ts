// One regression tree, grown on histograms of a loss's gradient and curvature (Newton boosting).
import type { Random } from "../random";
import { BINS, type FeatureMatrix } from "./bins";

/** A full binary tree: node `i` has the children `2i` and `2i + 1`, and the root is 1. */
export interface Tree {
  depth: number;
  feature: Uint16Array;
  /** A row goes right if its bin is above this. */
  threshold: Uint8Array;
  /** By leaf, from left to right. */
  value: Float64Array;
}

export interface TreeSettings {
  depth: number;
  /** Added to each leaf's curvature, in units of the mean curvature of a row. Shrinks small leaves. */
  ridge: number;
  /** A node tries one threshold in this many, at random. More gives smoother ensembles. */
  stride: number;
}

/** The rows that one tree sees. `slopes` holds the gradient and the curvature of each, by its place in `rows`. */
export interface TreeSample {
  rows: Int32Array;
  slopes: Float64Array;
  features: Int32Array;
}

/** Each tree joins this many bins into one, from a start of its own: small histograms, yet a fine ensemble. */
const JOINED = 8;
const SLOTS = 2 * (BINS / JOINED + 1);

/** A node with its rows, as a range of `order`, and their sums. */
interface Part {
  node: number;
  from: number;
  to: number;
  gradient: number;
  curvature: number;
}

class Grower {
  readonly tree: Tree;
  private readonly count: number;
  private readonly shifts: Int32Array;
  /** For each row and feature, its place in a histogram. */
  private readonly slots: Uint16Array;
  private readonly order: Int32Array;
  private readonly histograms: Float64Array[];
  private penalty = 0;

  constructor(
    { width, bins }: FeatureMatrix,
    private readonly sample: TreeSample,
    private readonly settings: TreeSettings,
    private readonly random: Random,
  ) {
    const { rows, features } = sample;
    const { depth } = settings;
    const count = (this.count = features.length);
    const shifts = (this.shifts = features.map(() => random.index(JOINED)));
    const slots = (this.slots = new Uint16Array(rows.length * count));
    const order = (this.order = new Int32Array(rows.length));
    for (let place = 0; place < rows.length; place++) {
      const start = rows[place] * width;
      order[place] = place;
      for (let k = 0; k < count; k++) {
        slots[place * count + k] = k * SLOTS + 2 * (((bins[start + features[k]] + shifts[k]) / JOINED) | 0);
      }
    }
    this.histograms = Array.from({ length: depth }, () => new Float64Array(SLOTS * count));
    const leaves = 1 << depth;
    const threshold = new Uint8Array(leaves).fill(BINS);
    this.tree = { depth, feature: new Uint16Array(leaves), threshold, value: new Float64Array(leaves) };
  }

  growAll(): Tree {
    const { rows, slopes } = this.sample;
    const root = { node: 1, from: 0, to: rows.length, gradient: 0, curvature: 0 };
    for (let place = 0; place < rows.length; place++) {
      root.gradient += slopes[2 * place];
      root.curvature += slopes[2 * place + 1];
    }
    this.penalty = (this.settings.ridge * root.curvature) / rows.length || Number.MIN_VALUE;
    this.fill(this.histograms[0], root);
    this.grow(root, 0, this.histograms[0]);
    return this.tree;
  }

  private fill(histogram: Float64Array, { from, to }: Part): void {
    const { order, slots, count } = this;
    const { slopes } = this.sample;
    histogram.fill(0);
    for (let at = from; at < to; at++) {
      const place = order[at];
      const gradient = slopes[2 * place];
      const curvature = slopes[2 * place + 1];
      for (let k = place * count, end = k + count; k < end; k++) {
        const slot = slots[k];
        histogram[slot] += gradient;
        histogram[slot + 1] += curvature;
      }
    }
  }

  /** The last slot that goes left, or −1 if no split gains anything. */
  private bestSplit(histogram: Float64Array, { gradient, curvature }: Part): number {
    const { penalty, count } = this;
    const { stride } = this.settings;
    const phase = stride > 1 ? this.random.index(stride) : 0;
    let best = -1;
    let bestScore = (gradient * gradient) / (curvature + penalty);
    for (let k = 0; k < count; k++) {
      let left = 0;
      let leftCurvature = 0;
      let wait = (phase + k) % stride;
      for (let slot = k * SLOTS, end = slot + SLOTS - 2; slot < end; slot += 2) {
        left += histogram[slot];
        leftCurvature += histogram[slot + 1];
        if (wait-- > 0) continue;
        wait = stride - 1;
        const right = gradient - left;
        const rightCurvature = curvature - leftCurvature;
        if (4 * leftCurvature < penalty || 4 * rightCurvature < penalty) continue;
        const score = (left * left) / (leftCurvature + penalty) + (right * right) / (rightCurvature + penalty);
        if (score <= bestScore) continue;
        bestScore = score;
        best = slot;
      }
    }
    return best;
  }

  private partition({ from, to }: Part, k: number, last: number): number {
    const { order, slots, count } = this;
    let middle = from;
    for (let at = from; at < to; at++) {
      const place = order[at];
      order[at] = order[middle];
      order[middle] = place;
      middle += (slots[place * count + k] - last - 1) >>> 31;
    }
    return middle;
  }

  private grow(part: Part, level: number, histogram: Float64Array): void {
    const { tree, penalty } = this;
    const { node, from, to, gradient, curvature } = part;
    const last = level < tree.depth && 2 * curvature > penalty ? this.bestSplit(histogram, part) : -1;
    if (last < 0) {
      tree.value[(node << (tree.depth - level)) - tree.value.length] = -gradient / (curvature + penalty);
      return;
    }
    const k = Math.floor(last / SLOTS);
    tree.feature[node] = this.sample.features[k];
    tree.threshold[node] = JOINED * ((last % SLOTS) / 2 + 1) - this.shifts[k] - 1;
    const hasGrandchildren = level + 1 < tree.depth;
    const middle = hasGrandchildren ? this.partition(part, k, last) : from;
    const left = { node: 2 * node, from, to: middle, gradient: 0, curvature: 0 };
    for (let slot = k * SLOTS; slot <= last; slot += 2) {
      left.gradient += histogram[slot];
      left.curvature += histogram[slot + 1];
    }
    const right = {
      node: 2 * node + 1,
      from: middle,
      to,
      gradient: gradient - left.gradient,
      curvature: curvature - left.curvature,
    };
    const small = middle - from < to - middle ? left : right;
    const own = hasGrandchildren ? this.histograms[level + 1] : histogram;
    // Only the smaller child is counted. The larger is what remains of its parent.
    if (hasGrandchildren) {
      this.fill(own, small);
      for (let slot = 0; slot < own.length; slot++) histogram[slot] -= own[slot];
    }
    this.grow(small, level + 1, own);
    this.grow(small === left ? right : left, level + 1, histogram);
  }
}

export function growTree(matrix: FeatureMatrix, sample: TreeSample, settings: TreeSettings, random: Random): Tree {
  return new Grower(matrix, sample, settings, random).growAll();
}

/** Adds the tree's value for each of `rows` to the same place in `sums`. */
export function addTree(tree: Tree, { width, bins }: FeatureMatrix, rows: Int32Array, sums: Float64Array): void {
  const { depth, feature, threshold, value } = tree;
  const leaves = 1 << depth;
  const last = rows.length - 1;
  // Four rows at once, so that one's loads need not wait for another's.
  for (let place = 0; place <= last; place += 4) {
    const startA = rows[place] * width;
    const startB = rows[Math.min(place + 1, last)] * width;
    const startC = rows[Math.min(place + 2, last)] * width;
    const startD = rows[Math.min(place + 3, last)] * width;
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    for (let level = 0; level < depth; level++) {
      a = 2 * a + ((threshold[a] - bins[startA + feature[a]]) >>> 31);
      b = 2 * b + ((threshold[b] - bins[startB + feature[b]]) >>> 31);
      c = 2 * c + ((threshold[c] - bins[startC + feature[c]]) >>> 31);
      d = 2 * d + ((threshold[d] - bins[startD + feature[d]]) >>> 31);
    }
    sums[place] += value[a - leaves];
    if (place + 1 <= last) sums[place + 1] += value[b - leaves];
    if (place + 2 <= last) sums[place + 2] += value[c - leaves];
    if (place + 3 <= last) sums[place + 3] += value[d - leaves];
  }
}
