// The Kalman smoother against the textbook's dense formulas.
import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { PanelProcess } from "../../../lib/numerics/gaussian-process/panel";
import { Random } from "../../../lib/numerics/random";

const SERIES = 3;
const COMPONENTS = [
  { variance: 0.7, correlationTime: 4, shared: true },
  { variance: 0.3, correlationTime: 2, shared: false },
  { variance: 0.2, correlationTime: Infinity, shared: false },
];
const cells = Array.from({ length: 12 * SERIES }, (_, cell) => cell);
const seen = [3, 4, 5, 7, 16, 18, 20, 21, 31];
const noise = Float64Array.from(cells, (cell) => (seen.includes(cell) ? 0.05 + cell / 100 : Infinity));
const values = Float64Array.from(cells, (cell) => Math.sin(cell));
const weights = Float64Array.from(cells, (cell) => cell % 5);

const kernel = (a, b) =>
  COMPONENTS.filter(({ shared }) => shared || a % SERIES === b % SERIES).reduce(
    (sum, { variance, correlationTime }) =>
      sum + variance * Math.exp(-Math.abs(Math.floor(a / SERIES) - Math.floor(b / SERIES)) / correlationTime),
    0,
  );
const between = (rows, columns) => new Matrix(rows.map((a) => columns.map((b) => kernel(a, b))));
const observed = between(seen, seen).add(Matrix.diag(seen.map((cell) => noise[cell])));
const gain = between(cells, seen).mmul(inverse(observed));
const posterior = between(cells, cells).sub(gain.mmul(between(seen, cells)));
const y = Matrix.columnVector(seen.map((cell) => values[cell]));
const near = (list) => list.map((value) => expect.closeTo(value, 9));

describe("a Gaussian process on a panel", () => {
  const process = new PanelProcess(COMPONENTS, SERIES, noise);

  it("has the dense posterior's mean and variances", () => {
    expect([...process.mean(values)]).toEqual(near(gain.mmul(y).to1DArray()));
    expect([...process.variances()]).toEqual(near(posterior.diag()));
  });

  it("has the dense marginal likelihood", () => {
    const square = y.transpose().mmul(inverse(observed)).mmul(y).get(0, 0);
    const expected = -(square + Math.log(determinant(observed)) + seen.length * Math.log(2 * Math.PI)) / 2;
    expect(process.logLikelihood(values)).toBeCloseTo(expected, 9);
  });

  it("gives a weighted sum its variance, by formula and by draws", () => {
    const covariance = posterior.mmul(Matrix.columnVector([...weights])).to1DArray();
    const expected = covariance.reduce((sum, value, cell) => sum + value * weights[cell], 0);
    expect([...process.posteriorCovarianceWith(weights)]).toEqual(near(covariance));
    expect(process.varianceOfSum(weights)).toBeCloseTo(expected, 7);
    const random = new Random(1);
    const squares = Array.from(
      { length: 4000 },
      () => process.drawError(random).reduce((sum, error, cell) => sum + error * weights[cell], 0) ** 2,
    );
    expect(squares.reduce((a, b) => a + b) / 4000 / expected).toBeCloseTo(1, 1);
  });
});
