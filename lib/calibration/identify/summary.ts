import { counted, figure, listed, percent } from "../../base/words";
import { MOST_COLLINEARITY } from "../estimate/warnings";
import { type PossibleWarning, warning } from "../warning-codes";
import type { IdentifyResult } from "./job";
import { MOST_CORRELATION } from "./pseudo-global";
import type { Reason } from "./reasons";
import { AIC_MARGIN } from "./search";
import type { Subset } from "./subset";

/** A subset whose AIC is lower by this much fits clearly better. */
const CLEARLY_BETTER = 10;

const GROUPS: Record<Reason["cause"], string> = {
  "no-room": "Worth a larger search",
  confounded: "Cannot be told apart from those chosen",
  "no-gain": "Fit well enough as they are",
  "too-weak": "Too little effect on these readings",
  "no-effect": "No effect on these readings",
  fixed: "Stay as an earlier stage fitted them",
};

const isSentence = (line: unknown): line is string => typeof line === "string";

export function summaryOf({ others, subsets, candidates, aicAtStart }: IdentifyResult, best?: Subset): string[] {
  const groups = Object.entries(GROUPS).map(([cause, words]) => {
    const names = Object.keys(others).filter((name) => others[name].cause === cause);
    return names.length > 0 && `${words}: ${listed(names)}.`;
  });
  if (!best) return ["These data determine no parameter.", ...groups].filter(isSentence);
  const { names, cv, collinearity, aic } = best;
  return [
    `Fit ${listed(names)}.`,
    `Expected precision (CV): ${names.map((name, i) => `${name} ${percent(cv[i] ?? 0)}`).join(", ")}.`,
    names.length > 1 &&
      `Their collinearity index is ${figure(collinearity ?? 0, 2)}; below ${MOST_COLLINEARITY} they can be told apart.`,
    `It is the best of ${counted(subsets.length, "subset")} of ${counted(candidates.length, "candidate")}, and ` +
      (aic < aicAtStart - AIC_MARGIN
        ? `lowers AIC by ${figure(aicAtStart - aic)}.`
        : "the present values fit as well."),
    ...groups,
  ].filter(isSentence);
}

/** Pairs of the chosen that correlate strongly over the bounds. */
function entangled({ chosen, candidates, pseudoGlobalCorrelation }: IdentifyResult): string[] {
  const between = (a: string, b: string): number =>
    pseudoGlobalCorrelation[candidates.indexOf(a)][candidates.indexOf(b)];
  return chosen.flatMap((a, i) =>
    chosen.slice(0, i).flatMap((b) => (Math.abs(between(a, b)) > MOST_CORRELATION ? `${b} with ${a}` : [])),
  );
}

export function warningsOn(result: IdentifyResult, best?: Subset): PossibleWarning[] {
  if (!best)
    return [
      warning(
        "nothing-determined",
        "These data determine no parameter: each one's effect is lost in the noise. A design node can suggest a better assay.",
      ),
    ];
  const [lowest] = result.subsets.toSorted((a, b) => a.aic - b.aic);
  const rivals = result.subsets.filter(
    (subset) =>
      subset !== best &&
      subset.identifiable &&
      subset.names.length === best.names.length &&
      subset.aic < best.aic + AIC_MARGIN,
  );
  const standIns = [...new Set(rivals.flatMap(({ names }) => names))].filter((name) => !best.names.includes(name));
  const replaced = best.names.filter((name) => rivals.some(({ names }) => !names.includes(name)));
  const pairs = entangled(result);
  return [
    best.atBound.length > 0 &&
      warning(
        "at-bound",
        `At a bound when fitted: ${listed(best.atBound)}. Check the bounds, the start values and the model.`,
      ),
    lowest.aic < best.aic - CLEARLY_BETTER &&
      warning(
        "better-subset",
        `Fitting ${listed(lowest.names)} would fit clearly better, but these data cannot determine them together. ` +
          "The chosen values will make up for the difference.",
      ),
    rivals.length > 0 &&
      best.aic < result.aicAtStart - AIC_MARGIN &&
      warning(
        "stand-ins",
        `The data are fitted as well with ${listed(standIns)} in place of ${listed(replaced)}, so they do not show which is off.`,
      ),
    pairs.length > 0 &&
      warning(
        "collinear",
        `Over their bounds these correlate by more than ${MOST_CORRELATION}: ${listed(pairs)}. Use their values only together.`,
      ),
    Object.values(result.others).some(({ cause }) => cause === "no-room") &&
      warning("search-too-small", "Further parameters may improve the fit. Allow larger subsets or more candidates."),
  ];
}
