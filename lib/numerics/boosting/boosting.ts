// Stochastic gradient boosting of regression trees.
import type { Random } from "../random";
import type { FeatureMatrix } from "./bins";
import { addTree, growTree, type Tree, type TreeSettings } from "./tree";

export interface BoostingSettings extends TreeSettings {
  learningRate: number;
  /** How many rows, and which share of the features, each tree sees. */
  rowsPerTree: number;
  featureShare: number;
  /** The most that one tree may add to a score, before the learning rate. */
  largestStep?: number;
}

/** Writes the gradient and the curvature of the loss of the training row at `place` into `slopes`, from `at`. */
export type Loss = (place: number, score: number, slopes: Float64Array, at: number) => void;

/** Rows per pass of the trees: their features then stay in the processor's cache. */
const BATCH = 1024;

export class BoostedTrees {
  /** The sum of the trees so far, for each training row. */
  readonly scores: Float64Array;
  private readonly trees: Tree[] = [];

  constructor(
    private readonly matrix: FeatureMatrix,
    private readonly rows: Int32Array,
    private readonly settings: BoostingSettings,
    private readonly random: Random,
  ) {
    this.scores = new Float64Array(rows.length);
  }

  /**
   * Adds `count` trees that split on `features`. Rows are drawn in proportion to `importance` and weighted back, so
   * that the work goes to the rows that matter to the loss.
   */
  grow(count: number, loss: Loss, features: readonly number[], importance: Float64Array): void {
    const { matrix, rows, scores, settings, random } = this;
    const { learningRate, featureShare, rowsPerTree, largestStep = Infinity } = settings;
    const perImportance = Math.min(rowsPerTree, 0.6 * rows.length + 1) / importance.reduce((a, b) => a + b, 0);
    const chances = importance.map((value) => Math.min(1, value * perImportance));
    const [drawn, slopes] = [new Int32Array(rows.length), new Float64Array(2 * rows.length)];
    for (let made = 0; made < count; made++) {
      // A linear congruential stream: a draw from `random` for every row would cost as much as the tree.
      let state = random.index(2 ** 31);
      let taken = 0;
      for (let place = 0; place < rows.length; place++) {
        state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
        if (state >>> 8 >= chances[place] * 2 ** 24) continue;
        loss(place, scores[place], slopes, 2 * taken);
        slopes[2 * taken] /= chances[place];
        slopes[2 * taken + 1] /= chances[place];
        drawn[taken++] = rows[place];
      }
      if (taken === 0) continue;
      const some = random.permutation(features.length).subarray(0, Math.ceil(featureShare * features.length));
      const sample = { rows: drawn.subarray(0, taken), slopes, features: Int32Array.from(some, (k) => features[k]) };
      const tree = growTree(matrix, sample, settings, random);
      tree.value = tree.value.map((value) => learningRate * Math.max(-largestStep, Math.min(largestStep, value)));
      addTree(tree, matrix, rows, scores);
      this.trees.push(tree);
    }
  }

  predict(rows: Int32Array): Float64Array {
    const sums = new Float64Array(rows.length);
    for (let from = 0; from < rows.length; from += BATCH) {
      const [some, theirs] = [rows.subarray(from, from + BATCH), sums.subarray(from, from + BATCH)];
      for (const tree of this.trees) addTree(tree, this.matrix, some, theirs);
    }
    return sums;
  }
}
