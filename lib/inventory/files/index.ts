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

/** Two parts that run at once. The first has `share` of the work, and its labels are shown until it is done. */
function sideBySide(context: TaskContext, share: number): TaskContext[] {
  const done = [0, 0];
  const labels: (string | undefined)[] = [];
  return done.map((_, part) => ({
    map: (task, inputs) => context.map(task, inputs),
    progress(fraction, label) {
      [done[part], labels[part]] = [fraction, label];
      context.progress(share * done[0] + (1 - share) * done[1], done[0] < 1 ? labels[0] : (labels[1] ?? label));
    },
  }));
}

async function inventoryOf(
  { job, live = false }: { job: InventoryJob; live?: boolean },
  context: TaskContext,
): Promise<FileInventory> {
  context.progress(0, "Reading the files");
  const { plant, files } = await plantDataOf(checkJob(job), within(context, 0, 0.15));
  // Side by side, so that one has the processors while the other works in a single thread.
  const [ofEstimator, ofReplay] = sideBySide(within(context, 0.15, 1), live ? 0.4 : 1);
  const [{ result, rows }, replayed] = await Promise.all([
    estimateInventoryTask.run(plant, ofEstimator),
    live ? liveEstimates(plant.reactors, ofReplay) : [],
  ]);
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
