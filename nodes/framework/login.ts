// Node-RED's login does not cover Dashboard 2, whose socket anyone can open. So while adminAuth is on, a message from
// there may change what is stored only if a user with write permission has vouched for its socket.
import type { NodeAPI } from "node-red";
import { z } from "zod";
import { check } from "../../lib/base/check";
import type { Route } from "./routes";
import type { Stored } from "./settings";

/** The page renews it several times as often, so a logout takes effect within this time. */
const VOUCHED_FOR_MS = 120_000;
export const LOGIN_NEEDED =
  "This changes stored data, so it needs a login with write permission. Log in, and try again. A flow from an earlier release needs the login widget of the example Plant dashboard.";
const READING_ACTIONS = new Set<unknown>(["log", "report", "inventory", "reproduce"]);

const fieldOf = (value: unknown, name: string): unknown => (value as Stored | null | undefined)?.[name];
const isRequest = (payload: unknown): boolean => typeof payload !== "object" || fieldOf(payload, "kind") === undefined;

/** For each node that stores anything, or shows what is live: whether a message only reads. */
const ONLY_READS: Record<string, (msg: Stored) => boolean> = {
  "n2o-signals": ({ payload }) => payload === "health",
  "n2o-cycle": ({ payload }) => payload === "recent",
  "n2o-soft-sensor": () => false,
  "n2o-emission": ({ payload }) => isRequest(payload),
  "n2o-parameters": ({ payload }) => payload === "history",
  "n2o-record": ({ payload }) =>
    payload === "log" || (!ArrayBuffer.isView(payload) && READING_ACTIONS.has(fieldOf(payload, "action"))),
  "n2o-alarm": () => false,
  "n2o-dashboard": () => false,
};
/** These store only with some settings. */
const STORES: Record<string, (settings: Stored) => boolean> = {
  "n2o-data": ({ use }) => use === "replay",
  "n2o-report": ({ folder }) => Boolean(folder),
};

const vouched = new Map<string, { name: string; until: number }>();

export const hasLogin = (RED: NodeAPI): boolean => Boolean((RED.settings as { adminAuth?: unknown }).adminAuth);

/** The name of the user whose dashboard sent a message. */
export function loginOf({ _client }: Stored): string | undefined {
  const found = vouched.get(String(fieldOf(_client, "socketId")));
  return found && found.until > Date.now() ? found.name : undefined;
}

/** Whether a message came from a dashboard, with the login on and nobody logged in there. */
export const isAnonymous = (RED: NodeAPI, msg: Stored): boolean =>
  msg._client !== undefined && hasLogin(RED) && loginOf(msg) === undefined;

function changes(type: string, msg: Stored, settings: Stored): boolean {
  if (Object.hasOwn(ONLY_READS, type)) return Boolean(msg.reset || msg.cancel) || !ONLY_READS[type](msg);
  return Object.hasOwn(STORES, type) && STORES[type](settings);
}

/** An error if the message must be refused. A change that is let through is logged under the user's name. */
export function refusalOf(
  RED: NodeAPI,
  node: { type: string; log(text: string): void },
  msg: Stored,
  settings: Stored,
): Error | undefined {
  if (msg._client === undefined || !hasLogin(RED) || !changes(node.type, msg, settings)) return undefined;
  const name = loginOf(msg);
  if (name === undefined) return new Error(LOGIN_NEEDED);
  if (!msg.cancel) node.log(`A change is asked for by ${JSON.stringify(name)}, on the dashboard.`);
  return undefined;
}

/** Without this setting, the dashboard would pass on whichever socket a message claims to be from. */
function namesSockets(RED: NodeAPI): boolean {
  let isSet = true;
  RED.nodes.eachNode((node) => void (isSet &&= node.type !== "ui-base" || Boolean(fieldOf(node, "includeClientData"))));
  return isSet;
}

/** A page of Dashboard 2 calls it with its socket's id. */
export const vouchRoute: Route = {
  access: "write",
  answer(body, RED, { name }) {
    const { socket } = check(z.object({ socket: z.string().min(8).max(100) }), body);
    if (hasLogin(RED) && !namesSockets(RED))
      throw new Error('Turn on "Include client data" in the dashboard\'s settings.');
    for (const [id, { until }] of vouched) if (until < Date.now()) vouched.delete(id);
    if (hasLogin(RED)) vouched.set(socket, { name, until: Date.now() + VOUCHED_FOR_MS });
    return hasLogin(RED) ? name : "";
  },
};

interface Hooks {
  add(
    name: "onReceive.n2o-login",
    hook: (event: { msg: Stored; destination: { node: { type: string } } }) => void,
  ): void;
  add(name: "onSend.n2o-login", hook: (events: { msg: Stored; source: { node?: { type: string } } }[]) => void): void;
  remove(name: string): void;
}

/**
 * Dashboard 2 leaves `_client` off an event that is a bare value, and off all where it is set to. So whatever a widget
 * sends that it did not receive from the flow is marked here.
 */
export function markWidgetMessages(RED: NodeAPI): void {
  const { hooks } = RED as unknown as { hooks?: Hooks };
  if (!hooks || !hasLogin(RED)) return;
  const received = new WeakSet<Stored>();
  const isWidget = (node?: { type: string }): boolean => /^ui[-_]/.test(node?.type ?? "");
  hooks.remove("*.n2o-login");
  hooks.add("onReceive.n2o-login", ({ msg, destination }) => {
    if (isWidget(destination.node)) received.add(msg);
  });
  hooks.add("onSend.n2o-login", (events) => {
    const own = events.filter(({ msg, source }) => isWidget(source.node) && !received.has(msg));
    for (const { msg } of own) if (msg._client === undefined || !namesSockets(RED)) msg._client = {};
    for (const { msg, source } of events) if (isWidget(source.node)) received.delete(msg);
  });
}
