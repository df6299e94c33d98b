import { describe, expect, it } from "vitest";
import { generatedPlant } from "../../../bin/calibration/generated-plant";
import { estimate } from "../../../lib/calibration/estimate/estimate";
import { GUIDED } from "../../../lib/calibration/estimate/guided";
import { fitStage } from "../../../lib/calibration/estimate/stage";
import { monteCarlo } from "../../../lib/calibration/monte-carlo/monte-carlo";
import { USUAL_SIZES } from "../../../lib/calibration/systematic/sizes";
import { LIVE_MODEL } from "../../../lib/reactor/tank";

// P grows at k·X, so P = P0 + k·X·t, and the effect of each error on k is known in closed form.
const model = {
  format: 1,
  id: "linear",
  components: { P: {}, X: {} },
  parameters: { k: { value: 1, min: 0.01, max: 100 } },
  processes: [{ id: "make", rate: "k * X", stoichiometry: { P: 1 } }],
};
const time = [1, 2, 3, 4];
const line = (sigma = 1e-4, timeUnit = "d") => ({
  timeUnit,
  time: [0, 4],
  initial: { P: 1, X: 5 },
  observations: { P: { time, values: time.map((at) => 1 + 10 * at), sigma } },
});
const fit = (more, experiments = [line()]) => estimate({ model, experiments, fit: { k: {} }, starts: 1, ...more });
const BIOMASS = { biomass: { scale: { "initial.X": 0.2 }, persists: true } };
/** A constant c added to all readings moves k by c Σt / (X Σt²). */
const PER_OFFSET = 10 / (5 * 30);

describe("a systematic error", () => {
  it.each([
    ["in the biomass", BIOMASS.biomass, 2 * 0.2],
    ["in a sensor's offset", { offset: { "observations.P": 0.3 } }, 0.3 * PER_OFFSET],
    ["in a sensor's gain", { scale: { "observations.P": 0.05 } }, 0.05 * (2 + PER_OFFSET)],
    ["in a sensor's lag", { lag: { "observations.P": 144 } }, 10 * 0.1 * PER_OFFSET],
  ])("%s gives the standard error that follows from it", async (_, error, expected) => {
    const { k } = (await fit({ systematic: { error } })).estimates;
    expect(k.value).toBeCloseTo(2, 5);
    expect(k.standardError / expected).toBeCloseTo(1, 2);
  });

  it("cancels where a sensor's offset has also set the start", async () => {
    const systematic = { probe: { offset: { "observations.P": 0.3, "initial.P": -0.3 } } };
    expect((await fit({ systematic })).estimates.k.standardError).toBeLessThan(1e-4);
  });

  it("averages out over experiments only if each has its own", async () => {
    const errorWith = async (each) =>
      (await fit({ systematic: { start: { offset: { "initial.P": 0.3 }, each } } }, [line(), line(), line(), line()]))
        .estimates.k.standardError;
    expect((await errorWith(false)) / (0.3 * PER_OFFSET)).toBeCloseTo(1, 2);
    expect((await errorWith(true)) / (0.3 * PER_OFFSET)).toBeCloseTo(0.5, 2);
  });

  it("widens the slower intervals as it does the usual one", async () => {
    const { k } = (
      await fit({ systematic: BIOMASS, intervals: ["bootstrap", "posterior", "profile"], repeats: 400 }, [line(0.1)])
    ).estimates;
    expect(k.upper / (2 * Math.exp(1.96 * 0.2))).toBeCloseTo(1, 2);
    for (const { upper } of [k.bootstrap, k.posterior, k.profile])
      expect(Math.abs(upper / k.upper - 1)).toBeLessThan(0.1);
  });

  it("in the biomass leaves a prediction for that biomass narrow, since the rate makes up for it", async () => {
    const { uncertainty: fitted } = await fit({ systematic: BIOMASS });
    const { series } = await monteCarlo({ model, experiment: line(), fitted, samples: 200, outputs: ["P", "X"] });
    expect(series.X.upper[0] / 5).toBeCloseTo(Math.exp(1.96 * 0.2), 1);
    expect(series.P.upper.at(-1) - series.P.lower.at(-1)).toBeLessThan(0.02);
  });

  it("is refused where no experiment has its path", async () => {
    await expect(fit({ systematic: { probe: { offset: { "observations.Q": 1 } } } })).rejects.toThrow(
      /systematic.probe.*observations.Q/,
    );
  });
});

describe("a prior", () => {
  it("is all that is known of a parameter without effect, which then counts as not identifiable", async () => {
    const idle = {
      ...model,
      parameters: { ...model.parameters, c: { value: 1, min: Math.exp(-0.6), max: Math.exp(0.6) } },
    };
    const { k, c } = (await fit({ model: idle, fit: { k: {}, c: {} }, prior: true })).estimates;
    expect(k).toMatchObject({ value: expect.closeTo(2, 3), identifiable: true });
    expect(c).toMatchObject({ value: expect.closeTo(1, 6), cv: expect.closeTo(0.2, 6), identifiable: false });
  });

  it("meets weak data where the two log densities sum to their least", async () => {
    const cost = (k) => ((k - 2) ** 2 * 25 * 30) / 30 ** 2 + (Math.log(k) / (Math.log(1e4) / 6)) ** 2;
    const [best] = Array.from({ length: 1000 }, (_, i) => 1 + i / 1000).sort((a, b) => cost(a) - cost(b));
    expect((await fit({ prior: true }, [line(30)])).estimates.k.value).toBeCloseTo(best, 1);
    await expect(fit({ prior: true, objective: "rmnse" })).rejects.toThrow("prior");
  });
});

it("holds the true rates of generated plants in its intervals, which noise alone does not", async () => {
  const covered = { carried: 0, alone: 0 };
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const { truth, experiments } = generatedPlant(seed, USUAL_SIZES);
    const settings = { ...GUIDED, starts: 1, fit: Object.fromEntries(Object.keys(truth).map((name) => [name, {}])) };
    for (const [key, errorSizes] of [["carried", USUAL_SIZES], ["alone"]]) {
      const { result } = await fitStage({
        calibration: { model: LIVE_MODEL, parameters: {}, experiments },
        settings,
        errorSizes,
      });
      covered[key] += Object.entries(result.estimates).filter(
        ([name, { lower, upper }]) => lower < truth[name] && truth[name] < upper,
      ).length;
    }
  }
  expect(covered.carried).toBeGreaterThanOrEqual(21);
  expect(covered.alone).toBeLessThan(15);
}, 120_000);
