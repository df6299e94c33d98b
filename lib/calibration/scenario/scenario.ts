import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { defineTask, inline, mapAll, type TaskContext } from "../../base/task";
import { type Warning, warningFields } from "../../base/warning";
import { listed } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { resolveModel } from "../../kinetics/library";
import { Random } from "../../numerics/random";
import { sum } from "../../numerics/summary";
import { hasContents } from "../../plant/lane/composition";
import { classRanges, uncertainParameters } from "../spread/classes";
import { drawParameters } from "../spread/draw";
import { isExperimentConstant, marginal } from "../study";
import { adviceOf } from "./advice";
import { warningsOf, type Findings, summaryOf } from "./findings";
import { type ScenarioInput, type ScenarioJob, scenarioJobSchema } from "./job";
import { checkModel, type Values } from "./mode";
import { MODES, scenarioPointTask } from "./point";
import type { ScenarioResult } from "./result";
import { SCENARIO_LIMITS } from "./settings";

function axesOf(job: ScenarioJob, model: Model): ScenarioResult["axes"] {
  const mode = MODES[job.mode];
  const axes = job.axes.length > 0 ? job.axes : mode.defaultAxes(job);
  if (axes.length === 0) throw new InputError("axes", "are missing: choose what to vary");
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

function basisOf(fitted: readonly string[], others: readonly string[]): ScenarioResult["basis"] {
  return fitted.length === 0 ? "literature" : others.length > 0 ? "partly-fitted" : "fitted";
}

/** The parameter sets behind the intervals, and what the user should know of them. */
function drawsOf(
  job: ScenarioJob,
  model: Model,
): { draws: Values[]; basis: ScenarioResult["basis"]; summary: string[]; warnings: Warning[] } {
  const fitted = marginal(job.uncertainty, (name) => !isExperimentConstant(name));
  const constants = job.uncertainty?.names.filter(isExperimentConstant) ?? [];
  const warnings: Warning[] = [];
  if (!fitted) {
    const text =
      "No fit is given, so the numbers rest on the model's own values from the literature. Calibrate before you act on them.";
    warnings.push({ code: "literature-values", text });
  }
  if (constants.length > 0) {
    const text = `The fitted ${listed(constants)} is not used here. Enter it in the ${job.mode === "lane" ? "lane" : "reactor"} node.`;
    warnings.push({ code: "fitted-constant-unused", text });
  }
  const others = uncertainParameters(model, job.parameters).filter((name) => !fitted?.names.includes(name));
  const basis = basisOf(fitted?.names ?? [], others);
  if (job.samples === 0) return { draws: [], basis, summary: [], warnings };
  const { vary, warnings: assumed } = classRanges(model, job.parameters, !fitted || job.unfitted ? others : []);
  const rest = job.unfitted ? "the others by their uncertainty classes" : "the others taken as exact";
  const source = fitted ? `${listed(fitted.names)} from the fit, ${rest}` : "each parameter by its uncertainty class";
  return {
    draws: drawParameters({ vary, fitted }, job.samples, new Random(job.seed)),
    basis,
    summary: [`Intervals hold 95 % of ${job.samples} samples: ${source}.`],
    warnings: [...warnings, ...assumed.map((text) => ({ code: "assumed-class", text }))],
  };
}

/** Runs a model over a grid of conditions, or a plant over a grid of settings. */
export async function scenario(input: ScenarioInput, context: TaskContext = inline): Promise<ScenarioResult> {
  const job = check(scenarioJobSchema, input);
  const model = resolveModel(job.model);
  checkModel(model);
  if (job.nitrogenLimit !== undefined && !hasContents(model, "nitrogen")) {
    throw new InputError("nitrogenLimit", "needs the nitrogen content of every component of the model");
  }
  const axes = axesOf(job, model);
  const grid = gridOf(axes, job);
  const { draws, basis, summary, warnings } = drawsOf(job, model);
  const shared = { job: { ...job, uncertainty: undefined }, draws };
  const all = (job.mode !== "conditions" ? [...grid, {}] : grid).map((settings) => ({ ...shared, settings }));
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
    ...(job.mode !== "conditions" && adviceOf(outcomes.slice(0, -1), outcomes[grid.length])),
    basis,
    samples: job.samples,
    failedRuns: sum(outcomes.map(({ failed }) => failed)),
    seed: job.seed,
  };
  return {
    ...found,
    summary: [...summaryOf(found, job), ...summary],
    ...warningFields([
      ...warningsOf(found, job),
      ...(job.mode === "lane" ? outcomes[grid.length].warnings : []),
      ...warnings,
    ]),
  };
}

export const scenarioTask = defineTask("scenario", scenario);
