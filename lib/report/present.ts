import type { Result } from "../base/result";
import type { View } from "./view";
import { comparisonViews } from "./views/comparison";
import { diagnosisViews } from "./views/diagnosis";
import { estimateViews } from "./views/estimate";
import { dataViews } from "./views/data";
import { scenarioViews } from "./views/scenario";
import { cycleViews } from "./views/cycle";
import { parameterHistoryViews } from "./views/parameter-history";
import { emissionPeriodViews, emissionReportViews, emissionViews } from "./views/emission";
import { recordLogViews } from "./views/record";
import { signalHealthViews } from "./views/signal-health";
import { monteCarloViews } from "./views/monte-carlo";
import { sensitivityViews } from "./views/sensitivity";
import { identifyViews } from "./views/identify";
import { inventoryViews } from "./views/inventory";
import { designViews } from "./views/design";
import { laneViews } from "./views/lane";
import { runsViews, simulationViews } from "./views/simulation";

/** By result kind. Each function takes its own kind of result. */
const VIEWS: Record<string, (result: never) => View[]> = {
  // One line per kind, under the heading for its part, with the function from ./views/<kind>.
  // Simulation
  simulation: simulationViews,
  simulations: runsViews,
  lane: laneViews,

  // Calibration
  estimate: estimateViews,
  diagnosis: diagnosisViews,
  comparison: comparisonViews,

  // Uncertainty
  "monte-carlo": monteCarloViews,
  sensitivity: sensitivityViews,
  identify: identifyViews,
  design: designViews,

  // Plant
  cycle: cycleViews,
  scenario: scenarioViews,
  "parameter-history": parameterHistoryViews,

  // Live
  "signal-health": signalHealthViews,
  emission: emissionViews,
  "emission-period": emissionPeriodViews,
  "emission-report": emissionReportViews,
  "record-log": recordLogViews,

  // Inventory
  inventory: inventoryViews,

  // Models and files
  data: dataViews,
};

export function isResult(value: unknown): value is Result {
  const { kind, summary, warnings } = (value ?? {}) as Partial<Result>;
  return typeof kind === "string" && Array.isArray(summary) && Array.isArray(warnings);
}

/** Every view of a result. The first two are its warnings, if it has any, and its summary. */
export function present(result: Result): View[] {
  const { kind, summary, warnings } = result;
  const texts: View[] = [
    { type: "text", id: "warnings", title: "Warnings", paragraphs: warnings, tone: "warning" },
    { type: "text", id: "summary", title: "Summary", paragraphs: summary },
  ];
  const own = Object.hasOwn(VIEWS, kind) ? VIEWS[kind](result as never) : [];
  return [...texts.filter((view) => view.type === "text" && view.paragraphs.length > 0), ...own];
}
