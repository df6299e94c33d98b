// What Monte-Carlo and sensitivity jobs share: from the job to the outputs and times that every run reports.
import { z } from "zod";
import { namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Model } from "../../kinetics/model";
import { modelReferenceSchema, resolveModel } from "../../kinetics/library";
import { type TimeUnit } from "../../measures/time-units";
import {
  availableOutputs,
  defaultOutputs,
  type Experiment,
  experimentSchema,
  simulatorOf,
} from "../../plant/lane/experiment";
import { fewEnoughToDraw } from "../estimate/curves";
import { experimentsSchema } from "../estimate/job";
import { experimentLabel } from "../estimate/observations";
import { isFailedTrial } from "../estimate/predictor";
import type { ParameterDistribution } from "../spread/distribution";
import { rowLength, Runner, type Subject } from "./runner";

/** Times × outputs, over all experiments. */
const MOST_VALUES_PER_RUN = 200_000;

export const surveySchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  experiment: experimentSchema.optional(),
  experiments: experimentsSchema.optional(),
  outputs: z.array(z.string()).min(1).max(1000).optional(),
  /** Keeps a few hundred of the times and, unless `outputs` names them, only the observed or main outputs. */
  brief: z.boolean().optional(),
  seed: z.number().optional(),
});
export type SurveyJob = z.infer<typeof surveySchema>;

/** How a result names one of its experiments. */
export interface Heading {
  name: string;
  time: number[];
  timeUnit: TimeUnit;
  units: Record<string, string>;
}

export interface Survey {
  model: Model;
  /** With a reading per experiment and output. */
  subject: Subject;
  /** As given, with their observations. */
  experiments: Experiment[];
  headings: Heading[];
  warnings: string[];
}

/** Workers need neither the observations nor the output times. */
export function bare(experiment: Experiment): Experiment {
  const { time } = experiment;
  return { ...experiment, observations: undefined, time: time.length > 2 ? [time[0], time[time.length - 1]] : time };
}

export function experimentsOf({ experiment, experiments }: SurveyJob): Experiment[] {
  if (experiment && experiments) throw new InputError("experiments", 'give "experiment" or "experiments", not both');
  if (experiment) return [experiment];
  if (experiments) return experiments;
  throw new InputError("experiment", "is missing");
}

export const hasReadings = ({ observations = {} }: Experiment): boolean =>
  Object.values(observations).some(({ values }) => values.some((value) => value !== null));

function usualOutputs(model: Model, experiment: Experiment, brief: boolean): string[] {
  const observed = Object.keys(experiment.observations ?? {});
  if (brief && observed.length > 0) return observed;
  return [...defaultOutputs(model, experiment, brief), ...observed];
}

/** The variables that have no value at some time, as the logarithm of a zero start has not. */
function brokenVariables(model: Model, experiment: Experiment, parameters: Record<string, number>): string[] {
  if (model.variables.size === 0) return [];
  try {
    const { series } = simulatorOf(model, experiment).run(parameters);
    return [...model.variables.keys()].filter((name) => name in series && series[name].some(Number.isNaN));
  } catch (error) {
    if (isFailedTrial(error)) return [];
    throw error;
  }
}

/** Checks the job against the model. `extras` are outputs to add where they exist, unless the job names its own. */
export function surveyOf(job: SurveyJob, extras: readonly string[], mostTimes?: number): Survey {
  const { parameters = {}, brief = false } = job;
  const model = resolveModel(job.model);
  const experiments = experimentsOf(job);
  const warnings: string[] = [];
  const subject: Subject = { model: job.model, parameters, experiments: experiments.map(bare), readings: [] };
  const headings = experiments.map((experiment, index): Heading => {
    const field = job.experiment ? "experiment" : `experiments[${index}]`;
    const available = availableOutputs(model, experiment, field);
    const usual = [...usualOutputs(model, experiment, brief), ...extras.filter((name) => available.has(name))];
    const wanted = [...new Set(job.outputs ?? usual)];
    const { units } = simulatorOf(model, experiment, { outputs: wanted, field });
    const time = brief ? fewEnoughToDraw(experiment.time, mostTimes) : experiment.time;
    const broken = job.outputs ? [] : brokenVariables(model, { ...experiment, time }, parameters);
    const outputs = wanted.filter((name) => !broken.includes(name));
    if (outputs.length < wanted.length) warnings.push(`Left out, as not finite at all times: ${broken.join(", ")}.`);
    subject.readings.push(...outputs.map((name) => ({ experiment: index, name, time })));
    return { name: experimentLabel(experiments, index), time, timeUnit: experiment.timeUnit, units: { ...units } };
  });
  const length = rowLength(subject);
  if (length > MOST_VALUES_PER_RUN) {
    throw new InputError(
      "outputs",
      `times × outputs come to ${length}, and the limit is ${MOST_VALUES_PER_RUN}. Ask for fewer of either.`,
    );
  }
  return { model, subject, experiments, headings, warnings };
}

/** The subject's own value of each name. Refuses, under `field`, a name that no experiment knows. */
export function valuesOf(subject: Subject, names: readonly string[], field: string): Record<string, number> {
  const { predictor } = new Runner(subject, []);
  predictor.checkNames(subject.parameters);
  for (const name of names) predictor.experimentsWith(name, `${field}.${name}`);
  return Object.fromEntries(names.map((name) => [name, predictor.valuesOf({ name })[0]]));
}

/** Refuses unknown names, and ranges that reach below zero where the model cannot. */
export function checkVary(subject: Subject, vary: Record<string, ParameterDistribution>, field = "vary"): void {
  valuesOf(subject, Object.keys(vary), field);
  for (const [name, given] of Object.entries(vary)) {
    if (!("min" in given) || given.min === undefined || given.min >= 0) continue;
    try {
      valuesOf({ ...subject, parameters: { ...subject.parameters, [name]: given.min } }, [name], field);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${field}.${name}.min`, error.reason) : error;
    }
  }
}

/** What the engine says of the run at `point`. If that run fails, the count of failed runs speaks instead. */
export function runWarnings(subject: Subject, point: Record<string, number>): string[] {
  try {
    const { runs } = new Runner(subject, Object.keys(point)).run(Object.values(point));
    return runs.flatMap(({ warnings }) => warnings);
  } catch (error) {
    if (isFailedTrial(error)) return [];
    throw error;
  }
}
