import type { Warning } from "../../base/warning";
import { warning } from "../../calibration/warning-codes";
import { QUANTITIES } from "../../measures/quantity";
import { formatTime } from "../../measures/time-zone";
import type { ModelDefinition } from "../../kinetics/definition";
import { mean } from "../../numerics/summary";
import type { Experiment, Observation } from "../../reactor/experiment";
import { gasTransfer } from "../../reactor/gas-transfer";
import type { Tank } from "../../reactor/tank";
import { contentsAtLevel, kilogramsPerHour, tankContents } from "../../reactor/tank-contents";
import { measuredEmission } from "../../signals/measured-emission";
import type { Sample } from "../../signals/sample";
import { aerationOf, isAerated } from "./aeration";
import { ammoniumCeiling, hydraulicsOf, influentAmmonium } from "./hydraulics";
import { type CycleRecord, isMixed, type Row } from "./recorder";
import { Timeline, UnusableCycle } from "./timeline";

/** The least error of a reading, in its own unit. Assumed, from what online analysers resolve. */
const ERROR_FLOOR = { S_NH: 0.1, S_NO2: 0.05, S_NO3: 0.1, S_NH2OH: 0.01, S_NO: 0.001, S_N2O: 0.002, S_S: 2, S_O2: 0.1 };
type Measured = keyof typeof ERROR_FLOOR;
/** mgN per litre of tank and day: about 1 ppm in the off-gas of a fully aerated tank. */
const EMISSION_ERROR_FLOOR = 0.05;
const LEAST_READINGS = 3;
const NO_LOAD = warning(
  "assumed-load",
  "Ammonium load and inflow were not both read, so the reactor node's influent is assumed. That biases a fit, " +
    "unless it also fits flows.influent.S_NH.",
);

/** In sigmas. */
const BEYOND_CEILING = 3;
const ABOVE_LOAD = warning(
  "above-load",
  "The ammonium probe reads more than the measured load can have brought, so no rate can fit it. The probe may stand " +
    "in feed that has not mixed yet, or the load reads low.",
);

export type LabValue = NonNullable<Sample["lab"]>[number];
type Reading = [minute: number, value: number];

export interface CycleOptions {
  tank: Tank;
  model: ModelDefinition;
  /** "follow" holds the model to the measured oxygen; "fit" drives it by the air flow and makes oxygen an observation. */
  oxygen: "follow" | "fit";
  /** The error of a reading, as a percentage of that sensor's peak in the cycle. */
  errorPercent: number;
}

function observationOf(readings: Reading[], floor: number, percent: number): Observation {
  const sorted = readings.toSorted(([a], [b]) => a - b);
  const values = sorted.map(([, value]) => value);
  const sigma = Math.max(floor, (percent / 100) * Math.max(...values));
  return { time: sorted.map(([minute]) => minute), values, sigma };
}

function readingsOf(timeline: Timeline, read: (row: Row) => number | undefined): Reading[] {
  return timeline.rows.flatMap((row, i): Reading[] => {
    const value = i >= timeline.first && isMixed(row) ? read(row) : undefined;
    return value === undefined ? [] : [[timeline.minutes[i], value]];
  });
}

/** mgN per litre of `volume` and day. An off-gas hood sees only what the air carries. */
function emissionIn(row: Row, tank: Tank, volume: number): number | undefined {
  const emission = isAerated(row, tank) ? measuredEmission(row, { celsius: tank.temperature }) : undefined;
  return emission && emission / kilogramsPerHour(1, volume);
}

/** The dissolved N2O that a row's off-gas implies. */
function strippedFrom(row: Row, tank: Tank, volume: number): number[] {
  const { airFlow, T = tank.temperature } = row.values;
  const emission = emissionIn(row, tank, volume);
  if (emission === undefined || airFlow === undefined) return [];
  const { area, kLaFactor, surfaceKLa } = tank;
  const { loss, gain } = gasTransfer("S_N2O", { T, airFlow, volume, area, kLaFactor, surfaceKLa });
  return [(emission + gain) / loss];
}

/** One measured cycle as an experiment in minutes. Throws UnusableCycle with the reason where it cannot be one. */
export function cycleExperiment(
  record: CycleRecord,
  lab: readonly LabValue[],
  { tank, model, oxygen, errorPercent }: CycleOptions,
): { experiment: Experiment; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const timeline = new Timeline(record);
  const has = (name: string): boolean => Object.hasOwn(model.components, name);
  const { volume, flows } = hydraulicsOf(timeline, tank, warnings);
  const { aeration, hold } = aerationOf(timeline, tank, oxygen === "follow" && has("S_O2"), warnings);

  // The sludge stays the same from cycle to cycle, however high the tank is filled.
  const initial = contentsAtLevel(tank, model, volume / tank.area);
  const observations: Record<string, Observation> = {};
  const stripped = has("S_N2O") ? timeline.opening.flatMap((row) => strippedFrom(row, tank, volume)) : [];
  if (stripped.length > 0) initial.S_N2O = Math.max(0, mean(stripped));
  for (const name of (Object.keys(ERROR_FLOOR) as Measured[]).filter(has)) {
    if (name === "S_O2" && hold) continue;
    const before = timeline.opening.flatMap(({ values }) => values[name] ?? []);
    if (before.length > 0) initial[name] = Math.max(0, mean(before));
    const readings = readingsOf(timeline, ({ values, carried }) => (carried.includes(name) ? undefined : values[name]));
    for (const { quantity, time, value } of lab) {
      const isWithin = time > timeline.rows[0].time && time <= timeline.rows[timeline.rows.length - 1].time;
      if (quantity === name && isWithin) readings.push([timeline.minuteOf(time), value]);
    }
    if (readings.length === 0) continue;
    observations[name] = observationOf(readings, ERROR_FLOOR[name], errorPercent);
    if (before.length === 0) {
      warnings.push(
        warning(
          "assumed-start",
          `${QUANTITIES[name].label} was not read as the last reaction ended, so its start value is assumed.`,
        ),
      );
    }
  }
  const emitted = has("S_N2O") ? readingsOf(timeline, (row) => emissionIn(row, tank, volume)) : [];
  if (emitted.length > 0) observations.emission_S_N2O = observationOf(emitted, EMISSION_ERROR_FLOOR, errorPercent);
  if (Object.values(observations).flatMap(({ time }) => time).length < LEAST_READINGS) {
    throw new UnusableCycle("it has too few readings of anything that the model predicts");
  }

  const { influent } = tankContents(tank, model);
  const assume = (what: string): void =>
    void warnings.push(warning("assumed-conditions", `${what} was not read, so the reactor node's is assumed.`));
  const [ammonium, temperature, pH] = [influentAmmonium(timeline), timeline.series("T"), timeline.series("pH")];
  if (has("S_NH") && ammonium !== undefined) influent.S_NH = ammonium;
  else if (has("S_NH")) warnings.push(NO_LOAD);
  if (ammonium !== undefined && Object.hasOwn(observations, "S_NH")) {
    const { time, values, sigma = 0 } = observations.S_NH;
    const ceiling = ammoniumCeiling({ volume, flows }, { start: initial.S_NH ?? 0, influent: ammonium }, time);
    const margin = BEYOND_CEILING * [sigma].flat()[0];
    if (ceiling?.some((most, i) => (values[i] ?? 0) > most + margin)) warnings.push(ABOVE_LOAD);
  }
  if (!temperature) assume("Temperature");
  if (!pH) assume("pH");
  const experiment: Experiment = {
    name: `Cycle of ${formatTime(record.start, "UTC")} UTC`,
    ...(record.simulated && { generated: true }),
    timeUnit: "min",
    time: timeline.minutes,
    initial,
    inputs: { T: temperature ? mean(temperature.values) : tank.temperature, pH: pH ?? tank.pH },
    ...(hold && { hold }),
    volume,
    flows: { ...flows, influent },
    aeration,
    observations,
  };
  return { experiment, warnings };
}
