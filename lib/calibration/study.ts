import { z } from "zod";
import { check, namedValues } from "../base/check";
import { InputError } from "../base/errors";
import type { Result } from "../base/result";
import { modelReferenceSchema } from "../kinetics/library";
import { type Experiment, experimentSchema } from "../plant/lane/experiment";
import { withWarningCodes } from "./migrate-warnings";
import { conditionSchema } from "./systematic/definition";

const STUDY_FORMAT = 1;
const numbers = z.array(z.number());

/** How well the fitted quantities are known, jointly over all stages so far. Every list runs parallel to `names`. */
export const uncertaintySchema = z
  .strictObject({
    /** Model parameters, and constants such as `initial.X_AOB` that hold in each of the study's experiments. */
    names: z.array(z.string()),
    values: numbers,
    min: numbers,
    max: numbers,
    /** In the quantities' own units. One that the data leave open has about the variance of its whole range. */
    covariance: z.array(numbers),
    /** From Bayesian sampling: one row per draw. Where present, they describe the fit better than `covariance`. */
    draws: z.array(numbers).optional(),
    /** Errors in the sludge or kLa that was entered. `covariance` leaves them out: the fitted values make up for them. */
    conditions: z.array(conditionSchema).optional(),
    /** By fitted quantity: how far the model misses it beyond noise, as a part of its size, and whether that is poor. */
    misfit: namedValues(z.strictObject({ relative: z.number().nonnegative(), poor: z.boolean() })).optional(),
  })
  .refine(
    ({ names, values, min, max, covariance, draws = [] }) =>
      [values, min, max, covariance, ...covariance, ...draws].every((list) => list.length === names.length),
    "each list must have one entry per name",
  );
export type Uncertainty = z.infer<typeof uncertaintySchema>;

const studySchema = z.strictObject({
  format: z.literal(STUDY_FORMAT),
  model: modelReferenceSchema.optional(),
  /** Model parameters only. Fitted constants of an experiment are written into the experiment. */
  parameters: namedValues(z.number()).default({}),
  experiments: z.array(experimentSchema).default([]),
  /** Kept out of every fit. */
  validation: z.array(experimentSchema).default([]),
  /** Oldest first. */
  results: z
    .array(
      z.looseObject({
        kind: z.string(),
        summary: z.array(z.string()),
        warnings: z.array(z.string()),
        codedWarnings: z.array(z.object({ code: z.string(), text: z.string() })).optional(),
      }),
    )
    .default([]),
  /** What identify found worth fitting. The next estimate fits these unless told otherwise, and clears the list. */
  chosen: z.array(z.string()).optional(),
  uncertainty: uncertaintySchema.optional(),
});

/** What analysis nodes hand on as `msg.study`. Plain JSON; never changed in place. */
export interface Study extends Omit<z.infer<typeof studySchema>, "results"> {
  results: Result[];
}

/** Checks `msg.study`. An absent one reads as empty. */
export function readStudy(value: unknown, field = "msg.study"): Study {
  if (typeof value === "object" && value !== null && "format" in value && Number(value.format) > STUDY_FORMAT) {
    throw new InputError(`${field}.format`, "this study comes from a newer version of N2O Flow. Update the package.");
  }
  const study = check(studySchema, value ?? { format: STUDY_FORMAT }, field);
  return { ...study, results: study.results.map(withWarningCodes) };
}

export function requireExperiments({ experiments }: Pick<Study, "experiments">): void {
  if (experiments.length > 0) return;
  throw new InputError("msg.study", "holds no experiments. Wire a data or cycle node before this one.");
}

export function withResult(study: Study, result: Result): Study {
  return { ...study, results: [...study.results, result] };
}

/** For example `latestResult<EstimateResult>(study, "estimate")`. */
export function latestResult<Wanted extends Result>(study: Study, kind: Wanted["kind"]): Wanted | undefined {
  return study.results.findLast((result): result is Wanted => result.kind === kind);
}

/** Whether the study's experiments are a plant's measured cycles. */
export const holdsCycles = ({ results }: Study): boolean =>
  results.findLast(({ kind }) => kind === "cycle" || kind === "data")?.kind === "cycle";

/** True for a path such as `initial.X_AOB` or `transfer.S_O2.kLa`, false for a model parameter. */
export function isExperimentConstant(name: string): boolean {
  return name.includes(".") || name === "volume";
}

/** The joint uncertainty of only those quantities that `keep` accepts; undefined if none is left. */
export function marginal(
  uncertainty: Uncertainty | undefined,
  keep: (name: string) => boolean,
): Uncertainty | undefined {
  if (!uncertainty?.names.some(keep)) return undefined;
  const { names, values, min, max, covariance, draws } = uncertainty;
  const pick = <Entry>(list: Entry[]): Entry[] => list.filter((_, i) => keep(names[i]));
  return {
    ...uncertainty,
    names: pick(names),
    values: pick(values),
    min: pick(min),
    max: pick(max),
    covariance: pick(covariance).map(pick),
    ...(draws && { draws: draws.map(pick) }),
  };
}

/** The study with new data. What was learnt of the model stays; what belonged to the old experiments goes. */
export function withExperiments(study: Study, experiments: Experiment[], validation = study.validation): Study {
  const uncertainty = marginal(study.uncertainty, (name) => !isExperimentConstant(name));
  return { ...study, experiments, validation, uncertainty, chosen: undefined };
}
