import { expect, it } from "vitest";
import { startFlow } from "../support/flow";

const START = Date.UTC(2024, 0, 1);
const sensor = { id: "sensor", type: "n2o-soft-sensor" };
const sample = (minute, values = {}, more = {}) => ({
  payload: {
    kind: "sample",
    reactor: "A",
    time: START + minute * 60_000,
    values: { S_O2: 1.5, S_NH: 4, S_NO2: 1, airFlow: 1500, level: 4.5, T: 15, ...values },
    flags: {},
    ...more,
  },
});

it("works with its defaults, and says that it rests on literature values", async () => {
  const flow = await startFlow([sensor]);
  const { payload, topic } = await flow.ask("sensor", { ...sample(0), topic: "plant/A" });
  expect(topic).toBe("plant/A");
  expect(payload).toMatchObject({ kind: "live-estimate", health: "starting", basis: "literature" });
  expect(payload.emission.upper).toBeGreaterThan(payload.emission.value);
  expect(flow.warnings().join()).toContain("rests on literature values");
});

async function feed(flow, minutes, ...rest) {
  for (const minute of minutes.slice(0, -1)) flow.post("sensor", sample(minute, ...rest));
  await flow.send("sensor", sample(minutes.at(-1), ...rest));
  return flow.messages("sensor").at(-1).payload;
}
const TWO_HOURS = Array.from({ length: 13 }, (_, step) => 10 * step);

it("keeps what each reactor has taught over a redeploy, and lends it to one that was never measured", async () => {
  const flow = await startFlow([sensor]);
  await feed(flow, TWO_HOURS, { emission: 0.2 });
  await feed(flow, TWO_HOURS, { emission: 2 }, { reactor: "B" });
  await flow.redeploy();
  const [a, b] = [await feed(flow, [130]), await feed(flow, [130], {}, { reactor: "B" })];
  expect(a.emission.value / 0.2).toBeCloseTo(1, 0);
  expect(b.emission.value / 2).toBeCloseTo(1, 0);
  const c = await feed(flow, [130], {}, { reactor: "C" });
  expect(c.basis).toBe("measured");
  expect(c.codedWarnings.map(({ code }) => code)).toContain("never-measured");
});

it("keeps real reactors, simulated ones and each trial import apart", async () => {
  const flow = await startFlow([sensor]);
  await feed(flow, TWO_HOURS, { emission: 2 }, { simulated: true });
  await feed(flow, TWO_HOURS, { emission: 2 }, { trial: "one" });
  const basisOf = async (more) => (await feed(flow, [130], {}, { reactor: "B", ...more })).basis;
  expect([await basisOf({}), await basisOf({ trial: "two" })]).toEqual(["literature", "literature"]);
  expect([await basisOf({ simulated: true }), await basisOf({ trial: "one" })]).toEqual(["measured", "measured"]);
});

it("lets each reactor learn alone where that is chosen", async () => {
  const flow = await startFlow([{ ...sensor, learnAcrossReactors: false }]);
  await feed(flow, TWO_HOURS, { emission: 2 });
  expect((await feed(flow, [130], {}, { reactor: "B" })).basis).toBe("literature");
});

it("forgets the reactor that a reset names, and no other", async () => {
  const flow = await startFlow([sensor]);
  for (const reactor of ["A", "B"]) await feed(flow, TWO_HOURS, { emission: 0.2 }, { reactor });
  await flow.send("sensor", { reset: "A" });
  expect((await feed(flow, [130])).basis).toBe("literature");
  expect((await feed(flow, [130], {}, { reactor: "B" })).basis).toBe("measured");
});

it("passes a reset on, so that the emission node takes older data again", async () => {
  const flow = await startFlow([
    { ...sensor, wires: [["emission"]] },
    { id: "emission", type: "n2o-emission" },
  ]);
  await feed(flow, [600]);
  await flow.next("emission");
  expect((await feed(flow, [570])).warnings[0]).toContain("send msg.reset first");

  await flow.send("sensor", { reset: true, payload: 123 });
  expect(flow.messages("sensor").at(-1)).not.toHaveProperty("payload");
  expect(await flow.next("emission")).toMatchObject({ reset: true });
  await feed(flow, [0]);
  expect((await flow.next("emission")).payload.rate.value).toBeGreaterThan(0);
  expect(flow.errors()).toEqual([]);
});

it("refuses what is no sample, and goes on", async () => {
  const flow = await startFlow([sensor]);
  await expect(flow.send("sensor", { payload: 3 })).rejects.toThrow("must come from a signals");
  await expect(flow.send("sensor", sample(0, { S_O2: NaN }))).rejects.toThrow("S_O2");
  expect((await feed(flow, [0])).health).toBe("starting");
});
