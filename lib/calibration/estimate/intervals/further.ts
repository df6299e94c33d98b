import type { TaskContext } from "../../../base/task";
import { clamp } from "../../../numerics/optimise/box";
import { Random } from "../../../numerics/random";
import { dot } from "../../../numerics/statistics/information";
import { quantiles } from "../../../numerics/summary";
import { drawParameters, shifted } from "../../spread/draw";
import type { EstimateSettings } from "../job";
import type { Estimate } from "../result";
import type { Optimum } from "../search/local";
import { bootstrap } from "./bootstrap";
import type { Inheritance } from "./inheritance";
import { samplePosterior } from "./posterior";
import type { Precision } from "./precision";
import { type Profile, profilesOf } from "./profile";

const DEFAULT_REPEATS = 200;
const DEFAULT_DRAWS = 4000;
const MOST_DRAWS_HANDED_ON = 1000;

export interface FurtherIntervals {
  /** For each unknown. */
  found: Pick<Estimate, "profile" | "bootstrap" | "posterior">[];
  /** Posterior draws of the earlier quantities, then the unknowns. */
  draws?: number[][];
  failedRepeats: number;
}

/** Pairs each row of estimates with a draw of the earlier quantities, and moves it as that draw would have. */
function withEarlier(
  rows: number[][],
  { problem }: Optimum,
  { earlier, shifts }: Inheritance,
  random: Random,
): number[][] {
  if (!earlier) return rows;
  return drawParameters({ fitted: earlier }, rows.length, random).map((drawn, r) => {
    const values = earlier.names.map((name) => drawn[name]);
    const offsets = values.map((value, k) => value - earlier.values[k]);
    const moved = problem.unknowns.map(({ min, max }, i) => clamp(rows[r][i] + dot(shifts[i], offsets), min, max));
    return [...values, ...moved];
  });
}

/** Moves the unknowns, which end each row, by a draw of each systematic error. */
function withErrors(
  rows: number[][],
  { problem: { unknowns } }: Optimum,
  shifts: number[][],
  random: Random,
): number[][] {
  if (shifts.length === 0) return rows;
  const byUnknown = unknowns.map((_, i) => shifts.map((shift) => shift[i]));
  return rows.map((row) => {
    const sizes = shifts.map(() => random.normal());
    const offset = row.length - unknowns.length;
    const moved = unknowns.map(({ min, max }, i) => shifted(row[offset + i], dot(byUnknown[i], sizes), min, max));
    return [...row.slice(0, offset), ...moved];
  });
}

/** Adds in quadrature, on each side, what earlier stages and systematic errors hand on. */
function widened(profile: Profile, value: number, added: number, { min, max }: { min: number; max: number }): Profile {
  const end = (at: number | null, side: number): number | null =>
    at === null ? null : clamp(value + side * Math.hypot(at - value, added), min, max);
  return { ...profile, lower: end(profile.lower, -1), upper: end(profile.upper, 1) };
}

/** The profile, bootstrap and posterior intervals that the settings ask for. */
export async function furtherIntervals(
  optimum: Optimum,
  precision: Precision,
  inheritance: Inheritance,
  { intervals = [], repeats = DEFAULT_REPEATS, draws = DEFAULT_DRAWS, seed }: EstimateSettings & { seed: number },
  context: TaskContext,
): Promise<FurtherIntervals> {
  const { unknowns } = optimum.problem;
  const further: FurtherIntervals = { found: unknowns.map(() => ({})), failedRepeats: 0 };
  const random = new Random(seed, 5);
  const offset = inheritance.earlier?.names.length ?? 0;
  const persisting = inheritance.conditions.map(({ shifts }) => unknowns.map(({ key }) => shifts[key]));
  const toHandOn = (rows: number[][]): number[][] =>
    withErrors(withEarlier(rows, optimum, inheritance, random), optimum, inheritance.passing, random);
  const spanOf = (rows: number[][], i: number): number[] =>
    quantiles(
      rows.map((row) => row[offset + i]),
      [0.025, 0.5, 0.975],
    );

  if (intervals.includes("profile")) {
    (await profilesOf(optimum, precision, context)).forEach((profile, i) => {
      const added = precision.reach * Math.sqrt(inheritance.addedCovariance[i][i]);
      further.found[i].profile = widened(profile, unknowns[i].valueAt(optimum.point.x[i]), added, unknowns[i]);
    });
  }
  if (intervals.includes("bootstrap")) {
    const refits = await bootstrap(optimum, precision, { repeats, seed }, context);
    further.failedRepeats = repeats - refits.length;
    const rows = refits.length > 0 ? withErrors(toHandOn(refits), optimum, persisting, random) : [];
    for (const [i, found] of rows.length > 0 ? further.found.entries() : []) {
      const [lower, , upper] = spanOf(rows, i);
      // A refit never moves along a direction that the data leave open, so there the refits' spread means nothing.
      const { min, max } = unknowns[i];
      found.bootstrap = precision.undetermined[i] ? { lower: min, upper: max } : { lower, upper };
    }
  }
  if (intervals.includes("posterior")) {
    const posterior = await samplePosterior(optimum, precision, { draws, seed }, context);
    const rows = toHandOn(posterior.draws);
    const whole = withErrors(rows, optimum, persisting, random);
    posterior.convergence.forEach(({ rHat, effectiveSize }, i) => {
      const [lower, median, upper] = spanOf(whole, i);
      further.found[i].posterior = { median, lower, upper, rHat: Number.isFinite(rHat) ? rHat : null, effectiveSize };
    });
    const stride = Math.ceil(rows.length / MOST_DRAWS_HANDED_ON);
    further.draws = rows.filter((_, r) => r % stride === 0);
  }
  return further;
}
