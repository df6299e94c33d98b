// The level of N2O, day by day: a Gaussian process for what the reactors share and for each one's own departure.
import { type Component, PanelProcess } from "../../numerics/gaussian-process/panel";
import { patternSearch } from "../../numerics/optimise/pattern-search";
import { sum } from "../../numerics/summary";
import { cellSums, type Panel } from "./panel";

export interface LevelPrior {
  components: readonly Component[];
  /** The variance of one whole day about the level. */
  noise: number;
  /** How far the data may move each variance: the standard deviation of its logarithm. */
  spread: number;
}

/** Logarithms by cell, and the hours of data behind each. With no hours, a value is unused. */
export interface LevelData {
  reactors: number;
  values: Float64Array;
  hours: Float64Array;
}

export type LevelKernel = Pick<LevelPrior, "components" | "noise">;

/** So wide that only the data set the plant's mean. */
const MEAN: Component = { variance: 9, correlationTime: Infinity, shared: true };
/** In multiplications. Bounds the search on a plant with very many reactors or years. */
const SEARCH_BUDGET = 4e8;

export function levelProcess({ components, noise }: LevelKernel, data: Omit<LevelData, "values">): PanelProcess {
  const noises = data.hours.map((hours) => (hours > 0 ? noise * Math.max(1, 24 / hours) : Infinity));
  return new PanelProcess([...components, MEAN], data.reactors, noises);
}

/** The most probable variances, given the data and their prior. */
export function fittedKernel(prior: LevelPrior, data: LevelData): LevelKernel {
  const kernelAt = (logs: number[]): LevelKernel => ({
    components: prior.components.map((one, k) => ({ ...one, variance: one.variance * Math.exp(logs[k + 1]) })),
    noise: prior.noise * Math.exp(logs[0]),
  });
  const costOf = (logs: number[]): number =>
    sum(logs.map((log) => (log / prior.spread) ** 2)) / 2 -
    levelProcess(kernelAt(logs), data).logLikelihood(data.values);
  const start = Array.from({ length: prior.components.length + 1 }, () => 0);
  const work = data.hours.filter((hours) => hours > 0).length * (3 * data.reactors + 3) ** 2;
  const box = { lower: start.map(() => -8), upper: start.map(() => 3) };
  const mostEvaluations = Math.min(120, SEARCH_BUDGET / work);
  return kernelAt(patternSearch(costOf, start, box, { finestMesh: 0.25, mostEvaluations }).x);
}

/** The logarithm of measured over `expected` kgN/h, by cell. `floor` keeps days of next to nothing from ruling. */
export function levelData(panel: Panel, steps: Int32Array, expected: Float64Array, floor: number): LevelData {
  const hours = cellSums(panel, steps, () => 1);
  const measured = cellSums(panel, steps, (place) => panel.measured[steps[place]]);
  const modelled = cellSums(panel, steps, (place) => expected[place]);
  const values = hours.map((length, cell) =>
    length > 0
      ? Math.log((Math.max(0, measured[cell]) + floor * length) / (modelled[cell] + (floor * length) / 100))
      : 0,
  );
  return { reactors: panel.reactors, values, hours };
}

/** Values by cell, interpolated to the time of each step. */
export function atSteps(
  { position, reactor, reactors, days }: Panel,
  cells: Float64Array,
  steps: Int32Array,
): Float64Array {
  const values = new Float64Array(steps.length);
  for (let place = 0; place < steps.length; place++) {
    const step = steps[place];
    const noon = Math.max(0, Math.min(days - 1, position[step] - 0.5));
    const [day, share] = [Math.floor(noon), noon % 1];
    const cell = day * reactors + reactor[step];
    values[place] = share > 0 ? cells[cell] + share * (cells[cell + reactors] - cells[cell]) : cells[cell];
  }
  return values;
}
