import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { StateStore } from "../../lib/record/state-store";
import { formatTime } from "../../lib/measures/time-zone";
import {
  firstPosition,
  type Position,
  virtualCycleTask,
  type VirtualPlant,
} from "../../lib/live/virtual-plant/virtual-cycle";
import { DEFAULT_TANK, LIVE_MODEL } from "../../lib/reactor/tank";
import type { ValuesOf } from "../framework/fields";
import { defineNode, type NodeContext } from "../framework/node";
import { settings } from "./settings";

type Context = NodeContext<ValuesOf<typeof settings.fields>>;

/** Milliseconds between readings during the head start, and before the first, while MQTT nodes connect. */
const HEAD_START_PERIOD = 40;
const START_DELAY = 1500;

interface Saved {
  position: Position;
  /** Readings up to this time have gone out. */
  sent: number;
  /** Of the reactor and model that `position.contents` belongs to. */
  fingerprint: string;
}

function virtualPlantOf({ settings: values, model, reactor }: Context): VirtualPlant {
  const truths = Object.fromEntries(values.parameters.map(({ name, value }) => [name, value]));
  return {
    reactor: values.reactorName,
    tank: reactor ?? DEFAULT_TANK,
    model: model?.reference ?? LIVE_MODEL,
    parameters: { ...model?.parameters, ...truths },
    sensors: values.sensors.map(({ sensor }) => sensor),
    phaseTag: values.phaseTag,
    noise: values.noise / 100,
    loadSwing: values.loadSwing / 100,
    interval: values.interval * 1000,
    seed: values.seed,
  };
}

/** Runs until `signal` aborts. Nodes downstream keep the data's clock across restarts, so this one never turns it back. */
async function play(node: Context, signal: AbortSignal): Promise<void> {
  const { headStart, speed } = node.settings;
  const virtual = virtualPlantOf(node);
  const topic = `n2o/${virtual.reactor}/sensors`;
  const fingerprint = createHash("sha256")
    .update(JSON.stringify([virtual.tank, virtual.model]))
    .digest("hex");
  // Kept by the reactor's name, as downstream state is, so that a replaced node carries on too.
  const store = new StateStore<Saved>(node.RED.settings.userDir ?? ".", "virtual-plant");
  const { state, warnings } = await store.load(virtual.reactor);
  for (const warning of warnings) node.warn(warning);
  let position = state?.position ?? firstPosition(virtual, Date.now(), headStart);
  if (state && state.fingerprint !== fingerprint) position = { ...position, contents: undefined };
  let sent = state?.sent ?? 0;
  let due = performance.now() + START_DELAY;

  try {
    for (;;) {
      const { moments, next, warnings } = await node.compute.run(
        virtualCycleTask,
        { virtual, position },
        { signal, live: true },
      );
      for (const warning of warnings) node.warn(warning);
      // Saved ahead: after a crash the rest of this cycle is a gap, as at a real plant, and nothing goes out twice.
      await store.save(virtual.reactor, { position: next, sent: Math.max(sent, next.time - 1), fingerprint });
      const period = Math.min(virtual.interval / speed, position.cycle < headStart ? HEAD_START_PERIOD : Infinity);
      for (const { readings, truth } of moments.filter(({ truth }) => truth.time > sent)) {
        await pause(Math.max(0, due - performance.now()), undefined, { signal });
        // A stall is not made up for with a flood.
        due = Math.max(due + period, performance.now());
        node.send([
          { topic, payload: readings },
          { topic: virtual.reactor, payload: truth },
        ]);
        node.status("good", `simulated: ${truth.phase}, ${formatTime(truth.time, "UTC")} UTC`);
        sent = truth.time;
      }
      position = next;
    }
  } finally {
    if (sent > 0) await store.save(virtual.reactor, { position, sent, fingerprint });
  }
}

export default defineNode(settings, (node) => {
  const stop = new AbortController();
  const playing = play(node, stop.signal).catch((error: unknown) => {
    if (!stop.signal.aborted) node.fail(error);
  });
  return {
    close() {
      stop.abort();
      return playing;
    },
  };
});
