// A plant's record as the library offers it.
import { userInfo } from "node:os";
import { z } from "zod";
import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import type { PlantFileOptions } from "../../calibration/data/plant-file";
import { checkPlant, DEFAULT_PLANT_NAME, nameSchema, type PlantInput } from "../../plant/definition";
import type { Correction } from "../../record/corrections";
import { checkUrl, fileIn } from "../../record/database";
import { PlantRecord } from "../../record/record";
import type { FileContent } from "../../tables/load";
import type { InventoryResult } from "../estimator/result";
import type { EmissionReport } from "../report";
import * as commands from "./commands";
import type { IssuedReport } from "./issued";
import { PlantTotals } from "./plant-totals";
import type { Run } from "./reactor-days";

export interface RecordOptions {
  /** Node-RED's user directory, or any folder. The record is `n2o-flow/record.db` in it. */
  userDirectory?: string;
  /** Of a PostgreSQL database, in place of that. */
  url?: string;
  /** A name opens the plant with its stored settings. Settings replace those. With neither, the default plant. */
  plant?: string | PlantInput;
  /** Whose name changes are logged under. By default, the user who runs the program. */
  by?: string;
}

export interface OpenRecord {
  /** Stores a CSV, text or XLSX file as a trial. `correct({ action: "accept", import })` makes it count. */
  importFile(content: FileContent, options?: PlantFileOptions & { name?: string }): Promise<commands.ImportResult>;
  /** Its result has the number by which `{ action: "undo", change }` takes it back. */
  correct(correction: Correction): Promise<commands.ChangeResult>;
  report(request?: { period?: string | number; reactor?: string; import?: string }): Promise<EmissionReport>;
  /** The whole plant's figure, with the unmeasured time estimated. `imports` gives that of some trials instead. */
  inventory(request?: { period?: string | number; imports?: string[]; loadShare?: number }): Promise<InventoryResult>;
  /** Freezes the plant's report, or its inventory, on a period. A later one on the same period lists what has changed. */
  issue(request: {
    period: string | number;
    inventory?: boolean;
    loadShare?: number;
    reason?: string;
    by?: string;
  }): Promise<IssuedReport>;
  /** An issued report as it was, checked against the readings as they stood then. */
  reproduce(report: number): Promise<IssuedReport>;
  /** The reactors, changes, imports and issued reports. */
  log(): Promise<commands.RecordLog>;
  close(): Promise<void>;
}

const optionsSchema = z.strictObject({
  userDirectory: z.string().min(1).optional(),
  url: z.string().optional(),
  plant: z.union([nameSchema, z.looseObject({})]).default(DEFAULT_PLANT_NAME),
  by: z.string().trim().min(1).max(200).optional(),
});

function currentUser(): string {
  try {
    return userInfo().username;
  } catch {
    return "a program";
  }
}

export async function openRecord(options: RecordOptions, run: Run): Promise<OpenRecord> {
  const { userDirectory, url, plant: given, by = currentUser() } = check(optionsSchema, options, "options");
  if ((userDirectory === undefined) === (url === undefined))
    throw new InputError("options", "give either userDirectory or url");
  const plant = typeof given === "string" ? given : checkPlant(given, "options.plant");
  const location = url === undefined ? fileIn(userDirectory ?? "") : { url: checkUrl(url, "options.url") };
  const record = PlantRecord.use(location, typeof plant === "string" ? plant : plant.name);
  await (typeof plant === "string" ? record.snapshot() : record.define(plant, by)).catch(async (error: unknown) => {
    await record.release();
    throw error;
  });
  const totals = PlantTotals.of(record, run);
  let closing: Promise<boolean> | undefined;
  return {
    importFile: (content, { name, ...rest } = {}) => commands.importFile(totals, { content, name, options: rest }, by),
    correct: (correction) => commands.correct(totals, correction, by),
    report: async (request = {}) => commands.reportOn(totals, request),
    inventory: (request = {}) => commands.recordInventory(totals, request),
    issue: async (request) => commands.issueReport(totals, request, by),
    reproduce: async (report) => commands.reproduceReport(totals, { report }),
    log: () => commands.recordLog(totals),
    async close() {
      if (!(await (closing ??= record.release()))) throw new Error(record.writer.alarm?.text);
    },
  };
}
