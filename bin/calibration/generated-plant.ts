// A plant with known parameters, whose sludge is not quite what was entered and whose sensors are not quite right.
import type { ErrorSizes } from "../../lib/calibration/systematic/sizes";
import { CONDITION_OFFSETS } from "../../lib/calibration/systematic/sizes";
import { resolveModel } from "../../lib/kinetics/library";
import { addSample, emptyHistory, type HistoryOptions, recentCycles } from "../../lib/live/cycle/history";
import { noisyReading, type Sensor, SENSORS } from "../../lib/live/virtual-plant/sensors";
import { firstPosition, virtualCycle, type VirtualPlant } from "../../lib/live/virtual-plant/virtual-cycle";
import { MINUTE } from "../../lib/measures/time-zone";
import { Random } from "../../lib/numerics/random";
import type { Experiment } from "../../lib/reactor/experiment";
import { DEFAULT_TANK, LIVE_MODEL, type Tank } from "../../lib/reactor/tank";
import type { Sample } from "../../lib/signals/sample";

export const UNKNOWNS = ["mu_AOB_AMO", "mu_NOB", "eta_HD", "eps_AOB"];
/** Of the logarithm of a true parameter about the model's value. */
const PLANTS_DIFFER = 0.25;
const FIT_CYCLES = 3;
const MINUTES_PER_READING = 5;
/** Those with gain, offset and lag. Flow meters have a gain only. */
const PROBES: Sensor[] = ["S_O2", "S_NH", "S_NO2", "S_NO3", "offGasN2O"];
const METERS: Sensor[] = ["airFlow", "inflow", "ammoniumLoad"];

function trueTank({ sludgeError, kLaError }: ErrorSizes, random: Random): Tank {
  const factor = (percent: number): number => Math.exp(random.normal(0, percent / 100));
  const [sludge, influent] = [{ ...DEFAULT_TANK.sludge }, { ...DEFAULT_TANK.influent }];
  for (const name of ["X_AOB", "X_NOB", "X_HB"]) sludge[name] *= factor(sludgeError);
  const substrate = factor(sludgeError);
  for (const part of [sludge, influent]) for (const name of ["S_S", "X_S"]) part[name] *= substrate;
  return { ...DEFAULT_TANK, sludge, influent, kLaFactor: factor(kLaError) };
}

/** What a sensor shows, before its noise, of a truth that is given every minute. */
function shown(
  sensor: Sensor,
  truth: (number | undefined)[],
  sizes: ErrorSizes,
  random: Random,
): (number | undefined)[] {
  const isProbe = PROBES.includes(sensor);
  const peak = truth.reduce<number>((most, value = 0) => Math.max(most, value), 0);
  const gain = isProbe || METERS.includes(sensor) ? 1 + random.normal(0, sizes.gainError / 100) : 1;
  const usual = isProbe ? peak / 100 : sensor === "pH" || sensor === "T" ? CONDITION_OFFSETS[sensor] : 0;
  const offset = random.normal(0, sizes.offsetError * usual);
  const lag = isProbe ? Math.abs(random.normal(0, sizes.lagError)) : 0;
  let lagging: number | undefined;
  return truth.map((value) => {
    lagging = value === undefined ? undefined : value + (((lagging ?? value) - value) * lag) / (lag + 1);
    return lagging === undefined ? undefined : gain * lagging + offset;
  });
}

/** The cycles as the cycle node makes them, with the default reactor entered. `sizes` are those of the true errors. */
export function generatedPlant(
  seed: number,
  sizes: ErrorSizes,
): { truth: Record<string, number>; experiments: Experiment[] } {
  const random = new Random(seed, 7);
  const { definition: model, parameters } = resolveModel(LIVE_MODEL);
  const truth = Object.fromEntries(
    UNKNOWNS.map((name) => [name, (parameters.get(name)?.value ?? NaN) * Math.exp(random.normal(0, PLANTS_DIFFER))]),
  );
  const plant: VirtualPlant = {
    reactor: "generated",
    tank: trueTank(sizes, random),
    model: LIVE_MODEL,
    parameters: truth,
    sensors: [],
    phaseTag: true,
    noise: 0,
    loadSwing: 0.2,
    interval: MINUTE,
    seed,
  };
  let position = firstPosition(plant, Date.UTC(2024, 0, 1), 0);
  const moments = Array.from({ length: FIT_CYCLES + 2 }).flatMap(() => {
    const cycle = virtualCycle(plant, position);
    position = cycle.next;
    return cycle.moments.map((moment) => moment.truth);
  });
  const sensors = SENSORS.filter((sensor) => sensor !== "S_N2O" && sensor !== "emission");
  const signals = sensors.map((sensor) =>
    shown(
      sensor,
      moments.map(({ values }) => values[sensor]),
      sizes,
      random,
    ),
  );

  const history = emptyHistory();
  const options: HistoryOptions = {
    tank: DEFAULT_TANK,
    model,
    oxygen: "follow",
    errorPercent: 3,
    fitCycles: FIT_CYCLES,
    validationCycles: 0,
  };
  moments.forEach(({ reactor, time, phase }, minute) => {
    if (minute % MINUTES_PER_READING !== MINUTES_PER_READING >> 1) return;
    const values: Sample["values"] = {};
    sensors.forEach((sensor, k) => {
      const value = signals[k][minute];
      if (value !== undefined) values[sensor] = noisyReading(sensor, value, 1, random);
    });
    addSample(history, { kind: "sample", reactor, time, phase, values, flags: {}, simulated: true }, options);
  });
  return { truth, experiments: recentCycles(plant.reactor, history, options)?.experiments ?? [] };
}
