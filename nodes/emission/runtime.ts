import { warningFields, type Warning } from "../../lib/base/warning";
import { figure } from "../../lib/base/words";
import { checkEmissionInput } from "../../lib/inventory/input";
import { requestIn } from "../../lib/inventory/request";
import type { EmissionNow } from "../../lib/inventory/results";
import { adoptFormat1Totals } from "../../lib/inventory/totals/format-1";
import { LiveTotals } from "../../lib/inventory/totals/live-totals";
import { report } from "../../lib/inventory/totals/reports";
import { checkTimeZone } from "../../lib/measures/time-zone";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { ChainNames, Wiring } from "../framework/chains";
import { defineNode, type Job, type Message } from "../framework/node";
import { userDirectoryOf } from "../framework/plant";
import { DefaultPlant } from "./default-plant";
import { Intake } from "./intake";
import { settings } from "./settings";

const EARLIER =
  "Samples whose time is already accounted for, or has passed, get no answer. They are stored, and no time counts twice.";
const UNLIKE: Warning = {
  code: "unlike-settings",
  text: "Another emission node gets the same reactor and has other settings, which are the ones that count. Give each a plant of its own.",
};

function statusOf({ reactor, rate, day }: EmissionNow): string {
  const today = day.co2e ? `, ${figure(day.co2e.value)} kg CO2e today` : "";
  return `${reactor}: ${rate ? `${figure(rate.value)} kgN/h` : "gap"}${today}`;
}

export default defineNode(
  settings,
  async (node) => {
    const { plant: _plant, reactor: _reactor, ...chosen } = node.settings;
    const plant = node.plant();
    const { record, totals, config, upkeep } = plant;
    const own = { ...chosen, timeZone: checkTimeZone(chosen.timeZone), tank: node.reactor };
    const shared = config ? undefined : new DefaultPlant(record, node.red.id, own);
    const { timeZone, gwp } = config?.plant ?? own;
    const live = new LiveTotals(totals, {
      finished: (payload, resent) => node.send([null, { topic: payload.reactor, payload, ...(resent && { resent }) }]),
      failed: (error) => record.writer.alarm ?? node.fail(error),
      gwp,
    });
    try {
      await plant.open();
      await shared?.define();
      const names = shared && (await ChainNames.of(record, new Wiring(node.RED), node.red.id));
      const nameOf = (name: string): string => names?.nameOf(name) ?? name;
      for (const warning of await adoptFormat1Totals(record, userDirectoryOf(node.RED), node.red.id, nameOf))
        node.warn(warning);
      await live.open();
    } catch (error) {
      shared?.close();
      throw error;
    }
    const refresh = (): Promise<void> => live.refresh();
    upkeep.listeners.add(refresh);
    node.status("waiting", "waiting for samples");
    const intake = new Intake(record, live);
    const logged = new Set<string>();
    const counts = { earlier: 0, refused: 0 };

    async function take(msg: Message, job: Job): Promise<void> {
      const input = checkEmissionInput(msg.payload, "msg.payload");
      const sample = input.kind === "sample" ? input : input.sample;
      const { reactor, warnings, ...stored } = await intake.take(msg, sample);
      const isAlike = (await shared?.take(reactor)) ?? true;
      const now = await live.add(reactor, input, stored);
      if (!now) {
        node.warn(EARLIER);
        return node.status("warning", `${++counts.earlier} earlier samples stored`);
      }
      const isUnlisted = !record.reactors.counts(reactor) && !reactor.ignored && !sample.simulated && !sample.trial;
      const unlisted = isUnlisted && {
        code: "unlisted-reactor",
        text: `${now.reactor} is not listed in the plant node, so it is not in the plant's total.`,
      };
      const payload = {
        ...now,
        ...warningFields([
          record.writer.alarm,
          !isAlike && UNLIKE,
          unlisted,
          ...warnings,
          ...(now.codedWarnings ?? []),
        ]),
      };
      // Each message carries its warnings; the log has each once.
      for (const text of payload.warnings) if (!logged.has(text) && logged.add(text)) node.warn(text);
      const refused = counts.refused > 0 ? `${counts.refused} refused. ` : "";
      node.status(payload.warnings.length > 0 || refused ? "warning" : "good", refused + statusOf(now));
      job.send([{ ...msg, payload }]);
    }

    return {
      async input(msg, job) {
        if (msg.reset) {
          // A signals node may have stored more since the reset passed it.
          const revision = typeof msg.revision === "number" ? msg.revision : (await record.snapshot()).revision;
          live.allowRewind(revision, typeof msg.reset === "string" ? msg.reset : undefined);
          return job.send([msg]);
        }
        const request = requestIn(msg.payload, "msg.payload");
        if (!request) return take(msg, job);
        const payload = await report(totals, request, { timeZone, gwp });
        await live.settled();
        job.send([null, null, { ...msg, payload }]);
      },
      refused() {
        counts.refused++;
      },
      close() {
        upkeep.listeners.delete(refresh);
        shared?.close();
        live.close();
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true, showsAlarm: true },
);
