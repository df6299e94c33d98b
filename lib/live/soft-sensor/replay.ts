import { defineTask, mapAll } from "../../base/task";
import { DEFAULT_TANK, type Tank } from "../../reactor/tank";
import type { Sample } from "../../signals/sample";
import { filterBatch } from ".";

export interface ReplayedReactor {
  name: string;
  /** Oldest first. */
  samples: Sample[];
  tank?: Tank;
}

export const reactorReplayTask = defineTask("live-replay-reactor", ({ samples, tank }: ReplayedReactor) => {
  const config = { reactor: tank ?? { ...DEFAULT_TANK, surfaceKLa: 0 }, settings: { forecastHours: 0, members: 8 } };
  return Float64Array.from(filterBatch({ config, samples }).estimates, ({ emission }) => emission?.value ?? NaN);
});

/** For each reactor, the soft sensor's kgN/h at each sample, or NaN where it has no estimate. */
export const liveReplayTask = defineTask("live-replay", ({ reactors }: { reactors: ReplayedReactor[] }, context) =>
  mapAll(context, reactorReplayTask, reactors, "Replaying the soft sensor"),
);

export const REPLAY_TASKS = [liveReplayTask, reactorReplayTask];
