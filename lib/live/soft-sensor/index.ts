import { defineTask } from "../../base/task";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { takeSample } from "./filter";
import { setUp, type SoftSensorConfig } from "./setup";
import { resumeState, startState, type FilterState } from "./state";

export type { FilterState, SoftSensorConfig };

/** Some samples of one reactor, oldest first, and the state that its last batch gave back. */
export interface Batch {
  config: SoftSensorConfig;
  state?: FilterState;
  samples: Sample[];
}

export interface Filtered {
  state: FilterState;
  /** One for each sample. */
  estimates: LiveEstimate[];
}

/** Changes `batch.state` in place. How samples are split into batches makes no difference to the estimates. */
export function filterBatch({ config, state: stored, samples }: Batch): Filtered {
  const setup = setUp(config);
  const { state: resumed, notice } = resumeState(stored, setup);
  let state = resumed;
  const estimates = samples.map((sample) => {
    // A virtual plant's clock may run ahead, and starts over with each run.
    if (sample.simulated && sample.time < (state.time ?? -Infinity)) state = startState(setup);
    return takeSample(state, setup, sample);
  });
  if (notice) estimates.at(0)?.warnings.unshift(notice);
  return { state, estimates };
}

export const softSensorTask = defineTask("soft-sensor", (batches: Batch[]) => batches.map(filterBatch));
