import { describe, expect, it } from "vitest";
import { present } from "../../lib/report/present";
import { startFlow } from "../support/flow";
import { until } from "../support/wait";

const node = (settings = {}) => [{ id: "signals", type: "n2o-signals", ...settings }];
const at = (minutes) => new Date(Date.UTC(2025, 3, 1, 0, minutes)).toISOString();

describe("the signals node", () => {
  it("works with its defaults, and keeps other properties", async () => {
    const flow = await startFlow(node());
    const payload = JSON.stringify({ time: at(0), DO: "1,5", "NH4-N": 12, "Temperature [°F]": 59 });
    const msg = await flow.ask("signals", { topic: "plant/SBR1", payload, site: "north" });
    expect(msg).toMatchObject({ topic: "SBR1", site: "north" });
    expect(msg.payload).toEqual({
      kind: "sample",
      reactor: "SBR1",
      time: Date.UTC(2025, 3, 1),
      values: { S_O2: 1.5, S_NH: 12, T: 15 },
      flags: {},
    });
  });

  it("meets the example in its help, on a reading with no time", async () => {
    const flow = await startFlow(node({ mapping: [{ topic: "plant/+/AI_204", quantity: "S_NH", unit: "mgNH4/L" }] }));
    const before = Date.now();
    const { payload } = await flow.ask("signals", { topic: "plant/SBR2/AI_204", payload: 12.9 });
    expect(payload.reactor).toBe("SBR2");
    expect(payload.values.S_NH).toBeCloseTo((12.9 * 14.007) / 18.039, 6);
    expect(payload.time).toBeGreaterThanOrEqual(before);
  });

  it("reads dates in the chosen order and zone, and refuses those that could be either", async () => {
    const msg = { payload: { Date: "02/04/2018 00:20", DO: 2 } };
    const flow = await startFlow(node());
    await expect(flow.send("signals", msg)).rejects.toThrow("02/04/2018");
    await flow.redeploy(node({ dateOrder: "dmy", timeZone: "Europe/Zurich" }));
    expect((await flow.ask("signals", msg)).payload.time).toBe(Date.UTC(2018, 3, 1, 22, 20));
  });

  it("names the inputs that it waits for, and counts what it keeps out", async () => {
    const mapping = ["S_O2", "S_NH", "pH"].map((quantity) => ({ field: `tag ${quantity}`, quantity }));
    const flow = await startFlow(node({ mapping, reactorName: "A" }));
    await until(() => flow.statuses("signals").length > 0);
    expect(flow.statuses("signals")[0].text).toBe("waiting for Dissolved oxygen, Ammonium, pH");
    const row = (minutes, pH) => ({ payload: { time: at(minutes), "tag S_O2": 2, "tag pH": pH } });
    for (const msg of [{ ...row(0, 7), retain: true }, row(1, 7), row(1, 7), row(2, 0)])
      await flow.send("signals", msg);
    await until(() => flow.statuses("signals").at(-1).text === "pH out-of-range; waiting for Ammonium");

    await flow.send("signals", { payload: "health", asked: true });
    const health = flow.messages("signals", 1).find(({ asked }) => asked).payload;
    expect(
      present(health)
        .find(({ id }) => id === "sensors")
        .rows.map((cells) => cells.slice(1, 7)),
    ).toEqual([
      ["Dissolved oxygen", "good", 2, "mgO2/L", 2, "1 retained, 1 duplicate"],
      ["pH", "out-of-range", null, "", 1, "1 retained, 1 duplicate, 1 out-of-range"],
      ["Ammonium", "waiting", null, "mgN/L", 0, ""],
    ]);
    expect(flow.messages("signals")).toHaveLength(2);
  });

  it("takes older data again after a reset, which it passes on", async () => {
    const flow = await startFlow(node());
    const send = (minutes) => flow.send("signals", { payload: { time: at(minutes), DO: 2 } });
    await send(600);
    await send(0);
    await flow.send("signals", { reset: true, payload: 1 });
    await send(0);
    expect(flow.messages("signals").map(({ payload, reset }) => payload?.time ?? reset)).toEqual([
      Date.parse(at(600)),
      true,
      Date.parse(at(0)),
    ]);
    expect(flow.warnings("signals")).toEqual([expect.stringContaining("stored and count in the totals")]);
  });

  it("remembers Sparkplug aliases across a restart", async () => {
    const flow = await startFlow(node());
    const time = Date.parse(at(0));
    const declared = { name: "Temperature", alias: 7, value: 50, properties: { engUnit: { value: "°F" } } };
    await flow.ask("signals", {
      topic: "spBv1.0/works/DBIRTH/plc/SBR1",
      payload: { timestamp: time, metrics: [declared] },
    });
    await flow.redeploy();
    const payload = { timestamp: time + 1000, metrics: [{ alias: 7, value: 68 }] };
    const sample = (await flow.ask("signals", { topic: "spBv1.0/works/DDATA/plc/SBR1", payload })).payload;
    expect(sample).toMatchObject({ reactor: "SBR1", values: { T: 20 } });
  });

  it.each([
    [
      { mapping: [{ topic: "a", quantity: "S_NH", unit: "m3/h" }] },
      /Mapping: row 1, unit: "m3\/h" is not a known unit/,
    ],
    [{ mapping: [{ quantity: "S_NH" }] }, /row 1, topic: a row needs a topic/],
    [{ timeZone: "Europe/Zurik" }, /Time zone: .*Did you mean "Europe\/Zurich"/],
  ])("names the setting at fault in %j", async (settings, reason) => {
    const flow = await startFlow(node(settings));
    await expect(flow.send("signals", { payload: 1 })).rejects.toThrow(reason);
  });
});
