// What one message may choose in place of the node's settings, as a dashboard's form does.
import { z } from "zod";
import { check } from "../../lib/base/check";
import { type Assay, assaySchema, isBatch, mlssWarning, underAssay } from "../../lib/calibration/estimate/assumptions";
import { ESTIMATE_LIMITS } from "../../lib/calibration/estimate/limits";
import { type PossibleWarning, withoutWarning } from "../../lib/calibration/warning-codes";
import { resolveModel } from "../../lib/kinetics/library";
import type { Analysis } from "../framework/analysis";
import { isBlank, type ValuesOf } from "../framework/fields";
import type { settings } from "./settings";

export type Values = ValuesOf<typeof settings.fields>;

const choicesSchema = assaySchema.extend({ unknowns: z.array(z.string()).max(ESTIMATE_LIMITS.unknowns).optional() });

/** An empty field of a form leaves the setting as it is. */
export function withChoices(values: Values, given: unknown): Values {
  if (typeof given !== "object" || given === null) return values;
  const filled = Object.fromEntries(Object.entries(given).filter(([, value]) => !isBlank(value)));
  const { unknowns = [], ...assay } = check(choicesSchema, filled, "msg.calibration");
  const unset = { start: undefined, min: undefined, max: undefined };
  const fit = unknowns.map((name) => values.fit.find((row) => row.name === name) ?? { name, ...unset });
  return { ...values, ...assay, ...(fit.length > 0 && { fit }) };
}

/** The study with the assay's MLSS and kLa in its batches. */
export function withAssay(study: Analysis["study"], assay: Assay): { study: Analysis["study"]; note: PossibleWarning } {
  if ((assay.mlss ?? assay.kLa) === undefined || !study.experiments.some(isBatch)) return { study, note: false };
  const { definition } = resolveModel(study.model);
  const [experiments, validation] = [study.experiments, study.validation].map((list) =>
    list.map((experiment) => underAssay(experiment, assay, definition)),
  );
  const note = mlssWarning(assay, definition);
  // The data node's list of start values names the bacteria that the MLSS replaces.
  const isReplaced = note && note.code === "assumed-sludge";
  const results = study.results.map((result) =>
    isReplaced && result.kind === "data" ? withoutWarning(result, "assumed-start") : result,
  );
  return { study: { ...study, experiments, validation, results }, note };
}
