// Work that outlasts a request: importing files, and writing a report. The page asks how far it has come.
import { randomUUID } from "node:crypto";
import { codeVersion } from "../../lib/base/built";
import { InputError, messageOf } from "../../lib/base/errors";
import type { Result } from "../../lib/base/result";
import type { PlantFileOptions } from "../../lib/calibration/data/plant-file";
import { localCompute } from "../../lib/compute";
import { correct, importFile, recordInventory } from "../../lib/inventory/totals/commands";
import type { PlantTotals } from "../../lib/inventory/totals/plant-totals";
import { chartTask } from "../../lib/report/dashboard/chart";
import { reportTask } from "../../lib/report/document";
import { filesOf, type ReportFile } from "../../lib/report/document/files";
import type { PlantUse } from "../framework/plant";
import { contentOf, discard } from "./uploads";

export interface JobState {
  progress: number;
  label: string;
  /** What has been done, even if a later step fails. */
  done: string[];
  problem?: string;
  result?: { html: string; files: string[] };
}

/** Shows that the step between two fractions of the whole has come so far. */
type Progress = (label: string, from: number, to?: number, fraction?: number) => void;
export type Work = (totals: PlantTotals, progress: Progress, done: string[]) => Promise<Result>;

const [MOST_KEPT, MOST_RUNNING] = [12, 3];
const jobs = new Map<string, { state: JobState; files: ReportFile[] }>();
const isRunning = ({ problem, result }: JobState): boolean => problem === undefined && !result;

export function jobNamed(id: string): { state: JobState; files: ReportFile[] } {
  const job = jobs.get(id);
  if (!job) throw new InputError("", "This result is no longer kept. Make the report again.");
  return job;
}

/** Gives the job's id. */
export function startJob(plant: PlantUse, host: string, work: Work): string {
  if ([...jobs.values()].filter(({ state }) => isRunning(state)).length >= MOST_RUNNING)
    throw new Error(`${MOST_RUNNING} reports or imports are under way. Try again when one has ended.`);
  const state: JobState = { progress: 0, label: "Starting", done: [] };
  const [id, files]: [string, ReportFile[]] = [randomUUID(), []];
  jobs.set(id, { state, files });
  for (const [old, job] of jobs) if (jobs.size > MOST_KEPT && !isRunning(job.state)) jobs.delete(old);
  const progress: Progress = (label, from, to = from, fraction = 0) =>
    void Object.assign(state, { label, progress: from + (to - from) * fraction });

  async function run(): Promise<void> {
    const payload = await work(plant.totals, progress, state.done);
    progress("Writing the report", 0.95);
    const { timeZone } = plant.record.reactors.plant;
    const versions = { "N2O Flow": await codeVersion(), "Node-RED": host, "Node.js": process.versions.node };
    const report = { payload, study: undefined, title: "", notes: "", time: Date.now(), timeZone, versions };
    files.push(...filesOf(await localCompute().run(reportTask, report)));
    const views = payload.kind === "inventory" ? ["total", "summary", "year", "monthly"] : ["summary"];
    const drawn = await localCompute().run(chartTask, { results: [payload], widget: "template", views, timeZone });
    Object.assign(state, {
      progress: 1,
      result: { html: drawn.payload, files: files.map(({ filename }) => filename) },
    });
  }
  // A deploy closes the node, and must not close the record under the job.
  const release = plant.hold();
  void run()
    .catch((error: unknown) => (state.problem = messageOf(error)))
    .then(release);
  return id;
}

export const inventoryWork =
  (request: object, from = 0): Work =>
  (totals, progress) => {
    const middle = (from + 0.95) / 2;
    progress("Checking and summing the readings", from);
    const onProgress = (fraction: number): void => progress("Estimating what was not measured", middle, 0.95, fraction);
    return recordInventory(totals, request, (task, input) => localCompute().run(task, input, { onProgress }));
  };

export interface ImportRequest {
  files: { upload: string; name: string; options?: PlantFileOptions }[];
  /** They are stored and reported on, but do not count. */
  trial: boolean;
  loadShare?: number;
}

/** Nothing is accepted until every file is stored. */
export const importWork =
  ({ files, trial, loadShare }: ImportRequest, by: string): Work =>
  async (totals, progress, done) => {
    const imports = new Set<string>();
    for (const [index, { upload, name, options }] of files.entries()) {
      const onProgress = (fraction: number): void =>
        progress(`Storing ${name}`, 0, 0.5, (index + fraction) / files.length);
      onProgress(0);
      const stored = await importFile(
        totals,
        { content: await contentOf(upload), name, options },
        by,
        onProgress,
      ).catch((error: unknown) =>
        Promise.reject(new Error(`${name}: ${messageOf(error)} None of these files counts.`)),
      );
      imports.add(stored.import);
    }
    for (const id of trial ? [] : imports) {
      if (totals.record.reactors.statusOf(id) !== "accepted")
        await correct(totals, { action: "accept", import: id }, by);
    }
    done.push(
      `${files.map(({ name }) => name).join(", ")}: stored ${trial ? "as a trial, which does not count" : "and counted"}.`,
    );
    for (const { upload } of files) await discard(upload);
    return inventoryWork({ loadShare, ...(trial && { imports: [...imports] }) }, 0.5)(totals, progress, done);
  };
