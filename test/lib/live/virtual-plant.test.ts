import { describe, expect, it } from "vitest";
import { mean, standardDeviation, sum } from "../../../lib/numerics/summary";
import { Signals } from "../../../lib/signals/signals";
import { DEFAULT_TANK, LIVE_MODEL } from "../../../lib/reactor/tank";
import { virtualMoments } from "../../support/virtual-plant";

const valuesOf = (moments, name) => moments.map(({ truth }) => truth.values[name]);

describe("the virtual plant", () => {
  it.each([LIVE_MODEL, "ndha"])("is a municipal SBR that still nitrifies after 50 days of %j", (model) => {
    const last = virtualMoments(200, { model, loadSwing: 0, interval: 1_200_000 }).slice(-18);
    const { values } = last.findLast(({ truth }) => truth.phase === "react").truth;
    expect(values.S_NH).toBeLessThan(4);
    expect(values.S_NO2).toBeLessThan(2);
    expect(values.S_O2).toBeGreaterThan(1.9);
    const factor = sum(valuesOf(last, "emission")) / 3 / ((468 * 25) / 1000);
    expect(factor).toBeGreaterThan(0.005);
    expect(factor).toBeLessThan(0.06);
  });

  it("conserves a tracer through fills and draws", () => {
    // Each cycle replaces 1 m of 4.5 m, so what is left of the first nitrate is (3.5 / 4.5)^cycles.
    const model = {
      format: 1,
      id: "tracer",
      components: { S_O2: {}, S_NO3: {} },
      processes: [{ id: "uptake", rate: "S_O2", stoichiometry: { S_O2: -1 } }],
    };
    const moments = virtualMoments(3, { model, sensors: [] });
    expect(moments.at(-1).truth.values.S_NO3).toBeCloseTo(20 * (3.5 / 4.5) ** 3, 2);
    expect(Math.min(...valuesOf(moments, "level"))).toBeCloseTo(3.5, 4);
    expect(Math.max(...valuesOf(moments, "level"))).toBeCloseTo(4.5, 4);
  });

  it("adds unbiased noise of the stated size, the same for a seed whichever sensors are on", () => {
    const moments = virtualMoments(10);
    const errors = moments.map(({ readings, truth }) => readings.S_NO3 / truth.values.S_NO3 - 1);
    expect(Math.abs(mean(errors))).toBeLessThan(0.003);
    expect(standardDeviation(errors)).toBeCloseTo(0.02, 2);
    const alone = virtualMoments(1, { sensors: ["S_NO3"], phaseTag: false });
    expect(alone[9].readings).toEqual({
      time: moments[9].truth.time,
      simulated: true,
      S_NO3: moments[9].readings.S_NO3,
    });
  });

  it("gives readings that the signals node takes with its defaults, flagging none", () => {
    const signals = new Signals();
    const moments = virtualMoments(8);
    const samples = moments.flatMap(({ readings }) =>
      signals.push({ topic: "n2o/virtual/sensors", payload: JSON.stringify(readings) }),
    );
    expect(samples.length).toBeGreaterThanOrEqual(moments.length - 1);
    expect(samples.filter(({ flags }) => Object.keys(flags).length > 0)).toEqual([]);
    expect(samples[20]).toMatchObject({ reactor: "virtual", simulated: true, phase: "react" });
    expect(samples[20].values.offGasN2O).toBe(moments[20].readings.offGasN2O);
  });

  it("keeps a continuous tank's level", () => {
    const moments = virtualMoments(2, { tank: { ...DEFAULT_TANK, kind: "continuous" } });
    for (const level of valuesOf(moments, "level")) expect(level).toBeCloseTo(4.5, 6);
  });
});
