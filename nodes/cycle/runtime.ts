import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { unknownName } from "../../lib/base/names";
import { counted } from "../../lib/base/words";
import { readStudy } from "../../lib/calibration/study";
import { withWarnings } from "../../lib/calibration/warning-codes";
import { resolveModel } from "../../lib/kinetics/library";
import { addSample, type HistoryOptions, recentCycles } from "../../lib/live/cycle/history";
import type { Sample } from "../../lib/signals/sample";
import { sampleSchema } from "../../lib/signals/sample-schema";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { DEFAULT_TANK, LIVE_MODEL, type Tank } from "../../lib/reactor/tank";
import { tankContents } from "../../lib/reactor/tank-contents";
import { defineNode, type Job, type Message } from "../framework/node";
import { Histories } from "./histories";
import { settings } from "./settings";

/** Often enough that the cycle under way outlives a crash and a quick restart. Finished ones are saved at once. */
const SAVE_EVERY_MS = 600_000;
const NO_REACTOR = {
  code: "assumed-sludge",
  text: "No reactor node is chosen, so the tank's area and sludge are assumed.",
};

function sampleOf(payload: unknown): Sample {
  if ((payload as Partial<Sample> | null | undefined)?.kind !== "sample") {
    throw new InputError("msg.payload", 'must be a sample from a signals node, or "recent"');
  }
  check(sampleSchema, payload, "msg.payload");
  return payload as Sample;
}

export default defineNode(
  settings,
  async (node) => {
    const { reference: model, parameters } = node.model ?? { reference: LIVE_MODEL, parameters: {} };
    const tank = node.reactor ?? DEFAULT_TANK;
    const options: HistoryOptions = { ...node.settings, tank, model: resolveModel(model).definition };
    // A reactor that does not suit the model should show now, not hours later when the first cycle ends.
    tankContents(tank, options.model);
    const histories = await Histories.open(node);
    const tanks = new Map<string, Tank | undefined>();
    const optionsOf = (reactor: string): HistoryOptions => ({ ...options, tank: tanks.get(reactor) ?? tank });
    node.status("waiting", "waiting for samples");
    const logged = new Set<string>();
    const save = (): void => void histories.saveChanged().catch((error: unknown) => node.fail(error));
    const timer = setInterval(save, SAVE_EVERY_MS).unref();

    /** False if the reactor has no cycle to send. */
    function sendCycles(reactor: string, msg: Message, job: Job): boolean {
      const recent = recentCycles(reactor, histories.of(reactor), optionsOf(reactor));
      if (!recent) return false;
      const { experiments, validation } = recent;
      const isAssumed = !node.reactor && !tanks.get(reactor) && !recent.result.experiment.generated;
      const result = withWarnings(recent.result, [isAssumed && NO_REACTOR]);
      // What a plant lacks, it lacks in every cycle: each message says so, the log only once.
      for (const text of result.warnings) if (!logged.has(text) && logged.add(text)) node.warn(`${reactor}: ${text}`);
      const study = { ...readStudy(undefined), model, parameters, experiments, validation, results: [result] };
      job.send([null, { ...msg, topic: reactor, reactor, payload: result, study }]);
      return true;
    }

    function answer(msg: Message, job: Job): void {
      const known = [...histories.byReactor.keys()];
      const asked = typeof msg.reactor === "string" ? [msg.reactor] : known;
      if (asked.some((name) => !known.includes(name))) throw unknownName("msg.reactor", "reactor", asked[0], known);
      if (asked.filter((reactor) => sendCycles(reactor, msg, job)).length > 0) return;
      throw new InputError("", "No whole cycle has been seen yet. The first one ends as the next fill begins.");
    }

    async function take(msg: Message, job: Job): Promise<void> {
      const given = sampleOf(msg.payload);
      const { reactor } = given;
      const history = histories.of(reactor);
      tanks.set(reactor, node.plant().tankOf(given, node.reactor));
      const { sample, finished, skipped } = addSample(history, given, optionsOf(reactor));
      job.send({ ...msg, payload: sample });
      if (skipped) node.warn(`${reactor}: a cycle gives no experiment: ${skipped}.`);
      if (sample.phase) node.status("good", `${reactor}: ${sample.phase}, ${counted(history.count, "cycle")}`);
      else node.status("warning", `${reactor}: needs a phase tag, level, inflow or air flow`);
      if (!finished) return;
      const { every } = node.settings;
      if (every > 0 && history.count % every === 0) sendCycles(reactor, msg, job);
      await histories.saveChanged(reactor);
    }

    return {
      async input(msg, job) {
        if (msg.payload === "recent") return answer(msg, job);
        if (!msg.reset) return take(msg, job);
        histories.forget(typeof msg.reset === "string" ? msg.reset : undefined);
        node.status("waiting", "reset");
        job.send(msg);
      },
      close() {
        clearInterval(timer);
        return histories.saveChanged();
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true },
);
