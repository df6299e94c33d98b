import { basename } from "node:path";
import { InputError } from "../../lib/base/errors";
import type { Result } from "../../lib/base/result";
import type { PlantFileOptions } from "../../lib/calibration/data/plant-file";
import { importFile, runCommand } from "../../lib/inventory/totals/commands";
import { loginOf } from "../framework/login";
import { defineNode, type Message } from "../framework/node";
import { settings } from "./settings";

const textOf = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined);

export default defineNode(settings, async (node) => {
  const plant = node.plant();
  await plant.open();

  function answer(msg: Message): Promise<Result> {
    const { payload, filename, file, options } = msg;
    const login = loginOf(msg);
    const by = login ?? `the flow (${node.red.name || "record node"})`;
    if (payload instanceof Uint8Array || (typeof payload === "string" && payload.includes("\n"))) {
      const name = basename(textOf(filename) ?? textOf((file as { name?: unknown } | undefined)?.name) ?? "file");
      const onProgress = (fraction: number): void => node.status("busy", `importing ${Math.round(100 * fraction)} %`);
      return importFile(
        plant.totals,
        { content: payload, name, options: options as PlantFileOptions | undefined },
        by,
        onProgress,
      );
    }
    if (payload === "log") return runCommand(plant.totals, { action: payload }, by);
    if (typeof payload === "object" && payload !== null) {
      // A user who is logged in cannot sign with another name.
      const { by: _claimed, ...unsigned } = payload as Message;
      return runCommand(plant.totals, login === undefined ? payload : unsigned, by);
    }
    throw new InputError(
      "msg.payload",
      'must be a file, "log", or an object such as { "action": "report", "period": "2025" }',
    );
  }

  return {
    async input(msg, job) {
      node.status("busy", "working");
      const payload = await answer(msg);
      job.show(payload);
      job.send({ ...msg, payload });
    },
  };
});
