// Where one reactor's sensors read higher than another's, the process may differ, or only the probes and their places.
// Some of the models are given the readings as they are, and the others these, in which the difference is taken out.
import { BINS, type FeatureMatrix } from "../../numerics/boosting/bins";
import { sum } from "../../numerics/summary";
import { LARGEST_RANK_SHIFT } from "./constants";
import type { Panel } from "./panel";

/** For each of a reactor's bins, the plant's bin with the same share of time below it. */
function mappingOf(own: Float64Array, all: Float64Array): Uint8Array {
  const [scale, reach] = [sum(all) / sum(own), LARGEST_RANK_SHIFT * BINS];
  let [below, target, upToTarget] = [0, 0, all[0]];
  return Uint8Array.from(own, (hours, bin) => {
    const middle = scale * (below + hours / 2);
    below += hours;
    while (target < BINS - 1 && upToTarget < middle) upToTarget += all[++target];
    return Math.max(bin - reach, Math.min(bin + reach, target));
  });
}

/** By reactor, feature and bin. A reactor that is often idle really differs, so it takes no part. */
export function quantileMapping({ features, pace, reactor, reactors, hours }: Panel, oftenIdle: boolean[]): Uint8Array {
  const { width, bins } = features;
  const size = width * BINS;
  const [own, all] = [new Float64Array(reactors * size), new Float64Array(size)];
  for (let step = 0; step < hours.length; step++) {
    if (oftenIdle[reactor[step]]) continue;
    const start = reactor[step] * size;
    for (let k = 0; k < width; k++) own[start + k * BINS + bins[step * width + k]] += hours[step];
  }
  own.forEach((length, at) => (all[at % size] += length));
  const mapping = new Uint8Array(own.length).map((_, at) => at % BINS);
  const part = (list: Float64Array, start: number): Float64Array => list.subarray(start, start + BINS);
  for (let start = 0; start < own.length; start += BINS) {
    const [ofReactor, ofPlant] = [part(own, start), part(all, start % size)];
    // A short record differs from the plant's by its season.
    const isComparable = sum(ofReactor) > (0.75 * sum(ofPlant)) / reactors;
    if (isComparable && pace[(start % size) / BINS] !== "label") mapping.set(mappingOf(ofReactor, ofPlant), start);
  }
  return mapping;
}

export function mappedFeatures(
  { features: { width, bins }, reactor, hours }: Panel,
  mapping: Uint8Array,
): FeatureMatrix {
  const size = width * BINS;
  const mapped = new Uint8Array(bins.length);
  for (let step = 0; step < hours.length; step++) {
    const start = reactor[step] * size;
    for (let k = 0; k < width; k++) mapped[step * width + k] = mapping[start + k * BINS + bins[step * width + k]];
  }
  return { width, bins: mapped };
}
