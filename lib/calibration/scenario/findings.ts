// Puts a scenario's numbers into words.
import { counted, figure, listed, withUnit } from "../../base/words";
import type { ScenarioJob } from "./job";
import type { Figure, ScenarioPoint, ScenarioResult } from "./result";

export type Findings = Omit<ScenarioResult, "summary" | "warnings">;

/** Lowers the capital of a plain word, but not of a parameter's name. */
const inSentence = (label: string): string => label.replace(/^[A-Z](?=[a-z]+( |$))/, (first) => first.toLowerCase());

function place({ settings }: ScenarioPoint, { axes }: Findings): string {
  return listed(axes.map(({ name, label, unit }) => `${inSentence(label)} ${withUnit(figure(settings[name]), unit)}`));
}

function amount({ value, lower, upper }: Figure, unit: string): string {
  const interval = lower === undefined || upper === undefined ? "" : ` (${figure(lower)} to ${figure(upper)})`;
  return `${figure(value)} ${unit}${interval}`;
}

export function leastOf(points: ScenarioPoint[], name: string, sign = 1): ScenarioPoint | undefined {
  const ranked = points.filter(({ figures }) => name in figures);
  return ranked.sort((a, b) => sign * (a.figures[name].value - b.figures[name].value))[0];
}

function rangeWords(found: Findings): string[] {
  return [1, -1].flatMap((sign) => {
    const point = leastOf(found.points, "EF_N2O", sign);
    if (!point) return [];
    const factor = amount(point.figures.EF_N2O, "% of the ammonium oxidised");
    return `The N2O factor is ${sign > 0 ? "lowest" : "highest"} at ${place(point, found)}: ${factor}.`;
  });
}

function adviceWords(found: Findings, { ammoniumLimit, certainty, samples, days }: ScenarioJob): string[] {
  const { best, current, saving, points } = found;
  const limit = `effluent ammonium under ${ammoniumLimit} mgN/L${samples > 0 ? ` in ${certainty} % of the samples` : ""}`;
  const outcome = ({ figures }: ScenarioPoint): string =>
    `${amount(figures.co2e, "kg CO2e/d")}, with ammonium at ${amount(figures.ammonium, "mgN/L")}`;
  const words: string[] = [];
  const nearest = leastOf(points, "ammonium");
  if (best)
    words.push(`Least CO2e at ${place(best, found)}: ${outcome(best)}.`, `Only settings that keep ${limit} count.`);
  else if (nearest)
    words.push(`No setting keeps ${limit}.`, `The nearest is ${place(nearest, found)}: ${outcome(nearest)}.`);
  if (current && !current.fault) {
    words.push(
      `As it is described, the plant gives ${outcome(current)}${current.meetsLimit ? "" : ", and misses the limit"}.`,
    );
  }
  if (saving && saving.value > 0) words.push(`The change would save ${amount(saving, "kg CO2e/d")}.`);
  else if (saving && current?.meetsLimit) words.push("No setting on the grid does better than that.");
  else if (saving) words.push(`Meeting the limit would add ${figure(-saving.value)} kg CO2e/d.`);
  return [
    ...words,
    `Each setting ran for ${counted(days, "day")} on the same daily flow. This is advice; nothing is controlled.`,
  ];
}

export function summaryOf(found: Findings, job: ScenarioJob): string[] {
  return job.mode === "operation" ? adviceWords(found, job) : rangeWords(found);
}

function adviceWarnings(found: Findings, job: ScenarioJob): (string | false)[] {
  const { best, saving, points, axes } = found;
  const unsettled = points.filter((point) => point.unsettled).length;
  const atEdge = axes.filter(({ name, values }) => {
    const value = best?.settings[name];
    const isEdge = value === Math.min(...values) || value === Math.max(...values);
    // Nothing lies below one feed or no minutes.
    return values.length > 1 && isEdge && value !== (name === "feedSteps" ? 1 : 0);
  });
  return [
    !job.reactor && "No reactor is given, so the plant is an assumed one.",
    !best && "No setting meets the ammonium limit, so none is advised.",
    unsettled > 0 &&
      `The plant was still changing after ${counted(job.days, "day")} at ${counted(unsettled, "setting")}` +
        `${best?.unsettled ? ", the advised one among them" : ""}. More days would show where it ends up.`,
    atEdge.length > 0 &&
      `The advised setting is at the edge of the grid (${listed(atEdge.map(({ label }) => inSentence(label)))}). A better one may lie beyond.`,
    (saving?.value ?? 0) > 0 &&
      (saving?.lower ?? 1) <= 0 &&
      "The saving is uncertain: in some samples the change adds CO2e.",
  ];
}

export function warningsOf(found: Findings, job: ScenarioJob): string[] {
  const { points, current, failedRuns } = found;
  const faulty = points.filter(({ fault }) => fault);
  const idle = points.filter(({ fault, figures }) => !fault && !("EF_N2O" in figures));
  return [
    faulty.length > 0 &&
      `${counted(faulty.length, "point")} could not be run. At ${place(faulty[0], found)}: ${faulty[0].fault}`,
    current?.fault !== undefined && `The plant could not be run as it is described: ${current.fault}`,
    idle.length > 0 &&
      `No ammonium is oxidised at ${counted(idle.length, "point")}, so there is no emission factor there.`,
    failedRuns > 0 &&
      `${counted(failedRuns, "sample run")} failed. The intervals leave those out, and may be too narrow.`,
    ...(job.mode === "operation" ? adviceWarnings(found, job) : []),
  ].filter((warning) => warning !== false);
}
