import type { NodeAPI } from "node-red";
import { InputError } from "../../lib/base/errors";
import { isLiveMessage } from "../../lib/report/live/board";
import { PresentState } from "../../lib/report/live/present-state";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { defineNode } from "../framework/node";
import { ROUTES } from "./routes";
import { servePage } from "./serve";
import { settings } from "./settings";
import { Site } from "./sites";

/** By node and plant, so that a deploy does not empty the page. */
const states = new Map<string, PresentState>();

const register = defineNode(
  settings,
  (node) => {
    const plant = node.plant();
    const key = `${node.red.id} ${plant.record.name}`;
    const state = states.get(key) ?? new PresentState();
    states.set(key, state);
    // A deploy is how most warnings are mended. Those that are not come again.
    state.notices.clear();
    // While the record cannot be opened, the page is where that must be said.
    plant.open().catch(() => {});
    const site = new Site(plant, state, node.settings.pages);
    const root = (node.RED.settings.httpAdminRoot || "/").replace(/\/$/, "");
    node.status("good", `at ${root}/n2o/`);
    return {
      input({ payload, error, reset }) {
        const { message } = (error ?? {}) as { message?: unknown };
        if (typeof message === "string") {
          state.notices.add(
            "",
            [{ code: "error", text: message.replace(/^\w*Error: /, "").slice(0, 500) }],
            Date.now(),
          );
        } else if (isLiveMessage(payload)) state.add(payload, Date.now());
        else if (!reset)
          throw new InputError("msg.payload", "must come from a signals, soft-sensor, emission or Catch node");
      },
      close(removed) {
        site.close();
        if (removed) states.delete(key);
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, routes: ROUTES },
);

export default function registerDashboard(RED: NodeAPI): void {
  register(RED);
  servePage(RED);
}
