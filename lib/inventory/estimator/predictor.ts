// The estimate for unmeasured steps: a blend of three models that err in different ways.
import { defineTask } from "../../base/task";
import { binned, type FeatureMatrix, withColumns } from "../../numerics/boosting/bins";
import { BoostedTrees } from "../../numerics/boosting/boosting";
import { Random } from "../../numerics/random";
import { mean, median, sum } from "../../numerics/summary";
import { DIRECT, type Ensemble, LARGEST_LIFT, LEVEL, LEVEL_FLOOR, SHAPE, STACKED, WEIGHTS } from "./constants";
import { runsOf } from "./folds";
import { atSteps, fittedKernel, type LevelData, levelData, type LevelKernel, levelProcess } from "./level";
import { cellOf, cellSums, indicesUpTo, joined, type Pace, type Panel } from "./panel";
import { mappedFeatures } from "./quantile-mapping";

export interface Fit {
  panel: Panel;
  /** The quantile mapping of the whole plant, of which `panel` may be a part. */
  mapping: Uint8Array;
  /** The measured steps that may be learned from, and those to estimate. */
  train: Int32Array;
  wanted: Int32Array;
}

/** Each model's kgN/h for the wanted steps. */
export type Predictions = Record<keyof typeof WEIGHTS, Float64Array>;

interface Training extends Fit {
  /** kgN/h for each training step, and their mean. */
  measured: Float64Array;
  usual: number;
  importance: Float64Array;
}

const LEVEL_ROUNDS = 4;
const LEVEL_FOLDS = 4;
const LONGEST_LEFT_OUT = 14;

const featuresAt = ({ pace }: Panel, ...paces: Pace[]): number[] =>
  pace.flatMap((own, feature) => (paces.includes(own) ? [feature] : []));

/** Most of a year's N2O leaves in a few weeks, so the trees are shown those more often. */
function importanceOf({ panel, train }: Fit, measured: Float64Array, usual: number): Float64Array {
  const [masses, hours] = [cellSums(panel, train, (place) => measured[place]), cellSums(panel, train, () => 1)];
  return measured.map((value, place) => {
    const cell = cellOf(panel, train[place]);
    return Math.sqrt(0.1 + (masses[cell] / hours[cell] + 0.3 * value) / usual);
  });
}

/** On everything that is known of a step, the date and the reactor included. */
function leastSquares(
  training: Training,
  matrix: FeatureMatrix,
  settings: Ensemble,
  more: number[] = [],
): Float64Array {
  const { panel, train, wanted, measured, usual, importance } = training;
  const trees = new BoostedTrees(matrix, train, settings, new Random(1, more.length));
  trees.grow(
    settings.trees,
    (place, score, slopes, at) => {
      slopes[at] = usual + score - measured[place];
      slopes[at + 1] = 1;
    },
    [...featuresAt(panel, "cycle", "days", "label"), ...more],
    importance,
  );
  return trees.predict(wanted).map((score) => Math.max(0, usual + score));
}

/** The course within a cycle in kgN/h, from trees with a Poisson loss. They and the level are fitted in turn. */
function shapeOf(
  { panel, train, wanted, measured, usual, importance }: Training,
  matrix: FeatureMatrix,
): Record<"train" | "wanted", Float64Array> {
  const trees = new BoostedTrees(matrix, train, SHAPE, new Random(2));
  const ratesOf = (scores: Float64Array): Float64Array => scores.map((score) => usual * Math.exp(score));
  for (let round = 0; round < LEVEL_ROUNDS; round++) {
    const data = levelData(panel, train, ratesOf(trees.scores), LEVEL_FLOOR * usual);
    const offsets = atSteps(panel, levelProcess(LEVEL, data).mean(data.values), train);
    trees.grow(
      SHAPE.trees / LEVEL_ROUNDS,
      (place, score, slopes, at) => {
        const expected = usual * Math.exp(score + offsets[place]);
        slopes[at] = expected - measured[place];
        // Between the two, the curvature keeps a step towards a rare peak from overshooting.
        slopes[at + 1] = (expected + measured[place]) / 2;
      },
      featuresAt(panel, "cycle"),
      importance,
    );
  }
  return { train: ratesOf(trees.scores), wanted: ratesOf(trees.predict(wanted)) };
}

/** The level at each training step, as it comes out without the days around that step. */
function leftOutLevels({ panel, train }: Fit, kernel: LevelKernel, data: LevelData): Float64Array {
  const { reactors, days } = panel;
  const runs = [...indicesUpTo(reactors)].flatMap((own) => runsOf(days, (day) => data.hours[day * reactors + own] > 0));
  const length = Math.min(LONGEST_LEFT_OUT, Math.ceil(median(runs.map(([from, to]) => to - from)) / 2));
  let measuredDays = 0;
  const foldOfDay = indicesUpTo(days).map((day) => {
    const fold = Math.floor(measuredDays / length) % LEVEL_FOLDS;
    if (sum(data.hours.subarray(day * reactors, (day + 1) * reactors)) > 0) measuredDays++;
    return fold;
  });
  const levels = Array.from({ length: LEVEL_FOLDS }, (_, fold) => {
    const hours = data.hours.map((own, cell) => (foldOfDay[Math.floor(cell / reactors)] === fold ? 0 : own));
    return atSteps(panel, levelProcess(kernel, { reactors, hours }).mean(data.values), train);
  });
  return levels[0].map((_, place) => levels[foldOfDay[Math.floor(panel.position[train[place]])]][place]);
}

function predict(fit: Fit): Predictions {
  const { panel, train, wanted } = fit;
  const measured = Float64Array.from(train, (step) => Math.max(0, panel.measured[step]));
  const usual = mean(measured);
  const none = new Float64Array(wanted.length);
  if (!(usual > 0) || wanted.length === 0) return { direct: none, product: none, stacked: none };
  const training = { ...fit, measured, usual, importance: importanceOf(fit, measured, usual) };

  const mapped = mappedFeatures(panel, fit.mapping);
  const shape = shapeOf(training, mapped);
  const data = levelData(panel, train, shape.train, LEVEL_FLOOR * usual);
  const kernel = fittedKernel(LEVEL, data);
  const process = levelProcess(kernel, data);
  const level = process.mean(data.values);
  // The mean of a log-normal level lies above its median, and more so far from a measurement.
  const meanLevel = process.variances().map((variance, cell) => level[cell] + Math.min(LARGEST_LIFT, variance / 2));
  const product = (steps: Int32Array, rates: Float64Array): Float64Array =>
    atSteps(panel, meanLevel, steps).map((value, place) => rates[place] * Math.exp(value));
  const ratio = sum(measured) / sum(product(train, shape.train));
  const highest = measured.reduce((a, b) => Math.max(a, b));

  const [shapes, levels] = [
    joined([shape.train, shape.wanted]),
    joined([leftOutLevels(fit, kernel, data), atSteps(panel, level, wanted)]),
  ];
  const columns = [shapes, levels, shapes.map((rate, place) => rate * Math.exp(levels[place]))].map(binned);
  const { width } = panel.features;
  const own = indicesUpTo(shapes.length);
  const steps = own.map((place) => (place < train.length ? train[place] : wanted[place - train.length]));
  // Named several times, so that most trees get to see them.
  const added = [0, 1, 2].flatMap(() => columns.map((_, column) => width + column));
  return {
    direct: leastSquares(training, panel.features, DIRECT),
    product: product(wanted, shape.wanted).map((rate) => Math.min(highest, ratio * rate)),
    stacked: leastSquares(
      { ...training, train: own.subarray(0, train.length), wanted: own.subarray(train.length) },
      withColumns(mapped, steps, columns),
      STACKED,
      added,
    ),
  };
}

export const predictTask = defineTask("inventory-predict", predict);

export const blended = ({ direct, product, stacked }: Predictions, weights = WEIGHTS): Float64Array =>
  direct.map((rate, k) => weights.direct * rate + weights.product * product[k] + weights.stacked * stacked[k]);
