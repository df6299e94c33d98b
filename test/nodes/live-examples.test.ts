import { readFileSync } from "node:fs";
import { join } from "node:path";
import mqtt from "mqtt";
import { expect, it, onTestFinished } from "vitest";
import { startAedes } from "../support/brokers";
import { root } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { until } from "../support/wait";

const example = (name) => JSON.parse(readFileSync(join(root, "examples", `${name}.json`), "utf8"));

async function start(flow) {
  const red = await startNodeRed({ flow });
  onTestFinished(() => red.stop());
  return red;
}

it("runs the MQTT example as imported, and then on a broker", async () => {
  const flow = example("Your plant over MQTT");
  const red = await start(flow);
  red.post("own-test");
  const { values } = (await red.next("own-signals")).payload;
  // 21 % of the tabled 9.85 mg/L at 16.1 °C, and 9.4 mg/L of the ion.
  expect(values).toMatchObject({ S_O2: expect.closeTo(2.07, 2), S_NH: expect.closeTo(7.3, 2), pH: 7.2 });
  expect((await red.next("own-emission")).payload).toMatchObject({ reactor: "SBR1 (simulated)", source: "estimated" });

  const broker = await startAedes();
  const client = await mqtt.connectAsync(broker.url);
  onTestFinished(() => client.endAsync(true).then(broker.stop));
  await red.deploy(
    flow.map((node) => (node.id === "own-broker" ? { ...node, port: broker.port, autoConnect: true } : node)),
  );
  const real = await until(async () => {
    await client.publishAsync("plant/SBR2", JSON.stringify({ time: Date.now(), DO: 2, NH4: 7, "Air flow": 1800 }));
    return red.messages("own-emission").find(({ payload }) => payload.reactor === "SBR2" && payload.day.emitted);
  });
  expect(real.payload.day.emitted.value).toBeGreaterThan(0);
  expect(red.errors()).toEqual([]);
  await red.stop();
});

it("runs the example of a measured signal, whose days add up to its log", async () => {
  const flow = example("Emission from a measured signal");
  const red = await start(flow);
  red.post("measured-start");
  await until(() => red.messages("measured-emission", 1).length === 3);
  red.post("measured-write");
  const html = (await red.next("measured-report")).payload;

  // A normal m³ holds 1.25 kg of N as pure N2O; the air brings 0.335 ppm with it.
  const rows = flow
    .find(({ id }) => id === "measured-log")
    .text.split("\n")
    .slice(2);
  const expected = rows
    .map((row) => row.split(","))
    .reduce((sum, [, ppm, air]) => sum + (ppm - 0.335) * air * 1.25e-6, 0);
  const { total, periods } = red.messages("measured-emission", 2).at(-1).payload.reactors[0];
  expect(total.emitted.value / expected).toBeCloseTo(1, 3);
  expect(periods.map(({ gapHours }) => gapHours)).toEqual([0, 6, 0]);
  expect(html).toContain("2025-04-02 08:00");
  expect(red.errors()).toEqual([]);
});
