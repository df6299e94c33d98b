import { filterPlant } from "../../lib/live/soft-sensor";
import { replayConfig, replayOrder } from "../../lib/live/soft-sensor/replay";
import { DAY } from "../../lib/measures/time-zone";
import type { Sample } from "../../lib/signals/sample";
import { score, type Pair, type Score } from "./score";
import { EMITTING } from "./uster-trial";

/** Whether the analyser is on reactor `k` of `count`, on a day counted from the plant's first row. */
export const DESIGNS: Record<string, (day: number, k: number, count: number, shift: number) => boolean> = {
  "fourth-day": (day, _k, _count, shift) => (day + shift) % 4 === 0,
  rotating: (day, k, count, shift) => (Math.floor(day / 7) + shift) % count === k,
  "one-reactor": (_day, k, count, shift) => shift % count === k,
};

/** Samples at once, so that a year's estimates need not all be held. */
const BATCH = 5000;

/** Hides N2O as the design would miss it, and scores the hidden samples: of all reactors together, and of each. */
export function scorePlant(
  reactors: Sample[][],
  design: string,
  shift: number,
  { alone = false } = {},
): { plant: Score; reactors: Score[] } {
  const start = Math.min(...reactors.map(([first]) => first.time));
  const dayOf = ({ time }: Sample): number => Math.floor((time - start) / DAY);
  const isShown = (sample: Sample, k: number): boolean => DESIGNS[design](dayOf(sample), k, reactors.length, shift);
  const seen = reactors.map((samples, k) => ({
    samples: samples.map((sample) => {
      const { emission: _emission, offGasN2O: _gas, S_N2O: _liquid, ...others } = sample.values;
      return { ...sample, reactor: String(k), values: isShown(sample, k) ? sample.values : others };
    }),
  }));
  const config = { settings: { ...replayConfig().settings, learnAcrossReactors: !alone } };
  const order = replayOrder(seen);
  const pairs = reactors.map((): Pair[] => []);
  let last: ReturnType<typeof filterPlant> | undefined;
  for (let done = 0; done < order.length; done += BATCH) {
    const places = order.slice(done, done + BATCH);
    const { states, plant } = last ?? {};
    last = filterPlant({
      plant,
      reactors: reactors.map((_, k) => ({ config, state: states?.[k] })),
      samples: places.map(({ reactor, index }) => ({ reactor, sample: seen[reactor].samples[index] })),
    });
    for (const [i, { reactor, index }] of places.entries()) {
      const sample = reactors[reactor][index];
      const truth = sample.values.emission;
      if (truth === undefined || isShown(sample, reactor)) continue;
      pairs[reactor].push({
        truth,
        estimate: last.estimates[i].emission,
        day: dayOf(sample) * reactors.length + reactor,
      });
    }
  }
  return { plant: score(pairs.flat(), EMITTING), reactors: pairs.map((own) => score(own, EMITTING)) };
}
