// Issued reports. Each is stored whole, with the revision of the record that it was computed from.
import { InputError } from "../../base/errors";
import { sha256 } from "../../base/json";
import { warningFields } from "../../base/warning";
import { counted, figure } from "../../base/words";
import { formatTime } from "../../measures/time-zone";
import { addIssued, issuedIn, issuedRow, type IssuedRow } from "../../record/documents";
import { Snapshot } from "../../record/snapshot";
import type { LoggedChange } from "../report";
import { PlantTotals } from "./plant-totals";
import { countedIn, logOf, spanFor, storageWarnings } from "./reports";
import { figuresOf, massesOf, statementOf, type Statement, type Terms } from "./statements";

/** kg N2O-N before and after. Null where nothing was known. */
export interface Difference {
  reactor: string;
  label: string;
  before: number | null;
  after: number | null;
}

export interface Issue {
  issued: { report: number; at: number; by: string; reason: string };
  /** The last report of the same kind on the same period, and all that has changed since. */
  revises?: { report: number; changes: LoggedChange[]; differences: Difference[] };
  /** Whether the record's readings, as they stood then, give every figure again. Only in an answer to "reproduce". */
  reproduced?: boolean;
}

export type IssuedReport = Statement & Issue;

export interface IssueRequest {
  period: string | number;
  inventory: boolean;
  loadShare?: number;
  by: string;
  reason: string;
}

function differencesOf(before: Statement, after: Statement): Difference[] {
  const [old, fresh] = [before, after].map(
    (one) => new Map(massesOf(one).map(([reactor, label, kg]) => [JSON.stringify([reactor, label]), kg])),
  );
  return [...new Set([...fresh.keys(), ...old.keys()])].flatMap((key) => {
    const [reactor, label] = JSON.parse(key) as string[];
    const masses = { before: old.get(key) ?? null, after: fresh.get(key) ?? null };
    const isSame =
      masses.before === masses.after || Math.abs((masses.after ?? NaN) / (masses.before ?? NaN) - 1) < 1e-12;
    return isSame ? [] : { reactor, label, ...masses };
  });
}

const wholeOf = (statement: Statement): string => `${figure(massesOf(statement).at(0)?.[2] ?? 0, 6)} kg N2O-N`;

function storedIn(row: IssuedRow | undefined, number: number): IssuedReport {
  if (!row) throw new InputError("report", `there is no issued report ${number}`);
  if (sha256(row.result) !== row.sha256)
    throw new Error(`Issued report ${number} has been altered in the database. Restore a backup.`);
  return JSON.parse(row.result) as IssuedReport;
}

export async function issue(
  totals: PlantTotals,
  { period, inventory, loadShare, by, reason }: IssueRequest,
): Promise<IssuedReport> {
  const state = await totals.catchUp((one) => countedIn(one.reactors));
  const { snapshot, reactors, computed } = state;
  const { connection, revision } = snapshot;
  const { alarm } = totals.record.writer;
  if (alarm) throw new Error(`No report can be issued now. ${alarm.text}`);
  const { timeZone, gwp } = snapshot.reactors.plant;
  const now = Date.now();
  const span = spanFor(period, snapshot, reactors, computed, { timeZone, gwp, now });
  const terms: Terms = {
    kind: inventory ? "inventory" : "emission-report",
    span,
    isWhole: period === "all",
    loadShare,
    now,
  };
  const statement = await statementOf(totals, state, terms);
  if (massesOf(statement).every(([, , kg]) => kg === null)) {
    throw new InputError(
      "period",
      `the plant has no emission on record for ${span.label}. An import counts once it is accepted.`,
    );
  }

  const label = `${inventory ? "Inventory" : "Totals"} of ${span.label}`;
  const earlier = (await issuedIn(connection)).findLast((one) => one.label === label);
  let revises: Issue["revises"];
  const said: string[] = [];
  if (earlier) {
    const before = storedIn(await issuedRow(connection, earlier.report), earlier.report);
    const changes = (await logOf(snapshot)).filter((_, index) => snapshot.changes[index].revision > earlier.revision);
    revises = { report: earlier.report, changes, differences: differencesOf(before, statement) };
    const since = `${counted(changes.length, "change")} and whatever readings have arrived since`;
    said.push(
      `It revises report ${earlier.report}, from ${wholeOf(before)} to ${wholeOf(statement)}, through ${since}.`,
    );
  }
  const row = { revision, made_at: now, made_by: by, label, request: JSON.stringify(terms) };
  const stored = await addIssued(connection, row, (report) => {
    const heading = `Report ${report}, on ${span.label}, was issued by ${by} on ${formatTime(now, timeZone)}.`;
    const warnings = warningFields([...storageWarnings(totals), ...(statement.codedWarnings ?? [])]);
    const summary = [heading, ...said, ...statement.summary];
    return JSON.stringify({
      ...statement,
      ...warnings,
      summary,
      issued: { report, at: now, by, reason },
      revises,
    } satisfies IssuedReport);
  });
  return storedIn(stored, stored.report);
}

/** An issued report as it was stored. */
export async function issuedReport({ record }: PlantTotals, number: number): Promise<IssuedReport> {
  return storedIn(await issuedRow(await record.connection(), number), number);
}

/** The same, checked against one that is computed anew from the facts of that time. */
export async function reproduce({ record, run }: PlantTotals, number: number): Promise<IssuedReport> {
  const connection = await record.connection();
  const row = await issuedRow(connection, number);
  const stored = storedIn(row, number);
  const terms = JSON.parse(row?.request ?? "") as Terms;
  const snapshot = await Snapshot.at(connection, row?.revision ?? 0);
  const reactors = countedIn(snapshot.reactors);
  const afresh = new PlantTotals(record, run, false);
  const computed = await afresh.compute(snapshot, reactors, terms.now);
  const again = await statementOf(afresh, { snapshot, reactors, computed }, terms).catch((error: unknown) => {
    // With its readings deleted, there may be nothing to compute from.
    if (!(error instanceof InputError)) throw error;
  });
  if (again && figuresOf(again) === figuresOf(stored)) {
    return {
      ...stored,
      reproduced: true,
      summary: [...stored.summary, "Computed anew from the readings as they stood then, every figure is the same."],
    };
  }
  const text =
    `These are the figures as issued. The record now gives ${again ? wholeOf(again) : "none"} for that time: ` +
    "its readings have reached the set age and been deleted, or a later release computes otherwise.";
  return {
    ...stored,
    reproduced: false,
    ...warningFields([{ code: "not-reproduced", text }, ...(stored.codedWarnings ?? [])]),
  };
}
