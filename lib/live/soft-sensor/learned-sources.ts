import { DAY } from "../../measures/time-zone";
import { RESIDUAL, SOURCES, TIME_OF_DAY } from "./tuned";

/**
 * The learned correction's inputs: empirical N2O sources, each a product of switches on the tank's conditions, and a
 * description of the moment. They are no published kinetics, and add nothing until N2O readings ask for it.
 * Their forms were chosen on Uster reactor 1.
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

const { memoryDays, half } = SOURCES;
export type History = Partial<Record<keyof typeof memoryDays, number>> & { days: number };

const BASE_SOURCES = 7;
const [ANOXIC_NITRATE, ANOXIC_NITRITE, FEED] = [3, 4, 5];
/** The last is steady production. */
export const LEARNED_SOURCES = 4 * BASE_SOURCES + 1;
/** The last two give the time of day. */
export const FEATURE_COUNT = RESIDUAL.spreads.length + 2;
const MOST_LOADING = 2.5;

const monod = (value: number, half: number): number => value / (value + half);

function baseSources({ oxygen, ammonium, nitrite, nitrate, feeding }: Drivers): number[] {
  const oxidation = monod(oxygen, half.oxygen) * monod(ammonium, half.ammonium);
  const anoxia = 1 - monod(oxygen, half.anoxia);
  const withNitrite = monod(nitrite, half.nitrite);
  const feed = feeding / 100;
  return [
    oxidation,
    oxidation * withNitrite,
    3 * oxidation * (1 - monod(oxygen, half.oxygen)),
    anoxia * monod(nitrate, half.nitrate),
    anoxia * withNitrite,
    feed,
    feed * withNitrite,
  ];
}

/** The load follows the time of day, and the sensors show only part of it. */
export function timeOfDay(time: number): [number, number] {
  const angle = (2 * Math.PI * (time % DAY)) / DAY;
  return [TIME_OF_DAY.radius * Math.sin(angle), TIME_OF_DAY.radius * Math.cos(angle)];
}

export interface LearnedInputs {
  /** mgN/L/d at a gain of 1: each base source alone, and after heavy aeration, nitrite and heavy nitrification. */
  production: number[];
  /** The moment's features, each over its usual spread, given what each of these sources has left in the water. */
  featuresOf(pools: Float64Array, time: number): Float64Array;
}

export function learnedInputs(history: History, drivers: Drivers, days: number): LearnedInputs {
  const { oxygen, ammonium, nitrate, T } = drivers;
  history.days += days;
  const follow = (name: keyof typeof memoryDays, value: number): number => {
    // A plain mean until there is enough past to forget.
    const share = Math.max(days / history.days, -Math.expm1(-days / memoryDays[name]));
    return (history[name] = (1 - share) * (history[name] ?? 0) + share * value);
  };
  // An off-gas hood reads low until the air has flushed it.
  const airBefore = history.air ?? 0;
  follow("air", monod(drivers.aeration, 0.3));
  const nitrite = follow("nitrite", monod(drivers.nitrite, half.nitrite));
  const earlierNitrite = follow("earlierNitrite", monod(drivers.nitrite, half.nitrite));
  const lateAmmonium = follow("ammonium", monod(ammonium, half.lateAmmonium));
  const oxidation = follow("oxidation", 3 * monod(oxygen, half.oxygen) * monod(ammonium, half.lateAmmonium));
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
  const featuresOf = (pools: Float64Array, time: number): Float64Array => {
    const features = [
      sqrt(pools[LEARNED_SOURCES - 1]),
      sqrt(pools[ANOXIC_NITRATE]),
      sqrt(pools[ANOXIC_NITRITE]),
      sqrt(pools[FEED]),
      sqrt(monod(oxygen, 3)),
      sqrt(monod(ammonium, 5)),
      sqrt(monod(nitrate, 20)),
      sqrt(nitrite),
      sqrt(earlierNitrite),
      sqrt(lateAmmonium),
      sqrt(feeding),
      airBefore,
      loading,
      oxidation,
      T,
    ];
    return new Float64Array(features.map((value, k) => value / RESIDUAL.spreads[k]).concat(timeOfDay(time)));
  };
  return { production, featuresOf };
}
