import { describe, expect, it } from "vitest";
import { startFlow } from "../support/flow";
import { APRIL, MINUTE } from "../support/record";
import { until } from "../support/wait";

const NAME = "R/<b>1";
const chain = (alarm) => [
  { id: "emission", type: "n2o-emission", wires: [["alarm"]] },
  { id: "alarm", type: "n2o-alarm", ...alarm },
];
async function send(flow, reactor, firstMinute, rates, more = {}) {
  for (const [index, emission] of rates.entries()) {
    const time = APRIL + (firstMinute + 5 * index) * MINUTE;
    await flow.send("emission", {
      payload: { kind: "sample", reactor, time, values: { emission }, flags: {}, ...more },
    });
  }
}

describe("the alarm node", () => {
  it("sends an alarm for MQTT and for e-mail, keeps it over a restart, and takes its acknowledgement", async () => {
    const flow = await startFlow(chain({ limits: [{ watch: "emission", limit: 1, hysteresis: 0.2, delay: 10 }] }));
    await send(flow, "my-file", 0, [5, 5.1, 5.2, 5.3], { trial: "abc" });
    await send(flow, NAME, 0, [0.5, 1.5, 1.6, 1.7]);
    expect(await flow.next("alarm")).toMatchObject({
      topic: "n2o-alarms/Default plant/R_<b>1",
      payload: { kind: "alarm", event: "raised", alarm: 1, reactor: NAME, raised: APRIL + 15 * MINUTE },
    });
    expect(await flow.next("alarm", 1)).toMatchObject({
      topic: "Alarm: N2O emission above 1 kgN/h, R/‹b›1, Default plant",
      payload:
        "R/‹b›1: N2O emission is 1.7 kgN/h, above the limit of 1 kgN/h.\nAlarm 1 was raised on 2025-04-01 00:15 (UTC).",
    });

    await flow.redeploy();
    await send(flow, NAME, 20, [1.8, 1.9, 1.8, 0.9, 0.7]);
    expect((await flow.next("alarm")).payload).toMatchObject({
      event: "cleared",
      alarm: 1,
      cleared: APRIL + 40 * MINUTE,
    });
    const { payload } = await flow.ask("alarm", { payload: { action: "acknowledge", alarm: 1, by: "Ann" } });
    expect(payload).toMatchObject({ event: "acknowledged", acknowledged: { by: "Ann" } });
    await expect(flow.send("alarm", { payload: { action: "acknowledge", alarm: 1 } })).rejects.toThrow(
      "no open alarm 1",
    );
  });

  it("watches the sum of the real reactors", async () => {
    const flow = await startFlow(chain({ limits: [{ watch: "plantEmission", limit: 1, delay: 0 }] }));
    await send(flow, "virtual", 0, [9], { simulated: true });
    await send(flow, "A", 0, [0.6]);
    await send(flow, "B", 0, [0.7]);
    expect((await flow.next("alarm")).payload).toMatchObject({
      reactor: "Whole plant",
      text: expect.stringContaining("is 1.3 kgN/h"),
    });
  });

  it("notices that a reactor it knew is silent after a restart", async () => {
    const flow = await startFlow(chain({ sensorDelay: 0 }));
    await send(flow, "A", 0, [0.6]);
    const sensors = ["good", "stuck"].map((state, at) => ({
      quantity: ["S_O2", "S_NH"][at],
      source: "tag",
      state,
      counts: {},
    }));
    await flow.send("alarm", {
      payload: {
        kind: "signal-health",
        reactors: [
          { reactor: "A", sensors },
          { reactor: "replayed", sensors },
        ],
      },
    });
    await flow.next("alarm");
    await flow.redeploy();
    await until(() => flow.messages("alarm").length > 1);
    expect(flow.messages("alarm").map(({ payload }) => `${payload.reactor}: ${payload.title}`)).toEqual([
      "A: Sensor fault: Ammonium",
      "A: No readings",
    ]);
  });
});
