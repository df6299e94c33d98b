// Against SciPy and statsmodels: test/fixtures/calibration-statistics.py.
import { describe, expect, it } from "vitest";
import { estimate } from "../../../../lib/calibration/estimate/estimate";
import { decays, line, skewed } from "../../../fixtures/calibration-statistics.json";
import { decayExperiment, decayFit, decayModel } from "./decay";

function expectClose(found, wanted, tolerance = 1e-4) {
  [wanted]
    .flat()
    .forEach((value, i) =>
      expect(Math.abs([found].flat()[i] / value - 1), `${found} against ${wanted}`).toBeLessThan(tolerance),
    );
}
const each = ({ estimates }, pick) => Object.values(estimates).flatMap(pick);
const ends = ({ lower, upper }) => [lower, upper];
const decayOf = (time, values, sigma) => ({
  timeUnit: "d",
  time,
  initial: { A: "A0" },
  observations: { A: { time, values, sigma } },
});

describe("a straight line", () => {
  const { time, values } = line;
  const job = {
    model: {
      format: 1,
      id: "line",
      components: { y: {} },
      parameters: { slope: { value: 1 } },
      processes: [{ id: "rise", rate: "slope", stoichiometry: { y: 1 } }],
    },
    experiments: [{ timeUnit: "d", time, observations: { y: { time, values } } }],
    fit: { "initial.y": { start: 1, min: 0, max: 10 }, slope: { min: 0, max: 10 } },
  };

  it("has the estimates, intervals, criteria and band of ordinary least squares", async () => {
    const result = await estimate({ ...job, intervals: ["profile"] });
    expectClose(
      each(result, ({ value }) => value),
      line.estimates,
    );
    expectClose(
      each(result, ({ standardError }) => standardError),
      line.errors,
    );
    expectClose(
      each(result, ({ cv }) => cv),
      line.errors.map((error, i) => error / line.estimates[i]),
    );
    expectClose(each(result, ends), line.intervals.flat());
    expectClose(
      each(result, ({ profile }) => ends(profile)),
      line.intervals.flat(),
      1e-3,
    );
    expectClose(
      [result.correlation[0][1], result.aic, result.bic, result.beale.critical],
      [line.correlation, line.aic, line.bic, line.beale],
    );
    const [curve] = result.curves;
    expectClose(
      time.map((at) => curve.time.indexOf(at)).flatMap((i) => [curve.lower[i], curve.upper[i]]),
      line.band.flat(),
    );
    const { x, y } = result.beale.outline;
    const squares = x.map((start, k) => time.reduce((total, at, i) => total + (start + y[k] * at - values[i]) ** 2, 0));
    expectClose(
      squares,
      x.map(() => line.beale),
      1e-3,
    );
  });

  it("has Student's intervals as its posterior, and nearly so by bootstrap", async () => {
    const { estimates, warnings } = await estimate({
      ...job,
      intervals: ["posterior", "bootstrap"],
      draws: 8000,
      repeats: 400,
    });
    const { posterior, bootstrap } = estimates.slope;
    const offsets = (found) => ends(found).map((end) => end - line.estimates[1]);
    expectClose(offsets(posterior), offsets({ lower: line.intervals[1][0], upper: line.intervals[1][1] }), 0.12);
    expectClose(offsets(bootstrap), offsets({ lower: line.intervals[1][0], upper: line.intervals[1][1] }), 0.15);
    expect(posterior.rHat).toBeLessThan(1.01);
    expect(posterior.effectiveSize).toBeGreaterThan(1000);
    expect(warnings).toEqual([]);
  });
});

describe("two experiments at once", () => {
  const jobOf = (sigmas = []) => ({
    model: decayModel,
    experiments: decays.times.map((time, i) => decayOf(time, decays.values[i], sigmas[i])),
    fit: decayFit,
  });

  it.each([
    ["takes a given sigma as known", decays.sigmas, decays.weighted],
    ["without a sigma, uses the residual variance", [], decays.plain],
  ])("%s", async (_, sigmas, expected) => {
    const result = await estimate(jobOf(sigmas));
    expectClose(
      each(result, ({ value }) => value),
      expected.estimates,
      1e-5,
    );
    expectClose(
      each(result, ({ standardError }) => standardError),
      expected.errors,
    );
  });

  it.each(["normalised", "rmnse"])("finds the least %s error", async (objective) => {
    const result = await estimate({ ...jobOf(decays.sigmas), objective });
    expectClose(
      [...each(result, ({ value }) => value), result.cost.after],
      [...decays[objective].estimates, decays[objective].cost],
    );
  });
});

it("follows a lopsided likelihood by profile and by sampling", async () => {
  const experiments = [decayOf(skewed.time, skewed.values, skewed.sigma)];
  const { estimates, uncertainty } = await estimate({
    model: decayModel,
    experiments,
    fit: decayFit,
    intervals: ["profile", "posterior"],
    draws: 12_000,
  });
  const { profile, posterior } = estimates.k;
  expectClose(ends(profile), skewed.profile, 0.005);
  expectClose([posterior.lower, posterior.median, posterior.upper], skewed.posterior, 0.05);
  expect(uncertainty.draws).toHaveLength(1000);
});

it("gives the bounds as the bootstrap interval of a parameter without effect", async () => {
  const { estimates } = await estimate({
    model: decayModel,
    experiments: [decayExperiment({ points: 10 })],
    fit: { k: { min: 0.01, max: 2 }, A0: {}, idle: { min: 0.1, max: 3 } },
    intervals: ["bootstrap"],
    repeats: 40,
  });
  expect(estimates.idle.bootstrap).toEqual({ lower: 0.1, upper: 3 });
  expect(estimates.k.bootstrap.upper - estimates.k.bootstrap.lower).toBeLessThan(0.1);
});
