// Every constant of the estimator that is not arithmetic. None differs from plant to plant.
import type { BoostingSettings } from "../../numerics/boosting/boosting";
import type { LevelPrior } from "./level";

export type Ensemble = BoostingSettings & { trees: number };

// Chosen on data: reactors 1 to 3 at Uster and the two lanes at Lucerne (Eawag), under the designs of docs/inventory.md.

const TREES = { depth: 6, ridge: 10, stride: 1, rowsPerTree: 4000, featureShare: 0.25 };

/** Trees for the emission itself. */
export const DIRECT: Ensemble = { ...TREES, trees: 160, learningRate: 0.05, depth: 8, ridge: 5, stride: 4 };
/** Trees for its logarithm, beside the level. */
export const SHAPE: Ensemble = { ...TREES, trees: 80, learningRate: 0.15, largestStep: 2 };
/** Trees for the emission itself, which also see those two. */
export const STACKED: Ensemble = { ...TREES, trees: 80, learningRate: 0.08, depth: 7, stride: 2 };
export const WEIGHTS = { direct: 0.5, product: 0.2, stacked: 0.3 };

const own = (correlationTime: number, variance: number) => ({ correlationTime, variance, shared: false });
const shared = (correlationTime: number, variance: number) => ({ correlationTime, variance, shared: true });

/** In days, and in squared natural logarithms. */
export const LEVEL: LevelPrior = {
  components: [own(3, 0.3), own(25, 0.3), own(Infinity, 0.1), shared(4, 0.3), shared(50, 1.5)],
  noise: 0.08,
  spread: 1,
};
/** Of the mean measured emission: added to a day's emission before its logarithm is taken. */
export const LEVEL_FLOOR = 0.03;
/** The most by which the logarithm of the mean level is taken to exceed that of its median. */
export const LARGEST_LIFT = 0.3;

/** For the error of the finished estimate. The back-test scales it. */
export const ERROR = {
  prior: {
    components: [own(3, 0.03), own(25, 0.04), own(Infinity, 0.05), shared(4, 0.03), shared(50, 0.15)],
    noise: 0.02,
    spread: 1,
  } satisfies LevelPrior,
  floor: 0.25,
  /** How many hidden periods the unscaled error counts for, beside those of the back-test. */
  priorPeriods: 4,
  /** Of the back-test's variance. Its gaps are longer than the real ones, and a hidden reactor has no measured neighbour. */
  realShare: { "plant-period": 0.7, "reactor-period": 0.45, reactor: 1 },
  /** The standard deviation of a bias that all estimates share, and that no amount of data averages out. */
  bias: 0.03,
};

// Assumed.

/** Ratios of size: up to the first, two reactors count as alike, and none counts as beyond the second. */
export const SIZE = { alike: 1.25, most: 20 };
/** A reading is an outlier above this many times this quantile of the readings above zero. */
export const OUTLIER = { times: 10, quantile: 0.99 };
/** A reactor is idle on a day with under this part of its full aeration, and unlike the others if that is so this often. */
export const IDLE = { aeration: 0.02, share: 0.1 };

/**
 * The error in the logarithm for a season that nobody measured. It grows from nothing at `from` days from the nearest
 * reading to `deviation` at `to` days. The monthly means at Uster and Lucerne scatter by about as much.
 */
export const SEASON = { from: 25, to: 85, deviation: 1.5 };
/** The least variance of a reactor's lasting error before it is measured. One reactor cannot show how two differ. */
export const LEAST_REACTOR_VARIANCE = 0.08;
/** Above these an emission is doubted: as a part of the nitrogen load, and with none in kgN per m³ of inflow. */
export const IMPLAUSIBLE = { factor: 0.25, perInflow: 0.015 };

/** Of the plant's whole range of ranks: the most that is put down to a reactor's probes. */
export const LARGEST_RANK_SHIFT = 0.25;

export const IMPUTATION: Ensemble = { ...TREES, trees: 30, learningRate: 0.2, featureShare: 0.7, rowsPerTree: 3000 };

/** What the process model takes, in mg/L, where no sensor says: and the least of anything, and the fasting substrate. */
export const ASSUMED = { concentrations: { S_O2: 1, S_NH: 2, S_NO2: 0.3, S_NO3: 8 }, trace: 0.02, substrate: 1 };
/** The log-normal deviation of each pathway's activity. N2O readings give the sum, and little of its split. */
export const PATHWAY_SPREAD = 0.6;
/** Per hour: how fast dissolved N2O is lost from a still tank, and on top of that at full aeration. */
export const POOL = { still: 0.15, aerated: 3 };

/** Beyond any of these, the measurements are not taken to support an annual figure. */
export const ANNUAL = {
  leastDays: 350,
  /** Days in which no reactor was measured. */
  longestGap: 60,
  /** The part of the days that may be more than `degrees` °C colder or warmer than every measured one. */
  temperature: { share: 0.05, degrees: 0.5 },
  /** The interval's width, and the filled emission, as parts of the total. */
  width: 0.6,
  filled: 0.25,
};
