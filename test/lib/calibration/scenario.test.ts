import { describe, expect, it } from "vitest";
import { adjustTank } from "../../../lib/calibration/scenario/adjust-tank";
import { scenario } from "../../../lib/calibration/scenario/scenario";
import { mean } from "../../../lib/numerics/summary";
import { cycleMinutes, DEFAULT_TANK, LIVE_MODEL } from "../../../lib/reactor/tank";
import { present } from "../../../lib/report/present";
import { virtualMoments } from "../../support/virtual-plant";

const axis = (name, ...values) => ({ name, values });
const valuesOf = ({ points }, name) => points.map(({ figures }) => figures[name]?.value);

/** Oxidises 10 mgN/(L·d), and makes N2O of the part `y`: at steady state the factor is 100 y. */
const leak = {
  format: 1,
  id: "leak",
  components: { S_O2: {}, S_NH: {}, S_NO2: {}, S_N2O: {} },
  parameters: { y: { value: 0.02, uncertaintyClass: 3 }, k: { value: 10, uncertaintyClass: 1 } },
  processes: [
    { id: "oxidation", rate: "k * monod(S_O2, 1e-6)", stoichiometry: { S_NH: -1, S_NO2: "1 - y", S_N2O: "y" } },
  ],
};

describe("a scenario over held conditions", () => {
  it("meets the independent SciPy solution of NDHA over oxygen and nitrite", async () => {
    const result = await scenario({
      model: "ndha",
      axes: [axis("oxygen", 0.1, 0.3, 5), axis("nitrite", 0, 340)],
      samples: 0,
    });
    const factors = valuesOf(result, "EF_N2O").slice(1);
    [0.164, 0.076, 31.0, 9.1, 0.428].forEach((reference, i) =>
      expect(Math.abs(factors[i] / reference - 1)).toBeLessThan(0.01),
    );
    for (const { figures } of result.points) {
      expect(figures.share_NN.value + figures.share_ND.value + figures.share_HD.value).toBeCloseTo(100, 6);
    }
    const map = present(result).find(({ id }) => id === "EF_N2O");
    expect([map.x.ticks, map.y.ticks, map.rows[1][0]]).toEqual([["0.1", "0.3", "5"], ["0", "340"], factors[2]]);
  });

  it("takes any parameter as an axis, which no sample then varies", async () => {
    const result = await scenario({ model: leak, axes: [axis("y", 0.03, 0.01)] });
    expect(
      result.points.map(({ figures }) =>
        Object.values(figures.EF_N2O)
          .map((value) => value.toFixed(3))
          .join(),
      ),
    ).toEqual(["1.000,1.000,1.000", "3.000,3.000,3.000"]);
  });

  it("draws its intervals from the classes, or from a fit", async () => {
    const job = { model: leak, axes: [axis("pH", 7)], samples: 400 };
    const byClass = await scenario(job);
    expect(byClass.points[0].figures.EF_N2O.lower).toBeCloseTo(1.05, 1);
    expect(byClass.points[0].figures.EF_N2O.upper).toBeCloseTo(2.95, 1);
    expect(byClass.warnings.join()).toMatch(/No fit is given/);
    const uncertainty = { names: ["y"], values: [0.04], min: [0], max: [1], covariance: [[1e-6]] };
    const fitted = await scenario({ ...job, parameters: { y: 0.04 }, uncertainty });
    expect(fitted.points[0].figures.EF_N2O.upper).toBeCloseTo(4.196, 1);
    expect(fitted.warnings).toEqual([]);
  });

  it("leaves a gap, not a zero, where a factor has no meaning or a point cannot run", async () => {
    const result = await scenario({ model: leak, axes: [axis("oxygen", -1, 0, 2)], samples: 0 });
    expect(valuesOf(result, "EF_N2O")).toEqual([undefined, undefined, expect.closeTo(2, 3)]);
    expect(result.warnings.join()).toMatch(
      /1 point could not be run.*oxygen: must be at least 0.*No ammonium is oxidised at 1/,
    );
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  const many = (name, count) => axis(name, ...Array.from({ length: count }, (_, i) => i + 1));
  it.each([
    [{ axes: [axis("oxigen", 1)] }, /mean "oxygen"/],
    [{ axes: [axis("constructor", 1)] }, /unknown name "constructor"/],
    [{ axes: [axis("pH", 7), axis("pH", 8)] }, /listed twice/],
    [{ axes: [many("oxygen", 50), many("nitrite", 50), many("hours", 2)] }, /5000 points; the limit is 2500/],
    [{ axes: [many("oxygen", 50), many("nitrite", 50)], samples: 1000 }, /runs; the limit is 1000000/],
    [{ samples: 5 }, /samples: must be 0, or at least 20/],
    [{ model: "asm3-two-step" }, /has no S_N2O/],
    [{ parameters: { mu: 1 } }, /unknown parameter "mu"/],
  ])("refuses %#", async (change, message) => {
    await expect(scenario({ model: "ndha", ...change })).rejects.toThrow(message);
  });
});

describe("a scenario over a plant's settings", () => {
  const job = { model: LIVE_MODEL, mode: "operation", reactor: DEFAULT_TANK, days: 3, samples: 0 };

  it("adds up to what the virtual plant shows minute by minute", async () => {
    const { current } = await scenario({ ...job, axes: [axis("pH", 7.6)] });
    const last = virtualMoments(12, { loadSwing: 0, interval: 60_000 })
      .slice(-360)
      .map(({ truth }) => truth);
    const meanOf = (name, moments = last) => mean(moments.map(({ values }) => values[name]));
    const drawn = last.filter(({ phase }) => phase === "draw");
    const nitrogen = 24 * meanOf("emission") + (4 * 468 * meanOf("S_N2O", drawn)) / 1000;
    const kilowattHours = (24 * meanOf("airFlow") * 4.5 * 4.5) / 1000;
    expect(current.figures.co2e.value / (nitrogen * (44 / 28) * 273 + 0.3 * kilowattHours)).toBeCloseTo(1, 2);
    expect(current.figures.ammonium.value / meanOf("S_NH", drawn)).toBeCloseTo(1, 2);
  });

  it("advises the least CO2e among the settings that meet the limit, or nothing", async () => {
    // With N2O counted as harmless, less air is always better, and only the limit holds it back.
    const energyOnly = { ...job, gwp: 1e-9, axes: [axis("oxygenSetPoint", 0.2, 1, 3)] };
    const loose = await scenario({ ...energyOnly, ammoniumLimit: 50 });
    expect(loose.best.settings).toEqual({ oxygenSetPoint: 0.2 });
    expect(loose.warnings.join()).toMatch(/edge of the grid/);
    const [thin, middle] = valuesOf(loose, "ammonium");
    const tight = await scenario({ ...energyOnly, ammoniumLimit: (thin + middle) / 2 });
    expect(tight.best.settings).toEqual({ oxygenSetPoint: 1 });
    expect(tight.saving.value).toBeCloseTo(
      0.3 * (tight.current.figures.energy.value - tight.best.figures.energy.value),
      3,
    );
    const none = await scenario({ ...energyOnly, ammoniumLimit: 0.01 });
    expect([none.best, none.summary[0]]).toEqual([undefined, expect.stringMatching(/^No setting keeps/)]);
  });

  it("does not advise a setting that meets the limit only at the best guess", async () => {
    const one = { ...job, axes: [axis("oxygenSetPoint", 2)], samples: 20 };
    const { value } = (await scenario({ ...one, samples: 0 })).points[0].figures.ammonium;
    const { points, best } = await scenario({ ...one, ammoniumLimit: 1.001 * value });
    expect(points[0].chance).toBeGreaterThan(0.2);
    expect([points[0].meetsLimit, best]).toEqual([false, undefined]);
  });

  it("says when nitrifiers are still washing out, and runs a continuous tank", async () => {
    const reactor = { ...DEFAULT_TANK, kind: "continuous" };
    const result = await scenario({ ...job, reactor, days: 12, axes: [axis("sludgeAge", 2, 30)] });
    expect(result.points.map(({ unsettled }) => unsettled)).toEqual([true, undefined]);
    expect(result.warnings.join()).toMatch(/still changing after 12 days at 1 setting/);
    await expect(scenario({ ...job, reactor, axes: [axis("feedSteps", 2)] })).rejects.toThrow("only to an SBR");
  });
});

describe("adjustPlant", () => {
  it("splits the feed without changing the cycle", () => {
    const { phases } = adjustTank(DEFAULT_TANK, { feedSteps: 2, oxygenSetPoint: 1 });
    expect(phases.map((one) => Object.values(one).join(" ")).join()).toBe(
      "fill 20,react 115 1,fill 20,react 115 1,settle 50,draw 30,idle 10",
    );
  });

  it("treats the same water per day in a longer cycle, as far as the tank allows", () => {
    const longer = adjustTank(DEFAULT_TANK, { anoxicMinutes: 60, aeratedMinutes: 350 });
    expect([cycleMinutes(longer), longer.minLevel]).toEqual([540, 3]);
    expect(() => adjustTank(DEFAULT_TANK, { aeratedMinutes: 1000 })).toThrow("down into its sludge");
  });
});
