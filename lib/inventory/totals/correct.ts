// Makes a correction, and says what it has done to the plant's total.
import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import { warningFields, type Warning } from "../../base/warning";
import { figure, listed } from "../../base/words";
import type { Detail } from "../../record/corrections";
import { importsIn } from "../../record/documents";
import type { PlantRecord } from "../../record/record";
import type { Snapshot } from "../../record/snapshot";
import { States } from "../../record/state";
import type { LoggedChange } from "../report";
import type { PlantTotals } from "./plant-totals";
import { countedIn, logOf } from "./reports";

export interface ChangeResult extends Result<"record-change">, LoggedChange {
  /** kg N2O-N over all time, of the reactors that count. The soft sensor may still have to estimate anew. */
  before: number;
  after: number;
}

export const latestImportOf = (record: PlantRecord): States<string> => new States(record, "imports");

async function withImportId(record: PlantRecord, correction: unknown): Promise<unknown> {
  const { action, import: given } = (correction ?? {}) as { action?: unknown; import?: unknown };
  if ((action !== "accept" && action !== "remove") || typeof given !== "string") return correction;
  const { connection, reactors } = await record.snapshot();
  const id = given === "latest" ? ((await latestImportOf(record).load("latest")) ?? given) : given;
  if (
    action === "accept" &&
    reactors.imports.includes(id) &&
    !(await importsIn(connection)).some((one) => one.import === id)
  ) {
    throw new InputError("import", `"${id}" was interrupted, so it is not whole. Import the file again.`);
  }
  return { ...(correction as object), import: id };
}

async function massIn(totals: PlantTotals, snapshot: Snapshot): Promise<number> {
  const computed = await totals.compute(snapshot, countedIn(snapshot.reactors), Date.now());
  return computed.reduce(
    (sum, days) => days.reduce((own, { emitted }) => own + emitted, sum) + (days.at(-1)?.emittedOpen ?? 0),
    0,
  );
}

/** Other corrections may rightly leave the total as it is. */
function shouldChangeTotal(detail: Detail, { reactors }: Snapshot): boolean {
  if (detail.action === "remove") return reactors.statusOf(detail.import) === "accepted";
  if (detail.action !== "exclude" && detail.action !== "rescale" && detail.action !== "unit") return false;
  return (
    /N2O|emission|airFlow/.test(detail.quantity ?? "emission") &&
    detail.targets.some((key) => reactors.counts(reactors.ofKey(key)))
  );
}

function warningsOn(detail: Detail, earlier: Snapshot, later: Snapshot, isSame: boolean): (Warning | false)[] {
  const known = earlier.reactors.real.map(({ key }) => key);
  const added = later.reactors.real.filter(({ key }) => !known.includes(key));
  const names = listed(added.map(({ named }) => `"${named.reactor}"`));
  const advice = "If that is another name for one of its reactors, merge the two.";
  const fate = added.some((one) => later.reactors.counts(one))
    ? "is added to its total"
    : "is not listed in it, and does not count";
  const unchanged =
    "The plant's total is the same as before. Check the reactor, the sensor and the dates, and that the record still holds those readings.";
  return [
    detail.action === "accept" &&
      known.length > 0 &&
      added.length > 0 && { code: "new-reactor", text: `${names} is new to the plant, and ${fate}. ${advice}` },
    isSame && shouldChangeTotal(detail, earlier) && { code: "no-effect", text: unchanged },
  ];
}

export async function correct(totals: PlantTotals, correction: unknown, by: string): Promise<ChangeResult> {
  const { record } = totals;
  const named = await withImportId(record, correction);
  const earlier = await record.snapshot();
  const before = await massIn(totals, earlier);
  const { change, detail } = await record.correct(named, by);
  const later = await record.snapshot();
  const after = await massIn(totals, later);
  const logged = (await logOf(later))[change - 1];
  const isSame = Math.abs(after - before) <= 1e-12 * before;
  const effect = isSame
    ? []
    : [`The plant's total over all time goes from ${figure(before, 4)} to ${figure(after, 4)} kg N2O-N.`];
  const summary = [`Change ${change}. ${logged.text}`, ...effect];
  return {
    kind: "record-change",
    ...logged,
    before,
    after,
    summary,
    ...warningFields(warningsOn(detail, earlier, later, isSame)),
  };
}
