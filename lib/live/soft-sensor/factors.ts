import type { Assimilated } from "./sensors";

/** A slowly drifting multiplier on something that the reactor's settings give only roughly. All figures are assumed. */
export interface Factor {
  /** How far it may be from 1, as a log-normal deviation, and how long it remembers. */
  deviation: number;
  days: number;
  /**
   * The readings that may move it. Left free, the filter explains any flaw in the nitrate balance by a loss of nitrite
   * oxidisers, and reports nitrite that is not there.
   */
  seenBy: readonly Assimilated[];
}

export const [FEED_AMMONIUM, FEED_FOOD, OXYGEN_TRANSFER, FIRST_ORGANISM] = [0, 1, 2, 3];

const OF_THE_TANK: Factor[] = [
  { deviation: 0.3, days: 1, seenBy: ["S_NH"] },
  { deviation: 0.5, days: 5, seenBy: ["S_NO3"] },
  { deviation: 0.3, days: 20, seenBy: ["S_NH"] },
];
const SEEN_BY = new Map<string, Assimilated[]>([
  ["X_AOB", ["S_NH"]],
  ["X_NOB", ["S_NO2"]],
  ["X_HB", ["S_NO3"]],
  ["X_H", ["S_NO3"]],
]);

/** Those of the tank, then one for each group of organisms. */
export function factorsOf(organisms: readonly { name: string }[]): Factor[] {
  const seenBy = (name: string): Assimilated[] => SEEN_BY.get(name) ?? ["S_NH", "S_NO2", "S_NO3"];
  return [...OF_THE_TANK, ...organisms.map(({ name }) => ({ deviation: 0.6, days: 20, seenBy: seenBy(name) }))];
}

/** For each group of organisms, the places of the factors that multiply it. Nitrite oxidisers live on what AOB make. */
export function organismFactors(organisms: readonly { name: string }[]): number[][] {
  const aob = organisms.findIndex(({ name }) => name === "X_AOB");
  return organisms.map(({ name }, own) =>
    (name === "X_NOB" && aob >= 0 ? [own, aob] : [own]).map((place) => FIRST_ORGANISM + place),
  );
}
