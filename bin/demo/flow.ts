// The demo's flow is the plant dashboard example, with a broker in front of the signals node.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "./packages";

export interface FlowNode {
  id: string;
  type: string;
  z?: string;
  wires?: string[][];
  [setting: string]: unknown;
}

const BROKER = "demo-broker";
export const [PUBLISH, ROUTE] = ["demo-publish", "demo-route"];
const [READINGS, CONNECT] = ["plant-readings-in", "plant-connect-box"];
const SENDERS = ["plant-virtual-out", "plant-replay-out"];

/** The broker's address and login come from the environment at each start, so no file holds them. */
export const CREDENTIALS = { [BROKER]: { user: "${N2O_DEMO_USER}", password: "${N2O_DEMO_PASSWORD}" } };

export const exampleFlow = (): FlowNode[] =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, "examples/Plant dashboard.json"), "utf8")) as FlowNode[];

/** Simulated and replayed readings go through the built-in broker, but never to the user's own. */
export const routeNode = (direct: string): FlowNode => ({
  id: ROUTE,
  type: "switch",
  name: "built-in broker?",
  property: "N2O_DEMO_BUILT_IN",
  propertyType: "env",
  rules: [{ t: "eq", v: "yes", vt: "str" }, { t: "else" }],
  checkall: "false",
  outputs: 2,
  wires: [[PUBLISH], [direct]],
});

export function demoFlow(): FlowNode[] {
  const example = exampleFlow();
  const named = (id: string): FlowNode => example.find((node) => node.id === id) as FlowNode;
  const { z, style } = named(CONNECT);
  Object.assign(named(CONNECT), { nodes: ["demo-subscribe", READINGS], y: 229, h: 152 });
  for (const id of SENDERS) named(id).links = ["demo-in"];
  named(READINGS).links = ["plant-reset-out", "demo-out"];
  const mqtt = { broker: BROKER, qos: "1" };
  const routing: FlowNode[] = [
    {
      id: "demo-in",
      type: "link in",
      name: "simulation, replay",
      l: true,
      links: SENDERS,
      x: 160,
      y: 990,
      wires: [[ROUTE]],
    },
    { ...routeNode("demo-out"), x: 380, y: 990 },
    { id: PUBLISH, type: "mqtt out", name: "publish", topic: "", retain: "false", ...mqtt, x: 580, y: 970, wires: [] },
    {
      id: "demo-out",
      type: "link out",
      name: "straight to signals",
      l: true,
      links: [READINGS],
      x: 610,
      y: 1030,
      wires: [],
    },
  ];
  const box = { id: "demo-box", type: "group", z, name: "Nothing is published to your own broker", style };
  return [
    ...example,
    {
      id: BROKER,
      type: "mqtt-broker",
      name: "Demo broker",
      broker: "${N2O_DEMO_BROKER}",
      port: 1883,
      autoConnect: true,
      protocolVersion: 4,
      keepalive: 60,
      // A lasting session, so that the broker keeps what arrives while Node-RED is away.
      clientid: `n2o-flow-${randomBytes(6).toString("hex")}`,
      cleansession: false,
      autoUnsubscribe: false,
    },
    {
      id: "demo-subscribe",
      type: "mqtt in",
      z,
      g: CONNECT,
      name: "",
      topic: "n2o/#",
      datatype: "auto-detect",
      inputs: 0,
      ...mqtt,
      x: 120,
      y: 270,
      wires: [["plant-signals"]],
    },
    { ...box, nodes: routing.map(({ id }) => id), x: 54, y: 929, w: 672, h: 142 },
    ...routing.map((node) => ({ ...node, z, g: box.id })),
  ];
}
