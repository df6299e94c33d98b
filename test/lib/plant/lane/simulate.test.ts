import { describe, expect, it } from "vitest";
import { describeModel, simulate, simulateLane } from "../../../../lib";
import { mean, sum } from "../../../../lib/numerics/summary";
import { present } from "../../../../lib/report/present";
import { BSM1 } from "../../../support/bsm1.mjs";
import { codesOf, DAILY_FLOW, PLANT, run, steps } from "./plants";

const { tanks, settler } = PLANT.lane;
const ideal = { type: "ideal", returnFlow: 1000, wasteFlow: 100 };
const matrix = (components, processes = []) => ({ format: 1, id: "own", components, processes });
const small = (model, tank, concentrations, more = {}) =>
  simulateLane({
    model,
    lane: { tanks: [{ name: "a", volume: 1000, ...tank }], settler: ideal },
    influent: { flow: 1000, concentrations },
    timeUnit: "d",
    time: [0],
    ...more,
  });

describe("a user's model in a lane", () => {
  it("decays as tanks in series do, and an ideal settler thickens what it is fed", () => {
    const model = matrix({ S_A: {}, X_B: {} }, [{ id: "decay", rate: "2 * S_A", stoichiometry: { S_A: -1 } }]);
    const three = ["a", "b", "c"].map((name) => ({ name, volume: 500 }));
    const lane = { tanks: three, settler: { ...ideal, returnFlow: 0 } };
    const plain = small(model, {}, { S_A: 80 }, { lane });
    expect(plain.effluent.S_A[0]).toBeCloseTo(80 / 2 ** 3, 8);
    // All that is fed leaves with the waste: 100 mg/L in the underflow, and 1100 / 2000 of that in the tank.
    expect(small(model, {}, { X_B: 10 }).tanks.a.X_B[0]).toBeCloseTo(55, 6);
  });

  it("follows a step in the influent", () => {
    const tracer = { time: [0, 1], values: [0, 10], interpolation: "step" };
    const { effluent } = small(matrix({ S_A: {} }), {}, { S_A: tracer }, { time: [0, 1, 2] });
    // From the mean of 5, with a residence time of one day.
    expect(effluent.S_A[1]).toBeCloseTo(5 / Math.E, 4);
    expect(effluent.S_A[2]).toBeCloseTo(10 - (10 - 5 / Math.E) / Math.E, 4);
  });
});

describe("aeration and stripping", () => {
  const gases = matrix({ S_O2: {}, S_N2O: {} });

  it("strips by air flow as Unisense's workbook does", () => {
    const tank = { volume: 462 * 7.55, depth: 7.55, airFlow: 1073.03 };
    const { tanks: found, performance } = small(gases, tank, { S_N2O: 20 }, { temperature: 15 });
    // The workbook has 13.935 kgN/d at 0.5 mgN/L.
    expect((performance.n2o.emitted / found.a.S_N2O[0]) * 0.5).toBeCloseTo(13.935, 1);
    expect(performance.energy.aeration).toBeCloseTo((1073.03 * 24 * 7.55 * 4.5) / 1000, 6);
  });

  it("gives a surface aerator its rated oxygen", () => {
    const { tanks: found, performance } = small(gases, { power: 10 }, {});
    // 18 kg/h into 1000 m³ that hold 9.09 mg/L at saturation.
    expect(found.a.kLa[0]).toBeCloseTo((18 * 24) / 9.09, 1);
    expect(performance.energy.aeration).toBeCloseTo(240, 6);
  });

  it("holds oxygen, until the air runs short", () => {
    expect(run().tanks.first.S_O2[0]).toBeCloseTo(2, 6);
    const short = run({}, { tanks: tanks.with(1, { ...tanks[1], airFlow: 1500 }) }).tanks.first;
    expect(short.airFlow[0]).toBeCloseTo(1500, 6);
    expect(short.S_O2[0]).toBeLessThan(1.5);
  });

  it("holds ammonium with less oxygen and energy", () => {
    const free = run();
    const setPoint = 1.5 * free.effluent.S_NH[0];
    const held = run({}, { ammoniumControl: { tank: "last", setPoint } });
    expect(held.tanks.last.S_NH[0]).toBeCloseTo(setPoint, 6);
    expect(held.tanks.first.S_O2[0]).toBeLessThan(2);
    expect(held.performance.energy.aeration).toBeLessThan(free.performance.energy.aeration);
  });

  it("starts intermittent aeration in the cycle that it stays in", () => {
    const ditch = [{ name: "ditch", volume: 12_000, kLa: 200, oxygenSetPoint: 2, intermittent: { on: 90, off: 30 } }];
    const { tanks: found } = run(
      { model: "asm1", timeUnit: "min", time: [0, 80, 115, 40 * 1440] },
      { tanks: ditch, recycles: [] },
    );
    const { S_O2, kLa, X_BA, S_NH } = found.ditch;
    expect([S_O2[1], kLa[2]]).toEqual([expect.closeTo(2, 1), 0]);
    expect(S_O2[2]).toBeLessThan(0.05);
    for (const series of [X_BA, S_NH]) expect(Math.abs(series[3] / series[0] - 1)).toBeLessThan(2e-3);
  });
});

describe("N2O in a lane", () => {
  it("gives each pathway its share, through a shared pool of NO", () => {
    const made = (id, rate, pathway) => ({ id, rate, stoichiometry: { S_NO: 1 }, pathway });
    const reduction = { id: "reduction", rate: "500 * S_NO", stoichiometry: { S_NO: -1, S_N2O: 1 } };
    const model = {
      ...matrix({ S_NO: {}, S_N2O: {} }, [made("a", 3, "ND"), made("b", 1, "HD"), reduction]),
      traced: ["S_NO"],
    };
    const { tanks: found, performance } = small(model, { kLa: 50 }, {});
    expect([found.a.share_ND[0], performance.n2o.tanks.a.shares.HD]).toEqual([
      expect.closeTo(0.75, 6),
      expect.closeTo(0.25, 6),
    ]);
    // 4 kgN/d are made.
    expect(found.a.emission_NO[0] + performance.n2o.emitted + found.a.S_NO[0] + found.a.S_N2O[0]).toBeCloseTo(4, 6);
  });

  it.each([["asm-n2o"], [{ builtIn: "ndha", parameterSet: "mixed-liquor" }]])(
    "closes the balances of %j through a day",
    (model) => {
      const influent = { ...PLANT.influent, flow: DAILY_FLOW };
      const { balances, performance, series } = run(
        { model, influent, time: steps(96, 1) },
        { settler: { ...settler, composition: "layers" } },
      );
      for (const { residual, settlerRule } of Object.values(balances))
        expect(Math.abs(residual) + Math.abs(settlerRule)).toBeLessThan(1e-6);
      expect(balances.nitrogen.influent).toBeCloseTo(18 * 52, 6);
      const { n2o, co2e, energy } = performance;
      expect(mean(series.emission_N2O.slice(1)) / n2o.emitted).toBeCloseTo(1, 2);
      expect(sum(Object.values(n2o.tanks).map(({ emitted }) => emitted))).toBeCloseTo(n2o.emitted, 6);
      expect(co2e.total).toBeCloseTo((n2o.emitted + n2o.discharged) * (44 / 28) * 273 + 0.3 * energy.total, 6);
    },
  );

  it("gives N2O that is carried into an aerated tank to the pathway that made it", () => {
    const made = (pathway, rate) => ({ id: pathway, rate, stoichiometry: { S_N2O: 1 }, pathway });
    const model = matrix({ S_O2: {}, S_N2O: {} }, [
      made("HD", "3 * inhibit(S_O2, 1e-6)"),
      made("ND", "monod(S_O2, 1e-6)"),
    ]);
    const two = [
      { name: "still", volume: 1000 },
      { name: "aerated", volume: 1000, kLa: 100 },
    ];
    const { n2o } = small(
      model,
      {},
      {},
      { lane: { tanks: two, surfaceKLa: 0, settler: { ...ideal, returnFlow: 0 } } },
    ).performance;
    expect(n2o.tanks.aerated.shares).toEqual({ HD: expect.closeTo(0.75, 5), ND: expect.closeTo(0.25, 5) });
  });

  it("shows a row that loses nitrogen as an open balance", () => {
    const model = matrix({ S_A: { cod: 0, nitrogen: 1 } }, [{ id: "leak", rate: "S_A", stoichiometry: { S_A: -1 } }]);
    expect(small(model, {}, { S_A: 10 }).balances.nitrogen.residual).toBeCloseTo(0.5, 6);
  });

  it("runs models whose electron carriers switch sharply", () => {
    const model = { combine: ["aob-e", "oho-b", "nob", "aerobic-heterotrophs", "decay"] };
    expect(Math.abs(run({ model }).balances.nitrogen.residual)).toBeLessThan(1e-6);
  });
});

describe("nitrate that is called S_NO", () => {
  it("is not stripped from a lane, nor drawn as nitric oxide", () => {
    const own = small(matrix({ S_O2: {}, S_NO: {} }), { airFlow: 3000, depth: 4 }, { S_NO: 10 });
    expect([own.effluent.S_NO[0], own.effluent.nitrate[0], own.warnings]).toEqual([
      expect.closeTo(10, 9),
      expect.closeTo(10, 9),
      [],
    ]);
    expect(JSON.stringify(present(simulateLane(BSM1.job)))).not.toMatch(/Dissolved NO|nitric/);
  });

  it("is not stripped from a single tank of ASM1", () => {
    const experiment = {
      timeUnit: "h",
      time: [0, 5],
      volume: 1000,
      aeration: { airFlow: 2000, area: 250 },
      initial: { S_NO3: 10 },
    };
    expect(simulate({ model: "asm1", experiment }).series.S_NO3[1]).toBe(10);
  });

  it("runs in a copy of ASM1 with the benchmark's names", () => {
    const model = JSON.parse(JSON.stringify(describeModel("asm1").matrix).replaceAll("S_NO3", "S_NO"));
    expect(simulateLane({ ...BSM1.job, model }).effluent.S_NO[0]).toBeCloseTo(BSM1.expected.effluent.S_NO[0], 4);
  });
});

describe("the influent and the temperature", () => {
  it("turns the benchmark's laboratory values into its components, and says what it assumed", () => {
    const laboratory = {
      COD: 381.19,
      TKN: 31.56 + 6.95 + 10.59 + 0.08 * 28.17 + 0.06 * 51.2,
      ammonium: 31.56,
      TSS: 211.2675,
    };
    const result = simulateLane({ ...BSM1.job, influent: { flow: 18_446, laboratory } });
    for (const [name, [value]] of Object.entries(BSM1.expected.effluent))
      expect(result.effluent[name][0], name).toBeCloseTo(value, 4);
    expect(codesOf(result)).toEqual(["assumed-fractions"]);
  });

  it("says that ASM1 stays at 15 °C, unless its rates are told to follow", () => {
    expect(codesOf(simulateLane({ ...BSM1.job, temperature: 10 }))).toEqual(["rates-at-15"]);
    const model = { builtIn: "asm1", options: ["temperature"] };
    expect(simulateLane({ ...BSM1.job, model }).effluent.S_NH[0]).toBeCloseTo(BSM1.expected.effluent.S_NH[0], 4);
    const parameters = { mu_H: 3, b_H: 0.2, mu_A: 0.3, b_A: 0.03, k_h: 2.5, k_a: 0.04 };
    const [cold, set] = [{ model, temperature: 10 }, { parameters }].map((change) =>
      simulateLane({ ...BSM1.job, ...change }),
    );
    expect(cold.effluent.S_NH[0]).toBeCloseTo(set.effluent.S_NH[0], 3);
  });

  it("warns when the sludge needs more nitrogen than it is fed", () => {
    const influent = { flow: 18_446, concentrations: { S_S: 400, S_NH: 2, S_ALK: 7 } };
    expect(codesOf(simulateLane({ ...BSM1.job, influent }))).toContain("ran-out");
  });
});

describe("a lane that cannot run", () => {
  const laboratory = (values) => ({
    influent: { flow: 18_000, laboratory: { ...PLANT.influent.laboratory, ...values } },
  });
  const flowing = (flow) => ({ influent: { ...PLANT.influent, flow }, time: [0, 1] });
  const withTank = (change) => ({ tanks: tanks.with(1, { ...tanks[1], ...change }) });
  it.each([
    [flowing(-5), {}, "influent.flow: must be at least 0, not -5"],
    [flowing({ time: [0, 1], values: [9000, -1] }), {}, "influent.flow.values[1]: must be at least 0"],
    [{}, { recycles: [{ from: "last", to: "anoxic", flow: -1 }] }, "lane.recycles[0].flow: must be at least 0"],
    [
      {},
      { recycles: [{ from: "last", to: "anoxik", flow: 1 }] },
      'lane.recycles[0].to: unknown tank "anoxik". Did you mean "anoxic"?',
    ],
    [
      {},
      { recycles: [{ from: "anoxic", to: "last", flow: 40_000 }] },
      'leads 4000 m³/d more forward than there is, so the flow out of "anoxic" would be negative',
    ],
    [{}, { settler: { ...settler, wasteFlow: 20_000 } }, "lane.settler.wasteFlow: is 2000 m³/d more than the inflow"],
    [
      flowing({ time: [0, 0.5, 1], values: [27_000, 100, 27_000] }),
      {},
      "lane.settler.wasteFlow: at time 0.5 d, it is 200 m³/d more than the inflow",
    ],
    [
      { model: "asm1" },
      { settler: { ...ideal, wasteFlow: 0 } },
      /No steady state was found: X_\w+ in "\w+" keeps changing.*sludge is wasted/,
    ],
    [{}, { settler: { returnFlow: 1, wasteFlow: 1 } }, "lane.settler.area: is missing"],
    [{}, withTank({ feedShare: 1.2 }), "feedShare: must be at most 1"],
    [{}, withTank({ name: "last" }), 'two tanks are named "last"'],
    [{}, withTank({ name: "effluent" }), "reserved name"],
    [{}, withTank({ kLa: 100 }), "has kLa and airFlow"],
    [{}, withTank({ airflow: 1 }), "lane.tanks[1].airflow: unknown field"],
    [{ temperature: 288 }, {}, "temperature: must be from -5 to 80"],
    [{ parameters: { mu_AOV: 1 } }, {}, 'Did you mean "mu_AOB"?'],
    [{ influent: { flow: 1000, concentrations: { S_NH4: 1 } } }, {}, 'unknown component "S_NH4"'],
    [laboratory({ ammonium: 60 }), {}, "ammonium of 60 is above the TKN of 52"],
    [laboratory({ TSS: 400 }), {}, "more than the COD of 380"],
  ])("names the cause (%#)", (changes, lane, message) => {
    expect(() => run(changes, lane)).toThrow(message);
  });
});
