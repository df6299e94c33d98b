import { Matrix, solve } from "ml-matrix";
import { expect, it } from "vitest";
import { kalmanUpdate } from "../../../lib/numerics/ensemble-kalman";
import { GaussianProcess, maternKernel } from "../../../lib/numerics/gaussian-process/regression";
import { Random } from "../../../lib/numerics/random";
import { mean, variance } from "../../../lib/numerics/summary";

it("fits points that come in turns as ml-matrix fits them all at once", () => {
  const points = Array.from({ length: 30 }, (_, i) => 3 * Math.sin(i));
  const targets = Float64Array.from(points, Math.cos);
  const covariance = (i, j) => maternKernel((points[i] - points[j]) ** 2) + (i === j ? 0.1 : 0);
  const process = new GaussianProcess();
  for (const count of [1, 2, 11]) process.fit(targets.slice(0, count), covariance);
  const matrix = new Matrix(points.map((_, i) => points.map((_point, j) => covariance(i, j))));
  const expected = solve(matrix, Matrix.columnVector([...targets])).to1DArray();
  process.fit(targets, covariance).forEach((weight, i) => expect(weight).toBeCloseTo(expected[i], 9));
});

it("updates a large ensemble to the exact Kalman posterior", () => {
  const random = new Random(1);
  const prior = Float64Array.from({ length: 20_000 }, () => random.normal(0, 2));
  const update = kalmanUpdate(prior, 1, 1, random);
  const posterior = prior.map((value, i) => value + update.gain * update.innovations[i]);
  // A prior variance of 4 and a reading's of 1 give a gain of 4/5.
  expect(mean(posterior)).toBeCloseTo(0.8, 1);
  expect(variance(posterior)).toBeCloseTo(0.8, 1);
  expect(update.gainOf(prior.map((value) => 3 * value))).toBeCloseTo(2.4, 1);
});
