// Runs one of the shipped flows under Node-RED's test helper, with only this package's nodes.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { withoutLinks } from "../support/links.mjs";

const require = createRequire(import.meta.url);
const helper = require("node-red-node-test-helper");
helper.init(require.resolve("node-red"));

/** Presses the flow's first button, and resolves with the seconds until the node `last` sends. */
export async function timeExample(name, last) {
  const all = JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), "utf8"));
  const ours = withoutLinks(all).filter(({ type }) => type === "tab" || type.startsWith("n2o-"));
  const flow = ours.map((node) => (node.id === last ? { ...node, wires: [["end"]] } : node));
  await helper.load(require("../../dist/nodes/index.js"), [...flow, { id: "end", type: "helper", z: all[0].id }]);
  const started = performance.now();
  const message = await new Promise((resolve, reject) => {
    helper.getNode("end").on("input", resolve);
    for (const { id } of ours) helper.getNode(id)?.on("call:error", ({ args }) => reject(new Error(String(args[0]))));
    helper.getNode(all.find(({ type }) => type === "inject").wires[0][0]).receive({});
  });
  const seconds = (performance.now() - started) / 1000;
  await helper.unload();
  return { seconds, message };
}
