import { DAY, HOUR } from "../../measures/time-zone";
import { addToVisit, isVisiting, NEW_VISIT_AFTER, ratioOf, startDeparture, startVisit } from "./departure";
import type { Departure } from "./departure";
import type { Reach } from "./errors";
import { beyondExperience, expectedAt } from "./fitted-correction";
import { addCase, dropOldCases, type Moment } from "./learned-residual";
import { addReading, addToLevel, FULL_READING, isRefitDue, refit, spanOf, startLearner } from "./learner";
import { typicalOf, weightOf, type Learner, type Reading } from "./learner";
import { ageOf, stalenessOf } from "./learning";
import { ERRORS, SHARING } from "./tuned";

/** A reactor whose N2O has been read. Its times are on its own clock, which may be wrong. */
interface Measured {
  name: string;
  readAt: number;
  caseAt?: number;
  /** Milliseconds of the neighbours' readings since its own last, and since its last visit began. */
  newer: number;
  sinceVisit: number;
  /** Sums of its readings and of its estimates over the last hours, and the mean of both over the last days. */
  innovation: { read: number; expected: number; usual: number; weight: number };
  departure: Departure;
}

/** One fit to the readings of all reactors that are alike. */
export interface PlantLearning extends Learner {
  /** Milliseconds. It only runs forward, by the time between readings, whatever dates they bear. */
  clock: number;
  /** All readings so far, in units of FULL_READING. */
  taken: number;
  /** That of the reactor which was read last. */
  reach: Reach;
  measured: Measured[];
}

/** One step of one reactor, with its estimate from its own readings alone. */
export interface Alone {
  name: string;
  moment: Moment;
  estimate: number;
  readAt?: number;
}

/** A reactor's estimate with its neighbours' readings, and what an interval needs to know of them. */
export interface Pooled {
  estimate: number;
  /** The neighbour that was read nearest in time, and when. */
  neighbour: string;
  readAt: number;
  taken: number;
  typical: number;
  reach: Reach;
  /** From 0 to 1: how far the tank is from anything that the plant's readings have seen. */
  novelty: number;
}

/** Reactors' samples may arrive this far out of step. */
const SAME_TIME = HOUR;
const LONGEST_PAUSE = 30 * DAY;
const USUAL_MEMORY = 2 * DAY;

export const startPlantLearning = (sources: number, pathways: number): PlantLearning => ({
  ...startLearner(sources, pathways),
  clock: 0,
  taken: 0,
  reach: ERRORS.firstReach,
  measured: [],
});

/** The time since the plant's last reading. Readings dated well ahead of `time` are on another clock. */
function pauseBefore({ measured }: PlantLearning, time: number): number {
  let pause = LONGEST_PAUSE;
  for (const { readAt } of measured) if (readAt < time + SAME_TIME) pause = Math.min(pause, Math.max(0, time - readAt));
  return pause;
}

/** What the neighbours' last hours say of this one: load and weather reach all reactors together. */
function innovationFactor(neighbours: Measured[], time: number): number {
  const { memory, prior, power } = SHARING.innovation;
  let [read, expected, floor] = [0, 0, Number.MIN_VALUE];
  for (const { innovation, readAt } of neighbours) {
    const kept = Math.exp(-ageOf(readAt, time) / memory);
    read += kept * innovation.read;
    expected += kept * innovation.expected;
    floor = Math.max(floor, (prior * innovation.usual * memory) / FULL_READING);
  }
  return ((read + floor) / (expected + floor)) ** power;
}

/** Undefined while no other reactor has been read. */
export function pooledEstimate(plant: PlantLearning, { name, moment, estimate, readAt }: Alone): Pooled | undefined {
  const { time } = moment;
  const neighbours = plant.measured.filter((reactor) => reactor.name !== name);
  if (neighbours.length === 0) return undefined;
  const nearest = neighbours.reduce((a, b) => (ageOf(b.readAt, time) < ageOf(a.readAt, time) ? b : a));
  const own = plant.measured.find((reactor) => reactor.name === name);
  const ratio = own ? ratioOf(own.departure) : 1;
  const typical = typicalOf(plant);
  const pause = pauseBefore(plant, time);
  const shared = ratio * expectedAt(plant.correction, plant.cases, { ...moment, time: plant.clock + pause });

  // Its own readings may be older than the plant's fit, which then counts from its first.
  const newer = -Math.expm1(-(own?.newer ?? plant.taken * FULL_READING) / SHARING.newerReadings);
  const weight = readAt === undefined ? 1 : SHARING.least + (SHARING.most - SHARING.least) * newer;
  const together = (estimate + weight * (shared - estimate)) * innovationFactor(neighbours, time);
  return {
    estimate: estimate + stalenessOf(ageOf(readAt, time)) * (together - estimate),
    neighbour: nearest.name,
    readAt: nearest.readAt,
    taken: plant.taken,
    typical: ratio * typical,
    reach: plant.reach,
    novelty: Math.min(1, beyondExperience(plant.correction, moment.sources) / (shared / ratio + typical)),
  };
}

function noteInnovation({ innovation }: Measured, read: number, expected: number, weight: number, age: number): void {
  const kept = Math.exp(-age / SHARING.innovation.memory);
  innovation.read = kept * innovation.read + weight * read;
  innovation.expected = kept * innovation.expected + weight * expected;
  innovation.weight = Math.exp(-age / USUAL_MEMORY) * innovation.weight + weight;
  innovation.usual += (weight / innovation.weight) * ((read + expected) / 2 - innovation.usual);
}

function enrol(plant: PlantLearning, name: string, readAt: number): Measured {
  const innovation = { read: 0, expected: 0, usual: 0, weight: 0 };
  const sinceVisit = plant.taken * FULL_READING;
  const measured = { name, readAt, newer: 0, sinceVisit, innovation, departure: startDeparture() };
  plant.measured.push(measured);
  return measured;
}

/** Teaches the plant's fit one reactor's reading, scaled to the plant's level. */
export function shareReading(plant: PlantLearning, { name, moment }: Alone, reading: Reading): void {
  const { time } = moment;
  const elapsed = pauseBefore(plant, time);
  const known = plant.measured.find((reactor) => reactor.name === name);
  const age = ageOf(known?.readAt, time);
  const own = known ?? enrol(plant, name, time);
  const span = spanOf(age);
  const weight = weightOf(reading, span);
  if (weight === 0) return;
  own.readAt = time;
  own.newer = 0;
  const together = plant.measured.filter(({ readAt }) => ageOf(readAt, time) < SAME_TIME).length;
  for (const other of plant.measured) {
    if (other === own) continue;
    other.newer += span * FULL_READING;
    other.sinceVisit += span * FULL_READING;
  }
  const { departure } = own;
  if (own.sinceVisit >= NEW_VISIT_AFTER && !isVisiting(departure, time)) {
    startVisit(departure, time, plant.correction, typicalOf(plant));
    own.sinceVisit = 0;
  }
  if (isVisiting(departure, time)) addToVisit(departure, moment.sources, reading.value, weight);

  const now = { ...moment, time: (plant.clock += elapsed) };
  const scaled = { value: reading.value / ratioOf(departure), strength: reading.strength };
  const estimate = expectedAt(plant.correction, plant.cases, now);
  noteInnovation(own, scaled.value, estimate, weight, age);
  addToLevel(plant, scaled.value, weight, elapsed);
  addReading(plant, now, scaled, { estimate, span, elapsed });
  // Reactors that are read together take turns, so that the cases span as many days as those of one.
  if (ageOf(own.caseAt, time) >= (together - 0.05) * FULL_READING && addCase(plant.cases, now, scaled))
    own.caseAt = time;
  plant.taken += weight;
  plant.unlearned += span / together;
  if (!isRefitDue(plant)) return;
  dropOldCases(plant.cases);
  refit(plant);
}
