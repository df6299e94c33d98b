import { describe, expect, it } from "vitest";
import { EXAMPLES, NODES } from "../support/catalogue";
import { withoutLinks } from "../support/links.mjs";

const SHARED = new Set(["n2o-ui-base", "n2o-ui-theme"]);
const all = EXAMPLES.flatMap(({ nodes }) => nodes);
const repeatsIn = (values) => values.filter((value, index) => values.indexOf(value) < index);

describe("the examples", () => {
  it("show every node, and need no Function node", () => {
    const used = new Set(all.map(({ type }) => type));
    expect(NODES.map(({ type }) => type).filter((type) => !used.has(type))).toEqual([]);
    expect(used).not.toContain("function");
  });

  it("can all be imported into one Node-RED", () => {
    expect(repeatsIn(all.map(({ id }) => id).filter((id) => !SHARED.has(id)))).toEqual([]);
    expect(repeatsIn(all.filter(({ type }) => type === "ui-page").map(({ path }) => path))).toEqual([]);
    const dashboards = all.filter(({ type }) => type === "ui-base" || type === "ui-theme");
    for (const node of dashboards) expect(node).toEqual(dashboards.find(({ type }) => type === node.type));
  });

  const others = EXAMPLES.filter(({ name }) => name !== "Plant dashboard");
  const live = others.filter(({ nodes }) => nodes.some(({ type }) => type === "n2o-signals"));

  it.each(live)("$name says its plant once, and wires signals, soft sensor and emission in turn", ({ nodes }) => {
    const wired = withoutLinks(nodes);
    const ofType = (name) => wired.filter(({ type }) => type === `n2o-${name}`);
    expect(ofType("plant")).toHaveLength(1);
    const takesPlant = ({ type }) => NODES.find((node) => node.type === type)?.fields.plant;
    for (const node of nodes.filter(takesPlant))
      expect([node.id, node.plant, node.timeZone]).toEqual([node.id, ofType("plant")[0].id, undefined]);
    const chain = ["signals", "cycle", "soft-sensor", "emission"].flatMap(ofType);
    expect(chain.filter(({ type }) => type !== "n2o-cycle")).toHaveLength(3);
    for (const [at, { id }] of chain.slice(1).entries()) expect(chain[at].wires[0]).toContain(id);
  });

  it("each keep a record of their own, and take over nobody's", () => {
    const plants = others.flatMap(({ nodes }) => nodes.filter(({ type }) => type === "n2o-plant"));
    expect(plants.filter(({ takeOver }) => takeOver !== false)).toEqual([]);
    expect(repeatsIn(["My plant", ...plants.map(({ plantName }) => plantName)])).toEqual([]);
  });

  it.each(EXAMPLES)("$name has a comment, and no wire that leads nowhere", ({ nodes }) => {
    const ids = new Set(nodes.map(({ id }) => id));
    const targets = nodes.flatMap(({ wires = [], links = [], scope }) => [...wires.flat(), ...links, ...(scope ?? [])]);
    expect(targets.filter((id) => !ids.has(id))).toEqual([]);
    expect(nodes.map(({ type }) => type)).toContain("comment");
  });
});
