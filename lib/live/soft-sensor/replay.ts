import { defineTask } from "../../base/task";
import type { Tank } from "../../reactor/tank";
import type { Sample } from "../../signals/sample";
import { FEATURE_COUNT } from "./learned-sources";
import { takeReading } from "./learning";
import { observe, readN2O } from "./observe";
import { pooledEstimate, shareReading, type Alone } from "./plant-learning";
import { addGroup, forgetReactor, groupIn, groupKeyOf, plantKeyOf, startPlant, type PlantState } from "./plant-state";
import { setUp, type Setup, type SoftSensorConfig } from "./setup";
import { resumeState, type FilterState } from "./state";

// A reactor's own filter needs nothing of its neighbours, so those run side by side. Only the plant's fit runs in turn.

export interface ReplayedReactor {
  name: string;
  /** Oldest first. */
  samples: Sample[];
  tank?: Tank;
}

/** The smallest ensemble: more members serve the intervals, which a replay does not give. Faster samples share a step. */
const REPLAY_SETTINGS = { members: 4, stepMinutes: 5, forecastHours: 0 };

/** With no tank described, the estimate is of what the analyser would have read. */
export const replayConfig = (tank?: Tank): SoftSensorConfig => ({
  reactor: tank,
  settings: { ...REPLAY_SETTINGS, offGasOnly: !tank },
});

/** A row per sample: these columns, then the sources and the features. NaN stands for none. */
const [RELEASE, ESTIMATE, READ_AT, VALUE, STRENGTH, GROUP, FORGOT, SHARE, SOURCES] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
/** Samples of all reactors in one round. Rounds keep the memory flat and the progress moving. */
const ROUND = 12_000;

interface Part {
  config: SoftSensorConfig;
  state?: FilterState;
  samples: Sample[];
}

interface Steps {
  state: FilterState;
  rows: Float64Array;
  groups: string[];
}

const widthOf = ({ sourceCount }: Setup): number => SOURCES + sourceCount + FEATURE_COUNT;

const reactorReplayTask = defineTask("live-replay-reactor", ({ config, state: stored, samples }: Part): Steps => {
  const given = setUp(config);
  const { state } = resumeState(stored, given);
  const width = widthOf(given);
  const rows = new Float64Array(samples.length * width).fill(NaN);
  const groups: string[] = [];
  samples.forEach((sample, i) => {
    const row = rows.subarray(i * width);
    const { setup, running, forgot } = observe(state, given, sample);
    row[FORGOT] = Number(forgot);
    if (typeof running === "string") return;
    const { dissolved, learning } = state;
    row[RELEASE] = running.release;
    if (running.stepped) {
      const key = groupKeyOf(state, setup);
      row[GROUP] = groups.includes(key) ? groups.indexOf(key) : groups.push(key) - 1;
      row[ESTIMATE] = dissolved.estimate;
      row[SHARE] = learning.readAt === undefined ? running.untaughtShare : 1;
      row[READ_AT] = learning.readAt ?? NaN;
      row.set(dissolved.moment.sources, SOURCES);
      row.set(dissolved.moment.features, SOURCES + setup.sourceCount);
    }
    const reading = readN2O(state, setup, sample, running);
    if (!reading) return;
    row[VALUE] = reading.value;
    row[STRENGTH] = reading.strength;
    takeReading(learning, dissolved, reading, false);
  });
  return { state, rows, groups };
});

/** One reactor on its way through the replay. */
interface Track extends ReplayedReactor {
  config: SoftSensorConfig;
  setup: Setup;
  /** The samples of this round run from `from` up to `to`. */
  from: number;
  to: number;
  steps?: Steps;
  /** mgN/L as of its last step. */
  dissolved: number;
  emissions: Float64Array;
}

function poolSample(plant: PlantState, track: Track, index: number): void {
  const { name, setup, steps, samples } = track;
  if (!steps) return;
  const width = widthOf(setup);
  const row = steps.rows.subarray((index - track.from) * width, (index - track.from + 1) * width);
  if (row[FORGOT]) forgetReactor(plant, name);
  if (!Number.isNaN(row[GROUP])) {
    const key = steps.groups[row[GROUP]];
    const group = groupIn(plant, key);
    const sources = row.subarray(SOURCES, SOURCES + setup.sourceCount);
    const moment = { time: samples[index].time, sources, features: row.subarray(SOURCES + setup.sourceCount) };
    const alone: Alone = { name, moment, estimate: row[ESTIMATE], readAt: row[READ_AT] || undefined };
    track.dissolved = (group && pooledEstimate(group, alone))?.estimate ?? alone.estimate * row[SHARE];
    const reading = { value: row[VALUE], strength: row[STRENGTH] };
    if (reading.strength > 0) shareReading(group ?? addGroup(plant, key, setup), alone, reading);
  }
  track.emissions[index] = track.dissolved * row[RELEASE];
}

const hasN2O = ({ values }: Sample): boolean => (values.emission ?? values.offGasN2O ?? values.S_N2O) !== undefined;

/** Every sample's place, by time. Of those at one time, the measured come first, so that the others gain from them. */
export function replayOrder(reactors: readonly { samples: Sample[] }[]): { reactor: number; index: number }[] {
  const next = reactors.map(() => 0);
  const order: { reactor: number; index: number }[] = [];
  for (;;) {
    let first: Sample | undefined;
    let reactor = -1;
    for (let k = 0; k < reactors.length; k++) {
      const sample = reactors[k].samples.at(next[k]);
      if (!sample || (first && sample.time > first.time)) continue;
      if (!first || sample.time < first.time || (hasN2O(sample) && !hasN2O(first))) [first, reactor] = [sample, k];
    }
    if (!first) return order;
    order.push({ reactor, index: next[reactor]++ });
  }
}

/**
 * For each reactor, the soft sensor's kgN/h at each sample, or NaN where it has no estimate. Each value rests on all
 * reactors' samples up to its time, but not on its own sample's N2O.
 */
export const liveReplayTask = defineTask(
  "live-replay",
  async ({ reactors }: { reactors: ReplayedReactor[] }, context) => {
    const tracks = reactors.map((reactor): Track => {
      const config = replayConfig(reactor.tank);
      const emissions = new Float64Array(reactor.samples.length);
      return { ...reactor, config, setup: setUp(config), from: 0, to: 0, dissolved: NaN, emissions };
    });
    const plants = new Map<string, PlantState>();
    const order = replayOrder(reactors);
    for (let done = 0; done < order.length; done += ROUND) {
      const round = order.slice(done, done + ROUND);
      for (const track of tracks) track.from = track.to;
      for (const { reactor, index } of round) tracks[reactor].to = index + 1;
      const parts = tracks.map(({ config, steps, samples, from, to }) => ({
        config,
        state: steps?.state,
        samples: samples.slice(from, to),
      }));
      let reactor = 0;
      for await (const steps of context.map(reactorReplayTask, parts)) tracks[reactor++].steps = steps;
      for (const { reactor: place, index } of round) {
        const key = plantKeyOf(tracks[place].samples[index]);
        const plant = plants.get(key) ?? startPlant();
        plants.set(key, plant);
        poolSample(plant, tracks[place], index);
      }
      context.progress((done + round.length) / order.length, "Replaying the soft sensor");
    }
    return tracks.map(({ emissions }) => emissions);
  },
);

export const REPLAY_TASKS = [liveReplayTask, reactorReplayTask];
