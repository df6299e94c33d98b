import { defineTask } from "../../base/task";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { takeSample } from "./filter";
import { forgetReactor, startPlant, type PlantState } from "./plant-state";
import { setUp, type SoftSensorConfig } from "./setup";
import { resumeState, type FilterState } from "./state";

export type { FilterState, PlantState, SoftSensorConfig };

/** A reactor's configuration, and the state that its last batch gave back. */
export interface ReactorFilter {
  config: SoftSensorConfig;
  state?: FilterState;
}

/** Some samples of one reactor, oldest first. */
export interface Batch extends ReactorFilter {
  samples: Sample[];
  /** What its plant has learned. Without it the reactor learns alone. */
  plant?: PlantState;
}

export interface Filtered {
  state: FilterState;
  /** One for each sample. */
  estimates: LiveEstimate[];
}

/** Samples of one plant, in the order of their coming. Each names its place among `reactors`. */
export interface PlantBatch {
  plant?: PlantState;
  reactors: ReactorFilter[];
  samples: { reactor: number; sample: Sample }[];
}

export interface PlantFiltered {
  plant: PlantState;
  states: FilterState[];
  estimates: LiveEstimate[];
}

function openFilter({ config, state: stored }: ReactorFilter, plant?: PlantState) {
  const setup = setUp(config);
  let { state, forgot: notice } = resumeState(stored, setup);
  return {
    state: (): FilterState => state,
    take(sample: Sample): LiveEstimate {
      // A virtual plant's clock may run ahead, and starts over with each run.
      const isRerun = sample.simulated === true && sample.time < (state.time ?? -Infinity);
      if (isRerun) state = resumeState(undefined, setup).state;
      if (plant && (isRerun || notice)) forgetReactor(plant, sample.reactor);
      const estimate = takeSample(state, setup, sample, { plant, notice });
      notice = undefined;
      return estimate;
    },
  };
}

/** Changes the batch's states in place. How samples are split into batches makes no difference to the estimates. */
export function filterBatch(batch: Batch): Filtered {
  const filter = openFilter(batch, batch.plant);
  const estimates = batch.samples.map((sample) => filter.take(sample));
  return { state: filter.state(), estimates };
}

/** As `filterBatch`, for reactors that learn from each other. */
export function filterPlant({ plant = startPlant(), reactors, samples }: PlantBatch): PlantFiltered {
  const filters = reactors.map((reactor) => openFilter(reactor, plant));
  const estimates = samples.map(({ reactor, sample }) => filters[reactor].take(sample));
  return { plant, states: filters.map((filter) => filter.state()), estimates };
}

export const softSensorTask = defineTask("soft-sensor", (batches: Batch[]) => batches.map(filterBatch));
export const plantSensorTask = defineTask("soft-sensor-plant", (batches: PlantBatch[]) => batches.map(filterPlant));
