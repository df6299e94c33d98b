import { describe, expect, it } from "vitest";
import { present } from "../../lib/report/present";
import { startFlow } from "../support/flow";
import { until } from "../support/wait";

const HOUR = 3_600_000;
const APRIL = Date.UTC(2025, 3, 1);
const node = (settings = {}) => [{ id: "emission", type: "n2o-emission", ...settings }];
const sample = (hours, values = { emission: 2 }, more = {}) => ({
  payload: { kind: "sample", reactor: "A", time: APRIL + hours * HOUR, values, flags: {}, ...more },
});

async function feed(flow, from, to, ...rest) {
  for (let hours = from; hours < to; hours++) flow.post("emission", sample(hours, ...rest));
  await flow.send("emission", sample(to, ...rest));
}
const report = async (flow, payload) => (await flow.ask("emission", { payload }, 2)).payload;

describe("the emission node", () => {
  it("meets Unisense's worked example behind a signals node", async () => {
    const flow = await startFlow([
      { id: "tank", type: "n2o-reactor", kind: "continuous", area: 462, maxLevel: 7.55 },
      { id: "signals", type: "n2o-signals", wires: [["emission"]] },
      ...node({ reactor: "tank" }),
    ]);
    for (let hours = 0; hours <= 24; hours++) {
      const readings = { "Dissolved N2O": 0.5 + 1e-9 * hours, "Air flow [Nm³/h]": 1000, Temperature: 15 };
      flow.post("signals", { payload: { time: APRIL + hours * HOUR, ...readings } });
    }
    const { payload } = await flow.next("emission", 1);
    expect(payload).toMatchObject({ kind: "emission-period", label: "2025-04-01", coverage: 1, warnings: [] });
    expect(payload.emitted.value).toBeCloseTo(13.935, 2);
    expect(payload.co2e.value / ((13.935 * 44 * 273) / 28)).toBeCloseTo(1, 3);
  });

  it("reports a period, with its gaps, across a redeploy", async () => {
    const flow = await startFlow(node({ dailyNitrogenLoad: "2400,0" }));
    await feed(flow, 0, 30);
    await flow.redeploy();
    await feed(flow, 25, 48);
    await feed(flow, 73, 96);
    const result = await report(flow, "2025-04-01 to 2025-04-04");
    const [{ total, periods }] = result.reactors;
    expect(total).toMatchObject({ emitted: { value: 144, lower: 108, upper: 180 }, coverage: 0.75, finished: true });
    expect(total.factor.value).toBeCloseTo(2, 9);
    expect(total.ipcc.emitted).toBeCloseTo(0.016 * 7200, 9);
    expect(periods.map(({ emitted }) => emitted?.value ?? null)).toEqual([48, 48, null, 48]);
    expect(present(result).find(({ id }) => id === "gaps").rows).toEqual([
      ["A", "2025-04-03 00:00", "2025-04-04 00:00", 24],
    ]);
    expect(flow.messages("emission", 1).map(({ payload }) => payload.label)).toEqual(periods.map(({ label }) => label));
    expect(flow.warnings("emission")).toEqual([expect.stringContaining("already accounted for")]);
  });

  it("keeps live accounts through a reset, and the old ones when a replay begins anew", async () => {
    const flow = await startFlow(node());
    await feed(flow, 0, 12);
    await flow.send("emission", { reset: true });
    await feed(flow, 13, 24);
    await feed(flow, 0, 24, { emission: 5 });
    expect((await report(flow, "yesterday")).reactors[0].total.emitted.value).toBe(48);

    await flow.send("emission", { reset: true });
    await feed(flow, 0, 24, { emission: 1 });
    await flow.redeploy();
    expect((await report(flow, "yesterday")).reactors[0].total.emitted.value).toBe(24);
    expect((await report(flow, { period: "yesterday", closed: 1 })).reactors[0].total.emitted.value).toBe(48);
  });

  it("sums the real reactors, and keeps simulated readings apart", async () => {
    const flow = await startFlow(node());
    await feed(flow, 0, 24);
    await feed(flow, 0, 24, { emission: 100 }, { simulated: true });
    await feed(flow, 0, 12, { emission: 1 }, { reactor: "B" });
    const { plant, reactors, warnings } = await report(flow, "2025-04-01");
    expect(reactors.map(({ reactor, total }) => [reactor, total.emitted.value, total.coverage])).toEqual([
      ["A", 48, 1],
      ["B", 12, 0.5],
      ["A (simulated)", 2400, 1],
    ]);
    expect(plant).toMatchObject({ emitted: { value: 60 }, coverage: 0.75 });
    expect(warnings).toContain("B: 12 h have no data and are not in the total.");
  });

  it.each([
    [{ payload: { DO: 2 } }, "must come from a signals, cycle or soft-sensor node"],
    [sample(2, { emission: NaN }), "values.emission"],
    [sample(100 * 8766), "lies in the future"],
    [{ payload: "2025-02-30" }, "is not a period"],
    [{ payload: 1_766_000_000_000 }, "is not a period"],
    [{ payload: { period: "all", reactor: "Ax" } }, 'Did you mean "A"?'],
  ])("refuses %j and carries on", async (msg, reason) => {
    const flow = await startFlow(node());
    await feed(flow, 0, 1);
    await expect(flow.send("emission", msg)).rejects.toThrow(reason);
    await feed(flow, 2, 2);
    await until(() => flow.messages("emission").length === 3);
    expect(flow.messages("emission")[2].payload.day.emitted.value).toBe(4);
  });
});
