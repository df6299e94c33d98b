import { figure } from "../../lib/base/words";
import { EmissionBooks } from "../../lib/inventory/emission-books";
import { Accountant } from "../../lib/inventory/accountant";
import { checkEmissionInput } from "../../lib/inventory/input";
import { requestIn } from "../../lib/inventory/request";
import type { EmissionNow } from "../../lib/inventory/results";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { defineNode } from "../framework/node";
import { settings } from "./settings";

const REPEATED =
  "Samples whose time is already accounted for are skipped. To replay older data into new accounts, send msg.reset first.";

function statusOf({ reactor, rate, day }: EmissionNow): string {
  const today = day.co2e ? `, ${figure(day.co2e.value)} kg CO2e today` : "";
  return `${reactor}: ${rate ? `${figure(rate.value)} kgN/h` : "gap"}${today}`;
}

export default defineNode(
  settings,
  async (node) => {
    const { reactor: _id, ...chosen } = node.settings;
    const accountant = new Accountant({ ...chosen, tank: node.reactor });
    const books = new EmissionBooks(node.RED.settings.userDir ?? ".", `emission-${node.red.id}`, accountant, {
      finished: (payload, resent) => node.send([null, { topic: payload.reactor, payload, ...(resent && { resent }) }]),
      warn: (text) => node.warn(text),
      failed: (error) => node.fail(error),
    });
    await books.open();
    node.status("waiting", "waiting for samples");
    const logged = new Set<string>();
    const counts = { skipped: 0, refused: 0 };

    return {
      async input(msg, job) {
        if (msg.reset) {
          books.allowRewind(typeof msg.reset === "string" ? msg.reset : undefined);
          return job.send([msg]);
        }
        const request = requestIn(msg.payload, "msg.payload");
        if (request) return job.send([null, null, { ...msg, payload: await books.report(request) }]);
        const now = await books.enter(checkEmissionInput(msg.payload, "msg.payload"));
        if (!now) {
          node.warn(REPEATED);
          return node.status("warning", `${++counts.skipped} samples skipped: already accounted for`);
        }
        // Each message carries its warnings; the log has each once.
        for (const text of now.warnings) if (!logged.has(text) && logged.add(text)) node.warn(text);
        const refused = counts.refused > 0 ? `${counts.refused} refused. ` : "";
        node.status(now.warnings.length > 0 || refused ? "warning" : "good", refused + statusOf(now));
        job.send([{ ...msg, payload: now }]);
      },
      refused() {
        counts.refused++;
      },
      close: () => books.close(),
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true },
);
