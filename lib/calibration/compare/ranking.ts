import { warningFields } from "../../base/warning";
import { counted, figure, listed } from "../../base/words";
import { sum } from "../../numerics/summary";
import type { EstimateResult } from "../estimate/result";
import { GENERATED_DATA } from "../estimate/summary";
import { prefixed, warning, warningsOf } from "../warning-codes";
import type { ComparedModel, ComparisonResult } from "./result";

/** Burnham and Anderson (2002): within 2 of the best AIC a model has substantial support, and beyond 10 none. */
const GAP = { tie: 2, decisive: 10 } as const;

export interface Fitted {
  name: string;
  fit: EstimateResult;
  validationError: number | null;
}

function ranked(all: Fitted[]): ComparedModel[] {
  const evidence = all.map(({ fit }) => Math.exp((all[0].fit.aic - fit.aic) / 2));
  return all.map((own, place) => {
    const { name, fit, validationError } = own;
    const { estimates, errors, aic, bic, warnings, curves } = fit;
    const rankBy = (score: (one: Fitted) => number): number =>
      1 + all.filter((other) => score(other) < score(own)).length;
    const validation = validationError === null ? null : rankBy((one) => one.validationError ?? Infinity);
    return {
      name,
      aic,
      bic,
      weight: evidence[place] / sum(evidence),
      validationError,
      ranks: { aic: place + 1, bic: rankBy((one) => one.fit.bic), validation },
      estimates,
      errors,
      warnings,
      curves: curves.map(({ lower: _lower, upper: _upper, before: _before, ...curve }) => curve),
    };
  });
}

function headline([best, ...others]: ComparedModel[]): string {
  if (others.length === 0) return `Only ${best.name} could be fitted.`;
  const tied = others.filter(({ aic }) => aic - best.aic < GAP.tie).map(({ name }) => name);
  if (tied.length > 0)
    return `The data cannot tell ${listed([best.name, ...tied])} apart: their AICs are within ${GAP.tie}.`;
  const gap = others[0].aic - best.aic;
  const strength = gap > GAP.decisive ? "clearly" : "somewhat";
  return `${best.name} is ${strength} the best: its AIC is ${figure(gap)} below that of ${others[0].name}.`;
}

/** `all` is sorted by AIC. */
export function comparisonOf(all: Fitted[], failed: ComparisonResult["failed"], notes: string[]): ComparisonResult {
  const models = ranked(all);
  const [best] = models;
  const byBic = models.find(({ ranks }) => ranks.bic === 1) ?? best;
  const byValidation = models.find(({ ranks }) => ranks.validation === 1);
  const summary = [
    headline(models),
    `Fitted ${counted(models.length, "model")} to the same ${counted(all[0].fit.points, "reading")}. The ranking holds for the unknowns fitted in each.`,
    best.curves.some(({ generated }) => generated) && GENERATED_DATA,
    byBic === best ? "BIC agrees." : `BIC, which charges more for each unknown, prefers ${byBic.name}.`,
    byValidation
      ? `${byValidation.name} predicts the validation data best, with an error of ${figure(100 * (byValidation.validationError ?? 0))} % of the readings' size.`
      : "No model was tested on validation data.",
    ...notes,
  ];
  const warnings = [
    ...failed.map(({ name, reason }) =>
      warning("model-failed", `${name} could not be fitted, and is not ranked. ${reason}`),
    ),
    byValidation &&
      byValidation !== best &&
      warning(
        "validation-disagrees",
        `${best.name} fits best, but ${byValidation.name} predicts the validation data better.`,
      ),
    ...prefixed(`${best.name}: `, warningsOf(all[0].fit)),
  ];
  return {
    kind: "comparison",
    summary: summary.filter((line) => line !== false),
    ...warningFields(warnings),
    models,
    failed,
  };
}
