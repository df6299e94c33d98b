// An inventory of files or of given readings.
import { defineTask, type TaskContext } from "../../base/task";
import { ESTIMATOR_TASKS, estimateInventoryTask, within } from "../estimator";
import type { InventoryResult, RowEstimates } from "../estimator/result";
import { checkJob, type InventoryJob } from "./job";
import { liveEstimates } from "./live";
import { type FileRows, plantDataOf } from "./plant-data";
import { readInventoryFileTask } from "./read-file";

export interface ReactorRows extends RowEstimates {
  name: string;
  time: Float64Array;
  measured: Float64Array;
  live?: Float64Array;
}

export interface FileInventory {
  result: InventoryResult;
  reactors: ReactorRows[];
  files: FileRows[];
}

/** kgN/h at each time, with null where N2O was not measured. */
export type InventoryRows = Record<"time" | "estimate" | "lower" | "upper", number[]> & { measured: (number | null)[] };

export interface InventoryResultWithRows extends InventoryResult {
  /** By reactor, where the job asks for them. */
  rows?: Record<string, InventoryRows>;
}

async function inventoryOf(
  { job, live = false }: { job: InventoryJob; live?: boolean },
  context: TaskContext,
): Promise<FileInventory> {
  context.progress(0, "Reading the files");
  const end = live ? 0.5 : 1;
  const { plant, files } = await plantDataOf(checkJob(job), within(context, 0, 0.2 * end));
  const { result, rows } = await estimateInventoryTask.run(plant, within(context, 0.2 * end, end));
  const replayed = live ? await liveEstimates(plant.reactors, within(context, end, 1)) : [];
  const reactors = plant.reactors.map(({ name, time, measured }, at) => ({
    name,
    time,
    measured,
    ...rows[at],
    live: replayed.at(at),
  }));
  return { result, reactors, files };
}

/** With every row, in typed arrays. For the command. */
export const fileInventoryTask = defineTask("file-inventory", inventoryOf);

export const inventoryTask = defineTask(
  "inventory",
  async (job: InventoryJob, context): Promise<InventoryResultWithRows> => {
    const { result, reactors } = await inventoryOf({ job }, context);
    if (!job.rows) return result;
    const rowsOf = ({ time, measured, estimate, lower, upper }: ReactorRows): InventoryRows => ({
      time: Array.from(time),
      measured: Array.from(measured, (value) => (Number.isFinite(value) ? value : null)),
      estimate: Array.from(estimate),
      lower: Array.from(lower),
      upper: Array.from(upper),
    });
    return { ...result, rows: Object.fromEntries(reactors.map((reactor) => [reactor.name, rowsOf(reactor)])) };
  },
);

export const INVENTORY_TASKS = [inventoryTask, fileInventoryTask, readInventoryFileTask, ...ESTIMATOR_TASKS];
