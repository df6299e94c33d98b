// Issued reports. Each is stored whole, with the revision of the record that it was computed from.
import { InputError } from "../../base/errors";
import { sha256 } from "../../base/json";
import { warningFields } from "../../base/warning";
import { counted, figure } from "../../base/words";
import { formatTime } from "../../measures/time-zone";
import { addIssued, issuedIn, issuedRow, type IssuedRow } from "../../record/documents";
import { Snapshot } from "../../record/snapshot";
import type { Period } from "../period";
import type { EmissionReport, LoggedChange } from "../report";
import type { Span } from "../request";
import { PlantTotals } from "./plant-totals";
import { countedIn, logOf, reportOf, spanFor, storageWarnings } from "./reports";

/** kg N2O-N before and after. Null where nothing was known. */
export interface Difference {
  reactor: string;
  label: string;
  before: number | null;
  after: number | null;
}

export interface IssuedReport extends EmissionReport {
  issued: { report: number; at: number; by: string; reason: string };
  /** The last report on the same period, and all that has changed since. */
  revises?: { report: number; changes: LoggedChange[]; differences: Difference[] };
  /** Whether the record's readings, as they stood then, give every figure again. Only in an answer to "reproduce". */
  reproduced?: boolean;
}

/** By reactor and period. Days are compared where both reports list them. */
function differencesOf(before: EmissionReport, after: EmissionReport): Difference[] {
  const hasDays = [before, after].every(({ reactors }) =>
    reactors.some(({ periods }) => periods.some(({ unit }) => unit === "day")),
  );
  const massesOf = ({ plant, reactors }: EmissionReport): Map<string, number | null> => {
    const rows: [string, Period][] = reactors.flatMap(({ reactor, total, periods }) =>
      [total, ...periods.filter(({ unit }) => unit === "month" || (unit === "day" && hasDays))].map(
        (one): [string, Period] => [reactor, one],
      ),
    );
    if (plant) rows.unshift(["All reactors", plant]);
    return new Map(
      rows.map(([reactor, { label, emitted }]) => [JSON.stringify([reactor, label]), emitted?.value ?? null]),
    );
  };
  const [old, fresh] = [massesOf(before), massesOf(after)];
  return [...new Set([...fresh.keys(), ...old.keys()])].flatMap((key) => {
    const [reactor, label] = JSON.parse(key) as string[];
    const masses = { before: old.get(key) ?? null, after: fresh.get(key) ?? null };
    const isSame =
      masses.before === masses.after || Math.abs((masses.after ?? NaN) / (masses.before ?? NaN) - 1) < 1e-12;
    return isSame ? [] : { reactor, label, ...masses };
  });
}

const wholeOf = ({ plant, reactors }: EmissionReport): number => (plant ?? reactors.at(0)?.total)?.emitted?.value ?? 0;

function storedIn(row: IssuedRow | undefined, number: number): IssuedReport {
  if (!row) throw new InputError("report", `there is no issued report ${number}`);
  if (sha256(row.result) !== row.sha256)
    throw new Error(`Issued report ${number} has been altered in the database. Restore a backup.`);
  return JSON.parse(row.result) as IssuedReport;
}

export async function issue(
  totals: PlantTotals,
  period: string | number,
  by: string,
  reason: string,
): Promise<IssuedReport> {
  const { snapshot, reactors, computed } = await totals.catchUp((one) => countedIn(one.reactors));
  const { alarm } = totals.record.writer;
  if (alarm) throw new Error(`No report can be issued now. ${alarm.text}`);
  const { connection, revision } = snapshot;
  const settings = { ...snapshot.reactors.plant, now: Date.now() };
  const span = spanFor(period, snapshot, reactors, computed, settings);
  const report = await reportOf(snapshot, reactors, computed, span, settings, storageWarnings(totals));
  if (!report.reactors.some(({ total }) => total.emitted)) {
    throw new InputError(
      "period",
      `the plant has no emission on record for ${span.label}. An import counts once it is accepted.`,
    );
  }

  const earlier = (await issuedIn(connection)).findLast(({ label }) => label === span.label);
  let revises: IssuedReport["revises"];
  const said: string[] = [];
  if (earlier) {
    const before = storedIn(await issuedRow(connection, earlier.report), earlier.report);
    const changes = (await logOf(snapshot)).filter((_, index) => snapshot.changes[index].revision > earlier.revision);
    revises = { report: earlier.report, changes, differences: differencesOf(before, report) };
    const cause =
      changes.length > 0
        ? `${counted(changes.length, "change")} and any readings that arrived since`
        : "readings that arrived since, if any";
    said.push(
      `It revises report ${earlier.report}, from ${figure(wholeOf(before), 6)} to ${figure(wholeOf(report), 6)} kg N2O-N, through ${cause}.`,
    );
  }
  const row = { revision, made_at: settings.now, made_by: by, label: span.label, request: JSON.stringify(span) };
  const stored = await addIssued(connection, row, (number) => {
    const heading = `Report ${number} on ${span.label}, issued by ${by} on ${formatTime(settings.now, settings.timeZone)}.`;
    const issued = { report: number, at: settings.now, by, reason };
    return JSON.stringify({
      ...report,
      summary: [heading, ...said, ...report.summary],
      issued,
      revises,
    } satisfies IssuedReport);
  });
  return storedIn(stored, stored.report);
}

/** Wording may change from one release to the next. Figures may not. */
const figuresOf = ({ plant, reactors }: EmissionReport): string =>
  JSON.stringify([plant, reactors], (key, value: unknown) =>
    key === "warnings" || key === "relativeTo" ? undefined : value,
  );

/** The report as it was issued, checked against one that is computed anew from the facts of that time. */
export async function reproduce({ record, run }: PlantTotals, number: number): Promise<IssuedReport> {
  const connection = await record.connection();
  const row = await issuedRow(connection, number);
  const stored = storedIn(row, number);
  const snapshot = await Snapshot.at(connection, row?.revision ?? 0);
  const reactors = countedIn(snapshot.reactors);
  const settings = { ...snapshot.reactors.plant, now: stored.issued.at };
  const computed = await new PlantTotals(record, run, false).compute(snapshot, reactors, settings.now);
  const again = await reportOf(snapshot, reactors, computed, JSON.parse(row?.request ?? "") as Span, settings);
  const reproduced = figuresOf(again) === figuresOf(stored);
  const text =
    `These are the figures as issued. The record now gives ${figure(wholeOf(again), 6)} kg N2O-N for that time: ` +
    "its readings have reached the set age and been deleted, or a later release computes otherwise.";
  const summary = reproduced
    ? [...stored.summary, "Computed anew from the readings as they stood then, every figure is the same."]
    : stored.summary;
  return {
    ...stored,
    reproduced,
    summary,
    ...warningFields([!reproduced && { code: "not-reproduced", text }, ...(stored.codedWarnings ?? [])]),
  };
}
