import { MOST_COLLINEARITY } from "../estimate/warnings";
import { type GlobalView, MOST_CORRELATION } from "../identify/pseudo-global";

/** Of the largest global sensitivity. */
const LEAST_SENSITIVITY = 0.02;
/** The data must leave at most this share of the variance that an unknown's bounds alone give it. */
const MOST_VARIANCE_LEFT = 0.1;

/** What one round keeps of the candidates, and why not the rest. */
export interface Screening {
  /** Most sensitive first. */
  kept: string[];
  insensitive: string[];
  /** Each with the more sensitive, kept parameter that it correlates with most. */
  correlated: Record<string, string>;
  /** Left out only because the subset was full. */
  surplus: string[];
}

/** Goes down the global ranking, and drops each parameter that is too weak or would bring a strong correlation. */
export function screen(view: GlobalView, names: readonly string[], most: number): Screening {
  const ranked = [...names.keys()].sort((a, b) => view.sensitivity(b) - view.sensitivity(a));
  const kept: number[] = [];
  const screening: Screening = { kept: [], insensitive: [], correlated: {}, surplus: [] };
  for (const index of ranked) {
    if (
      view.sensitivity(index) < LEAST_SENSITIVITY * view.sensitivity(ranked[0]) ||
      view.jointly([index]).varianceLeft[0] > MOST_VARIANCE_LEFT
    ) {
      screening.insensitive.push(names[index]);
      continue;
    }
    const { correlation, varianceLeft } = view.jointly([...kept, index]);
    const strengths = correlation.map((row, i) => row.slice(0, i).map(Math.abs));
    const own = strengths[kept.length];
    const isEntangled =
      strengths.flat().some((r) => r > MOST_CORRELATION) ||
      // Three or more can cancel each other though no pair does.
      view.collinearity([...kept, index]) > MOST_COLLINEARITY ||
      varianceLeft.some((share) => share > MOST_VARIANCE_LEFT);
    if (isEntangled && kept.length > 0) {
      screening.correlated[names[index]] = names[kept[own.indexOf(Math.max(...own))]];
    } else if (kept.length < most) kept.push(index);
    else screening.surplus.push(names[index]);
  }
  return { ...screening, kept: kept.map((index) => names[index]) };
}
