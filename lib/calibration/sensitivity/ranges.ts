import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { checkVary, type Survey, valuesOf } from "../ensemble/survey";
import { classRanges, uncertainParameters } from "../spread/classes";
import { type ParameterDistribution, valueAt } from "../spread/distribution";
import { warning, withCode } from "../warning-codes";
import type { SensitivityJob } from "./job";

/** The names that a job ranks, at their present values. */
export function pointOf({ names = [], vary = {} }: SensitivityJob, { model, subject }: Survey): Record<string, number> {
  checkVary(subject, vary);
  const named = [...names, ...Object.keys(vary)];
  const ranked = named.length > 0 ? named : uncertainParameters(model, subject.parameters);
  if (ranked.length === 0) throw new InputError("names", "the model has no parameter other than 0 to rank");
  return valuesOf(subject, ranked, "names");
}

/** Each name's distribution. Bounds above zero often span decades, so they are sampled on a log scale. */
export function rangesOf(
  job: SensitivityJob,
  { model }: Survey,
  point: Record<string, number>,
): { vary: Record<string, ParameterDistribution>; warnings: Warning[] } {
  const { ranges = job.method === "zhu" ? "bounds" : "classes", vary: own = {} } = job;
  const bounded: Record<string, ParameterDistribution> = {};
  for (const name of ranges === "bounds" ? Object.keys(point) : []) {
    const { min, max } = model.parameters.get(name) ?? {};
    if (min === undefined || max === undefined) continue;
    bounded[name] = { distribution: min > 0 ? "log-uniform" : "uniform", min, max };
  }
  const rest = Object.keys(point).filter((name) => !Object.hasOwn(own, name) && !Object.hasOwn(bounded, name));
  const { vary: classed, warnings: ofClasses } = classRanges(model, point, rest, "names");
  const warnings = withCode("assumed-class", ofClasses);
  const all = Object.entries({ ...classed, ...bounded, ...own });
  const moving = all.filter(([, given]) => valueAt(given, 0.75) > valueAt(given, 0.25));
  const fixed = all.flatMap((entry) => (moving.includes(entry) ? [] : entry[0]));
  if (moving.length === 0) throw new InputError("vary", "no parameter has a range: each min equals its max");
  if (fixed.length > 0) warnings.push(warning("no-range", `Not ranked, as min equals max: ${fixed.join(", ")}.`));
  return { vary: Object.fromEntries(moving), warnings };
}
