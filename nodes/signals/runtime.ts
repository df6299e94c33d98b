import { StateStore } from "../../lib/record/state-store";
import type { Sample } from "../../lib/signals/sample";
import { headlineOf, type SignalHealth } from "../../lib/signals/health";
import { RateLimit } from "../../lib/signals/rate-limit";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { Signals } from "../../lib/signals/signals";
import { defineNode, type Message } from "../framework/node";
import { settings } from "./settings";

const TICK_MS = 1000;
/** Health goes out when a sensor's state changes, and this often besides. */
const HEALTH_EVERY_MS = 10_000;

const statesIn = ({ reactors }: SignalHealth): string =>
  JSON.stringify(reactors.map(({ reactor, sensors }) => [reactor, sensors.map(({ state }) => state)]));

/** A sample is no retained copy, whatever the message that completed it was. */
const messagesOf = (samples: Sample[], { retain: _retain, ...msg }: Message = {}): Message[] =>
  samples.map((sample) => ({ ...msg, topic: sample.reactor, payload: sample }));

export default defineNode(
  settings,
  async (node) => {
    const { reactorName, interval, dateOrder, ...same } = node.settings;
    const chosen = {
      ...same,
      reactor: reactorName,
      intervalSeconds: interval,
      ...(dateOrder !== "auto" && { dateOrder }),
    };
    // A Sparkplug node names its aliases once, at birth, so they must outlast our restarts.
    const store = new StateStore<[string, string][]>(node.RED.settings.userDir ?? ".", `signals-${node.red.id}`);
    const stored = await store.load("sparkplug");
    for (const warning of stored.warnings) node.warn(warning);
    const declarations = new Map(stored.state);
    let declared = JSON.stringify([...declarations]);
    const start = (): Signals =>
      new Signals(chosen, { confirmLeaps: true, declarations, onWarning: (text) => node.warn(text) });

    let signals = start();
    const limit = new RateLimit();
    let last = { states: "", at: 0 };

    function report(): void {
      const health = signals.health(Date.now());
      const { text, isWell } = headlineOf(health, signals.settings);
      node.status(health.reactors.some(({ time }) => time) ? (isWell ? "good" : "warning") : "waiting", text);
      const states = statesIn(health);
      if (states === last.states && Date.now() - last.at < HEALTH_EVERY_MS) return;
      last = { states, at: Date.now() };
      node.send([null, { payload: health }]);
    }

    async function keepDeclarations(): Promise<void> {
      const text = JSON.stringify([...declarations]);
      if (text !== declared) await store.save("sparkplug", [...declarations]);
      declared = text;
    }

    function countRefusal(): void {
      signals.refused.rate++;
      node.warn(
        `Messages come faster than ${SIGNAL_LIMITS.messagesPerSecond} a second. The excess is refused and counted.`,
      );
    }

    node.status("waiting", headlineOf(signals.health(), signals.settings).text);
    const timer = setInterval(() => {
      const samples = signals.overdue();
      if (samples.length > 0) node.send([messagesOf(samples)]);
      report();
    }, TICK_MS).unref();

    return {
      async input(msg, job) {
        const { payload, reset } = msg;
        const topic = typeof msg.topic === "string" ? msg.topic : "";
        if (reset) {
          if (typeof reset === "string") signals.forget(reset);
          else signals = start();
          const { payload: _payload, ...rest } = msg;
          return job.send([rest]);
        }
        if (payload === "health") return job.send([null, { ...msg, payload: signals.health(Date.now()) }]);
        if (!limit.admits(performance.now())) return countRefusal();
        const samples = signals.push({ ...msg, topic, payload, retain: msg.retain === true });
        if (samples.length > 0) job.send([messagesOf(samples, msg)]);
        if (/^spBv1\.0\/[^/]*\/[ND]BIRTH\//.test(topic)) await keepDeclarations();
      },
      refused: countRefusal,
      close() {
        clearInterval(timer);
        return keepDeclarations();
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true },
);
