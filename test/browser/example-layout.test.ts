import { afterAll, beforeAll, expect, it } from "vitest";
import { openEditor, screenshot, startBrowser } from "../support/browser";
import { EXAMPLES } from "../support/catalogue";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";

/** As long as a status gets. A chart's is the kind of its result, or a reactor's name. */
const LONGEST_STATUS = "Fitted 4 parameters to 120 readings: the cost fell from 93 …";

/** Runs in the page: what is drawn on the open tab, in screen coordinates. */
function drawn(longest) {
  const z = RED.workspaces.active();
  const nodes = RED.nodes.filterNodes({ z });
  for (const node of nodes.filter(({ type }) => type.startsWith("n2o-"))) {
    const text = node.type === "n2o-chart" ? "parameter-history" : longest;
    Object.assign(node, { status: { fill: "green", shape: "dot", text }, dirtyStatus: true, dirty: true });
  }
  RED.view.redraw(true, true);
  const boxOf = (element) => element?.getBoundingClientRect().toJSON();
  const part = (id, selector) => boxOf(document.getElementById(id).querySelector(selector));
  const wires = [...document.querySelectorAll(".red-ui-flow-link:not(.red-ui-flow-link-link)")].flatMap((element) => {
    const { source, sourcePort, target, link } = element.__data__;
    const path = element.querySelector(".red-ui-flow-link-line");
    const at = (step) =>
      path.getPointAtLength((step / 40) * path.getTotalLength()).matrixTransform(path.getScreenCTM());
    const points = Array.from({ length: 41 }, (_, step) => ({ x: at(step).x, y: at(step).y }));
    return link ? [] : [{ from: source.id, port: sourcePort, to: target.id, points }];
  });
  return {
    wires,
    nodes: nodes.map(({ id, type, g }) => ({ id, type, g, box: part(id, ".red-ui-flow-node") })),
    statuses: nodes
      .filter(({ status }) => status)
      .map(({ id }) => ({ id, box: part(id, ".red-ui-flow-node-status-label") })),
    groups: RED.nodes.groups(z).map(({ id, name }) => ({ id, name, box: part(id, ".red-ui-flow-group-body") })),
    labels: RED.nodes.groups(z).map(({ id }) => ({ id, box: part(id, ".red-ui-flow-group-label") })),
  };
}

const pairsOf = (items) => items.flatMap((a, at) => items.slice(at + 1).map((b) => [a, b]));
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const overlapsIn = (items) =>
  pairsOf(items).flatMap(([a, b]) => (a.id !== b.id && overlap(a.box, b.box) ? [`${a.id} over ${b.id}`] : []));
const isLeft = (a, b, c) => (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
const segmentsOf = ({ points }) => points.slice(1).map((point, at) => [points[at], point]);
const cross = ([a, b], [c, d]) => isLeft(a, b, c) !== isLeft(a, b, d) && isLeft(c, d, a) !== isLeft(c, d, b);

function faultsOf({ wires, nodes, statuses, groups, labels }) {
  const nameOf = ({ from, to }) => `${from} → ${to}`;
  const meet = (a, b) => a.to === b.to || (a.from === b.from && a.port === b.port);
  const passes = ({ from, to, points }, { id, box }) =>
    id !== from && id !== to && points.some(({ x, y }) => overlap(box, { left: x, right: x, top: y, bottom: y }));
  return [
    ...nodes
      .filter(({ type, g }) => type !== "comment" && !groups.find(({ id }) => id === g)?.name)
      .map(({ id }) => `${id} is in no labelled group`),
    ...wires.filter(({ points }) => points.at(-1).x <= points[0].x).map((wire) => `${nameOf(wire)} runs backwards`),
    ...pairsOf(wires)
      .filter(([a, b]) => !meet(a, b) && segmentsOf(a).some((one) => segmentsOf(b).some((other) => cross(one, other))))
      .map(([a, b]) => `${nameOf(a)} crosses ${nameOf(b)}`),
    ...wires.flatMap((wire) =>
      nodes.filter((node) => passes(wire, node)).map(({ id }) => `${nameOf(wire)} runs under ${id}`),
    ),
    ...overlapsIn([...nodes, ...statuses, ...labels]),
    ...overlapsIn(groups),
  ];
}

describeWith(["chromium"], "the examples' layout", () => {
  let red, browser, page;
  beforeAll(async () => {
    [red, browser] = await Promise.all([startNodeRed({ flow: [], watch: [] }), startBrowser()]);
    page = await openEditor(browser, red.url, { viewport: { width: 2300, height: 1300 } });
    await page.addStyleTag({ content: "#red-ui-notifications { display: none; }" });
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  async function faultsIn(nodes) {
    const faults = [];
    await page.evaluate((nodes) => void RED.nodes.import(nodes.filter(({ id }) => !RED.nodes.node(id))), nodes);
    for (const { id } of nodes.filter(({ type }) => type === "tab")) {
      await page.evaluate((id) => RED.workspaces.show(id), id);
      const seen = await page.evaluate(drawn, LONGEST_STATUS);
      expect(seen.wires.length).toBeGreaterThan(0);
      expect(seen.statuses.filter(({ box }) => box.width === 0)).toEqual([]);
      faults.push(...faultsOf(seen));
      if (process.env.N2O_SCREENSHOTS) await screenshot(page, `layout-${id}`);
    }
    return faults;
  }

  it("is faulted where it is tangled", async () => {
    const node = (id, x, y, to) => ({ id, z: "tangle", type: "n2o-diagnose", x, y, wires: [to] });
    const nodes = [
      node("a", 100, 100, ["d"]),
      node("b", 100, 200, ["c"]),
      node("c", 300, 100, ["a"]),
      node("d", 300, 200, []),
    ];
    expect(await faultsIn([{ id: "tangle", type: "tab", label: "Tangle" }, ...nodes])).toEqual(
      expect.arrayContaining(["a is in no labelled group", "c → a runs backwards", "a → d crosses b → c", "a over c"]),
    );
  });

  it.each(EXAMPLES.filter(({ name }) => name !== "Cut the CO2e of a lane"))(
    "of $name reads left to right, with nothing crossing or overlapping",
    async ({ nodes }) => expect(await faultsIn(nodes)).toEqual([]),
  );
});
