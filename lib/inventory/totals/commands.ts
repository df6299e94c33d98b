// All that can be asked of a plant's record, from a message or from a program.
import { z } from "zod";
import { check } from "../../base/check";
import { unknownName } from "../../base/names";
import type { Result } from "../../base/result";
import { warningFields } from "../../base/warning";
import { counted } from "../../base/words";
import type { ColumnReport } from "../../calibration/data/column-report";
import { readPlantFileTask, type PlantFileJob } from "../../calibration/data/plant-file";
import { CORRECTIONS, signature } from "../../record/corrections";
import { importsIn, issuedIn } from "../../record/documents";
import type { ImportStatus } from "../../record/reactors";
import type { InventoryResult } from "../estimator/result";
import type { EmissionReport, LoggedChange } from "../report";
import { requestSchema } from "../request";
import { correct, latestImportOf, type ChangeResult } from "./correct";
import { storeFile } from "./file-import";
import { issue, reproduce, type IssuedReport } from "./issued";
import type { PlantTotals } from "./plant-totals";
import type { Run } from "./reactor-days";
import { inventoryReactors, inventoryRequestSchema } from "./record-inventory";
import { logOf, report, spanFor, storageWarnings } from "./reports";
import { statementOf, type Terms } from "./statements";

export { correct, type ChangeResult };

export interface ImportResult extends Result<"record-import"> {
  import: string;
  status: ImportStatus;
  reactors: string[];
  from: number;
  to: number;
  columns: ColumnReport[];
}

export interface RecordLog extends Result<"record-log"> {
  plant: string;
  timeZone: string;
  reactors: { reactor: string; counted: boolean }[];
  changes: LoggedChange[];
  imports: {
    import: string;
    file: string;
    sha256: string;
    at: number;
    by: string;
    status: ImportStatus;
    reactors: string[];
  }[];
  reports: { report: number; label: string; at: number; by: string; sha256: string }[];
}

export async function importFile(
  { record, run }: PlantTotals,
  { content, name, options: given }: Omit<PlantFileJob, "previewOnly">,
  by: string,
  onProgress?: (fraction: number) => void,
): Promise<ImportResult> {
  const options = { ...given, timeZone: given?.timeZone ?? (await record.snapshot()).reactors.plant.timeZone };
  const file = await run(readPlantFileTask, { content, name, options });
  const id = await storeFile(record, file, { options, by, onProgress });
  latestImportOf(record).save("latest", id);
  const status = (await record.snapshot()).reactors.statusOf(id);
  const standing =
    status === "accepted" ? "has been accepted before" : "is no part of the plant's total until it is accepted";
  const { from, to, columns, warnings, codedWarnings } = file;
  const summary = [`The import ${id} has ${counted(file.rowCount, "row")}, and ${standing}.`, ...file.summary];
  const reactors = file.reactors.map(({ reactor }) => reactor);
  return { kind: "record-import", import: id, status, reactors, from, to, columns, summary, warnings, codedWarnings };
}

export async function recordLog(totals: PlantTotals): Promise<RecordLog> {
  const snapshot = await totals.record.snapshot();
  const { connection, reactors: all } = snapshot;
  const imports = (await importsIn(connection)).map(({ import: id, name: file, sha256, made_at: at, made_by: by }) => {
    const reactors = all.ofImport(id).flatMap(({ named }) => named.reactor || []);
    return { import: id, file, sha256, at, by, status: all.statusOf(id), reactors };
  });
  const reports = (await issuedIn(connection)).map(({ report: number, label, made_at: at, made_by: by, sha256 }) => ({
    report: number,
    label,
    at,
    by,
    sha256,
  }));
  const changes = await logOf(snapshot);
  const reactors = all.real.map((one) => ({ reactor: one.named.reactor, counted: all.counts(one) }));
  const held = [
    counted(reactors.length, "reactor"),
    counted(changes.length, "change"),
    counted(imports.length, "import"),
    counted(reports.length, "issued report"),
  ];
  const { name: plant } = totals.record;
  const summary = [`${plant}: ${held.join(", ")}.`];
  return {
    kind: "record-log",
    plant,
    timeZone: all.plant.timeZone,
    reactors,
    changes,
    imports,
    reports,
    summary,
    ...warningFields(storageWarnings(totals)),
  };
}

const issueSchema = z.strictObject({
  period: z.union([z.string().max(60), z.number()]),
  inventory: z.boolean().default(false),
  loadShare: inventoryRequestSchema.shape.loadShare,
  ...signature,
});

export function issueReport(totals: PlantTotals, request: unknown, by: string): Promise<IssuedReport> {
  const given = check(issueSchema, request);
  return issue(totals, { ...given, by: given.by || by });
}

/** `run` runs the estimator, and may show its progress. */
export async function recordInventory(totals: PlantTotals, request: unknown, run?: Run): Promise<InventoryResult> {
  const { period, ...rest } = check(inventoryRequestSchema, request);
  const snapshot = await totals.record.snapshot();
  const stray = rest.imports?.find((id) => !snapshot.reactors.imports.includes(id));
  if (stray !== undefined) throw unknownName("imports", "import", stray, snapshot.reactors.imports);
  const [reactors, now] = [inventoryReactors(snapshot, rest), Date.now()];
  const computed = await totals.compute(snapshot, reactors, now);
  const span = spanFor(period, snapshot, reactors, computed, { ...snapshot.reactors.plant, now });
  const terms: Terms = { kind: "inventory", span, isWhole: period === "all", now, ...rest };
  const result = (await statementOf(totals, { snapshot, reactors, computed }, terms, run)) as InventoryResult;
  return { ...result, ...warningFields([...storageWarnings(totals), ...(result.codedWarnings ?? [])]) };
}

export const reproduceReport = (totals: PlantTotals, request: unknown): Promise<IssuedReport> =>
  reproduce(totals, check(z.strictObject({ report: z.int().positive() }), request).report);

export const reportOn = (totals: PlantTotals, request: unknown): Promise<EmissionReport> =>
  report(totals, check(requestSchema, request));

const ACTIONS = [...CORRECTIONS, "report", "inventory", "issue", "reproduce", "log"] as const;

/** `by` names who asks, where the command does not. */
export async function runCommand(totals: PlantTotals, command: unknown, by: string): Promise<Result> {
  const { action, ...rest } = check(z.looseObject({ action: z.enum(ACTIONS) }), command);
  if (action === "report") return reportOn(totals, rest);
  if (action === "inventory") return recordInventory(totals, rest);
  if (action === "issue") return issueReport(totals, rest, by);
  if (action === "reproduce") return reproduceReport(totals, rest);
  return action === "log" ? recordLog(totals) : correct(totals, command, by);
}
