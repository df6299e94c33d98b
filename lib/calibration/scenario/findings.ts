// Puts a scenario's numbers into words.
import type { Warning } from "../../base/warning";
import { counted, figure, listed, withUnit } from "../../base/words";
import { patternDays } from "../../plant/lane/repeating";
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

function leastOf(points: ScenarioPoint[], name: string, sign = 1): ScenarioPoint | undefined {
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

function limitWords({ ammoniumLimit, nitrogenLimit, certainty, samples }: ScenarioJob): string {
  const total = nitrogenLimit === undefined ? "" : ` and total nitrogen under ${nitrogenLimit}`;
  return `effluent ammonium under ${ammoniumLimit}${total} mgN/L${samples > 0 ? ` in ${certainty} % of the samples` : ""}`;
}

function outcome({ figures }: ScenarioPoint): string {
  const total = "totalNitrogen" in figures ? [`total nitrogen at ${figure(figures.totalNitrogen.value)} mgN/L`] : [];
  const others = [
    `ammonium at ${amount(figures.ammonium, "mgN/L")}`,
    ...total,
    `${figure(figures.energy.value)} kWh/d`,
  ];
  return `${amount(figures.co2e, "kg CO2e/d")}, with ${listed(others)}`;
}

const BASIS_WORDS: Record<Findings["basis"], string> = {
  literature: "This rests on literature values, not on measurements at your plant.",
  "partly-fitted": "This rests on your fit, and on literature values for the parameters that were not fitted.",
  fitted: "This rests on your fit.",
};

function whyNoChange({ current, saving, samples }: Findings): string {
  if (!saving) return "the plant as it is described gives nothing to compare with";
  if (saving.value <= 0)
    return current?.meetsLimit
      ? "no setting on the grid does better"
      : `meeting the limit would add ${figure(-saving.value)} kg CO2e/d`;
  if (samples === 0)
    return `without samples, the saving of ${amount(saving, "kg CO2e/d")} is not tested against the parameters' uncertainty`;
  if ((saving.lower ?? 0) <= 0)
    return `the saving of ${amount(saving, "kg CO2e/d")} does not survive the parameters' uncertainty`;
  return `the saving of ${amount(saving, "kg CO2e/d")} is too small, or comes from runs that failed, were still changing or gave a warning`;
}

function verdictWords(found: Findings, job: ScenarioJob): string[] {
  const { best, recommended, points } = found;
  if (!best) {
    const { ammoniumLimit, nitrogenLimit } = job;
    const excess = ({ figures }: ScenarioPoint): number =>
      Math.max(figures.ammonium.value / ammoniumLimit, nitrogenLimit ? figures.totalNitrogen.value / nitrogenLimit : 0);
    const nearest = points
      .filter(({ fault }) => !fault)
      .sort((a, b) => excess(a) - excess(b))
      .at(0);
    return [
      `No setting keeps ${limitWords(job)}.`,
      ...(nearest ? [`The nearest is ${place(nearest, found)}: ${outcome(nearest)}.`] : []),
    ];
  }
  const least = `Least CO2e at ${place(best, found)}: ${outcome(best)}.`;
  const rule = `Only settings that keep ${limitWords(job)} count.`;
  if (!recommended) return [`No change is recommended to save CO2e: ${whyNoChange(found)}.`, least, rule];
  const { point, saving } = recommended;
  return [
    `Recommended: ${place(point, found)}. It saves ${amount(saving, "kg CO2e/d")}, and gives ${outcome(point)}.`,
    ...(point === best ? [] : [`${least} That saving is not sure.`]),
    rule,
  ];
}

function adviceWords(found: Findings, job: ScenarioJob): string[] {
  const { current, basis } = found;
  const [verdict, ...details] = verdictWords(found, job);
  const today =
    current && !current.fault
      ? [
          `As it is described, the plant gives ${outcome(current)}${current.meetsLimit ? "" : ", and misses the limit"}.`,
        ]
      : [];
  const method =
    job.mode === "lane"
      ? "Each setting and sample has its own steady sludge."
      : `Each setting ran for ${counted(job.days, "day")} on the same daily flow.`;
  return [verdict, BASIS_WORDS[basis], ...details, ...today, `${method} This is advice; nothing is controlled.`];
}

export function summaryOf(found: Findings, job: ScenarioJob): string[] {
  return job.mode === "conditions" ? rangeWords(found) : adviceWords(found, job);
}

function adviceWarnings(found: Findings, job: ScenarioJob): (Warning | false)[] {
  const { best, recommended, saving, points, axes } = found;
  const chosen = recommended?.point ?? best;
  const subject = recommended ? "The recommended setting" : "The setting with the least CO2e";
  const unsettled = points.filter((point) => point.unsettled).length;
  const atEdge = axes.filter(({ name, values }) => {
    const value = chosen?.settings[name];
    const isEdge = value === Math.min(...values) || value === Math.max(...values);
    // Nothing lies below one feed or no minutes.
    return values.length > 1 && isEdge && value !== (name === "feedSteps" ? 1 : 0);
  });
  return [
    job.mode === "operation" &&
      !job.reactor && { code: "assumed-plant", text: "No reactor is given, so the plant is an assumed one." },
    !best && { code: "limit-not-met", text: "No setting meets the limit, so none is recommended." },
    unsettled > 0 && {
      code: "unsettled",
      text:
        `The plant was still changing after ${counted(job.days, "day")} at ${counted(unsettled, "setting")}` +
        `${best?.unsettled ? ", the one with the least CO2e among them" : ""}. More days would show where it ends up.`,
    },
    atEdge.length > 0 && {
      code: "edge-of-grid",
      text: `${subject} is at the edge of the grid (${listed(atEdge.map(({ label }) => inSentence(label)))}). A better one may lie beyond.`,
    },
    !recommended &&
      (saving?.value ?? 0) > 0 &&
      (saving?.lower ?? 1) <= 0 && {
        code: "uncertain-saving",
        text: "The saving is uncertain: in some samples the change adds CO2e.",
      },
    ...(chosen?.warnings ?? []).map(({ code, text }) => ({ code, text: `${subject}: ${text}` })),
    job.plant !== undefined &&
      job.mode === "lane" &&
      patternDays(job.plant) === 0 && {
        code: "steady-load",
        text: "The influent is constant, so peaks of ammonium and N2O are not seen. Give the lane a daily pattern, or leave room in the limits.",
      },
  ];
}

export function warningsOf(found: Findings, job: ScenarioJob): (Warning | false)[] {
  const { points, current, failedRuns } = found;
  const faulty = points.filter(({ fault }) => fault);
  const idle = points.filter(({ fault, figures }) => !fault && !("EF_N2O" in figures));
  return [
    faulty.length > 0 && {
      code: "failed-points",
      text: `${counted(faulty.length, "point")} could not be run. At ${place(faulty[0], found)}: ${faulty[0].fault}`,
    },
    current?.fault !== undefined && {
      code: "failed-plant",
      text: `The plant could not be run as it is described: ${current.fault}`,
    },
    idle.length > 0 && {
      code: "no-oxidation",
      text: `No ammonium is oxidised at ${counted(idle.length, "point")}, so there is no emission factor there.`,
    },
    failedRuns > 0 && {
      code: "failed-runs",
      text: `${counted(failedRuns, "sample run")} failed. The intervals leave those out, and may be too narrow.`,
    },
    ...(job.mode === "conditions" ? [] : adviceWarnings(found, job)),
  ];
}
