import { describe, expect, it } from "vitest";
import { resolveModel } from "../../../lib/kinetics/library";
import { simulate } from "../../../lib/reactor/simulate";
import { steadySludge } from "../../../lib/reactor/steady-sludge";
import { DEFAULT_TANK, LIVE_MODEL } from "../../../lib/reactor/tank";
import { tankExperiment } from "../../../lib/reactor/tank-experiment";
import { contentsFromLoad } from "../../../lib/reactor/tank-from-load";

describe("the steady-state balance", () => {
  const book = { heterotrophs: { yield: 0.45, decay: 0.088 }, nitrifiers: [], debris: 0.15, nitrogenContent: 0.12 };

  it("gives the sludge production of Metcalf & Eddy's example 8-3, part A", () => {
    const { heterotrophs, debris } = steadySludge({ cod: 22.7 * (224 - 0.7), nitrogen: 0 }, 5, book);
    expect(heterotrophs / 5).toBeCloseTo(1584.0, 1);
    expect(debris / 5).toBeCloseTo(104.5, 1);
  });

  it("finds all nitrogen either nitrified or in the wasted biomass", () => {
    const nitrifiers = [{ yield: 0.15, decay: 0.135 }];
    const held = steadySludge({ cod: 5000, nitrogen: 780 }, 20, { ...book, nitrifiers });
    const nitrified = (held.nitrifiers[0] * (1 / 20 + 0.135)) / 0.15;
    expect(nitrified + (0.12 * (held.heterotrophs + held.debris + held.nitrifiers[0])) / 20).toBeCloseTo(780, 6);
  });
});

describe("a tank's contents from its load", () => {
  it.each([
    ["the default SBR", {}, {}],
    ["a loaded SBR", { sludgeAge: 15, temperature: 16 }, { codLoad: 900, nitrogenLoad: 90 }],
    ["a continuous tank", { kind: "continuous", sludgeAge: 15, flow: 150 }, { codLoad: 1400, nitrogenLoad: 150 }],
  ])("are near what NDHA settles to in %s", (_, changes, figures) => {
    const entered = { ...DEFAULT_TANK, ...changes };
    const { sludge, influent } = contentsFromLoad(entered, figures);
    // Three sludge ages, from the default sludge.
    const tank = { ...entered, influent };
    const run = { cycles: 12 * tank.sludgeAge, stepMinutes: 360 };
    const experiment = tankExperiment(tank, resolveModel(LIVE_MODEL).definition, run);
    const { series } = simulate({ model: LIVE_MODEL, experiment, outputs: ["X_AOB", "X_NOB", "X_HB"] });
    const dilution = tank.kind === "sbr" ? tank.minLevel / tank.maxLevel : 1;
    for (const group of ["X_AOB", "X_NOB", "X_HB"]) {
      expect(Math.abs(sludge[group] / (dilution * series[group].at(-1)) - 1), group).toBeLessThan(0.1);
    }
  });

  it("add up to the MLSS and the loads", () => {
    const {
      sludge,
      influent: feed,
      warnings,
    } = contentsFromLoad(DEFAULT_TANK, { mlss: 3, codLoad: 700, nitrogenLoad: 80 });
    expect(sludge.X_AOB + sludge.X_NOB + sludge.X_HB + sludge.X_S + sludge.X_I).toBeCloseTo(3000 * 0.75 * 1.42, 6);
    // Four cycles of 468 m³ a day.
    expect(1.872 * (feed.S_S + feed.X_S + feed.X_I)).toBeCloseTo(700, 6);
    expect(1.872 * (feed.S_NH + 0.06 * feed.X_S + 0.02 * feed.X_I)).toBeCloseTo(80, 6);
    expect(warnings).toEqual([]);
  });

  it.each([
    [{}, { mlss: 8 }, "mlss-mismatch"],
    [{}, { nitrogenLoad: 400 }, "unusual-influent"],
    [{ sludgeAge: 6, temperature: 10 }, {}, "washout"],
  ])("warn of %j %j", (changes, figures, code) =>
    expect(contentsFromLoad({ ...DEFAULT_TANK, ...changes }, figures).warnings).toMatchObject([{ code }]),
  );

  it.each([
    [{ mlss: 0.3 }, "mlss"],
    [{ codLoad: 6000, nitrogenLoad: 60 }, "nitrogenLoad"],
  ])("refuse %j", (figures, field) => expect(() => contentsFromLoad(DEFAULT_TANK, figures)).toThrow(field));
});
