import type { Random } from "../../numerics/random";
import { mean, standardDeviation, variance } from "../../numerics/summary";
import type { Conditions } from "./conditions";
import type { Member, Outcome } from "./ensemble";
import { factorsOf, type Factor } from "./factors";
import type { Kinetics } from "./kinetics";
import { ASSIMILATED, type Assimilated } from "./sensors";

/** Assumed: the standard deviation of a reading, in mgN/L. */
const readingError = (name: Assimilated, value: number): number => (name === "S_NO2" ? 0.05 : 0.2) + 0.05 * value;
/** The model's errors within this many days are alike, so shorter steps share one reading's pull on the rest. */
const INDEPENDENT_DAYS = 20 / 1440;
/** A small ensemble grows too sure of its factors, so their spread is kept above this part of the prior's. */
const LEAST_SPREAD = 0.3;
/** In prior deviations. */
const FARTHEST = 3.5;

function inflateCovariance(members: Member[], drifting: Factor[]): void {
  for (const [factor, { deviation }] of drifting.entries()) {
    const values = members.map(({ factors }) => factors[factor]);
    const centre = mean(values);
    const allowed = Math.max(-FARTHEST * deviation, Math.min(FARTHEST * deviation, centre));
    const stretch = Math.max(1, (LEAST_SPREAD * deviation) / (standardDeviation(values) || 1));
    for (const { factors } of members) factors[factor] = allowed + stretch * (factors[factor] - centre);
  }
}

/**
 * An ensemble Kalman update with perturbed readings, one reading at a time. It moves the species that was read (in the
 * members and in `nitrogen`) and the factors that this species shows.
 */
export function kalmanUpdate(
  members: Member[],
  { nitrogen }: Outcome,
  kinetics: Kinetics,
  { readings, days }: Pick<Conditions, "readings" | "days">,
  random: Random,
): void {
  const pull = Math.min(1, days / INDEPENDENT_DAYS);
  const drifting = factorsOf(kinetics);
  for (const name of ASSIMILATED) {
    const [reading, predicted] = [readings[name], nitrogen[name]];
    if (reading === undefined || !predicted) continue;
    const error = readingError(name, reading);
    const centre = mean(predicted);
    // A surprise beyond the spread is the model's fault: it moves this species, and little else.
    const total = Math.max(variance(predicted) + error ** 2, (reading - centre) ** 2);
    const innovations = predicted.map((value) => random.normal(reading, error) - value);
    const gainOf = (valueOf: (member: number) => number): number => {
      let covariance = 0;
      for (let i = 0; i < predicted.length; i++) covariance += valueOf(i) * (predicted[i] - centre);
      return (pull * covariance) / (predicted.length - 1) / total;
    };

    for (const [factor, { seenBy }] of drifting.entries()) {
      if (!seenBy.includes(name)) continue;
      const gain = gainOf((i) => members[i].factors[factor]);
      members.forEach(({ factors }, i) => (factors[factor] += gain * innovations[i]));
    }
    const [gain, index] = [1 - error ** 2 / total, kinetics.indexOf(name)];
    members.forEach(({ state }, i) => {
      predicted[i] = Math.max(0, predicted[i] + gain * innovations[i]);
      state[index] = Math.max(0, state[index] + gain * innovations[i]);
    });
  }
  inflateCovariance(members, drifting);
}
