/**
 * The learned correction's inputs: empirical N2O sources, each a product of switches on the tank's conditions, and a
 * description of the moment. They are no published kinetics, and add nothing until N2O readings ask for it.
 * Their forms and constants were chosen on Uster reactor 1.
 */

/** Means over one step, in mg/L and °C. */
export interface Drivers {
  oxygen: number;
  ammonium: number;
  nitrite: number;
  nitrate: number;
  T: number;
  /** mgN/L/d of ammonium that the feed brings. */
  feeding: number;
  /** Air flow over volume, per hour. */
  aeration: number;
}

/** What the sludge has lately been through, and over how many days each is averaged. */
const MEMORY_DAYS = {
  air: 0.02,
  nitrite: 0.1,
  earlierNitrite: 0.5,
  ammonium: 0.3,
  oxidation: 0.3,
  feeding: 0.3,
  aeration: 0.3,
  usualAeration: 30,
};
export type History = Partial<Record<keyof typeof MEMORY_DAYS, number>> & { days: number };

const BASE_SOURCES = 7;
const [ANOXIC_NITRATE, ANOXIC_NITRITE, FEED] = [3, 4, 5];
/** The last is steady production. */
export const LEARNED_SOURCES = 4 * BASE_SOURCES + 1;
/** Per day: how fast the N2O of these sources is reduced. */
export const LEARNED_SINK = 2;
const MOST_LOADING = 2.5;

const monod = (value: number, half: number): number => value / (value + half);

function baseSources({ oxygen, ammonium, nitrite, nitrate, feeding }: Drivers): number[] {
  const oxidation = monod(oxygen, 0.5) * monod(ammonium, 1);
  const anoxia = 1 - monod(oxygen, 0.4);
  const withNitrite = monod(nitrite, 3);
  const feed = feeding / 100;
  return [
    oxidation,
    oxidation * withNitrite,
    3 * oxidation * (1 - monod(oxygen, 0.5)),
    anoxia * monod(nitrate, 2),
    anoxia * withNitrite,
    feed,
    feed * withNitrite,
  ];
}

export interface LearnedInputs {
  /** mgN/L/d at a gain of 1: each base source alone, and after heavy aeration, nitrite and heavy nitrification. */
  production: number[];
  /** The moment's features, each over its usual spread, given what each of these sources has left in the water. */
  featuresOf(pools: Float64Array): Float64Array;
}

export function learnedInputs(history: History, drivers: Drivers, days: number): LearnedInputs {
  const { oxygen, ammonium, nitrate, T } = drivers;
  history.days += days;
  const follow = (name: keyof typeof MEMORY_DAYS, value: number): number => {
    // A plain mean until there is enough past to forget.
    const share = Math.max(days / history.days, -Math.expm1(-days / MEMORY_DAYS[name]));
    return (history[name] = (1 - share) * (history[name] ?? 0) + share * value);
  };
  // An off-gas hood reads low until the air has flushed it.
  const airBefore = history.air ?? 0;
  follow("air", monod(drivers.aeration, 0.3));
  const nitrite = follow("nitrite", monod(drivers.nitrite, 3));
  const earlierNitrite = follow("earlierNitrite", monod(drivers.nitrite, 3));
  const lateAmmonium = follow("ammonium", monod(ammonium, 2));
  const oxidation = follow("oxidation", 3 * monod(oxygen, 0.5) * monod(ammonium, 2));
  const feeding = follow("feeding", drivers.feeding / 100);
  const [aeration, usual] = [follow("aeration", drivers.aeration), follow("usualAeration", drivers.aeration)];
  const loading = usual > 0 ? Math.min(MOST_LOADING, aeration / usual) : 0;

  const base = baseSources(drivers);
  const production: number[] = [];
  for (const factor of [1, loading ** 2, nitrite, oxidation ** 2]) {
    for (const source of base) production.push(factor * source);
  }
  production.push(1);
  const { sqrt } = Math;
  const featuresOf = (pools: Float64Array): Float64Array =>
    Float64Array.of(
      sqrt(pools[LEARNED_SOURCES - 1]) / 0.05,
      sqrt(pools[ANOXIC_NITRATE]) / 0.04,
      sqrt(pools[ANOXIC_NITRITE]) / 0.04,
      sqrt(pools[FEED]) / 0.04,
      sqrt(monod(oxygen, 3)) / 0.1,
      sqrt(monod(ammonium, 5)) / 0.3,
      sqrt(monod(nitrate, 20)) / 0.1,
      sqrt(nitrite) / 0.2,
      sqrt(earlierNitrite) / 0.2,
      sqrt(lateAmmonium) / 0.09,
      sqrt(feeding) / 0.1,
      airBefore / 0.3,
      loading / 0.2,
      oxidation / 0.2,
      T / 3,
    );
  return { production, featuresOf };
}
