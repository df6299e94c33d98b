import { expect, it } from "vitest";
import { check } from "../../../lib/base/check";
import { classRanges } from "../../../lib/calibration/spread/classes";
import { distributionSchema, valueAt } from "../../../lib/calibration/spread/distribution";
import { drawParameters } from "../../../lib/calibration/spread/draw";
import { loadModel } from "../../../lib/kinetics/model";
import { Random } from "../../../lib/numerics/random";

// The 10 % and 90 % points, from scipy.stats.
it.each([
  [{ distribution: "uniform", min: 2, max: 6 }, 2.4, 5.6],
  [{ distribution: "log-uniform", min: 0.1, max: 10 }, 0.158489319, 6.30957344],
  [{ distribution: "triangular", min: 1, mode: 2, max: 5 }, 1.63245553, 3.90455488],
  [{ distribution: "normal", mean: 1, standardDeviation: 2, min: 0 }, 0.376860613, 3.96435936],
  [{ distribution: "log-normal", mean: 2, standardDeviation: 1 }, 0.976476245, 3.27708945],
])("draws %o as SciPy does", (given, low, high) => {
  expect(valueAt(given, 0.1)).toBeCloseTo(low, 6);
  expect(valueAt(given, 0.9)).toBeCloseTo(high, 6);
});

it.each([
  [{ distribution: "uniform", min: 2, max: 1 }, "vary.k: min 2 is above max 1"],
  [{ distribution: "triangular", min: 0, mode: 2, max: 1 }, "mode 2 is not between"],
  [{ distribution: "normal", mean: 50, standardDeviation: 1, max: 1 }, "far outside"],
  [{ distribution: "log-uniform", min: 0, max: 1 }, "vary.k.min: must be above 0"],
  [{ distribution: "gauss" }, /vary.k.distribution.*uniform/],
])("refuses %o", (given, message) => {
  expect(() => check(distributionSchema, given, "vary.k")).toThrow(message);
});

const model = loadModel({
  format: 1,
  id: "m",
  components: { S: {} },
  processes: [],
  parameters: {
    a: { value: 10, uncertaintyClass: 1 },
    share: { value: 0.8, max: 1, uncertaintyClass: 3 },
    off: { value: 0, uncertaintyClass: 3 },
    plain: { value: 4 },
  },
});

it("gives class ranges around the current values, within the bounds", () => {
  const { vary, warnings } = classRanges(model, { a: 20 });
  expect(vary).toEqual({
    a: { distribution: "uniform", min: 18, max: 22 },
    share: { distribution: "uniform", min: 0.4, max: 1 },
  });
  expect(warnings).toEqual([]);
});

it("says when it assumes a class, and refuses a zero or an unknown name", () => {
  expect(classRanges(model, {}, ["plain"])).toMatchObject({
    vary: { plain: { min: 3, max: 5 } },
    warnings: [expect.stringContaining("assumed")],
  });
  expect(() => classRanges(model, {}, ["off"])).toThrow("off is 0");
  expect(() => classRanges(model, {}, ["constructor"])).toThrow("unknown parameter");
});

it("uses each posterior draw equally often, whole, beside the user's distributions", () => {
  const fitted = {
    names: ["a", "b"],
    values: [0, 0],
    min: [0, 0],
    max: [9, 9],
    covariance: [
      [1, 0],
      [0, 1],
    ],
    draws: [
      [1, 2],
      [3, 4],
    ],
  };
  const sets = drawParameters({ fitted, vary: { c: { distribution: "uniform", min: 7, max: 7 } } }, 4, new Random(1));
  expect(sets.map(({ a, b, c }) => `${a}${b}${c}`).sort()).toEqual(["127", "127", "347", "347"]);
});
