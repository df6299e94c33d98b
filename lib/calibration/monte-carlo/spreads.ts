import { InputError } from "../../base/errors";
import { checkVary, type Survey, valuesOf } from "../ensemble/survey";
import { classRanges, uncertainParameters } from "../spread/classes";
import type { Spread } from "../spread/draw";
import { marginal } from "../study";
import { valueAtPath } from "../systematic/perturb";
import type { MonteCarloJob } from "./job";
import type { MonteCarloResult } from "./result";

export interface Spreads {
  after: Spread;
  before?: Spread;
  varied: MonteCarloResult["varied"];
  warnings: string[];
}

/** What varies in a job, and how. */
export function spreadsOf(job: MonteCarloJob, { model, subject }: Survey): Spreads {
  const { vary: own = {}, classes = [] } = job;
  checkVary(subject, own);
  const fitted = marginal(job.fitted, (name) => !Object.hasOwn(own, name));
  const fittedNames = fitted?.names ?? [];
  valuesOf(subject, fittedNames, "fitted.names");
  const classed = [
    ...new Set([...classes, ...(job.allClasses ? uncertainParameters(model, subject.parameters) : [])]),
  ].filter((name) => !Object.hasOwn(own, name) && !fittedNames.includes(name));
  const { vary: ranges, warnings } = classRanges(model, valuesOf(subject, classed, "classes"), classed, "classes");
  const vary = { ...ranges, ...own };
  if (!fitted && Object.keys(vary).length === 0) throw new InputError("vary", "names nothing to vary");

  const hasDraws = Boolean(fitted?.draws?.length);
  const varied = {
    covariance: hasDraws ? [] : fittedNames,
    posterior: hasDraws ? fittedNames : [],
    classes: classed,
    distributions: Object.keys(own),
  };
  const isFree = (path: string): boolean =>
    !Object.hasOwn(vary, path) &&
    !fittedNames.includes(path) &&
    subject.experiments.some((one) => valueAtPath(one, path) !== undefined);
  const conditions = fitted?.conditions?.map((condition) => ({
    ...condition,
    scale: Object.fromEntries(Object.entries(condition.scale).filter(([path]) => isFree(path))),
  }));
  const spreads = { after: { vary, fitted, conditions }, varied, warnings };
  if (!job.before) return spreads;
  if (!fitted) throw new InputError("before", 'needs "fitted", the uncertainty after calibration');

  const earlier = new Map(Object.entries(job.before));
  valuesOf(subject, [...earlier.keys()], "before");
  // A percentage gives a start at 0 no range, so the estimate stands in for it.
  const centres = fitted.names.map((name, i): [string, number] => [
    name,
    (earlier.get(name) ?? model.parameters.get(name)?.value) || fitted.values[i],
  ]);
  const ranged = centres.flatMap(([name, value]) => (value === 0 ? [] : name));
  const prior = classRanges(model, Object.fromEntries(centres), ranged, "before");
  return {
    ...spreads,
    before: { vary: { ...prior.vary, ...vary }, conditions },
    warnings: [...warnings, ...prior.warnings.map((warning) => `Before calibration, ${warning}`)],
  };
}
