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
  /** Thresholds tried per feature and node, at random. Few give smoother ensembles. */
  cuts: number;
}

/** The rows that one tree sees. `slopes` holds the gradient and the curvature of each, by its place in `rows`. */
export interface TreeSample {
  rows: Int32Array;
  slopes: Float64Array;
  features: Int32Array;
}

export function growTree(
  { width, bins }: FeatureMatrix,
  { rows, slopes, features }: TreeSample,
  { depth, ridge, cuts }: TreeSettings,
  random: Random,
): Tree {
  const leaves = 1 << depth;
  const count = features.length;
  const tree = {
    depth,
    feature: new Uint16Array(leaves),
    threshold: new Uint8Array(leaves).fill(BINS),
    value: new Float64Array(leaves),
  };
  const order = rows.map((_, place) => place);
  const histograms = Array.from({ length: depth }, () => new Float64Array(2 * BINS * count));
  let [allGradient, allCurvature] = [0, 0];
  for (let place = 0; place < rows.length; place++) {
    allGradient += slopes[2 * place];
    allCurvature += slopes[2 * place + 1];
  }
  const penalty = (ridge * allCurvature) / rows.length || Number.MIN_VALUE;
  const stride = Math.max(1, Math.floor(BINS / cuts));

  function fill(histogram: Float64Array, from: number, to: number): void {
    histogram.fill(0);
    for (let at = from; at < to; at++) {
      const place = order[at];
      const start = rows[place] * width;
      const gradient = slopes[2 * place];
      const curvature = slopes[2 * place + 1];
      for (let k = 0; k < count; k++) {
        const slot = 2 * (k * BINS + bins[start + features[k]]);
        histogram[slot] += gradient;
        histogram[slot + 1] += curvature;
      }
    }
  }

  function bestSplit(histogram: Float64Array, gradient: number, curvature: number): number[] | undefined {
    let best: number[] | undefined;
    let bestScore = (gradient * gradient) / (curvature + penalty);
    const phase = random.index(stride);
    for (let k = 0; k < count; k++) {
      let left = 0;
      let leftCurvature = 0;
      let next = (phase + 7 * k) % stride;
      for (let bin = 0; bin < BINS - 1; bin++) {
        left += histogram[2 * (k * BINS + bin)];
        leftCurvature += histogram[2 * (k * BINS + bin) + 1];
        if (bin < next) continue;
        next += stride;
        const right = gradient - left;
        const rightCurvature = curvature - leftCurvature;
        if (leftCurvature < penalty / 4 || rightCurvature < penalty / 4) continue;
        const score = (left * left) / (leftCurvature + penalty) + (right * right) / (rightCurvature + penalty);
        if (score <= bestScore) continue;
        bestScore = score;
        best = [features[k], bin, left, leftCurvature];
      }
    }
    return best;
  }

  function partition(from: number, to: number, feature: number, threshold: number): number {
    let middle = from;
    for (let at = from; at < to; at++) {
      const place = order[at];
      order[at] = order[middle];
      order[middle] = place;
      middle += Number(bins[rows[place] * width + feature] <= threshold);
    }
    return middle;
  }

  type Part = [node: number, from: number, to: number, gradient: number, curvature: number];

  function grow([node, from, to, gradient, curvature]: Part, level: number, histogram: Float64Array): void {
    const split = level < depth && to - from > 1 ? bestSplit(histogram, gradient, curvature) : undefined;
    if (!split) {
      tree.value[(node << (depth - level)) - leaves] = -gradient / (curvature + penalty);
      return;
    }
    const [feature, threshold, leftGradient, leftCurvature] = split;
    [tree.feature[node], tree.threshold[node]] = [feature, threshold];
    const middle = level + 1 < depth ? partition(from, to, feature, threshold) : from;
    const left: Part = [2 * node, from, middle, leftGradient, leftCurvature];
    const right: Part = [2 * node + 1, middle, to, gradient - leftGradient, curvature - leftCurvature];
    const [small, large] = middle - from < to - middle ? [left, right] : [right, left];
    const own = histograms[level + 1];
    // Only the smaller child is counted. The larger is what remains of its parent.
    if (level + 1 < depth) {
      fill(own, small[1], small[2]);
      for (let slot = 0; slot < own.length; slot++) histogram[slot] -= own[slot];
    }
    grow(small, level + 1, own);
    grow(large, level + 1, histogram);
  }

  fill(histograms[0], 0, rows.length);
  grow([1, 0, rows.length, allGradient, allCurvature], 0, histograms[0]);
  return tree;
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
