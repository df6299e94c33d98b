// Adds the plant's pages to a flow that an earlier demo wrote. Every node of the user's stays.
import { constants, copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { exampleFlow, PUBLISH, ROUTE, routeNode, type FlowNode } from "./flow";

const [TAB, LIVE] = ["demo-pages", "demo-pages-in"];
/** The output of each node that the pages and the alarms listen to. */
const PORTS: Partial<Record<string, number>> = { "n2o-signals": 1, "n2o-soft-sensor": 0, "n2o-emission": 0 };
const ERROR_WIDGETS = [
  ["plant-sets", "plant-sets-strip", "payload"],
  ["plant-run-progress", "plant-run-strip", "status"],
  ["plant-replay-progress", "plant-replay-strip", "status"],
];

/** Undefined where it cannot be read. Node-RED then says why. */
export function storedFlow(userDir: string): FlowNode[] | undefined {
  try {
    const flow: unknown = JSON.parse(readFileSync(join(userDir, "flows.json"), "utf8"));
    return Array.isArray(flow) ? (flow as FlowNode[]) : undefined;
  } catch {
    return undefined;
  }
}

export const hasPages = (flow: FlowNode[]): boolean => flow.some(({ type }) => type === "n2o-dashboard");

function withPages(stored: FlowNode[]): FlowNode[] {
  const flow = structuredClone(stored);
  const example = new Map(exampleFlow().map(({ g: _group, ...node }) => [node.id, node as FlowNode]));
  const named = (id: string): FlowNode | undefined => flow.find((node) => node.id === id);
  const beside = ({ z, x, y }: FlowNode, across: number, down: number): object => ({
    z,
    x: Number(x) + across,
    y: Number(y) + down,
  });
  const plant = flow.find(({ type }) => type === "n2o-emission")?.plant ?? "";
  const links = flow.flatMap((node): FlowNode[] => {
    const port = PORTS[node.type];
    const isOnTab = named(node.z ?? "")?.type === "tab";
    if (port === undefined || !isOnTab || (node.plant ?? "") !== plant) return [];
    const id = `${node.id}-to-pages`;
    node.wires = Array.from({ length: Math.max(port + 1, node.wires?.length ?? 0) }, (_, at) => node.wires?.[at] ?? []);
    node.wires[port].push(id);
    return [{ id, type: "link out", name: "live", mode: "link", links: [LIVE], ...beside(node, 95, -40), wires: [] }];
  });
  const copy = (id: string, y: number, more: object): FlowNode => ({
    ...(example.get(id) as FlowNode),
    id: `demo-${id}`,
    z: TAB,
    x: 360,
    y,
    ...more,
  });
  const added = [
    { id: TAB, type: "tab", label: "Pages and alarms" },
    {
      id: LIVE,
      type: "link in",
      z: TAB,
      name: "live",
      l: true,
      links: links.map(({ id }) => id),
      x: 130,
      y: 120,
      wires: [["demo-plant-dashboard", "demo-plant-alarm"]],
    },
    copy("plant-dashboard", 80, { plant }),
    copy("plant-alarm", 160, { plant, limits: [], wires: [[], []] }),
    ...(named("n2o-ui-base") ? [copy("plant-login", 240, {})] : []),
  ];
  // A widget merges its messages, so these showed an error for ever, such as a refusal for want of a login.
  for (const [widget, change, field] of ERROR_WIDGETS) {
    const [shown, before] = [named(widget), named(change)];
    if (typeof shown?.format !== "string" || !Array.isArray(before?.rules)) continue;
    shown.format = shown.format.replace('v-if="msg.error"', `v-if="msg.error && !msg.${field}"`);
    before.rules.push({ t: "set", p: field, pt: "msg", to: "", tot: "str" });
  }
  const [publish, signals, upload] = [PUBLISH, "plant-signals", "plant-replay-file"].map(named);
  if (upload) upload.width = example.get(upload.id)?.width;
  if (!publish || !signals || named(ROUTE)) return [...flow, ...links, ...added];
  for (const sender of ["plant-virtual", "plant-replay"].map(named))
    if (sender) sender.wires = sender.wires?.map((port) => port.map((id) => (id === PUBLISH ? ROUTE : id)));
  return [...flow, ...links, ...added, { ...routeNode(signals.id), ...beside(publish, -200, 0) }];
}

/** Gives what was done, in words. */
export function updateFlow(userDir: string): string {
  const [file, flow] = [join(userDir, "flows.json"), storedFlow(userDir)];
  if (!flow) throw new Error(`${file} cannot be read, so it is left as it is.`);
  if (hasPages(flow)) return "Your flow has the plant's pages already.";
  const backup = join(userDir, `flows-before-update-${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}.json`);
  copyFileSync(file, backup, constants.COPYFILE_EXCL);
  writeFileSync(`${file}.new`, JSON.stringify(withPages(flow), null, 2), { flush: true });
  renameSync(`${file}.new`, file);
  return `The plant's pages and alarms are added to your flow. As it was before, it is kept in ${backup}`;
}
