import { check } from "../../base/check";
import { defineTask, inline, type TaskContext } from "../../base/task";
import { type Warning, warningFields } from "../../base/warning";
import type { Band } from "../../numerics/band";
import { DEFAULT_SEED, Random } from "../../numerics/random";
import { type Failures, failureWarnings } from "../ensemble/failures";
import { stretchesOf, type Subject } from "../ensemble/runner";
import { hasReadings, runWarnings, type Survey, surveyOf } from "../ensemble/survey";
import { fewEnoughToDraw } from "../estimate/curves";
import { collectObservations, keepPoints, type ObservedSeries } from "../estimate/observations";
import { agreementOf, type Misfit } from "../misfit";
import { drawParameters } from "../spread/draw";
import { prefixed, withCode } from "../warning-codes";
import { monteCarloJobSchema } from "./job";
import { withModelError, worseOf } from "./model-error";
import { propagate } from "./propagate";
import { reliabilityOf } from "./reliability";
import type { Bands, MonteCarloResult, Prediction } from "./result";
import { spreadsOf } from "./spreads";
import { warningsOn, summaryOf } from "./summary";

const USUAL_TOTALS = ["EF_N2O", "emitted_S_N2O"];
/** The engine's outputs that add up over a run. */
const TOTAL = /^(EF_|emitted_|produced_|share_|ammonium_oxidised$|air_supplied$)(?!.*_now$)/;

/** The observations of the outputs that get a band. */
function observedOf({ experiments, subject }: Survey, warnings: Warning[], brief = false): ObservedSeries[] {
  if (!experiments.some(hasReadings)) return [];
  const found = collectObservations(experiments, "experiments");
  warnings.push(...found.warnings);
  return found.series
    .filter((one) =>
      subject.readings.some(({ experiment, name }) => experiment === one.experiment && name === one.name),
    )
    .map((one) => (brief ? keepPoints(one, fewEnoughToDraw([...one.time.keys()])) : one));
}

/** `subject` ends with a reading for each of `observed`. */
function bandsOf(index: number, subject: Subject, observed: ObservedSeries[], all: Band[]): Bands {
  const bands: Bands = { series: {}, totals: {}, reliability: {} };
  const firstObserved = subject.readings.length - observed.length;
  stretchesOf(subject).forEach(({ experiment, name, from, to }, place) => {
    if (experiment !== index) return;
    const own = all.slice(from, to);
    if (place >= firstObserved) {
      bands.reliability[name] = reliabilityOf(observed[place - firstObserved], own);
      return;
    }
    const column = (field: keyof Band): number[] => own.map((band) => band[field]);
    bands.series[name] = {
      mean: column("mean"),
      median: column("median"),
      lower: column("lower"),
      upper: column("upper"),
    };
    const last = all[to - 1];
    if (TOTAL.test(name))
      bands.totals[name] = { ...last, cv: last.mean ? last.standardDeviation / Math.abs(last.mean) : null };
  });
  return bands;
}

/** How the median run misses each observed quantity. `all` ends with a band for each of the readings. */
function misfitsOf(observed: ObservedSeries[], all: Band[]): Record<string, Misfit> {
  let from = all.length - observed.reduce((count, { time }) => count + time.length, 0);
  const compared = observed.map(({ name, values, sigma }) => {
    const simulated = all.slice(from, (from += values.length)).map(({ median }) => median);
    return { name, observed: values, simulated, sigma };
  });
  const names = [...new Set(observed.map(({ name }) => name))];
  return Object.fromEntries(
    names.map((name) => [name, agreementOf(compared.filter((one) => one.name === name)).misfit]),
  );
}

/** Prediction bands from a Latin hypercube of parameter sets. Takes a `MonteCarloJob`. */
export async function monteCarlo(given: unknown, context: TaskContext = inline): Promise<MonteCarloResult> {
  const job = check(monteCarloJobSchema, given);
  const { samples, seed = DEFAULT_SEED } = job;
  const survey = surveyOf(job, USUAL_TOTALS);
  const spreads = spreadsOf(job, survey);
  const notes = withCode("output-left-out", survey.warnings);
  const observed = observedOf(survey, notes, job.brief);
  const atObserved = observed.map(({ experiment, name, time }) => ({ experiment, name, time }));
  const subject = { ...survey.subject, readings: [...survey.subject.readings, ...atObserved] };

  const after = await propagate({ subject, spread: spreads.after, samples, seed }, context, "sampling");
  const before =
    spreads.before &&
    (await propagate({ subject, spread: spreads.before, samples, seed }, context, "before calibration"));
  const [first, ...further] = survey.headings.map((heading, index): Prediction => ({
    ...heading,
    ...bandsOf(index, subject, observed, after.bands),
    observed: Object.fromEntries(
      observed.flatMap(({ experiment, name, time, values }) =>
        experiment === index ? [[name, { time, values }]] : [],
      ),
    ),
    generated: survey.experiments[index].generated ?? false,
    ...(before && { before: bandsOf(index, subject, observed, before.bands) }),
  }));
  const sampled: MonteCarloResult = {
    kind: "monte-carlo",
    summary: [],
    warnings: [],
    ...first,
    further,
    varied: spreads.varied,
    samples,
    failedRuns: after.failures.count,
    seed,
  };
  const misfits = job.fitted ? worseOf(job.fitted.misfit ?? {}, misfitsOf(observed, after.bands)) : {};
  const { result, warnings: ofMisfit } = withModelError(sampled, misfits);
  const failed = (failures: Failures): Warning[] => withCode("failed-runs", failureWarnings(failures, samples));
  const warnings = [
    ...ofMisfit,
    ...failed(after.failures),
    ...(before ? prefixed("Before calibration, ", failed(before.failures)) : []),
    ...warningsOn(result),
    ...notes,
    ...withCode("assumed-class", spreads.warnings),
    ...withCode("simulation", runWarnings(subject, drawParameters(spreads.after, 1, new Random(seed))[0])),
  ];
  return { ...result, summary: summaryOf(result, spreads.after.conditions), ...warningFields(warnings) };
}

export const monteCarloTask = defineTask("monte-carlo", monteCarlo);
