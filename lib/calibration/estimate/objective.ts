import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { dot } from "../../numerics/statistics/information";
import { mean, sum } from "../../numerics/summary";
import { warning } from "../warning-codes";
import type { ObservedSeries } from "./observations";

export const OBJECTIVES = ["least-squares", "likelihood", "normalised", "rmnse", "balanced"] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number];

/** From fewer readings a quantity's noise is not estimated beside others: a fit could pass through them all. */
const FEWEST_FOR_NOISE = 8;
const ASSUMED_RELATIVE_NOISE = 0.1;
const FEWEST_FOR_RMSE = 3;
/** Of a signal. It keeps the weights finite where a fit passes through its readings, and is in no standard error. */
const LEAST_RELATIVE_NOISE = 1e-6;

/** Series whose noise has one variance, to be estimated. Any other series' sigma is taken as known. */
export interface NoiseGroup {
  members: number[];
  count: number;
  /** Of the readings, over their sigma where they have one. */
  meanSquare: number;
}

const meanSquare = (values: number[]): number => dot(values, values) / values.length;

/** Gives each series the sigma that the objective needs. */
export function withObjectiveSigma(
  series: ObservedSeries[],
  objective: ObjectiveName,
  warnings: Warning[],
): ObservedSeries[] {
  if (objective === "balanced") return series.map((one) => ({ ...one, sigma: undefined }));
  if (objective === "rmnse") {
    const unfit = series.find(({ values }) => values.length < FEWEST_FOR_RMSE || mean(values) === 0);
    if (!unfit) return series.map((one) => ({ ...one, sigma: undefined }));
    throw new InputError(
      "objective",
      `RMNSE needs ${FEWEST_FOR_RMSE} readings and a mean other than 0, which ${unfit.label} lacks`,
    );
  }
  if (objective !== "likelihood" || series.every(({ name, sigma }) => name === series[0].name && !sigma)) return series;
  const assumed = new Map<string, number>();
  for (const name of new Set(series.map((one) => one.name))) {
    const values = series.flatMap((one) => (one.name === name && !one.sigma ? one.values : []));
    if (values.length === 0 || values.length >= FEWEST_FOR_NOISE) continue;
    assumed.set(name, ASSUMED_RELATIVE_NOISE * (Math.sqrt(meanSquare(values)) || 1));
    warnings.push(
      warning(
        "assumed-sigma",
        `${name} has no sigma and too few readings to estimate one, so ${100 * ASSUMED_RELATIVE_NOISE} % of its size was assumed.`,
      ),
    );
  }
  return series.map((one) => {
    const sigma = assumed.get(one.name);
    return one.sigma || sigma === undefined ? one : { ...one, sigma: one.values.map(() => sigma) };
  });
}

/** Turns each series' sum of squared, whitened residuals into the cost that a fit minimises. */
export class Objective {
  readonly groups: NoiseGroup[];
  /** The series whose sigma is taken as known. */
  readonly known: number[] = [];
  private readonly fixedWeights: number[];

  /** A series with a `ar1` has a noise model of its own, size included. */
  constructor(
    readonly name: ObjectiveName,
    private readonly series: readonly ObservedSeries[],
    ar1: readonly (number | undefined)[] = [],
  ) {
    const membersByKey = new Map<string | number, number[]>();
    series.forEach((one, s) => {
      if (one.sigma && ar1[s] === undefined) return void this.known.push(s);
      const key = ar1[s] !== undefined ? s : name === "least-squares" ? "" : one.name;
      membersByKey.set(key, [...(membersByKey.get(key) ?? []), s]);
    });
    this.groups = [...membersByKey.values()].map((members) => {
      const scaled = members.flatMap((s) => series[s].values.map((value, i) => value / (series[s].sigma?.[i] ?? 1)));
      return { members, count: scaled.length, meanSquare: meanSquare(scaled) || 1 };
    });
    const pointsIn = (experiment: number): number =>
      sum(series.map((one) => (one.experiment === experiment ? one.values.length : 0)));
    this.fixedWeights = series.map(({ experiment, name: quantity, values }) => {
      if (name === "balanced") {
        const all = series.flatMap((one) => (one.name === quantity ? one.values : []));
        return 1 / (dot(all, all) || 1);
      }
      if (name === "rmnse") return 1 / Math.abs(mean(values));
      return name === "normalised" ? 1 / pointsIn(experiment) : 1;
    });
  }

  /** `weights` are the cost's derivatives by `squares`, so reweighted least squares descends it. */
  rate(squares: number[]): { cost: number; weights: number[] } {
    const weights = [...this.fixedWeights];
    if (this.name === "likelihood") {
      for (const group of this.groups) for (const s of group.members) weights[s] = 1 / varianceOf(group, squares);
      return { cost: this.deviance(squares), weights };
    }
    if (this.name !== "rmnse") return { cost: dot(weights, squares), weights };
    const counts = this.series.map(({ values }) => values.length);
    const rmse = squares.map((square, s) => Math.sqrt(square / counts[s] + (LEAST_RELATIVE_NOISE / weights[s]) ** 2));
    return { cost: dot(weights, rmse), weights: weights.map((weight, s) => weight / (2 * counts[s] * rmse[s])) };
  }

  /** −2 log likelihood of the whitened residuals, each group at its likeliest variance, without n log 2π. */
  deviance(squares: number[]): number {
    const estimated = this.groups.map((group) => group.count * (1 + Math.log(varianceOf(group, squares))));
    return sum(this.known.map((s) => squares[s])) + sum(estimated);
  }
}

function varianceOf({ members, count, meanSquare: size }: NoiseGroup, squares: number[]): number {
  return sum(members.map((s) => squares[s])) / count + LEAST_RELATIVE_NOISE ** 2 * size;
}
