// What the models are told of each step. Nothing here looks at N2O readings, so a back-test can reuse it all.
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import { binned } from "../../numerics/boosting/bins";
import { centredMean, exponentialMean, interpolated } from "../../numerics/time-filters";
import { POOL } from "./constants";
import { joined, type Pace } from "./panel";
import { aerationOf, type ModelledN2O } from "./process-model";
import type { Sensor, Sensors } from "./steps";

export interface ReactorSignals {
  time: Float64Array;
  hours: Float64Array;
  /** The same for every reactor, and with no gaps. */
  sensors: Sensors;
  modelled: ModelledN2O;
}

const SHORTLY = 20 * MINUTE;
/** Those whose rise or fall tells which part of a cycle it is. */
const CYCLING: readonly Sensor[] = ["airFlow", "S_O2", "S_NH", "S_NO2", "S_NO3", "level", "inflow", "pH"];
const AERATED = 0.12;

const monod = (value: number, half: number): number => Math.max(0, value) / (Math.max(0, value) + half);

function shifted(time: Float64Array, values: Float64Array, by: number): Float64Array {
  const at = time.map((moment) => moment + by);
  return interpolated(time, values, at);
}

/** What a source leaves in the water while the air strips it. N2O gathers in a still tank, and leaves in a peak. */
function pool(sourceAt: (step: number) => number, aeration: Float64Array, hours: Float64Array): Float64Array {
  let held = 0;
  return hours.map((length, step) => {
    const turnovers = (POOL.still + POOL.aerated * aeration[step]) * length;
    const steady = (sourceAt(step) * length) / turnovers;
    const [excess, left] = [held - steady, Math.exp(-turnovers)];
    held = steady + excess * left;
    return steady + (excess * (1 - left)) / turnovers;
  });
}

function aerationFeatures({ sensors, hours }: ReactorSignals): Float64Array[] {
  const aeration = aerationOf(sensors, hours.length);
  const { S_O2 = aeration, S_NH, S_NO2, inflow } = sensors;
  const sources: (false | ((step: number) => number) | undefined)[] = [
    () => 1,
    (step) => 1 - monod(S_O2[step], 0.4),
    S_NO2 && ((step) => monod(S_NO2[step], 2)),
    S_NH && ((step) => monod(S_O2[step], 0.5) * monod(S_NH[step], 2)),
    inflow && ((step) => Math.max(0, inflow[step])),
  ];
  const pools = sources.flatMap((source) => (source ? [pool(source, aeration, hours)] : []));
  // Hours since the air came on, or minus those since it went off; and the length of the last pause.
  const [since, pause] = [new Float64Array(hours.length), new Float64Array(hours.length)];
  for (let step = 0; step < hours.length; step++) {
    const [before, isOn] = [since[step - 1] ?? 0, aeration[step] > AERATED];
    since[step] = isOn ? Math.max(0, before) + hours[step] : Math.min(0, before) - hours[step];
    pause[step] = isOn && before < 0 ? -before : (pause[step - 1] ?? 0);
  }
  return [...pools, ...pools.map((held) => held.map((value, step) => value * aeration[step])), since, pause];
}

/** At each reactor's steps, the mean of all reactors that have rows around then. */
function plantMeans(reactors: readonly ReactorSignals[], daily: Float64Array[]): Float64Array[] {
  const first = Math.min(...reactors.map(({ time }) => time[0]));
  const slotOf = (time: number): number => Math.floor((time - first) / (3 * HOUR));
  const slots = 1 + Math.max(...reactors.map(({ time }) => slotOf(time[time.length - 1])));
  const [sums, hours] = [new Float64Array(slots), new Float64Array(slots)];
  for (const [at, reactor] of reactors.entries()) {
    for (let step = 0; step < reactor.time.length; step++) {
      sums[slotOf(reactor.time[step])] += daily[at][step] * reactor.hours[step];
      hours[slotOf(reactor.time[step])] += reactor.hours[step];
    }
  }
  return reactors.map(({ time }) => time.map((moment) => sums[slotOf(moment)] / hours[slotOf(moment)]));
}

export function featuresOf(reactors: readonly ReactorSignals[]): { columns: Uint8Array[]; pace: Pace[] } {
  const features = { columns: [] as Uint8Array[], pace: [] as Pace[] };
  function add(pace: Pace, parts: Float64Array[]): Float64Array[] {
    features.columns.push(binned(joined(parts)));
    features.pace.push(pace);
    return parts;
  }
  const signalsOf = ({ sensors, modelled }: ReactorSignals): Float64Array[] => [
    ...Object.values(sensors),
    ...modelled.production,
    modelled.emission,
  ];
  const names = Object.keys(reactors[0].sensors) as Sensor[];

  for (const k of signalsOf(reactors[0]).keys()) {
    const each = (derive: (time: Float64Array, values: Float64Array, at: number) => Float64Array): Float64Array[] =>
      reactors.map((reactor, at) => derive(reactor.time, signalsOf(reactor)[k], at));
    const daily = each((time, values) => centredMean(time, values, DAY));
    const slow = [daily, each((time, values) => centredMean(time, values, 7 * DAY))];
    if (reactors.length > 1 && k < names.length) slow.push(plantMeans(reactors, daily));
    for (const parts of slow) add("days", parts);
    if (names[k] === "T") continue;
    const before = each((time, values) => shifted(time, values, -SHORTLY));
    const fast = [each((_, values) => values), before];
    for (const length of [HOUR, 4 * HOUR]) fast.push(each((time, values) => exponentialMean(time, values, length)));
    if (CYCLING.includes(names[k])) {
      const after = each((time, values) => shifted(time, values, SHORTLY));
      const change = (other: Float64Array[]): Float64Array[] =>
        each((_, values, at) => values.map((value, step) => value - other[at][step]));
      fast.push(after, change(before), change(after));
    }
    if (names[k] === "airFlow" || names[k] === "S_O2") {
      fast.push(each((time, values) => shifted(time, values, -2 * SHORTLY)));
    }
    for (const parts of fast) add("cycle", parts);
  }

  const ofAeration = reactors.map((reactor) => [...aerationFeatures(reactor), reactor.time.map((at) => at % DAY)]);
  const labels = reactors.map(({ time }, at) => [time, time.map(() => at)]);
  for (const [pace, lists] of [["cycle", ofAeration] as const, ["label", labels] as const]) {
    for (const k of lists[0].keys()) {
      const parts = lists.map((own) => own[k]);
      add(pace, parts);
    }
  }
  return features;
}
