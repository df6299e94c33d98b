import { messageOf } from "../../lib/base/errors";
import { FilterStates } from "../../lib/live/soft-sensor/filter-states";
import type { LiveEstimate } from "../../lib/signals/sample";
import { checkSoftSensorInput } from "../../lib/live/soft-sensor/input";
import { defineNode } from "../framework/node";
import type { Tone } from "../framework/status";
import { nameOfEstimator } from "./estimators";
import { Filters } from "./filters";
import { settings } from "./settings";

/** A crash loses at most this much learning. */
const SAVE_EVERY_MS = 30_000;
/** Room for a replayed year, or a broker's backlog. */
const QUEUE_LIMIT = 30_000;
/** Samples that go to the live thread at once. More would keep other nodes waiting for it. */
const AT_ONCE = 100;

const TONES: Record<LiveEstimate["health"], Tone> = {
  starting: "waiting",
  good: "good",
  degraded: "warning",
  "no-estimate": "warning",
};

function statusOf({ sample, emission, health, basis }: LiveEstimate): string {
  if (!emission) return `${sample.reactor}: no estimate`;
  const notes = [health === "good" ? [] : [health], basis === "literature" ? ["no N2O seen"] : []].flat();
  return [`${sample.reactor}: ${emission.value.toFixed(3)} kgN/h`, ...notes].join(", ");
}

export default defineNode(
  settings,
  async (node) => {
    const { plant: _plant, model: _model, reactor: _reactor, ...chosen } = node.settings;
    const config = { model: node.model?.reference, parameters: node.model?.parameters, reactor: node.reactor };
    const plant = node.plant();
    const { record } = plant;
    await plant.open();
    // Format 1 listed its reactors under an empty name.
    const owner = await plant.ownerOf("soft-sensor", (found) => (found.states.delete(""), found));
    const states = new FilterStates(record, owner);
    const filters = new Filters({ ...config, settings: chosen }, states, node.compute, (sample) =>
      plant.tankOf(sample, node.reactor),
    );
    await filters.verify();
    node.status("waiting", "waiting for samples");

    const save = (): Promise<void> =>
      states.save().catch((error: unknown) => node.fail(`What has been learned cannot be saved. ${messageOf(error)}`));
    const timer = setInterval(() => void save(), SAVE_EVERY_MS).unref();
    const lastWarnings = new Map<string, string[]>();
    let refused = 0;

    function show(estimate: LiveEstimate): void {
      const { sample, warnings, health } = estimate;
      // A standing warning is in every message, and in the log only when it begins.
      const before = lastWarnings.get(sample.reactor) ?? [];
      for (const warning of warnings) if (!before.includes(warning)) node.warn(`${sample.reactor}: ${warning}`);
      lastWarnings.set(sample.reactor, warnings);
      node.status(TONES[health], `${refused > 0 ? `${refused} refused. ` : ""}${statusOf(estimate)}`);
    }

    return {
      async input(msg, job) {
        if (msg.reset) {
          await filters.forget(typeof msg.reset === "string" ? msg.reset : undefined);
          node.status("waiting", "reset");
          const { payload: _payload, ...rest } = msg;
          return job.send(rest);
        }
        const input = checkSoftSensorInput(msg.payload, "msg.payload");
        if (input.kind === "parameter-set") {
          const reactor = input.reactor && record.reactors.of({ reactor: input.reactor }).named.reactor;
          return filters.promote({ ...input, reactor });
        }
        const estimate = await filters.estimate(input);
        if (refused > 0) estimate.refused = refused;
        show(estimate);
        const estimator = nameOfEstimator(record, { owner, config: filters.configOf(input.reactor) });
        job.send({ ...msg, payload: estimate, estimator });
      },
      refused() {
        refused++;
      },
      close() {
        clearInterval(timer);
        return save();
      },
    };
  },
  { queueLimit: QUEUE_LIMIT, concurrency: AT_ONCE, finishOnClose: true },
);
