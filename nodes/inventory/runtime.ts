import { InputError } from "../../lib/base/errors";
import { figure } from "../../lib/base/words";
import type { InventoryResult } from "../../lib/inventory/estimator/result";
import { inventoryTask } from "../../lib/inventory/files";
import type { InventoryJob } from "../../lib/inventory/files/job";
import { recordInventory } from "../../lib/inventory/totals/commands";
import { formatTime } from "../../lib/measures/time-zone";
import { momentOf } from "../../lib/plant/moment";
import { defineNode, type Job, type Message } from "../framework/node";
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
  const loadShare = loadPercent && loadPercent / 100;
  const chosen = node.offer("n2o-plant", node.settings.plant)?.plant;
  const own = { name: plantName || undefined, timeZone, gwp, measuredUncertainty, plantNitrogenLoad: nitrogenLoad };

  async function ofRecord(
    { payload }: Message,
    { from, to }: Pick<InventoryJob, "from" | "to">,
    job: Job,
  ): Promise<InventoryResult> {
    const plant = node.plant();
    await plant.open();
    const zone = plant.record.reactors.plant.timeZone;
    const day = (end: number | string, side: "start" | "end"): string =>
      formatTime(momentOf(end, zone, side === "end" ? "to" : "from", side) - Number(side === "end"), zone, "day");
    if ((from === undefined) !== (to === undefined))
      throw new InputError(from === undefined ? "From" : "To", "is missing: the record needs both ends, or none");
    const dated = from !== undefined && to !== undefined ? `${day(from, "start")} to ${day(to, "end")}` : "all";
    const period = typeof payload === "string" && /^(all|last |this |\d{4}(-|$))/i.test(payload) ? payload : dated;
    return recordInventory(plant.totals, { period, loadShare }, (task, input) => job.run(task, input));
  }

  return {
    async input(msg, job) {
      const files = [...paths, ...filesIn(msg)];
      const from = (msg.from ?? (node.settings.from || undefined)) as InventoryJob["from"];
      const to = (msg.to ?? (node.settings.to || undefined)) as InventoryJob["to"];
      const units: Record<string, string> = emissionUnit ? { emission: emissionUnit } : {};
      const reading = { units, dateOrder: dateOrder || undefined };
      const result =
        files.length === 0
          ? await ofRecord(msg, { from, to }, job)
          : await job.run(inventoryTask, {
              plant: chosen ?? own,
              files,
              from,
              to,
              loadShare,
              ...reading,
            });
      const { value, lower, upper } = result.plant.wholePeriod;
      job.show(result, `${figure(value)} kgN (${figure(lower)} to ${figure(upper)})`);
      job.send({ ...msg, payload: result });
    },
  };
});
