// The public library. Whatever is exported here has to keep working in every later release.
import { estimateTask } from "./calibration/estimate/estimate";
import type { EstimateJob } from "./calibration/estimate/job";
import type { EstimateResult } from "./calibration/estimate/result";
import type { MonteCarloJob } from "./calibration/monte-carlo/job";
import { monteCarloTask } from "./calibration/monte-carlo/monte-carlo";
import type { MonteCarloResult } from "./calibration/monte-carlo/result";
import { type InventoryResultWithRows, inventoryTask } from "./inventory/files";
import type { InventoryJob } from "./inventory/files/job";
import { call, type CallOptions } from "./compute/call";
import type { OpenRecord, RecordOptions } from "./inventory/totals/public";

export type { CallOptions, OpenRecord, RecordOptions };
export type { Correction } from "./record/corrections";
export type { ModelDefinition } from "./kinetics/definition";
export type { ModelReference } from "./kinetics/library";
export { describeModel, listModels, type ModelDescription } from "./kinetics/library/describe";
export type { Experiment } from "./reactor/experiment";
export { simulate, type SimulateJob, type SimulationResult } from "./reactor/simulate";
export { type LaneJob, type LaneResult, simulateLane } from "./plant/lane/simulate";
export { readTable, type TableResult } from "./tables/read-table";
export type { TableOptions } from "./tables/table";
export { diagnose, type DiagnoseJob, type DiagnoseResult } from "./calibration/diagnose/diagnose";
export type { EstimateJob, EstimateResult, MonteCarloJob, MonteCarloResult };

/** Fits parameters, and constants of the experiments, to observations. */
export function estimate(job: EstimateJob, options?: CallOptions): Promise<EstimateResult> {
  return call(estimateTask, job, options);
}

/** 95 % prediction bands from a Latin hypercube of parameter sets. */
export function monteCarlo(job: MonteCarloJob, options?: CallOptions): Promise<MonteCarloResult> {
  return call(monteCarloTask, job, options);
}

export type { InventoryJob, InventoryResultWithRows as InventoryResult };

/** The whole plant's emission over a period, with its interval, from reactors that were measured part of the time. */
export function inventory(job: InventoryJob, options?: CallOptions): Promise<InventoryResultWithRows> {
  return call(inventoryTask, job, options);
}

/** Opens a plant's record, to import files into it, correct it and report on it. Close it afterwards. */
export async function openRecord(options: RecordOptions): Promise<OpenRecord> {
  // Loaded late, so that the other calls need no database.
  const [record, { runForRecord }] = await Promise.all([
    import("./inventory/totals/public.js"),
    import("./compute/index.js"),
  ]);
  return record.openRecord(options, runForRecord);
}
