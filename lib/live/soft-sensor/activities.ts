import { DAY } from "../../measures/time-zone";
import { ACTIVITIES } from "./tuned";

/**
 * Dissolved N2O is a sum over sources, each times an activity. The activities are a non-negative least-squares fit to
 * the N2O readings, with a short memory for drift and a long one for rare conditions. The model's pathways come first.
 */
export interface Evidence {
  /** Normal equations, one row per source with its right-hand side last. */
  recent: Float64Array;
  lasting: Float64Array;
  /** Fading sums of what was read and what the pathways gave at activity 1. */
  read: number;
  modelled: number;
  /** Each source's highest value beside a reading. */
  highest: Float64Array;
  pathways: number;
}

/** A pause in the readings ages what was learned by no more than this. */
const LONGEST_AGEING = 4 * DAY;
/** mg/L of readings that the model's own level is worth. */
const MODEL_WEIGHT = 1e-3;
const MOST_SWEEPS = 200;

export function startEvidence(sources: number, pathways: number): Evidence {
  const normal = (): Float64Array => new Float64Array(sources * (sources + 1));
  return { recent: normal(), lasting: normal(), read: 0, modelled: 0, highest: new Float64Array(sources), pathways };
}

export function weigh(activities: Float64Array, sources: Float64Array): number {
  let total = 0;
  for (let i = 0; i < activities.length; i++) total += activities[i] * sources[i];
  return total;
}

/** The activity that all pathways would share if they could not be told apart. */
export function commonActivity({ read, modelled }: Evidence): number {
  return (read + MODEL_WEIGHT) / (modelled + MODEL_WEIGHT);
}

/** Takes one reading of dissolved N2O, `elapsed` milliseconds after the last. */
export function addEvidence(
  evidence: Evidence,
  sources: Float64Array,
  { value, weight, elapsed }: { value: number; weight: number; elapsed: number },
): void {
  const { recent, lasting, highest } = evidence;
  const kept = (time: number): number => 0.5 ** (Math.min(elapsed, LONGEST_AGEING) / time);
  const { halfLife } = ACTIVITIES;
  const keptRecent = kept(halfLife.recent);
  const keptLasting = kept(halfLife.lasting);
  const keptHighest = kept(halfLife.highest);
  for (let i = 0, at = 0; i < sources.length; i++) {
    highest[i] = Math.max(keptHighest * highest[i], sources[i]);
    for (let j = 0; j <= sources.length; j++, at++) {
      const product = weight * sources[i] * (j < sources.length ? sources[j] : value);
      recent[at] = keptRecent * recent[at] + product;
      lasting[at] = keptLasting * lasting[at] + product;
    }
  }
  evidence.read = keptRecent * evidence.read + weight * value;
  evidence.modelled *= keptRecent;
  for (let i = 0; i < evidence.pathways; i++) evidence.modelled += weight * sources[i];
}

/** The activities of the first `start.length` sources, by coordinate descent from `start`. */
export function fitActivities(evidence: Evidence, start: Float64Array): Float64Array {
  const { recent, lasting, pathways, highest } = evidence;
  const width = highest.length + 1;
  const { lastingWeight, shrinkage, priorWeight } = ACTIVITIES;
  const normal = recent.slice(0, start.length * width);
  for (let i = 0; i < normal.length; i++) normal[i] += lastingWeight * lasting[i];
  const values = start.slice();
  // Beside learned sources, a model that explains little is not to be scaled up to the readings.
  const prior = Math.min(commonActivity(evidence), values.length > pathways ? 1 : Infinity);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let moved = 0;
    let size = 0;
    for (let i = 0; i < values.length; i++) {
      const own = normal[i * width + i];
      const pull = shrinkage * own + (i < pathways ? Number.EPSILON : priorWeight);
      let rest = normal[i * width + width - 1] + (i < pathways ? pull * prior : 0);
      for (let j = 0; j < values.length; j++) if (j !== i) rest -= normal[i * width + j] * values[j];
      const next = Math.max(0, rest / (own + pull));
      moved += own * (next - values[i]) ** 2;
      size += own * next ** 2;
      values[i] = next;
    }
    if (moved <= 1e-6 * size) break;
  }
  return values;
}
