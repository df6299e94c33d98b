import { describe, expect, it } from "vitest";
import { present } from "../../lib/report/present";
import { startFlow } from "../support/flow";
import { until } from "../support/wait";
import { virtualSamples } from "../support/virtual-plant";

// Two decays whose true rates are both 1 per day. The model's own are 2.
const matrix = {
  format: 1,
  id: "decays",
  components: { S_NH: {}, S_N2O: {} },
  parameters: { a: { value: 2 }, b: { value: 2 } },
  processes: [
    { id: "a", rate: "a * S_NH", stoichiometry: { S_NH: -1 } },
    { id: "b", rate: "b * S_N2O", stoichiometry: { S_N2O: -1 } },
  ],
};
function decay(name, start) {
  const time = [0, 0.5, 1, 2];
  const observed = { time, values: time.map((t) => start * Math.exp(-t)), sigma: 0.1 };
  const observations = { S_NH: observed, S_N2O: observed };
  return { name, timeUnit: "d", time, initial: { S_NH: start, S_N2O: start }, observations };
}
const fitted = (parameters, changes = {}) => ({
  study: {
    format: 1,
    model: matrix,
    parameters,
    experiments: [decay("A", 5)],
    validation: [decay("B", 8)],
    ...changes,
  },
});

const model = { id: "model", type: "n2o-model", model: matrix };
const nodes = [model, { id: "sets", type: "n2o-parameters", model: "model" }];
const decide = async (flow, msg) => (await flow.ask("sets", msg, 1)).payload;
const inUse = (flow, reactor?) => flow.messages("sets").findLast(({ payload }) => payload.reactor === reactor)?.payload;

describe("the parameters node", () => {
  it("promotes what validates better, and rolls back one message at a time", async () => {
    const flow = await startFlow(nodes);
    const first = await decide(flow, fitted({ a: 1.5, b: 1.5 }));
    expect(first).toMatchObject({ action: "promoted", version: 1, sets: [{ fittedTo: ["A"], validatedOn: ["B"] }] });
    const misses = [0.5, 1, 2].map((t) => 8 * (Math.exp(-1.5 * t) - Math.exp(-t)));
    expect(first.contest.candidate.error).toBeCloseTo(Math.hypot(...misses) / 2 / 0.1, 2);
    expect(Math.abs(first.sets[0].date - Date.now())).toBeLessThan(60_000);
    await decide(flow, fitted({ a: 1.1, b: 1.1 }));
    expect(inUse(flow)).toMatchObject({ kind: "parameter-set", version: 2, parameters: { a: 1.1 } });

    await decide(flow, { payload: "rollback" });
    expect(inUse(flow)).toMatchObject({ version: 1, parameters: { a: 1.5 } });
    await decide(flow, { payload: "rollback" });
    expect([inUse(flow).version, inUse(flow).parameters]).toEqual([0, {}]);
    expect((await decide(flow, { payload: "rollback" })).summary[0]).toBe("There is nothing to roll back.");
    const restored = await decide(flow, { payload: "rollback", version: 2 });
    expect(
      present(restored)
        .at(-1)
        .rows.map((row) => row.slice(0, 2).join()),
    ).toEqual(["2,in use", "1,"]);
    await expect(flow.send("sets", { payload: "rollback", version: 7 })).rejects.toThrow("no version 7");
  });

  it.each([
    [fitted({ a: 3 }), /against .* for the set in use\.$/],
    [fitted({ a: 1.99 }), /not the 5 % lower/],
    [fitted({ a: 1, b: 2.3 }), /predicts N2O .* worse/],
    [fitted({ a: 1, b: 1 }, { validation: [] }), /no validation data/],
    [fitted({ a: 1, b: 1 }, { validation: [decay("copy", 5)] }), /fitted to its own validation data/],
    [fitted({ a: -5000 }), /cannot run/],
  ])("keeps the set in use and says why (%#)", async (msg, reason) => {
    const flow = await startFlow(nodes);
    const { action, summary } = await decide(flow, msg);
    expect([action, flow.messages("sets")]).toEqual(["rejected", []]);
    expect(summary[1]).toMatch(reason);
  });

  it("marks a forced set, but forces none that cannot run", async () => {
    const flow = await startFlow(nodes);
    const { action, warnings } = await decide(flow, { ...fitted({ a: 3 }, { validation: [] }), force: true });
    expect([action, warnings[0]]).toEqual(["promoted", expect.stringMatching(/was forced into use/)]);
    const misspelt = { ...fitted({ aa: 3 }, { validation: [] }), force: true };
    await expect(flow.send("sets", misspelt)).rejects.toThrow('unknown parameter "aa"');
    await expect(flow.send("sets", { payload: "roll back" })).rejects.toThrow('"rollback"');
  });

  it("gives each reactor its own set", async () => {
    const flow = await startFlow(nodes);
    await decide(flow, { ...fitted({ a: 1.1, b: 1.1 }), reactor: "R1" });
    await decide(flow, fitted({ a: 1.5, b: 1.5 }));
    expect([inUse(flow, "R1").version, inUse(flow).version]).toEqual([1, 2]);
    await decide(flow, { payload: "rollback", reactor: "R1" });
    expect(inUse(flow, "R1").version).toBe(2);
  });

  it("keeps sets and their data through a restart, but not for another model", async () => {
    const flow = await startFlow(nodes);
    await decide(flow, fitted({ a: 1.5, b: 1.5 }));
    const before = flow.messages("sets").length;
    await flow.redeploy();
    expect((await until(() => flow.messages("sets")[before], "the set")).payload.version).toBe(1);
    expect((await flow.ask("sets", { payload: "history" }, 1)).study.validation).toEqual([decay("B", 8)]);

    await flow.redeploy([{ id: "model", type: "n2o-model" }, nodes[1]]);
    expect((await decide(flow, { payload: "history" })).version).toBe(0);
    expect(flow.warnings("sets").at(-1)).toMatch(/Version 1 belongs to another model/);
    await expect(flow.send("sets", fitted({ a: 1 }))).rejects.toThrow("fitted with another model");
  });

  it("changes what the soft sensor runs on", async () => {
    const flow = await startFlow([
      { id: "sets", type: "n2o-parameters", wires: [["sensor"]] },
      { id: "sensor", type: "n2o-soft-sensor" },
    ]);
    const study = { format: 1, model: { builtIn: "ndha", parameterSet: "mixed-liquor" }, parameters: { eta_HD: 0.2 } };
    await decide(flow, { study, force: true, reactor: "tuned" });
    for (const sample of virtualSamples(1).slice(0, 14)) {
      for (const reactor of ["tuned", "plain"])
        await flow.send("sensor", {
          payload: { ...sample, reactor, values: { ...sample.values, offGasN2O: undefined } },
        });
    }
    const [tuned, plain] = flow
      .messages("sensor")
      .slice(-2)
      .map(({ payload }) => payload.emission.value);
    expect(Math.abs(tuned / plain - 1)).toBeGreaterThan(0.1);
    expect(flow.errors()).toEqual([]);
  });
});
