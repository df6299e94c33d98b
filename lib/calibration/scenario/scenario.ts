import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { defineTask, inline, mapAll, type TaskContext } from "../../base/task";
import { listed } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { resolveModel } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import { sum } from "../../numerics/summary";
import { classRanges, uncertainParameters } from "../spread/classes";
import { drawParameters } from "../spread/draw";
import { isExperimentConstant, marginal } from "../study";
import { warningsOf, type Findings, leastOf, summaryOf } from "./findings";
import { type ScenarioInput, type ScenarioJob, scenarioJobSchema } from "./job";
import { checkModel, type Values } from "./mode";
import { figureOf, MODES, type PointOutcome, scenarioPointTask } from "./point";
import type { ScenarioResult } from "./result";
import { SCENARIO_LIMITS } from "./settings";

function axesOf(job: ScenarioJob, model: Model): ScenarioResult["axes"] {
  const mode = MODES[job.mode];
  const axes = job.axes.length > 0 ? job.axes : mode.defaultAxes(job);
  return axes.map(({ name, values }, i) => {
    const field = `axes[${i}].name`;
    if (axes.findIndex((axis) => axis.name === name) < i) throw new InputError(field, `${name} is listed twice`);
    const parameter = model.parameters.get(name);
    if (!parameter && !Object.hasOwn(mode.settings, name)) {
      const settings = Object.keys(mode.settings);
      const { reason } = unknownName(field, "name", name, [...settings, ...model.parameters.keys()]);
      throw new InputError(field, `${reason} An axis is a model parameter or one of ${settings.join(", ")}.`);
    }
    const { label, unit = "" } = Object.hasOwn(mode.settings, name)
      ? mode.settings[name]
      : { ...parameter, label: name };
    return { name, label, unit: unit === "-" ? "" : unit, values: [...new Set(values)].sort((a, b) => a - b) };
  });
}

function gridOf(axes: ScenarioResult["axes"], job: ScenarioJob): Values[] {
  const points = axes.reduce((count, { values }) => count * values.length, 1);
  if (points > SCENARIO_LIMITS.points) {
    throw new InputError("axes", `give ${points} points; the limit is ${SCENARIO_LIMITS.points}`);
  }
  const runs = points * MODES[job.mode].runsPerPoint(job);
  if (runs > SCENARIO_LIMITS.runs) {
    throw new InputError(
      "",
      `This takes ${runs} runs; the limit is ${SCENARIO_LIMITS.runs}. Choose fewer points or samples.`,
    );
  }
  return axes.reduce<Values[]>(
    (grid, { name, values }) => values.flatMap((value) => grid.map((point) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** The parameter sets behind the intervals, and what the user should know of them. */
function drawsOf(job: ScenarioJob, model: Model): { draws: Values[]; summary: string[]; warnings: string[] } {
  const fitted = marginal(job.uncertainty, (name) => !isExperimentConstant(name));
  const constants = job.uncertainty?.names.filter(isExperimentConstant) ?? [];
  const warnings = [
    ...(fitted
      ? []
      : ["No fit is given, so the numbers rest on the model's own values. Calibrate before you act on them."]),
    ...(constants.length > 0
      ? [`The fitted ${listed(constants)} is not used here. Enter it in the reactor node.`]
      : []),
  ];
  if (job.samples === 0) return { draws: [], summary: [], warnings };
  const others = uncertainParameters(model, job.parameters).filter((name) => !fitted?.names.includes(name));
  const { vary, warnings: assumed } = classRanges(model, job.parameters, !fitted || job.unfitted ? others : []);
  const rest = job.unfitted ? "the others by their uncertainty classes" : "the others taken as exact";
  const source = fitted ? `${listed(fitted.names)} from the fit, ${rest}` : "each parameter by its uncertainty class";
  return {
    draws: drawParameters({ vary, fitted }, job.samples, new Random(job.seed)),
    summary: [`Intervals hold 95 % of ${job.samples} samples: ${source}.`],
    warnings: [...warnings, ...assumed],
  };
}

function adviceOf(grid: PointOutcome[], current: PointOutcome): Pick<ScenarioResult, "current" | "best" | "saving"> {
  const best = leastOf(
    grid.flatMap(({ point }) => (point.meetsLimit ? point : [])),
    "co2e",
  );
  const chosen = grid.find(({ point }) => point === best);
  if (!chosen || current.point.fault) return { current: current.point, ...(best && { best }) };
  const saved = current.point.figures.co2e.value - chosen.point.figures.co2e.value;
  return {
    current: current.point,
    best,
    saving: figureOf(
      saved,
      current.co2e.map((now, i) => now - chosen.co2e[i]),
    ),
  };
}

/** Runs a model over a grid of conditions, or a plant over a grid of settings. */
export async function scenario(input: ScenarioInput, context: TaskContext = inline): Promise<ScenarioResult> {
  const job = check(scenarioJobSchema, input);
  const model = resolveModel(job.model);
  checkModel(model);
  const axes = axesOf(job, model);
  const grid = gridOf(axes, job);
  const { draws, summary, warnings } = drawsOf(job, model);
  const shared = { job: { ...job, uncertainty: undefined }, draws };
  const all = (job.mode === "operation" ? [...grid, {}] : grid).map((settings) => ({ ...shared, settings }));
  const outcomes = await mapAll(context, scenarioPointTask, all, "mapping");
  const points = outcomes.slice(0, grid.length).map(({ point }) => point);
  if (points.every(({ fault }) => fault)) throw new InputError("", `No point could be run. ${points[0].fault}`);

  const outputs = Object.entries(MODES[job.mode].outputs).map(([name, labelled]) => ({ name, ...labelled }));
  const found: Findings = {
    kind: "scenario",
    mode: job.mode,
    axes,
    outputs: outputs.filter(({ name }) => points.some(({ figures }) => name in figures)),
    points,
    ...(job.mode === "operation" && adviceOf(outcomes.slice(0, -1), outcomes[grid.length])),
    samples: job.samples,
    failedRuns: sum(outcomes.map(({ failed }) => failed)),
    seed: job.seed,
  };
  return {
    ...found,
    summary: [...summaryOf(found, job), ...summary],
    warnings: [...warningsOf(found, job), ...warnings],
  };
}

export const scenarioTask = defineTask("scenario", scenario);
