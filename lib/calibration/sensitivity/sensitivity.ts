import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { warningFields } from "../../base/warning";
import { listed } from "../../base/words";
import { plainName } from "../../measures/plain-names";
import { DEFAULT_SEED } from "../../numerics/random";
import { failureWarnings } from "../ensemble/failures";
import { MOST_HELD } from "../ensemble/rows";
import { rowLength, stretchesOf } from "../ensemble/runner";
import { experimentsOf, hasReadings, runWarnings, type Survey, surveyOf } from "../ensemble/survey";
import { warning, withCode } from "../warning-codes";
import { globalMatrix, local } from "./derivatives";
import { LEAST_GROUPS } from "./groups";
import { type OutputSensitivity, type SensitivityJob, sensitivityJobSchema, type SensitivityResult } from "./job";
import type { Answer } from "./measure";
import { MOST_RUNS, SENSITIVITY_METHODS, type SensitivityMethod } from "./methods";
import { morris } from "./morris";
import { pointOf, rangesOf } from "./ranges";
import { byName, rankingOf, summaryOf } from "./ranking";
import { leastRegressionSamples, regression } from "./regression";
import { sobol } from "./sobol";

const SAMPLING = { regression, morris, sobol, zhu: globalMatrix };
/** A brief job keeps the first of these numbers of times that fits in memory. */
const BRIEF_TIMES = [100, 40, 15];
/** A parameter's value in a sample takes the room of this many outputs. */
const ROOM_PER_PARAMETER = 5;

function samplesOf(
  { samples }: SensitivityJob,
  method: SensitivityMethod,
  count: number,
): { samples: number; warnings: string[] } {
  const { usual, enough } = SENSITIVITY_METHODS[method];
  if (samples === undefined || method === "local") return { samples: usual(count), warnings: [] };
  const least = method === "regression" ? leastRegressionSamples(count) : LEAST_GROUPS;
  if (samples < least)
    throw new InputError("samples", `must be at least ${least} for ${count} parameters by this method, not ${samples}`);
  const few = `${samples} samples are too few for a steady ranking of ${count} parameters. Use at least ${enough(count)}.`;
  return { samples, warnings: samples < enough(count) ? [few] : [] };
}

/** The survey with as many times as `runs` runs leave room for. */
function surveyWithRoom(job: SensitivityJob, extras: string[], runs: number, count: number): Survey {
  const advice = "Ask for fewer samples, parameters, outputs or times.";
  if (runs > MOST_RUNS)
    throw new InputError("samples", `this takes ${runs} runs, and the limit is ${MOST_RUNS}. ${advice}`);
  for (const times of job.brief ? BRIEF_TIMES : [Infinity]) {
    const survey = surveyOf(job, extras, times);
    if (runs * (rowLength(survey.subject) + ROOM_PER_PARAMETER * count) <= MOST_HELD) return survey;
  }
  throw new InputError("samples", `${runs} runs would hold more than the limit of ${MOST_HELD} values. ${advice}`);
}

function outputsOf({ subject, headings }: Survey, names: string[], answer: Answer) {
  const outputs: OutputSensitivity[] = [];
  const labels: string[] = [];
  const rough: string[] = [];
  /** By reason. */
  const leftOut = new Map<string, string[]>();
  for (const stretch of stretchesOf(subject)) {
    const { name, time } = stretch;
    const { name: experiment, timeUnit, units } = headings[stretch.experiment];
    const label = headings.length > 1 ? `${name} in ${experiment}` : name;
    const dependence = answer.dependenceOf(stretch);
    if (typeof dependence === "string") {
      leftOut.set(dependence, [...(leftOut.get(dependence) ?? []), label]);
      continue;
    }
    outputs.push({ experiment, name, unit: units[name], time, timeUnit, ...byName(names, dependence) });
    labels.push(label.replace(name, plainName));
    rough.push(...(dependence.warnings ?? []).map((text) => `${label} ${text}.`));
  }
  const reasons = [...leftOut].map(
    ([reason, some]) => `${some.length > 1 ? "each of " : ""}${listed(some)} ${reason}.`,
  );
  if (outputs.length === 0) throw new InputError("outputs", `nothing can be ranked: ${reasons.join(" And ")}`);
  return {
    outputs,
    labels,
    warnings: [
      ...withCode("rough-indices", rough),
      ...reasons.map((reason) => warning("output-left-out", `Left out: ${reason}`)),
    ],
  };
}

/** Ranks parameters by their effect on the outputs. */
export async function sensitivity(given: SensitivityJob, context: TaskContext = inline): Promise<SensitivityResult> {
  const job = check(sensitivityJobSchema, given);
  const { method = "regression", seed = DEFAULT_SEED } = job;
  // Where there are readings, the ranking is for a fit to them.
  const extras = experimentsOf(job).some(hasReadings) ? [] : ["EF_N2O"];
  const outline = surveyOf(job, extras, 2);
  const point = pointOf(job, outline);
  const ranges = method === "local" ? undefined : rangesOf(job, outline, point);
  const names = Object.keys(ranges?.vary ?? point);
  const { samples, warnings: fewSamples } = samplesOf(job, method, names.length);
  const survey = surveyWithRoom(job, extras, samples * SENSITIVITY_METHODS[method].runs(names.length), names.length);
  const { subject } = survey;

  const answer =
    method === "local" || !ranges
      ? local(subject, point)
      : await SAMPLING[method]({ subject, vary: ranges.vary, samples, seed }, context);
  const { outputs, labels, warnings: ofOutputs } = outputsOf(survey, names, answer);
  const { runs, failures } = answer;
  const zeros = ranges ? [] : names.filter((name) => point[name] === 0);
  const warnings = [
    ...withCode("failed-runs", failureWarnings(failures, method === "zhu" ? samples : runs)),
    ...withCode("few-samples", fewSamples),
    ...ofOutputs,
    zeros.length > 0 &&
      warning("zero-value", `A value of 0 has no relative sensitivity, whatever its effect: ${listed(zeros)}.`),
    ...(ranges?.warnings ?? []),
    ...withCode("output-left-out", survey.warnings),
    ...withCode("simulation", runWarnings(subject, point)),
  ];
  const result: SensitivityResult = {
    kind: "sensitivity",
    summary: [],
    ...warningFields(warnings),
    method,
    ranking: rankingOf(names, outputs),
    outputs,
    samples,
    runs,
    failedRuns: failures.count,
    seed,
  };
  return { ...result, summary: summaryOf(result, labels) };
}

export const sensitivityTask = defineTask("sensitivity", sensitivity);
