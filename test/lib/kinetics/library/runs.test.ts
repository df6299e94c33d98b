import { describe, expect, it } from "vitest";
import { describeModel, simulate } from "../../../../lib";
import { evaluatorAt } from "../../../../lib/kinetics/continuity/point";
import { resolveModel } from "../../../../lib/kinetics/library";
import { LIBRARY } from "../../../../lib/kinetics/library/library";
import independent from "./fixtures/independent-runs.json";

const { AOB, denitrification } = independent.experiments;
const withRole = (role) => [...LIBRARY].filter(([, { roles }]) => roles.join() === role).map(([id]) => id);

function expectClose(series, expected, tolerance) {
  for (const [name, values] of Object.entries(expected)) {
    const peak = Math.max(1e-9, ...values.map(Math.abs));
    const error = Math.max(...values.map((value, at) => Math.abs(series[name][at] - value)));
    expect(error / peak, name).toBeLessThan(tolerance);
  }
}

it.each(Object.entries(independent.runs))("%s agrees with SciPy on equations written out apart", (model, run) => {
  const { series } = simulate({ model, parameters: run.parameters, experiment: independent.experiments[run.kind] });
  expectClose(series, run.series, 1e-3);
});

describe("with odex", () => {
  // Short, since odex is not made for stiff models.
  const time = [0, 0.5, 1, 2];
  const plant = { ...AOB, time, initial: { ...AOB.initial, S_NO3: 5, S_S: 30, X_NOB: 40, X_HB: 500, X_S: 50 } };
  const { X_HB, ...rest } = plant.initial;
  it.each([
    ["two-pathway", { ...AOB, time }],
    ["ndha", plant],
    [
      { builtIn: "ndha", options: ["abiotic", "inorganic-carbon", "ph-effect"] },
      { ...plant, initial: { ...plant.initial, S_IC: 4 } },
    ],
    ["asm3-two-step", { ...plant, initial: { ...rest, X_H: X_HB, S_ALK: 5 }, transfer: { S_O2: AOB.transfer.S_O2 } }],
    [{ combine: ["aob-a", "circuit-m2", "nob", "aerobic-heterotrophs", "decay"] }, plant],
  ])("%j agrees", (model, experiment) => {
    const { series } = simulate({ model, experiment, solver: { method: "odex", rtol: 1e-9 } });
    expectClose(simulate({ model, experiment }).series, series, 1e-3);
  });
});

/** The nitrogen in the vessel at each time. */
function nitrogenIn(reference, series) {
  const model = resolveModel(reference);
  const at = evaluatorAt(model);
  return series.S_NO2.map((_, step) =>
    [...model.components].reduce((sum, [name, { nitrogen }]) => sum + at(nitrogen) * series[name][step], 0),
  );
}

function expectSoundRun(model, experiment, substrate) {
  const outputs = [...resolveModel(model).components.keys(), "produced_N2O"];
  const { series, warnings } = simulate({ model, experiment, outputs });
  const nitrogen = nitrogenIn(model, series);
  expect(warnings).toEqual([]);
  expect(nitrogen.at(-1) / nitrogen[0]).toBeCloseTo(1, 6);
  expect(series[substrate].at(-1)).toBeLessThan(0.95 * series[substrate][0]);
  expect(series.produced_N2O.at(-1)).toBeGreaterThan(0);
}

describe("one experiment in a sealed vessel keeps its nitrogen and makes N2O", () => {
  const nitritation = { ...AOB, transfer: undefined, hold: { S_O2: 1 }, initial: { S_NH: 12, S_NO2: 15, X_AOB: 120 } };
  it.each(["ndha", ...withRole("AOB")])("on %s", (model) => expectSoundRun(model, nitritation, "S_NH"));

  const anoxic = { ...denitrification, initial: { S_NO3: 25, S_S: 200, X_HB: 600 } };
  it.each(["oho-a", "oho-b", "circuit-m1", "circuit-m2"])("on %s, with no oxygen value", (model) =>
    expectSoundRun(model, anoxic, "S_NO3"),
  );

  const cycle = {
    timeUnit: "h",
    time: [0, 2, 4, 6],
    initial: { S_NH: 25, S_S: 60, X_AOB: 100, X_NOB: 30, X_HB: 1200, X_S: 150 },
    hold: { S_O2: { time: [0, 4], values: [1.5, 0], interpolation: "step" } },
  };
  const pairs = withRole("AOB").flatMap((aob) => withRole("denitrification").map((other) => [aob, other]));
  it.each(pairs)("on %s with %s, through air and anoxia", (...pair) =>
    expectSoundRun({ combine: [...pair, "nob", "aerobic-heterotrophs", "decay"] }, cycle, "S_NH"),
  );
});

it.each([...withRole("AOB"), ...withRole("denitrification")])("%s does nothing without biomass", (model) => {
  const initial = { S_NO2: 5, S_N2O: 1 };
  const { series } = simulate({ model, experiment: { timeUnit: "h", time: [0, 1], initial } });
  expect([series.S_NO2, series.S_N2O]).toEqual([
    [5, 5],
    [1, 1],
  ]);
});

describe("NDHA's options", () => {
  const rateOf = (options, output, initial, pH = 7) =>
    simulate({
      model: { builtIn: "ndha", options },
      experiment: { timeUnit: "s", time: [0, 1], initial, inputs: { pH } },
      outputs: [output],
    }).series[output][0];

  it("make N2O without biomass, all of it abiotic", () => {
    const initial = { S_NH2OH: 1, S_NO2: 100 };
    expect(rateOf([], "production_N2O", initial)).toBe(0);
    expect(rateOf(["abiotic"], "share_abiotic_now", initial)).toBeCloseTo(1, 9);
  });

  it("halve ammonia oxidation at the constant for inorganic carbon", () => {
    const initial = { S_O2: 2, S_NH: 20, X_AOB: 100, S_IC: 1.8 };
    expect(rateOf(["inorganic-carbon"], "rate_AMO", initial) / rateOf([], "rate_AMO", initial)).toBeCloseTo(0.5, 9);
  });

  it.each([
    [7.9, 1],
    [6.8, 0.5],
    [5, 0],
  ])("leave, at pH %d, %d of N2O reduction", (pH, share) => {
    const initial = { S_N2O: 1, S_NH: 5, S_S: 50, X_HB: 500 };
    const [limited, free] = [["ph-effect"], []].map((options) => rateOf(options, "rate_HB_NOS", initial, pH));
    expect(limited / free).toBeCloseTo(share, 9);
  });
});

describe("a run of the user's matrix", () => {
  const experiment = { timeUnit: "h", time: [0, 1], initial: { S_NH: 5 } };
  const withRow = (stoichiometry) => {
    const { matrix } = describeModel("two-pathway");
    matrix.processes.push({ id: "mine", rate: "S_NH2OH", stoichiometry });
    return matrix;
  };
  const nitrate = { format: 1, id: "asm1", components: { S_NH: {}, S_NO: {} }, processes: [] };

  it.each([
    [withRow({ S_NH2OH: -1, S_NO2: 1 }), 'In process "mine", COD does not close'],
    [withRow({ S_NH2OH: -1, S_NH: "?", S_N2O: "?" }), 'Process "mine" has no pathway'],
    [nitrate, "If it stands for nitrate, rename it S_NO3"],
  ])("warns of what would give a wrong number (%#)", (model, warning) => {
    expect(simulate({ model, experiment }).warnings).toEqual([expect.stringContaining(warning)]);
  });
});
