// The two kinds of result that can be issued: the sums of the live totals, and the inventory.
import { estimateInventoryTask } from "../estimator";
import type { InventoryResult, InventoryTotals } from "../estimator/result";
import type { Reactor } from "../../record/reactors";
import type { Snapshot } from "../../record/snapshot";
import type { Period } from "../period";
import type { EmissionReport } from "../report";
import type { Span } from "../request";
import type { PlantTotals } from "./plant-totals";
import type { ComputedDay, Run } from "./reactor-days";
import { plantDataIn } from "./record-inventory";
import { reportOf } from "./reports";

export type Statement = EmissionReport | InventoryResult;

export interface Computed {
  snapshot: Snapshot;
  reactors: Reactor[];
  computed: ComputedDay[][];
}

/** All that a statement follows from, beside the record. */
export interface Terms {
  kind: Statement["kind"];
  span: Span;
  /** The period is all that has data. */
  isWhole: boolean;
  loadShare?: number;
  imports?: string[];
  now: number;
}

/** `run` runs the estimator, and may show its progress. */
export async function statementOf(
  totals: PlantTotals,
  state: Computed,
  terms: Terms,
  run: Run = totals.run,
): Promise<Statement> {
  const { kind, span, isWhole, now } = terms;
  const { snapshot, reactors, computed } = state;
  if (kind === "emission-report")
    return reportOf(snapshot, reactors, computed, span, { ...snapshot.reactors.plant, now });
  return (await run(estimateInventoryTask, await plantDataIn(totals, state, isWhole ? undefined : span, terms, now)))
    .result;
}

export type Mass = [reactor: string, label: string, kg: number | null];

const ALL = "All reactors";

/** The whole first, and then each reactor's total, months and listed days. */
export function massesOf(statement: Statement): Mass[] {
  if (statement.kind === "inventory") {
    const own = (name: string, { wholePeriod, months }: InventoryTotals): Mass[] => [
      [name, statement.period.label, wholePeriod.value],
      ...months.map(({ label, wholePeriod: month }): Mass => [name, label, month.value]),
    ];
    return [
      ...own(ALL, statement.plant),
      ...Object.entries(statement.reactors).flatMap(([name, totals]) => own(name, totals)),
    ];
  }
  const mass = (name: string, { label, emitted }: Period): Mass => [name, label, emitted?.value ?? null];
  const ofReactors = statement.reactors.flatMap(({ reactor, total, periods }) =>
    [total, ...periods.filter(({ unit }) => unit === "month" || unit === "day")].map((period) => mass(reactor, period)),
  );
  return statement.plant ? [mass(ALL, statement.plant), ...ofReactors] : ofReactors;
}

/** Every number of the totals. Wording may change from one release to the next. */
export const figuresOf = ({ plant, reactors }: Statement): string =>
  JSON.stringify([plant, reactors], (_, value: unknown) =>
    typeof value === "string" || (Array.isArray(value) && value.every((one) => typeof one === "string"))
      ? undefined
      : value,
  );
