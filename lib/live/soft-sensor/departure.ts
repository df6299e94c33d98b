import { DAY, HOUR } from "../../measures/time-zone";
import { withinExperience, type FittedActivities } from "./fitted-correction";
import { ageOf } from "./learning";
import { SHARING } from "./tuned";

/**
 * How much more N2O a reactor makes than the plant's fit says. It is measured over the first day of each visit of the
 * analyser, against the fit as the neighbours had left it.
 */
export interface Departure {
  /** Fading sums over the finished visits: their weights, and their weighted logarithms of that ratio. */
  visits: number;
  logs: number;
  visit?: {
    time: number;
    fit: FittedActivities;
    /** Sums of the weights, the readings and the fit, from a floor that keeps a quiet day from counting. */
    weight: number;
    read: number;
    fitted: number;
  };
}

/** Assumed: each visit leaves this much of the earlier ones' weight. */
const KEPT = 0.9;
/** Readings that make half a visit. */
const HALF_VISIT = 6;
/** Of the typical concentration, summed over a visit. */
const FLOOR = 1;
/** The neighbours must have been read for this long since the last visit began, or the fit is the reactor's own. */
export const NEW_VISIT_AFTER = 6 * HOUR;

export const startDeparture = (): Departure => ({ visits: 0, logs: 0 });

function withVisit({ visits, logs, visit }: Departure): Departure {
  if (!visit) return { visits, logs };
  const weight = visit.weight / (visit.weight + HALF_VISIT);
  return { visits: visits + weight, logs: logs + weight * Math.log(visit.read / visit.fitted) };
}

/** The ratio, shrunk as James and Stein do: it is 1 unless the visits show more than their scatter explains. */
export function ratioOf(departure: Departure): number {
  const { visits, logs } = withVisit(departure);
  if (logs === 0) return 1;
  const mean = logs / visits;
  return Math.exp(mean * Math.max(0, 1 - SHARING.visitDeviation ** 2 / (visits * mean ** 2)));
}

export const isVisiting = ({ visit }: Departure, time: number): boolean => ageOf(visit?.time, time) < DAY;

export function startVisit(departure: Departure, time: number, fit: FittedActivities, typical: number): void {
  const { visits, logs } = withVisit(departure);
  const { activities, ofPathways, highest } = fit;
  const floor = FLOOR * typical;
  departure.visits = KEPT * visits;
  departure.logs = KEPT * logs;
  departure.visit = { time, fit: { activities, ofPathways, highest }, weight: 0, read: floor, fitted: floor };
}

export function addToVisit({ visit }: Departure, sources: Float64Array, value: number, weight: number): void {
  if (!visit) return;
  visit.weight += weight;
  visit.read += weight * value;
  visit.fitted += weight * withinExperience(visit.fit, sources);
}
