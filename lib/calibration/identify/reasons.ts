import { figure, listed, percent } from "../../base/words";
import { MOST_COLLINEARITY } from "../estimate/warnings";
import { LARGEST_CV } from "../estimate/estimates";
import { AIC_MARGIN } from "./search";
import type { SensitivityMatrix } from "./sensitivity-matrix";
import type { Subset } from "./subset";

/** Why a parameter is not to be fitted. */
export interface Reason {
  cause: "no-effect" | "too-weak" | "confounded" | "no-gain" | "no-room" | "fixed";
  text: string;
}

/** Fitted alone, such a parameter would be known to within a factor of a thousand. */
const NO_EFFECT = 1e-3;

/** The fitted parameter, or the few, that can do most of what `name` does. */
function mimicsOf(name: string, from: SensitivityMatrix): string[] {
  const collinearityWith = (other: string): number => from.determinacy([other, name]).collinearity ?? Number.MAX_VALUE;
  const [nearest] = from.fitted.toSorted((a, b) => collinearityWith(b) - collinearityWith(a));
  if (!from.determinacy([nearest, name]).identifiable) return [nearest];
  const [correlations] = from.determinacy([name, ...from.fitted]).correlation;
  const strongest = Math.max(...correlations.slice(1).map(Math.abs));
  return from.fitted.filter((_, i) => Math.abs(correlations[i + 1]) >= 0.9 * strongest);
}

/** `from` stands at the chosen subset, and `larger` is that subset with `name` added, if it was fitted. */
export function reasonAgainst(name: string, from: SensitivityMatrix, chosen?: Subset, larger?: Subset): Reason {
  const size = from.size(name);
  if (size < NO_EFFECT) return { cause: "no-effect", text: "It has no effect on these readings." };
  if (size < 1 / LARGEST_CV) {
    return {
      cause: "too-weak",
      text: `Its effect is lost in the noise: even alone, its CV would be ${percent(1 / size)}.`,
    };
  }
  const { identifiable, collinearity, cv } = larger ?? from.determinacy([...from.fitted, name]);
  if (!identifiable && !chosen)
    return { cause: "too-weak", text: "At its best value, its effect is lost in the noise." };
  if (!identifiable) {
    const evidence =
      collinearity === null
        ? "the information matrix would be singular"
        : collinearity >= MOST_COLLINEARITY
          ? `the collinearity index would be ${figure(collinearity, 2)}`
          : `a CV would reach ${percent(Math.max(...cv.map((one) => one ?? 0)))}`;
    return { cause: "confounded", text: `It cannot be told apart from ${listed(mimicsOf(name, from))}: ${evidence}.` };
  }
  // One more parameter costs 2 in AIC.
  const change = larger && chosen ? larger.aic - chosen.aic : 2 - from.gain(name);
  const told = `AIC would change by ${larger ? "" : "about "}${change > 0 ? "+" : ""}${figure(change, 2)}`;
  if (larger || change > -AIC_MARGIN) {
    return { cause: "no-gain", text: `It could be determined, but its present value fits as well: ${told}.` };
  }
  return { cause: "no-room", text: `It may improve the fit (${told}), but the search ended before it.` };
}
