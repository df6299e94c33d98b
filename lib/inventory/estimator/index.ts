// The whole plant's emission from part-time measurement. docs/inventory.md has the method.
import { defineTask, type TaskContext } from "../../base/task";
import { warningFields } from "../../base/warning";
import { adviceOf } from "./advice";
import { backTestOf } from "./back-test";
import { cellsOf } from "./cells";
import { errorModelOf } from "./error-model";
import { fitted } from "./fits";
import type { PlantData } from "./input";
import { nitrogenOf } from "./nitrogen";
import { outlierWarnings } from "./outliers";
import { cellSums } from "./panel";
import { implausibleTotal } from "./plausible-total";
import { predictTask } from "./predictor";
import { prepare, processModelTask } from "./prepare";
import { missingSensors, reactorFacts } from "./reactor-facts";
import type { Inventory, InventoryResult } from "./result";
import { rowEstimates } from "./row-estimates";
import { spanWords, summaryOf } from "./summary";
import { scopeWarnings, supportOf } from "./support";
import { totalsOf } from "./totals";

/** A part of a task, whose progress runs from `from` to `to` of the whole. */
export const within = (context: TaskContext, from: number, to: number): TaskContext => ({
  map: (task, inputs) => context.map(task, inputs),
  progress: (fraction, label) => context.progress(from + fraction * (to - from), label),
});

async function estimateInventory(plant: PlantData, context: TaskContext): Promise<Inventory> {
  context.progress(0, "Preparing the sensors");
  const prepared = await prepare(plant, within(context, 0.05, 0.2));
  const { panel, calendar, period, measured } = prepared;
  context.progress(0.3, "Estimating, and testing on hidden periods");
  const { folds, rates, recovery } = await fitted(prepared, within(context, 0.3, 0.85));
  context.progress(0.85, "Working out the intervals");

  const shown = {
    reactors: panel.reactors,
    hours: cellSums(panel, measured, () => 1),
    measured: cellSums(panel, measured, (place) => recovery.measured[place]),
    recovered: cellSums(panel, measured, (place) => recovery.recovered[place]),
  };
  const errors = errorModelOf(shown, folds);
  const worked = prepared.reactors.map((one) => ({
    ...one,
    emission: rates.subarray(one.firstStep, one.firstStep + one.steps.time.length),
  }));
  const rows = worked.map(({ data, rowHours, steps, emission }) => ({
    ...data,
    hours: rowHours,
    estimate: data.measured.map((value, row) =>
      Number.isFinite(value) ? value : Math.max(0, emission[steps.stepOfRow[row]]),
    ),
  }));
  const cells = cellsOf(rows, calendar, period, errors, shown);
  const [names, steps] = [worked.map(({ data }) => data.name), worked.map((one) => one.steps)];
  const nitrogen = nitrogenOf(plant, steps, { cells, calendar, period });
  const { name, timeZone, gwp, instrumentUncertainty, exclusions = [], sources = [], notes = [] } = plant;
  const accounts = { cells, calendar, period, gwp, instrumentUncertainty, nitrogen: nitrogen.accounts };
  const reactors = worked.map((one, at) => reactorFacts(one, totalsOf(accounts, at)));
  const findings = {
    plant: totalsOf(accounts),
    reactors: Object.fromEntries(reactors.map((reactor, at) => [names[at], reactor])),
    ...(folds && { backTest: backTestOf(folds, { steps: recovery, cells: shown, errors }, names, calendar) }),
  };
  const { reasons, temperature } = supportOf(findings, accounts, steps, shown.hours);
  const simulated = worked.some(({ data }) => data.simulated);
  const against = [
    ...(simulated ? [{ code: "simulated", text: "The totals hold simulated readings." }] : []),
    ...worked.flatMap((one, at) => implausibleTotal(one, reactors[at])),
    ...(plant.objections ?? []),
    ...reasons,
  ];
  const result: Omit<InventoryResult, "summary"> = {
    kind: "inventory",
    ...warningFields([
      ...against,
      ...worked.flatMap((one) => missingSensors(one, worked)),
      ...outlierWarnings(prepared),
      ...scopeWarnings(prepared),
      ...nitrogen.warnings,
      ...(plant.warnings ?? []),
    ]),
    ...(name && { name }),
    timeZone,
    gwp,
    instrumentUncertainty,
    period: { ...period, label: spanWords(period, timeZone) },
    simulated,
    annual: { supported: against.length === 0, reasons: against.map(({ text }) => text) },
    ...findings,
    days: calendar.starts.slice(calendar.dayOf(period.from), calendar.dayOf(period.to - 1) + 1),
    ...(temperature && { temperature }),
    ...(nitrogen.basis && { nitrogenBasis: nitrogen.basis }),
    advice: adviceOf(accounts, errors, shown.hours, { names, total: findings.plant.whereRecorded }),
    exclusions,
    sources,
    notes,
  };
  context.progress(1, "Done");
  const estimates = rows.map(({ estimate }) => estimate);
  return {
    result: { ...result, summary: summaryOf(result) },
    rows: rowEstimates(prepared, estimates, cells, recovery),
  };
}

export const estimateInventoryTask = defineTask("estimate-inventory", estimateInventory);

export const ESTIMATOR_TASKS = [estimateInventoryTask, predictTask, processModelTask];
