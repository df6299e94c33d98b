import { describe, expect, it } from "vitest";
import { readSettings } from "../../nodes/framework/settings";
import { plantOf } from "../../nodes/lane/plant";
import { settings } from "../../nodes/lane/settings";
import layouts from "../cases/other-layouts.lanes.json";
import { BSM1 } from "../support/bsm1.mjs";
import { startFlow } from "../support/flow";
import { until } from "../support/wait";

const lane = { id: "lane", type: "n2o-lane" };
const simulate = { id: "run", type: "n2o-simulate", source: "lane", lane: "lane" };
const benchmark = {
  ...lane,
  tanks: BSM1.job.lane.tanks.map(({ name, volume, kLa }) => ({ name, volume, aeration: "kLa", supply: kLa })),
  recycles: BSM1.job.lane.recycles,
  returnFlow: 18_446,
  wasteFlow: 385,
  oxygenSaturation: 8,
  influent: [{ flow: 18_446, COD: "381,19", TKN: 54.4256, ammonium: 31.56, TSS: 211.2675 }],
};
const asm1 = { format: 1, model: "asm1" };

describe("the lane node", () => {
  it("gives the benchmark's steady state from its dialog, and a study that monte-carlo runs", async () => {
    const flow = await startFlow([benchmark, simulate, { id: "band", type: "n2o-monte-carlo", samples: 40 }]);
    const { payload, study } = await flow.ask("run", { study: asm1 });
    expect(payload.effluent.S_NH[0]).toBeCloseTo(BSM1.expected.effluent.S_NH[0], 4);
    const { series } = (await flow.ask("band", { study: JSON.parse(JSON.stringify(study)) })).payload;
    expect(series["effluent.ammonium"].lower[0]).toBeLessThan(1.7);
    expect(series["effluent.ammonium"].upper[0]).toBeGreaterThan(1.8);
  });

  it("takes incoming readings as a tank's, so that estimate can fit the lane to them", async () => {
    const fit = { id: "fit", type: "n2o-estimate", fit: [{ name: "mu_A", start: 0.7, min: 0.4, max: 1 }] };
    const flow = await startFlow([benchmark, { ...simulate, measuredIn: "tank 5" }, fit]);
    const observations = { S_NH: { time: [0, 1, 2], values: [1.72, 1.735, 1.745] } };
    const experiments = [{ timeUnit: "h", time: [0, 2], initial: { S_NH: 1.72 }, inputs: { T: 20 }, observations }];
    const { study } = await flow.ask("run", { study: { ...asm1, experiments } });
    expect((await flow.ask("fit", { study })).payload.estimates.mu_A.value).toBeCloseTo(0.5, 3);
  });

  it("leaves a lane job in the payload to the simulate node", async () => {
    const { job, expected } = layouts["step feed"];
    const flow = await startFlow([{ id: "run", type: "n2o-simulate" }]);
    expect((await flow.ask("run", { payload: job })).payload.effluent.S_NO[0]).toBeCloseTo(
      expected.effluent.S_NO[0],
      3,
    );
  });

  it("is run by the virtual plant", async () => {
    const flow = await startFlow([lane, { id: "plant", type: "n2o-virtual-plant", lane: "lane", speed: 30_000 }]);
    const { values, laneEmission } = (await flow.next("plant", 1)).payload;
    expect(values.S_O2).toBeCloseTo(2, 1);
    expect(laneEmission).toBeGreaterThan(values.emission);
    expect(await until(() => flow.messages("plant")[0]?.payload, "a reading")).toMatchObject({
      simulated: true,
      offGasN2O: expect.any(Number),
    });
  });

  it("closes a daily pattern, and fills an empty cell from its neighbours", () => {
    const influent = [
      { hour: 0, flow: 9000, COD: 300, TKN: 50, ammonium: 30 },
      { hour: 12, flow: 20_000, COD: 400 },
    ];
    expect(plantOf(readSettings(settings, { influent })).influent).toMatchObject({
      flow: { time: [0, 0.5, 1], values: [9000, 20_000, 9000] },
      laboratory: { TKN: 50 },
    });
  });

  it.each([
    [{ recycles: [{ from: "Aerated 9", to: "Anoxic 1", flow: 1 }] }, 'Recycles: unknown tank "Aerated 9"'],
    [{ wasteFlow: 20_000 }, "Waste sludge: is more than the inflow of 18000"],
    [{ returnFlow: -1 }, "Return sludge: must be at least 0"],
    [{ tanks: [{ name: "a", volume: 1, oxygenSetPoint: 2 }] }, 'Tanks: "a" has no aeration'],
    [{ influent: [{ flow: 9000, COD: 300 }] }, "Laboratory values: needs COD, TKN and ammonium"],
  ])("names the setting at fault (%#)", (stored, message) => {
    expect(() => readSettings(settings, stored)).toThrow(message);
  });
});
