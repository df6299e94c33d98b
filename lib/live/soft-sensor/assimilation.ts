import { inflate, kalmanUpdate } from "../../numerics/ensemble-kalman";
import type { Random } from "../../numerics/random";
import { mean } from "../../numerics/summary";
import type { Conditions } from "./conditions";
import type { Member, Outcome } from "./ensemble";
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

/** Each reading moves the species that was read, in the members and in `nitrogen`, and the factors that it shows. */
export function assimilate(
  members: Member[],
  { nitrogen }: Outcome,
  kinetics: Kinetics,
  { readings, days }: Pick<Conditions, "readings" | "days">,
  random: Random,
): void {
  const pull = Math.min(1, days / INDEPENDENT_DAYS);
  const valuesOf = (factor: number): number[] => members.map(({ factors }) => factors[factor]);
  for (const name of ASSIMILATED) {
    const [reading, predicted] = [readings[name], nitrogen[name]];
    if (reading === undefined || !predicted) continue;
    const update = kalmanUpdate(predicted, reading, readingError(name, reading), random);
    const { innovations } = update;
    kinetics.factors.forEach(({ seenBy }, factor) => {
      if (!seenBy.includes(name)) return;
      const gain = pull * update.gainOf(valuesOf(factor));
      members.forEach(({ factors }, i) => (factors[factor] += gain * innovations[i]));
    });
    const index = kinetics.indexOf(name);
    members.forEach(({ state }, i) => {
      predicted[i] = Math.max(0, predicted[i] + update.gain * innovations[i]);
      state[index] = Math.max(0, state[index] + update.gain * innovations[i]);
    });
  }
  kinetics.factors.forEach(({ deviation }, factor) => {
    const values = inflate(valuesOf(factor), LEAST_SPREAD * deviation);
    const centre = mean(values);
    const excess = centre - Math.max(-FARTHEST * deviation, Math.min(FARTHEST * deviation, centre));
    members.forEach(({ factors }, i) => (factors[factor] = values[i] - excess));
  });
}
