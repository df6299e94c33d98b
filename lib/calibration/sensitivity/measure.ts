import type { Failures } from "../ensemble/failures";
import type { Stretch, Subject } from "../ensemble/runner";
import type { ParameterDistribution } from "../spread/distribution";

/** What each method is given. */
export interface Question {
  subject: Subject;
  /** The parameters, in the order of every list in the answer. */
  vary: Record<string, ParameterDistribution>;
  samples: number;
  seed: number;
}

export type IndexName = "rms" | "mean" | "betaSquared" | "beta" | "muStar" | "sigma" | "mu" | "total" | "firstOrder";

/** One index, with an entry per parameter. */
export interface Index {
  name: IndexName;
  values: number[];
  /** 95 % confidence intervals. */
  lower?: number[];
  upper?: number[];
}

/** How one output depends on the parameters. */
export interface Dependence {
  /** Over the whole experiment. The first ranks the parameters. */
  indices: Index[];
  /** Per parameter, the method's function of time. Null where it is not defined. */
  dynamic: (number | null)[][];
  /** Of the regression at each time. */
  r2?: (number | null)[];
  /** Sentences that follow the output's name. */
  warnings?: string[];
}

export interface Answer {
  runs: number;
  failures: Failures;
  /** Or why the output gives no indices. */
  dependenceOf(stretch: Stretch): Dependence | string;
}

export const CONSTANT = "does not change with these parameters";

/** Of an output's peak. Differences between runs below this may come from the solver's steps alone. */
const SOLVER_NOISE = 1e-5;
/** Of the largest spread over time. */
const NEGLIGIBLE_SPREAD = 1e-3;

/** Per time, whether the runs differ enough to tell anything, as they do not at the start or once a substrate is gone. */
export function timesThatVary(rows: readonly Float64Array[], { from, to }: Stretch): boolean[] {
  let peak = 0;
  const spreads = Array.from({ length: to - from }, (_, time) => {
    let [least, most] = [Infinity, -Infinity];
    for (const row of rows) {
      least = Math.min(least, row[from + time]);
      most = Math.max(most, row[from + time]);
    }
    peak = Math.max(peak, most, -least);
    return most - least;
  });
  const noise = Math.max(SOLVER_NOISE * peak, NEGLIGIBLE_SPREAD * spreads.reduce((a, b) => Math.max(a, b)));
  return spreads.map((spread) => spread > noise);
}

/** Turns one list per time, or none, into one list per parameter. */
export function perParameter(count: number, perTime: readonly (readonly number[] | undefined)[]): (number | null)[][] {
  return Array.from({ length: count }, (_, parameter) => perTime.map((values) => values?.[parameter] ?? null));
}

export const present = <Entry>(list: readonly (Entry | null | undefined)[]): Entry[] =>
  list.filter((entry) => entry !== undefined && entry !== null);
