/** The flow with each pair of link nodes replaced by a wire, for harnesses that lack Node-RED's own nodes. */
export function withoutLinks(nodes) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  function targetsOf(id) {
    const node = byId.get(id);
    return node?.type === "link out" ? node.links.flatMap((link) => byId.get(link).wires.flat()) : [id];
  }
  return nodes.map((node) =>
    node.wires ? { ...node, wires: node.wires.map((port) => port.flatMap(targetsOf)) } : node,
  );
}
