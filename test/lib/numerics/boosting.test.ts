import { expect, it } from "vitest";
import { binned, featureMatrix } from "../../../lib/numerics/boosting/bins";
import { BoostedTrees } from "../../../lib/numerics/boosting/boosting";
import { Random } from "../../../lib/numerics/random";
import { variance } from "../../../lib/numerics/summary";

it("bins by rank, with equal values in one bin", () => {
  expect([...binned([5, -1, 5, 1e9, NaN, 0])]).toEqual([2, 0, 2, 3, 0, 1]);
});

it("learns Friedman's first function, also where rows are drawn by importance", () => {
  const random = new Random(1);
  const x = Array.from({ length: 6 }, () => new Float64Array(5001).map(() => random.uniform()));
  const y = x[0].map(
    (a, row) => 10 * Math.sin(Math.PI * a * x[1][row]) + 20 * (x[2][row] - 0.5) ** 2 + 10 * x[3][row] + 5 * x[4][row],
  );
  const rows = Int32Array.from(y.keys());
  const [train, test] = [rows.subarray(0, 4000), rows.subarray(4000)];
  const settings = { depth: 4, ridge: 2, stride: 2, learningRate: 0.1, rowsPerTree: 1500, featureShare: 0.7 };
  const trees = new BoostedTrees(featureMatrix(x.map(binned)), train, settings, random);
  const loss = (place, score, slopes, at) => slopes.set([score - y[place], 1], at);
  trees.grow(200, loss, [0, 1, 2, 3, 4, 5], y.slice(0, 4000));
  const errors = trees.predict(test).map((value, place) => value - y[test[place]]);
  expect(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length / variance(y)).toBeLessThan(0.03);
  expect(Math.abs(errors.reduce((a, b) => a + b) / errors.length)).toBeLessThan(0.1);
  expect(trees.predict(train)).toEqual(trees.scores);
});
