import { describe, expect, it } from "vitest";
import { inline } from "../../../../lib/base/task";
import { estimateTask } from "../../../../lib/calibration/estimate/estimate";
import { monteCarloTask } from "../../../../lib/calibration/monte-carlo/monte-carlo";
import { adjustLane } from "../../../../lib/calibration/scenario/adjust-lane";
import { adviceOf } from "../../../../lib/calibration/scenario/advice";
import { scenario } from "../../../../lib/calibration/scenario/scenario";
import { sensitivityTask } from "../../../../lib/calibration/sensitivity/sensitivity";
import { resolveModel } from "../../../../lib/kinetics/library";
import { virtualCycle } from "../../../../lib/live/virtual-plant/virtual-cycle";
import { simulatorOf } from "../../../../lib/plant/lane/experiment";
import { repeated } from "../../../../lib/plant/lane/repeating";
import { present } from "../../../../lib/report/present";
import layouts from "../../../cases/other-layouts.lanes.json";
import { BSM1 } from "../../../support/bsm1.mjs";
import { codesOf, DAILY_FLOW, PLANT, run, steps } from "./plants";

const experimentOf = ({ lane, influent, time }) => ({ timeUnit: "d", time, inputs: { T: 15 }, lane, influent });

describe("the analyses on a lane", () => {
  const { job, expected } = layouts.storm;

  it("estimate finds the values that the SciPy solver ran a storm with", async () => {
    const readings = (values) => ({ time: job.time, values, sigma: 0.1 });
    const observations = {
      "effluent.S_NH": readings(expected.effluent.S_NH),
      "tank 5.S_NO": readings(expected.tanks["tank 5"].S_NO),
      "tank 5.S_O2": readings(expected.tanks["tank 5"].S_O2),
    };
    const fit = {
      mu_A: { start: 0.7, min: 0.4, max: 1 },
      eta_g: { start: 0.5, min: 0.3, max: 1 },
      "lane.kLaFactor": { start: 1.3, min: 0.7, max: 2 },
    };
    const { estimates } = await estimateTask.run(
      { model: "asm1", experiments: [{ ...experimentOf(job), observations }], fit, starts: 1 },
      inline,
    );
    for (const [name, truth] of Object.entries({ mu_A: 0.5, eta_g: 0.8, "lane.kLaFactor": 1 }))
      expect(estimates[name].value, name).toBeCloseTo(truth, 2);
  });

  const ditch = {
    ...BSM1.job.lane,
    tanks: [{ name: "ditch", volume: 9000, kLa: 200, intermittent: { on: 90, off: 30 } }],
    recycles: [],
  };
  it.each([
    ["a storm", experimentOf(job)],
    ["intermittent aeration", experimentOf({ ...BSM1.job, lane: ditch, time: steps(4, 0.1) })],
  ])("a tiny step gives the slope of a central difference, in %s", (_, experiment) => {
    const simulator = simulatorOf(resolveModel("asm1"), experiment, { outputs: ["effluent.S_NH"] });
    const last = ({ series }) => series["effluent.S_NH"].at(-1);
    const base = simulator.run();
    const tiny = (last(simulator.run({ mu_A: 0.5 + 1e-7 }, { follow: base.steps })) - last(base)) / 1e-7;
    const wide = (last(simulator.run({ mu_A: 0.505 })) - last(simulator.run({ mu_A: 0.495 }))) / 0.01;
    expect(Math.abs(tiny / wide - 1)).toBeLessThan(0.08);
  });

  it("monte-carlo spans the steady states of its range, and sensitivity finds nitrifiers behind ammonium", async () => {
    const subject = { model: "asm1", experiment: experimentOf(BSM1.job), outputs: ["effluent.S_NH"] };
    const { series } = await monteCarloTask.run(
      { ...subject, vary: { mu_A: { distribution: "uniform", min: 0.45, max: 0.55 } }, samples: 40 },
      inline,
    );
    expect(series["effluent.S_NH"].median[0]).toBeCloseTo(BSM1.expected.effluent.S_NH[0], 1);
    expect(series["effluent.S_NH"].upper[0]).toBeGreaterThan(1.5 * series["effluent.S_NH"].lower[0]);
    const { summary } = await sensitivityTask.run({ ...subject, names: ["mu_A", "K_NO", "k_a"], samples: 30 }, inline);
    expect(summary[0]).toMatch(/mu_A/);
  });

  it("splits all the emitted N2O over the pathways, through a day", () => {
    const outputs = ["emission_N2O", ...["NN", "ND", "HD"].map((pathway) => `emission_N2O_${pathway}`)];
    const experiment = experimentOf({ ...PLANT, influent: { ...PLANT.influent, flow: DAILY_FLOW }, time: [0, 0.6] });
    const { series } = simulatorOf(resolveModel("asm-n2o"), experiment, { outputs }).run();
    const [all, ...parts] = outputs.map((name) => series[name][1]);
    // The parts are stripped gross, and the whole is net of what the air brings.
    expect(parts.reduce((a, b) => a + b) / all).toBeCloseTo(1, 2);
  });

  it("refuses what belongs to one tank, and points from a bare component to its place", () => {
    const model = resolveModel("asm1");
    expect(() => simulatorOf(model, { ...experimentOf(job), hold: { S_O2: 2 } })).toThrow(
      "experiment.hold: belongs to one tank",
    );
    expect(() => simulatorOf(model, experimentOf(job), { outputs: ["S_NH"] })).toThrow("effluent.S_NH");
  });
});

describe("a scenario on a lane", () => {
  const job = { model: "asm-n2o", mode: "lane", plant: PLANT, ammoniumLimit: 20 };
  const oxygen = (...values) => [{ name: "oxygenSetPoint", values }];

  it("shows at each point what the lane gives with that setting", async () => {
    const axes = [...oxygen(1.5), { name: "recycleRatio", values: [2] }];
    const { points, recommended } = await scenario({ ...job, axes, samples: 0 });
    const tanks = PLANT.lane.tanks.map((tank) => (tank.airFlow ? { ...tank, oxygenSetPoint: 1.5 } : tank));
    const { co2e, effluent, energy } = run(
      {},
      { tanks, recycles: [{ from: "last", to: "anoxic", flow: 36_000 }] },
    ).performance;
    const wanted = {
      co2e: co2e.total,
      ammonium: effluent.ammonium,
      totalNitrogen: effluent.totalNitrogen,
      energy: energy.total,
    };
    for (const [name, value] of Object.entries(wanted))
      expect(points[0].figures[name].value / value, name).toBeCloseTo(1, 6);
    expect(recommended).toBeUndefined();
  });

  it("recommends a sure saving, but not past the nitrogen limit, and says what it rests on", async () => {
    // With N2O counted as harmless, less air saves in every sample.
    const energyOnly = { ...job, gwp: 1e-9, axes: oxygen(1.5, 3), samples: 20 };
    const result = await scenario(energyOnly);
    expect(result.recommended.point.settings).toEqual({ oxygenSetPoint: 1.5 });
    expect(result.summary.slice(0, 2)).toEqual([
      expect.stringMatching(/^Recommended: oxygen set-point 1.5/),
      expect.stringMatching(/literature values/),
    ]);
    expect(codesOf(result)).toEqual(expect.arrayContaining(["literature-values", "steady-load", "assumed-fractions"]));
    expect(present(result).filter(({ id }) => id === "trade-off")).toHaveLength(3);
    expect((await scenario({ ...energyOnly, nitrogenLimit: 3 })).recommended).toBeUndefined();
  });

  it("splits a step feed over the later unaerated tanks", () => {
    const [anoxic, first, last] = PLANT.lane.tanks;
    const lane = { ...PLANT.lane, tanks: [anoxic, first, { name: "second", volume: 1000 }, last] };
    expect(adjustLane({ ...PLANT, lane }, { stepFeed: 40 }).lane.tanks.map(({ feedShare }) => feedShare)).toEqual([
      0, 0, 0.4, 0,
    ]);
    expect(() => adjustLane(PLANT, { stepFeed: 40 })).toThrow("no later tank is unaerated or fed");
  });
});

describe("the choice of a change", () => {
  const outcome = (value, co2e, ammonium = 1, more = {}) => ({
    point: { figures: { co2e: { value }, ammonium: { value: ammonium } }, meetsLimit: true, ...more },
    co2e,
  });
  const today = outcome(100, [80, 100, 120]);
  const [risky, sure] = [outcome(50, [20, 50, 150]), outcome(90, [72, 90, 108])];

  it("passes over a larger saving that some samples turn into a loss", () => {
    const { best, recommended } = adviceOf([risky, sure], today);
    expect([best, recommended.point, recommended.saving.value]).toEqual([risky.point, sure.point, 10]);
  });

  it.each([
    ["misses the permit", { ...sure, point: { ...sure.point, meetsLimit: false } }],
    ["failed in a sample", outcome(90, [72, 90, NaN])],
    ["is still changing", outcome(90, sure.co2e, 1, { unsettled: true })],
    ["overloads the settler", outcome(90, sure.co2e, 1, { warnings: [{ code: "settler-overloaded" }] })],
  ])("recommends no setting that %s", (_, one) => expect(adviceOf([one], today).recommended).toBeUndefined());

  it("keeps in the trade-off only what nothing beats", () => {
    expect(adviceOf([outcome(50, [], 3), outcome(60, [], 1), outcome(70, [], 2)], today).tradeOff).toEqual([0, 1]);
  });
});

describe("a virtual lane", () => {
  it("carries on from cycle to cycle as one run of the lane does", () => {
    const plant = { ...PLANT, influent: { ...PLANT.influent, flow: DAILY_FLOW } };
    const virtual = {
      reactor: "lane",
      lane: { plant, sensorsIn: "first" },
      model: "asm-n2o",
      parameters: {},
      sensors: ["S_NH", "offGasN2O"],
      noise: 0,
      loadSwing: 0.2,
      interval: 3_600_000,
      seed: 1,
    };
    const first = virtualCycle(virtual, { cycle: 0, time: Date.UTC(2025, 0, 1) });
    const { moments, warnings } = virtualCycle(virtual, JSON.parse(JSON.stringify(first.next)));
    const whole = run({ ...repeated(plant, 0, 1), time: [0, 11 / 24] });
    const { truth, readings } = moments.at(-1);
    expect(readings.S_NH / whole.tanks.first.S_NH[1]).toBeCloseTo(1, 3);
    expect((24 * truth.values.emission) / whole.tanks.first.emission_N2O[1]).toBeCloseTo(1, 3);
    expect((24 * truth.laneEmission) / whole.series.emission_N2O[1]).toBeCloseTo(1, 3);
    expect(truth.values.inflow).toBeCloseTo(23_000 / 24, 3);
    expect(warnings.join()).not.toMatch(/gives nothing/);
  });
});
