// Dashboard 2's socket with Node-RED's login on, in the flow that the demo of release 0.1.0 saved.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { io } from "socket.io-client";
import { describe, expect, it, onTestFinished } from "vitest";
import { root } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { ADMIN_AUTH, askPages, tokenOf } from "../support/pages";
import { APRIL, csvOf, rowsOf } from "../support/record";
import { until } from "../support/wait";

const STORING = ["signals", "cycle", "soft-sensor", "emission", "parameters", "record", "alarm", "dashboard"];
const widget = {
  type: "ui-template",
  z: "plant-operations",
  group: "plant-live-group",
  templateScope: "local",
  format: "",
};

/** Without the broker, the virtual plant and Catch nodes; with a widget that is wired to every node that stores. */
function flowOf(includeClientData) {
  const saved = JSON.parse(readFileSync(join(root, "test/fixtures/demo-flow-0.1.0.json")));
  const changes = { "plant-replay": { wires: [["plant-signals"]] }, "n2o-ui-base": { includeClientData } };
  return [
    ...saved
      .filter(({ type }) => !/mqtt|virtual-plant|catch/.test(type))
      .map((node) => ({ ...node, ...changes[node.id] })),
    ...STORING.map((name) => ({
      id: name,
      type: `n2o-${name}`,
      z: "plant-operations",
      wires: name === "signals" ? [["emission"]] : [],
    })),
    { ...widget, id: "to-all", wires: [STORING] },
    { ...widget, id: "to-record", wires: [["record"]] },
    { ...widget, id: "passing", passthru: true, wires: [["signals"]] },
  ];
}

async function start(includeClientData = true) {
  const red = await startNodeRed({ flow: flowOf(includeClientData), settings: { adminAuth: ADMIN_AUTH } });
  onTestFinished(() => red.stop());
  const connect = async () => {
    const socket = io(red.url, { path: "/dashboard/socket.io", forceNew: true });
    onTestFinished(() => void socket.close());
    await new Promise((resolve) => socket.once("ui-config", resolve));
    return socket;
  };
  const token = await tokenOf(red.url, "ann");
  const refusals = (id) => red.errors(id).filter((text) => text.includes("needs a login")).length;
  async function expectRefused(socket, event, from, msg, ids) {
    const before = ids.map(refusals);
    socket.emit(event, from, msg);
    await until(
      () => ids.every((id, at) => refusals(id) > before[at]),
      () => `${event} on ${from} to be refused. ${red.log()}`,
    );
  }
  return { red, connect, token, expectRefused, log: () => askPages(red.url, "log", {}, token) };
}

const file = { payload: Buffer.from(csvOf(rowsOf(0, 1))), file: { name: "mine.csv" } };
const sample = { kind: "sample", reactor: "R1", time: APRIL, values: { emission: 1 }, flags: {} };

describe("with adminAuth on, Dashboard 2's socket", () => {
  it("changes nothing by any of its events without a login, and changes it under the name of one", async () => {
    const { red, connect, token, expectRefused, log } = await start();
    const socket = await connect();
    for (const button of ["plant-promote", "plant-force", "plant-rollback"]) {
      // A bare value is not marked by the dashboard.
      for (const msg of [{}, "rollback"])
        await expectRefused(socket, "widget-action", button, msg, ["plant-parameters"]);
    }
    await expectRefused(socket, "widget-action", "plant-replay-file", file, ["plant-replay", "plant-signals"]);
    await expectRefused(socket, "widget-send", "plant-replay-file", file, ["plant-replay", "plant-signals"]);
    for (const event of ["widget-action", "widget-send"]) {
      await expectRefused(socket, event, "to-all", { payload: sample }, STORING);
      await expectRefused(socket, event, "to-all", { payload: "history", reset: true }, STORING);
      await expectRefused(socket, event, "plant-live", { payload: sample }, ["plant-live-chart"]);
    }
    socket.emit("widget-change", "to-record", file.payload);
    socket.emit("widget-load", "to-record");
    socket.emit("widget-action", "to-record", { payload: "log" });
    await until(() => red.messages("record").length > 0, "an answer to a message that only reads");
    expect(await log()).toMatchObject({ imports: [], reactors: [] });

    const vouch = (own?) => askPages(red.url, "vouch", { socket: socket.id }, own);
    await expect(vouch()).rejects.toThrow("401");
    await expect(vouch(await tokenOf(red.url, "reader"))).rejects.toThrow("401");
    expect(await vouch(token)).toBe("ann");
    await expectRefused(await connect(), "widget-action", "to-record", { ...file, _client: { socketId: socket.id } }, [
      "record",
    ]);
    socket.emit("widget-action", "plant-replay-file", file);
    const [{ import: id, by }] = await until(
      async () => (await log()).imports[0] && (await log()).imports,
      "the replay",
    );
    expect(by).toBe("ann");
    socket.emit("widget-action", "to-record", { payload: { action: "remove", import: id, by: "boss" } });
    expect(await until(async () => (await log()).changes.find(({ action }) => action === "remove"))).toMatchObject({
      by: "ann",
    });

    // What only passes through a widget is the flow's own.
    red.post("passing", { topic: "n2o/R2/sensors", payload: { time: APRIL, emission: 1 } });
    await until(async () => (await log()).reactors.some(({ reactor }) => reactor === "R2"), "the reading to be stored");
  });

  it("is refused too where the dashboard leaves out its clients' data", async () => {
    const { red, connect, token, expectRefused } = await start(false);
    const socket = await connect();
    await expect(askPages(red.url, "vouch", { socket: socket.id }, token)).rejects.toThrow("Include client data");
    await expectRefused(socket, "widget-action", "plant-rollback", {}, ["plant-parameters"]);
  });
});
