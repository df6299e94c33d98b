// Every constant of the soft sensor that was chosen on data. Those in other files are assumed.
import { DAY, HOUR } from "../../measures/time-zone";

// Chosen on Uster reactor 1, with N2O shown on every fourth day.

/** The least-squares fit of the sources' activities. */
export const ACTIVITIES = {
  halfLife: { recent: 3 * DAY, lasting: 40 * DAY, highest: 120 * DAY },
  lastingWeight: 0.2,
  /** Shrinks each activity toward its prior, in proportion to its own evidence, so that alike sources share the load. */
  shrinkage: 0.03,
  /** What keeps a learned source that has hardly been seen at zero. */
  priorWeight: 4e-5,
  /** Beside the Gaussian process, the sources count for this much. */
  share: 0.7,
};

/** The empirical sources. */
export const SOURCES = {
  /** What the sludge has lately been through, and over how many days each is averaged. */
  memoryDays: {
    air: 0.02,
    nitrite: 0.1,
    earlierNitrite: 0.5,
    ammonium: 0.3,
    oxidation: 0.3,
    feeding: 0.3,
    aeration: 0.3,
    usualAeration: 30,
  },
  /** Half-saturation constants of their switches, in mg/L. */
  half: { oxygen: 0.5, anoxia: 0.4, ammonium: 1, lateAmmonium: 2, nitrite: 3, nitrate: 2 },
  /** Per day: how fast their N2O is reduced. */
  sink: 2,
};

/** The Gaussian process on what the sources leave unexplained. */
export const RESIDUAL = {
  /** The usual spread of each feature, in the order of `learnedInputs`. */
  spreads: [0.05, 0.04, 0.04, 0.04, 0.1, 0.3, 0.1, 0.2, 0.2, 0.09, 0.1, 0.3, 0.2, 0.2, 3],
  /** In such spreads. */
  length: 1.5 * Math.sqrt(15),
  /** The part of the residual that changes with the sludge, and how fast. */
  passing: { share: 0.15, time: 6 * DAY },
  /** A reading's error variance at strength 1, over the residual's. */
  noise: 0.1,
  keptCases: 240,
  weakestCase: 0.13,
};

/** The scale on which errors are recorded, and how long they count. */
export const ERRORS = {
  halfLife: 20 * DAY,
  power: 0.7,
  floor: 0.1,
  /** N2O errors are mostly peaks, so this split of the 5 % gives about the shortest interval. */
  tails: { below: 0.01, above: 0.04 },
  /** The reach until there are errors to go by. */
  firstReach: { below: 0.45, above: 0.5 },
};

// Chosen on Uster reactors 1 to 3 and both Lucerne lanes together, with the analyser rotating or on every fourth day.

/** The radius, in spreads of a feature, of the circle that the time of day runs round. */
export const TIME_OF_DAY = { radius: 1 };

/** Past its highest value beside a reading, a pathway counts for at most this many times that value more. */
export const EXTRAPOLATION = { most: 1 };

/** How a reactor's own estimate and the plant's are weighed. */
export const SHARING = {
  /** The plant's weight rises from `least` to `most` as the neighbours' readings since the reactor's own add up. */
  least: 0.2,
  most: 0.6,
  newerReadings: DAY,
  /** The neighbours' last hours of readings over their estimates, with a prior of this weight, to this power. */
  innovation: { memory: 3 * HOUR, prior: 0.4, power: 0.5 },
  /** The log-normal deviation by which a day of a reactor's readings departs from its usual level in the plant. */
  visitDeviation: 0.8,
  /** That of an estimate which rests on the neighbours, beyond their own errors. */
  neighbourDeviation: 0.4,
};

// Chosen on the two Lucerne lanes.

/** Aeration where no meter shows it. */
export const INFERRED_AIR = {
  /** mg/L of oxygen at which the air counts as off, and as fully on. */
  off: 0.15,
  on: 0.95,
  /** m³/h per m² of a lane that the user has not described. */
  laneFlux: 3.5,
};
