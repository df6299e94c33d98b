// A stage takes the parameters of later stages as exact. This finds the estimates that were the worse for it.
import type { Result } from "../../base/result";
import type { Warning } from "../../base/warning";
import { figure, listed } from "../../base/words";
import { dot, gram, invertInformation } from "../../numerics/statistics/information";
import type { Experiment } from "../../reactor/experiment";
import type { ModelReference } from "../../kinetics/library";
import { hasWarning, warning, withoutWarning } from "../warning-codes";
import { ACCURACY, Problem } from "./problem";
import type { EstimateResult } from "./result";

/** In standard errors. An estimate that is off by this much has the truth in its 95 % interval 83 % of the time. */
const MOST_SHIFT = 1;

const OUTDATED = "outdated-stage";

/** An earlier stage as it ended, with its own estimates among the parameters and in the experiments. */
export interface EndedStage extends Pick<EstimateResult, "estimates" | "settings"> {
  model: ModelReference;
  parameters: Record<string, number>;
  experiments: Experiment[];
}

/** How far one Gauss-Newton step would move each of `names`, had the stage known the parameters `now`. */
function shiftsOf(stage: EndedStage, names: string[], now: Record<string, number>): number[] | undefined {
  const { model, experiments, estimates, settings } = stage;
  const fit = Object.fromEntries(names.map((name) => [name, { min: estimates[name].min, max: estimates[name].max }]));
  const [old, renewed] = [stage.parameters, now].map(
    (inherited) => new Problem({ model, inherited, experiments, fit, objective: settings.objective }),
  );
  const x = old.coordinatesOf(old.start);
  const [point, moved] = [old, renewed].map((problem) => problem.evaluate(x, ACCURACY.fine));
  if (!point || !moved) return undefined;
  const change = moved.prediction.values.map((value, i) => value - point.prediction.values[i]);
  const weighted = old.weigh(change, point);
  const jacobian = names.map((_, i) => old.weigh(renewed.sensitivity(moved, i), point));
  const pull = jacobian.map((column) => dot(column, weighted));
  return invertInformation(gram(jacobian)).inverse.map((row) => -dot(row, pull));
}

/** Warnings on estimates that are still in use, and that the parameters fitted since then would have changed. */
export function outdatedEstimates(stages: EndedStage[], now: Record<string, number>): Warning[] {
  const findings = stages.flatMap((stage) => {
    const held = Object.entries(stage.estimates).filter(([name, { value }]) => now[name] === value);
    if (held.length === 0) return [];
    const shifts = shiftsOf(
      stage,
      held.map(([name]) => name),
      now,
    );
    return held.flatMap(([name, { value, standardError }], i) => {
      if (!shifts) return `${name} (its experiments no longer run)`;
      const errors = Math.abs(shifts[i]) / (standardError ?? Infinity);
      const way = shifts[i] > 0 ? "up" : "down";
      return errors > MOST_SHIFT
        ? `${name} (${way} from ${figure(value)} by ${figure(errors, 2)} standard errors)`
        : [];
    });
  });
  if (findings.length === 0) return [];
  return [
    warning(
      OUTDATED,
      `With the values fitted now, earlier stages would have found otherwise: ${listed(findings)}. Those intervals do not hold ` +
        "until a last stage fits the parameters of all stages together.",
    ),
  ];
}

/** Each stage checks all earlier ones afresh, so only the last one's warning describes the study as it stands. */
export function withoutSupersededWarnings(results: Result[]): Result[] {
  const last = results.findLastIndex((result) => result.kind === "estimate" && "job" in result);
  return results.map((result, index) => {
    if (index >= last || !hasWarning(result, OUTDATED)) return result;
    const note = "This stage put some earlier estimates out of date. Go by the last fit, which warns if any still are.";
    return { ...withoutWarning(result, OUTDATED), summary: [...result.summary, note] };
  });
}
