import { expect } from "vitest";
import { EXAMPLES } from "./catalogue";
import { startFlow } from "./flow";
import { withoutLinks } from "./links.mjs";

/**
 * Runs our nodes of an example, from the one that its inject node starts to `last`, and gives the study that comes out.
 * `changes` holds other settings, by node id.
 */
export async function runExample(name, last, changes = {}) {
  const { nodes } = EXAMPLES.find((example) => example.name === name);
  const ours = withoutLinks(nodes).filter(({ type }) => type === "tab" || type.startsWith("n2o-"));
  const flow = await startFlow(ours.map((node) => ({ ...node, ...changes[node.id] })));
  await flow.send(nodes.find(({ type }) => type === "inject").wires[0][0]);
  const { study } = await flow.next(last);
  expect(flow.errors()).toEqual([]);
  await flow.stop();
  return study;
}

/** As `runExample`, but gives the last result of each kind. */
export async function resultsOf(name, last, changes = {}) {
  const { results } = await runExample(name, last, changes);
  return Object.fromEntries(results.map((result) => [result.kind, result]));
}
