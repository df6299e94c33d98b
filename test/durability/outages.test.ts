// Node-RED is away, its disk is full, its database is down, or another process shares its record.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import mqtt from "mqtt";
import { expect, it, onTestFinished } from "vitest";
import { startMosquitto } from "../support/brokers";
import { startFlow, temporaryFolder } from "../support/flow";
import { describeWith, root } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { startPostgres } from "../support/postgres";
import { APRIL, built, DAY, massesIn, rowsOf, timesOf } from "../support/record";
import { until } from "../support/wait";

const settings = { mqttReconnectTime: 200, nodesExcludes: ["@flowfuse/node-red-dashboard"] };
const CHAIN = [
  { id: "signals", type: "n2o-signals", wires: [["emission"]] },
  { id: "emission", type: "n2o-emission" },
];
const report = async (red) => (await red.ask("emission", { payload: "all" }, 2)).payload;
const send = (red, payload, reactor = "SBR1") => red.send("signals", { topic: `plant/${reactor}`, payload });

async function launch(options) {
  const red = await startNodeRed({ settings, watch: ["emission"], ...options });
  onTestFinished(() => red.stop("SIGKILL"));
  return red;
}

describeWith(["mosquitto"], "the manual's recipe for an outage", () => {
  const lines = /```conf\n([^`]+)```/.exec(readFileSync(join(root, "docs/connect-your-plant.md"), "utf8"))[1];
  const example = JSON.parse(readFileSync(join(root, "examples/Your plant over MQTT.json"), "utf8"));

  it.each(["SIGTERM", "SIGKILL"])("keeps a day of 2,881 rows after %s", async (signal) => {
    const broker = await startMosquitto(undefined, `${lines}\npersistence_location ${temporaryFolder()}/\nuser root`);
    const client = await mqtt.connectAsync(broker.url);
    onTestFinished(() => client.endAsync(true).then(broker.stop));
    const [subscription, connection] = ["mqtt in", "mqtt-broker"].map((type) =>
      example.find((node) => node.type === type),
    );
    const flow = [
      { ...connection, port: broker.port, autoConnect: true },
      { ...subscription, z: "tab", wires: [["signals"]] },
      ...CHAIN,
    ];
    const publish = (row) => client.publishAsync("plant/SBR1", JSON.stringify(row), { qos: 1 });
    const userDir = temporaryFolder();
    const first = await launch({ flow, userDir });
    await until(
      () => publish({ time: APRIL - 30_000, emission: 0 }).then(() => first.messages("emission").length > 0),
      "a subscription",
    );
    await first.stop(signal);

    await Promise.all(timesOf(0, 24, 30_000).map((time, i) => publish({ time, emission: i % 2 ? 1.25 : 0.75 })));
    const second = await launch({ userDir });
    await until(
      () => second.messages("emission").some(({ payload }) => payload.time === APRIL + DAY),
      () => second.log(),
    );
    const { total } = (await second.ask("emission", { payload: "2025-04-01" }, 2)).payload.reactors[0];
    expect([total.emitted.value, total.coverage]).toEqual([expect.closeTo(24, 9), 1]);
  });
});

it("loses no reactor where two processes share a user directory", async () => {
  const userDir = temporaryFolder();
  const both = [await launch({ flow: CHAIN, userDir }), await launch({ userDir })];
  for (let hour = 0; hour < 48; hour += 12) {
    await Promise.all(both.map((red, i) => send(red, rowsOf(hour, hour + 12, i + 1), `R${i}`).then(() => report(red))));
  }
  for (const red of both) expect(massesIn(await report(red))).toEqual({ R0: 48, R1: 96 });
});

describeWith(["prlimit"], "a disk with no room", () => {
  it("gives a steady alarm and reports that are whole, and what waited is written once there is room", async () => {
    const userDir = temporaryFolder();
    const red = await launch({ flow: CHAIN, userDir });
    // No file of the process may then grow past this size, which the flow file fits.
    const limit = (bytes) => execFileSync("prlimit", ["--pid", String(red.pid), `--fsize=${bytes}:`]);
    await send(red, rowsOf(0, 24));
    await report(red);
    limit(4000);
    await send(red, rowsOf(24, 30));
    await until(() => red.statuses("emission").at(-1)?.fill === "red", "the alarm");
    const since = red.statuses("emission").length;
    await send(red, rowsOf(30, 48));
    const during = await report(red);
    expect([massesIn(during), during.warnings[0]]).toEqual([
      { SBR1: 48 },
      expect.stringContaining("cannot be written"),
    ]);
    expect(
      red
        .statuses("emission")
        .slice(since)
        .filter(({ fill }) => fill !== "red"),
    ).toEqual([]);
    expect(red.errors("emission")).toHaveLength(1);

    await red.deploy(CHAIN);
    await send(red, rowsOf(48, 72));
    expect(massesIn(await report(red))).toEqual({ SBR1: 72 });
    limit("unlimited");
    await until(
      () => red.messages("emission").length > 0 && red.statuses("emission").at(-1)?.fill !== "red",
      "the alarm to end",
    );
    await red.stop("SIGKILL");
    expect(massesIn(await report(await launch({ userDir })))).toEqual({ SBR1: 72 });
  });
});

it("holds a bounded number of rows for a database that is away, and says when more are lost", async () => {
  const writer = new (built("lib/record/writer").Writer)(() => Promise.reject(new Error("no room")), 3);
  const add = (count) =>
    Array.from({ length: count }, (_, time) => writer.add({ reactor: { id: 1 }, time, cells: "[]" }));
  add(2);
  expect([await writer.flush(), writer.alarm.text]).toEqual([false, expect.stringMatching(/no room.*wait in memory/)]);
  add(4);
  expect([writer.rows.length, writer.lost, writer.alarm.text]).toEqual([3, 3, expect.stringContaining("being lost")]);
  writer.stop();
});

describeWith(["postgres"], "a PostgreSQL server that is away", () => {
  it("costs no reading, whether it goes in mid-run or is down at a deploy", async () => {
    const server = await startPostgres();
    onTestFinished(() => server.stop());
    const url = (await server.database()).replace("n2o@", "n2o:secret@");
    const nodes = [{ id: "works", type: "n2o-plant" }, ...CHAIN.map((node) => ({ ...node, plant: "works" }))];
    const flow = await startFlow(nodes, { credentials: { works: { url } } });
    await send(flow, rowsOf(0, 24));
    await report(flow);
    await server.pause();
    await send(flow, rowsOf(24, 48));
    await until(() => flow.statuses("signals").at(-1)?.fill === "red", "the alarm");
    await flow.redeploy();
    await send(flow, rowsOf(48, 72));
    await server.resume();
    const after = await until(() => report(flow).catch(() => false), "a report");
    expect(massesIn(after)).toEqual({ SBR1: 72 });
    expect([...flow.errors(), ...flow.warnings()].join()).not.toContain("secret");
    await flow.stop();
  });
});
