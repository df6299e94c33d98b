import { InputError } from "../../lib/base/errors";
import { figure } from "../../lib/base/words";
import { inventoryTask } from "../../lib/inventory/files";
import type { InventoryJob } from "../../lib/inventory/files/job";
import { defineNode, type Message } from "../framework/node";
import { configuredPath } from "../framework/paths";
import { settings } from "./settings";

type Files = NonNullable<InventoryJob["files"]>;

/** Contents only: whoever can send a message must not be able to read the machine's files. */
function filesIn({ payload, filename, file }: Message): Files {
  const name = (file as { name?: unknown } | undefined)?.name ?? filename;
  const isOne = Buffer.isBuffer(payload) || (typeof payload === "string" && payload.includes("\n"));
  const given: unknown[] = Array.isArray(payload)
    ? payload
    : isOne
      ? [{ name: name ?? "reactor", content: payload }]
      : [];
  return given.map((one, index) => {
    const { name: own, filename: other, content, payload: bytes, reactor } = (one ?? {}) as Message;
    const label = own ?? other;
    if (typeof label !== "string" || (content ?? bytes) === undefined) {
      throw new InputError(
        `msg.payload[${index}]`,
        "must be a file, as { name, content }. Paths are never taken from messages.",
      );
    }
    return { name: label.split(/[\\/]/).at(-1), content: content ?? bytes, reactor } as Files[number];
  });
}

export default defineNode(settings, (node) => {
  const { plantName, timeZone, gwp, measuredUncertainty, nitrogenLoad, loadPercent, emissionUnit, dateOrder } =
    node.settings;
  const paths = node.settings.files.map(({ path, reactor }) => ({
    path: configuredPath(node.RED, path),
    reactor: reactor || undefined,
  }));
  return {
    async input(msg, job) {
      const files = [...paths, ...filesIn(msg)];
      if (files.length === 0)
        throw new InputError(
          "Files",
          "there are none. List the reactors' files in this node, or send them in msg.payload.",
        );
      const result = await job.run(inventoryTask, {
        plant: { name: plantName || undefined, timeZone, gwp, measuredUncertainty, plantNitrogenLoad: nitrogenLoad },
        files,
        from: (msg.from ?? (node.settings.from || undefined)) as InventoryJob["from"],
        to: (msg.to ?? (node.settings.to || undefined)) as InventoryJob["to"],
        loadShare: loadPercent && loadPercent / 100,
        units: emissionUnit ? { emission: emissionUnit } : {},
        dateOrder: dateOrder || undefined,
      });
      const { value, lower, upper } = result.plant.wholePeriod;
      job.show(result, `${figure(value)} kgN (${figure(lower)} to ${figure(upper)})`);
      job.send({ ...msg, payload: result });
    },
  };
});
