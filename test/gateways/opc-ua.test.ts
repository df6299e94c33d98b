// A node-opcua server on loopback, read by node-red-contrib-opcua in the real Node-RED, wired straight to signals nodes.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startNodeRed } from "../support/node-red";
import { freePort, until } from "../support/wait";
import { folder, install } from "./packages";

const NODE = "ns=1;s=Plant.SBR1.DO";
const T0 = Math.floor(Date.now() / 60_000 - 20) * 60_000;
const READINGS = [
  [2, "Good"],
  [2.1, "Good"],
  [0, "BadSensorFailure"],
  [0.5, "UncertainLastUsableValue"],
  [2.2, "Good"],
];
/** Each way to use the client, with its action. */
const CLIENTS = {
  read: "read",
  subscribe: "subscribe",
  monitor: "monitor",
  multiple: "subscribe",
  each: "readmultiple",
  all: "readmultiple",
  history: "history",
};

const userDir = mkdtempSync(join(tmpdir(), "n2o-opc-ua-"));
// node-opcua keeps its certificates under the user's configuration.
process.env.XDG_CONFIG_HOME = userDir;
const opcua = install()("node-opcua");
let server, variable, red;

const set = (minute) => {
  const [value, status] = READINGS[minute];
  variable.setValueFromSource({ dataType: "Double", value }, opcua.StatusCodes[status], new Date(T0 + minute * 60_000));
};

beforeAll(async () => {
  const port = await freePort();
  server = new opcua.OPCUAServer({ port, host: "127.0.0.1", hostname: "127.0.0.1" });
  await server.initialize();
  const { addressSpace } = server.engine;
  variable = addressSpace.getOwnNamespace().addVariable({ nodeId: NODE, browseName: "DO", dataType: "Double" });
  set(0);
  addressSpace.installHistoricalDataNode(variable);
  await server.start();

  mkdirSync(join(userDir, "node_modules"));
  const name = "node_modules/node-red-contrib-opcua";
  symlinkSync(join(folder, name), join(userDir, name), "junction");
  const endpoint = `opc.tcp://127.0.0.1:${port}`;
  const client = {
    type: "OpcUa-Client",
    endpoint: "plc",
    time: 100,
    timeUnit: "ms",
    deadbandtype: "a",
    deadbandvalue: 0.01,
  };
  const flow = [
    { id: "tab", type: "tab" },
    // A node with no position is a config node.
    {
      id: "plc",
      x: undefined,
      y: undefined,
      type: "OpcUa-Endpoint",
      endpoint,
      secpol: "None",
      secmode: "None",
      none: true,
    },
    ...Object.entries(CLIENTS).flatMap(([id, action]) => [
      { ...client, id, name: id, z: "tab", action, certificate: "n", wires: [[`${id} signals`], [], []] },
      { id: `${id} signals`, z: "tab", type: "n2o-signals" },
    ]),
  ];
  const watch = Object.keys(CLIENTS).flatMap((id) => [id, `${id} signals`]);
  const isConnected = (id) => red.statuses(id).some(({ text }) => /session active/.test(text));
  // Clients that start together all try to create the one certificate, and fail.
  red = await startNodeRed({ flow: flow.slice(0, 4), userDir, watch });
  await until(() => isConnected("read"), red.log);
  await red.deploy(flow);
  await until(() => Object.keys(CLIENTS).every(isConnected), red.log);
});

afterAll(async () => {
  await red?.stop();
  await server?.shutdown(0);
  rmSync(userDir, { recursive: true, force: true });
});

it("gives each reading its own time, quality and reactor, however the client asks", async () => {
  for (const id of ["subscribe", "monitor", "each", "all"])
    red.post(id, { topic: `${NODE};datatype=Double`, payload: "" });
  red.post("multiple", { topic: "multiple", payload: [{ nodeId: NODE }] });
  const live = Object.keys(CLIENTS).filter((id) => id !== "history");
  for (const minute of READINGS.keys()) {
    if (minute > 0) set(minute);
    red.post("read", { topic: NODE, payload: "" });
    red.post("each", { topic: "readmultiple", payload: "" });
    red.post("all", { topic: "readmultiple", payload: "ALL" });
    for (const id of live) {
      const readings = () => red.messages(id).filter(({ topic }) => topic !== "subscriptionId");
      await until(
        () => readings().length > minute,
        () => `reading ${minute} from ${id}\n${red.log()}`,
      );
    }
  }
  red.post("history", { topic: NODE, payload: "", aggregate: "raw", start: T0 - 1000, end: T0 + 600_000 });

  const expected = [2, 2.1, "unreadable", "unreadable", 2.2].map((S_O2, minute) => ["SBR1", minute, S_O2]);
  for (const id of Object.keys(CLIENTS)) {
    const samples = () => red.messages(`${id} signals`).map(({ payload }) => payload);
    await until(
      () => samples().length >= expected.length,
      () => `samples from ${id}: ${JSON.stringify(samples())}\n${red.log()}`,
    );
    const found = samples().map(({ reactor, time, values, flags }) => [
      reactor,
      (time - T0) / 60_000,
      values.S_O2 ?? flags.S_O2,
    ]);
    expect(found, id).toEqual(expected);
    expect([...red.warnings(`${id} signals`), ...red.errors(`${id} signals`)], id).toEqual([]);
  }
});
