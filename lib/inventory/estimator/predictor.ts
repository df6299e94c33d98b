// The estimate for unmeasured steps: a blend of two models that err in different ways.
import { defineTask } from "../../base/task";
import { BoostedTrees } from "../../numerics/boosting/boosting";
import { Random } from "../../numerics/random";
import { mean, sum } from "../../numerics/summary";
import { DIRECT, DIRECT_WEIGHT, LEVEL, LEVEL_FLOOR, SHAPE } from "./constants";
import { atSteps, fittedKernel, levelData, levelProcess } from "./level";
import { cellOf, cellSums, type Pace, type Panel } from "./panel";

export interface Fit {
  panel: Panel;
  /** The measured steps that may be learned from, and those to estimate. */
  train: Int32Array;
  wanted: Int32Array;
}

const LEVEL_ROUNDS = 4;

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

/** Least squares on everything that is known of a step, the date and the reactor included. */
function direct(fit: Fit, measured: Float64Array, usual: number): Float64Array {
  const trees = new BoostedTrees(fit.panel.features, fit.train, DIRECT, new Random(1));
  trees.grow(
    DIRECT.trees,
    (place, score, slopes, at) => {
      slopes[at] = usual + score - measured[place];
      slopes[at + 1] = 1;
    },
    featuresAt(fit.panel, "cycle", "days", "label"),
    importanceOf(fit, measured, usual),
  );
  return trees.predict(fit.wanted).map((score) => Math.max(0, usual + score));
}

/** The course within a cycle, from trees with a Poisson loss, times the day's level. Each is fitted given the other. */
function shapeTimesLevel(fit: Fit, measured: Float64Array, usual: number): Float64Array {
  const { panel, train, wanted } = fit;
  const trees = new BoostedTrees(panel.features, train, SHAPE, new Random(2));
  const importance = importanceOf(fit, measured, usual);
  const shapeOf = (scores: Float64Array): Float64Array => scores.map((score) => usual * Math.exp(score));
  function levels(isFinal: boolean): Float64Array {
    const data = levelData(panel, train, shapeOf(trees.scores), LEVEL_FLOOR * usual);
    return levelProcess(isFinal ? fittedKernel(LEVEL, data) : LEVEL, data).mean(data.values);
  }
  for (let round = 0; round < LEVEL_ROUNDS; round++) {
    const offsets = atSteps(panel, levels(false), train);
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
  const level = levels(true);
  const estimatesOf = (steps: Int32Array, scores: Float64Array): Float64Array =>
    shapeOf(atSteps(panel, level, steps).map((value, place) => value + scores[place]));
  const ratio = sum(measured) / sum(estimatesOf(train, trees.scores));
  const highest = measured.reduce((a, b) => Math.max(a, b));
  return estimatesOf(wanted, trees.predict(wanted)).map((value) => Math.min(highest, ratio * value));
}

/** kgN/h for each wanted step. */
export const predictTask = defineTask("inventory-predict", (fit: Fit): Float64Array => {
  const measured = Float64Array.from(fit.train, (step) => Math.max(0, fit.panel.measured[step]));
  const usual = mean(measured);
  if (!(usual > 0) || fit.wanted.length === 0) return new Float64Array(fit.wanted.length);
  const second = shapeTimesLevel(fit, measured, usual);
  return direct(fit, measured, usual).map((value, k) => DIRECT_WEIGHT * value + (1 - DIRECT_WEIGHT) * second[k]);
});
