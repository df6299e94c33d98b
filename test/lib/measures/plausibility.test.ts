import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { magnitudeOf } from "../../../lib/measures/magnitude";
import { matchName } from "../../../lib/measures/names";
import { checkPlausibility } from "../../../lib/measures/plausibility";
import { conversionFor } from "../../../lib/measures/units";
import { loadTable } from "../../../lib/tables/load";
import { describeWith, sharedPath } from "../../support/needs";

/** `written` holds a value and a unit per quantity, as a file has them. */
function check(written, reactor = {}) {
  const entries = Object.entries(written).map(([quantity, [value, unit]]) => [
    quantity,
    { mean: conversionFor(quantity, unit).convert(value), unit },
  ]);
  return checkPlausibility({ quantities: Object.fromEntries(entries), ...reactor });
}
const brief = (warnings) => warnings.map(({ quantity, likelyUnit }) => [quantity, likelyUnit]);
const LANE = { inflow: [500, "m3/h"] };

describe("plausibility", () => {
  it.each([
    ["S_O2", 97, "", "% saturation"],
    ["S_O2", 97, "mg/L", "% saturation"],
    ["S_O2", 280, "", "µmol/L"],
    ["S_O2", 2100, "mg/L", "µg/L"],
    ["S_O2", 2, "mg/m3", "mg/L"],
    ["S_NH", 4, "mg/m³", "gN/m³"],
    ["S_NO3", 9000, "", "µgN/L"],
    ["S_N2O", 150, "mg/L", "µgN/L"],
    ["T", 59, "", "°F"],
    ["T", 288, "°C", "K"],
    ["T", 15, "°F", "°C"],
    ["T", 15, "K", "°C"],
    ["pH", 712, "", undefined],
    ["level", 450, "", "cm"],
    ["level", 4500, "m", "mm"],
    ["solids", 3200, "", "mg/L"],
    ["solids", 3.2, "mg/L", "g/L"],
    ["offGasN2O", 45, "%", "ppm"],
    ["offGasN2O", 45, "ppb", "ppm"],
    ["offGasN2O", 45_000, "ppm", "ppb"],
    ["offGasO2", 195_000, "", "ppm"],
    ["ammoniumLoad", 15_000, "", "gN/h"],
    ["nitrogenLoad", 20, "g/h", "kgN/h"],
    ["emission", 0.08, "g/h", "kgN/h"],
    ["emission", 180, "kg/h", "gN/h"],
  ])("doubts %s of %d %j, and names %s", (quantity, value, unit, likely) => {
    expect(brief(check({ ...LANE, [quantity]: [value, unit] }))).toEqual([[quantity, likely]]);
  });

  it("gives the factor, a code and a sentence", () => {
    expect(check({ emission: [0.08, "gN/h"] }, { nitrogenLoad: 15 })).toEqual([
      {
        code: "implausibly-low",
        quantity: "emission",
        likelyUnit: "kgN/h",
        factor: 1000,
        text:
          "N2O emission averages 0.08 gN/h. That is too low for this reactor's nitrogen load. " +
          "It may be in kgN/h, which would make it 1000 times as much. If so, set that unit.",
      },
    ]);
  });

  it("judges flows by the volume, and does not judge by a flow that it doubts", () => {
    const warnings = check({ inflow: [6000, ""], airFlow: [72_000, ""], emission: [2, "g/h"] }, { volume: 3000 });
    expect(brief(warnings)).toEqual([
      ["airFlow", "m³/d"],
      ["inflow", "m³/d"],
    ]);
  });

  it.each([
    ["a laboratory reactor", { inflow: [0.3, "L/h"], airFlow: [2, "L/min"], emission: [0.1, "mg/h"] }, 0.004],
    ["a laboratory reactor of unknown size", { emission: [20, "ug/h"], S_N2O: [3, "ug/L"], level: [25, "cm"] }],
    ["a laboratory's trace oxygen and nitrite", { S_O2: [40, "ug/L"], S_NO2: [30, "ug/L"], S_NO: [0.5, "ug/L"] }],
    [
      "a sidestream",
      {
        inflow: [12, "m3/h"],
        S_NH: [900, "mg/L"],
        S_NO2: [750, "mg/L"],
        S_N2O: [4, "mg/L"],
        T: [36, ""],
        offGasN2O: [2500, "ppm"],
        emission: [1.2, "kg/h"],
      },
      400,
    ],
    ["no N2O at all", { ...LANE, emission: [0, "g/h"], offGasN2O: [0.01, "ppm"], S_NO2: [0.001, "mg/L"] }, 3000],
    ["almost no N2O", { ...LANE, emission: [1e-5, "kg/h"], offGasN2O: [0.34, "ppm"] }, 3000],
    ["a plant that emits 0.01 % of its load", { ...LANE, emission: [1.5, "g/h"] }, 3000],
    ["pure oxygen and membranes", { S_O2: [18, "mg/L"], offGasO2: [60, "%"], solids: [15, "g/L"] }],
  ])("believes %s", (_name, written, volume?) => {
    expect(check(written, { volume, days: 365 })).toEqual([]);
  });

  it("believes an analyser's noise about zero", () => {
    const emission = { mean: 1e-5, low: -3e-4, high: 3e-4, unit: "g/h" };
    expect(checkPlausibility({ quantities: { emission }, nitrogenLoad: 15 })).toEqual([]);
  });

  it("finds the percentiles of a long cycle", () => {
    const { mean, low, high } = magnitudeOf(Array.from({ length: 400_001 }, (_, k) => (k ? k % 100 : NaN)));
    expect(mean).toBeCloseTo(49.5, 9);
    expect(Math.max(Math.abs(low - 4.5), Math.abs(high - 94.5))).toBeLessThan(2);
  });
});

/** The magnitudes of the whole record and of each day. */
async function magnitudesOf(path) {
  const { time, columns } = await loadTable(readFileSync(sharedPath("data", path)));
  const series = columns.map(({ name, unit = "", values }) => {
    const { quantity } = matchName(name, unit);
    const conversion = conversionFor(quantity, unit);
    return { quantity, unit, values: values.map((value) => conversion.convert(value)) };
  });
  const over = (from, to) => ({
    quantities: Object.fromEntries(
      series.map(({ quantity, unit, values }) => [quantity, { ...magnitudeOf(values.subarray(from, to)), unit }]),
    ),
    days: (time[to - 1] - time[from]) / 86_400_000,
  });
  const starts = [...time.keys()].filter((row) => time[row] % 86_400_000 === 0);
  return { whole: over(0, time.length), days: starts.slice(1).map((end, day) => over(starts[day], end)) };
}
const doubtsEmission = (reactor) => checkPlausibility(reactor).some(({ quantity }) => quantity === "emission");

describeWith(["shared"], "plausibility of real plants", () => {
  it.each([1, 2])("doubts the N2O and the nitrite of Lucerne's lane %d", async (lane) => {
    const { whole, days } = await magnitudesOf(`lucerne/lucerne_${lane}.csv`);
    expect(brief(checkPlausibility(whole))).toEqual([
      ["S_NO2", "gN/m³"],
      ["emission", "kgN/h"],
    ]);
    const emitting = days.filter(({ quantities }) => quantities.emission.mean > 0);
    expect(emitting.filter(doubtsEmission).length / emitting.length).toBeGreaterThan(0.9);
  });

  it.each([1, 2, 3])("believes Uster's reactor %d, on every day, and its year in grams too", async (reactor) => {
    const { whole, days } = await magnitudesOf(`uster/uster_${reactor}.csv`);
    expect([whole, ...days].flatMap(checkPlausibility)).toEqual([]);
    whole.quantities.emission.unit = "gN/h";
    expect(doubtsEmission(whole)).toBe(false);
  });
});
