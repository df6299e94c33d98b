import { until } from "./wait";

const MOST_PORTS = 6;

/** Puts nodes on one tab, and wires each unwired port of ours to nothing, since Node-RED drops what has no wire. */
export function completeFlow(nodes) {
  const isConfig = ({ type }) =>
    /^(n2o-(plant|model|reactor|lane|compute)|mqtt-broker|ui-(base|page|group|theme))$/.test(type);
  const hasTab = nodes.some(({ type }) => type === "tab");
  const placed = nodes.map((node, index) => {
    if (isConfig(node) || ["tab", "global-config"].includes(node.type)) return node;
    const wires = node.type.startsWith("n2o-")
      ? Array.from({ length: MOST_PORTS }, (_, port) => (node.wires?.[port]?.length ? node.wires[port] : ["nowhere"]))
      : (node.wires ?? []);
    return { ...(!hasTab && { z: "tab" }), x: 200, y: 60 * (index + 1), ...node, wires };
  });
  return hasTab ? placed : [{ id: "tab", type: "tab", label: "Test" }, ...placed];
}

/** What both harnesses offer. It only records, so assertions run in the test, never inside a listener. */
export function recorder(deliver) {
  const events = [];
  const taken = new Map();
  let sent = 0;
  const of = (event, id) => events.filter((each) => each.event === event && (id === undefined || each.id === id));

  const api = {
    /** Everything that a node has sent from a port so far. */
    messages: (id, port = 0) => of("message", id).flatMap((each) => (each.port === port ? [each.msg] : [])),
    statuses: (id) => of("status", id).map(({ status }) => status),
    /** Logged texts, of one node or of all. */
    warnings: (id?) => of("warning", id).map(({ text }) => text),
    errors: (id?) => of("error", id).map(({ text }) => text),

    /** Gives a node a message and waits until it is done with it. Rejects with the error that it passed to `done`. */
    async send(id, msg = {}) {
      const msgid = `test-${sent++}`;
      const from = events.length;
      deliver(id, { ...msg, _msgid: msgid });
      const find = () => events.slice(from).find((each) => each.msgid === msgid && each.id === id);
      const { error } = await until(find, `${id} to finish with a message`);
      if (error) throw new Error(error);
    },
    /** As `send`, without waiting: for core nodes such as Inject, and for floods. */
    post: (id, msg = {}) => deliver(id, msg),
    /** The next message from a port that `next` or `ask` has not yet returned. */
    async next(id, port = 0) {
      const index = taken.get(`${id}/${port}`) ?? 0;
      taken.set(`${id}/${port}`, index + 1);
      const what = () => `a message from ${id}. Errors: ${JSON.stringify(api.errors())}`;
      return until(() => api.messages(id, port)[index], what);
    },
    /** `send`, then `next`. */
    async ask(id, msg = {}, port = 0) {
      await api.send(id, msg);
      return api.next(id, port);
    },
  };
  return { api, record: (event) => events.push(event), count: (event) => of(event).length };
}
