import { SimulationError } from "../../base/errors";
import { DAY, MINUTE } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { LONGEST_GAP } from "../cycle/phase-detector";
import { measuredEmission } from "../../signals/measured-emission";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { releaseOf } from "./air";
import { waterOf, type Water } from "./conditions";
import { startDissolved } from "./dissolved";
import { startMembers, type Member } from "./ensemble";
import { scaled } from "./errors";
import { breakPast, forecastFrom } from "./forecast";
import { intervalAt, strangeness, takeReading } from "./learning";
import { takeLabNitrite } from "./nitrite";
import { dropPending, noteN2O, takeN2O, transferDoubt, transferFactor } from "./readings";
import { ASSIMILATED, currentValue, noteSensors, outages, takeMeans } from "./sensors";
import type { Setup } from "./setup";
import type { FilterState, Run } from "./state";
import { step } from "./step";
import { describe, type Situation } from "./wording";

/** A start knows nothing of the N2O that is already dissolved. After this long that has mostly left. */
const STARTING = 60 * MINUTE;
const STARTING_DOUBT = 0.7;
/** A run's first sample is taken to stand for this long. */
const FIRST_STEP = 10 * MINUTE;
/** Of the full level. */
const EMPTY_BELOW = 0.15;
/** Assumed: the log-normal deviation of an air flow worked out from the oxygen uptake. */
const INFERRED_AIR_DOUBT = 0.4;
/** Assumed: that of an estimate far outside the conditions in which N2O was read. */
const STRANGE_DOUBT = 0.35;

function startRun(state: FilterState, setup: Setup, sample: Sample, level: number): [Run, Member[]] {
  const members = startMembers(setup, new Random(setup.settings.seed, sample.time, 1), state.members);
  for (const name of ASSIMILATED) {
    const [index, value] = [setup.kinetics.indexOf(name), sample.values[name]];
    if (index >= 0 && value !== undefined) for (const member of members) member.state[index] = Math.max(0, value);
  }
  state.dissolved = startDissolved(setup.sourceCount);
  dropPending(state.readings);
  breakPast(state.past);
  state.members = members;
  const { time } = sample;
  state.run = { startedAt: time, steppedAt: time - FIRST_STEP, level, inferredAir: 0, filling: {}, latest: {} };
  return [state.run, members];
}

/** Why this sample gives no ground for an estimate, if it does not. */
function obstacleOf(
  { sensors }: FilterState,
  { tank, kinetics }: Setup,
  time: number,
  water: Water,
): string | undefined {
  if (water.level < EMPTY_BELOW * tank.maxLevel) return "The tank is empty.";
  if (currentValue(sensors, "airFlow", time) !== undefined) return undefined;
  if (kinetics.indexOf("S_O2") < 0) return "It needs the air flow, which this model cannot work out from the oxygen.";
  if (currentValue(sensors, "S_O2", time) !== undefined) return undefined;
  return "It needs the air flow or the dissolved oxygen, and has no good reading of either.";
}

/** Steps the model if that is due. */
function advance(
  state: FilterState,
  setup: Setup,
  sample: Sample,
  water: Water,
): { run: Run; days: number; forecastDue: boolean } {
  const going = state.run && state.members ? ([state.run, state.members] as const) : undefined;
  const [run, members] = going ?? startRun(state, setup, sample, water.level);
  const elapsed = sample.time - run.steppedAt;
  // Clocks jitter, and a sample that is a moment early must not wait for the next.
  if (going && elapsed < 0.95 * setup.settings.stepMinutes * MINUTE) return { run, days: 0, forecastDue: false };
  return { run, days: elapsed / DAY, forecastDue: step(state, run, members, setup, sample) };
}

function estimateFrom(state: FilterState, setup: Setup, sample: Sample, water: Water): Situation {
  const { tank, settings } = setup;
  const { time } = sample;
  const { run, days, forecastDue } = advance(state, setup, sample, water);
  const { sensors, dissolved, learning, readings } = state;
  const airFlow = currentValue(sensors, "airFlow", time);
  const release = releaseOf(tank, water, airFlow ?? run.inferredAir);
  const factor = transferFactor(readings);
  const out = outages(sensors, time);
  const starting = time - run.startedAt < STARTING;
  const strange = strangeness(learning, dissolved);
  const doubt = Math.hypot(out.doubt, starting ? STARTING_DOUBT : 0, strange * STRANGE_DOUBT);
  const emissionDoubt = Math.hypot(
    doubt,
    transferDoubt(readings, "emission", time),
    airFlow === undefined ? INFERRED_AIR_DOUBT : 0,
  );
  const dissolvedDoubt = Math.hypot(doubt, transferDoubt(readings, "dissolved", time));
  if (forecastDue) {
    run.latest.forecast = forecastFrom(state.past, time, settings.forecastHours, (value, at) =>
      intervalAt(learning, value, at, emissionDoubt),
    );
  }
  const situation: Situation = {
    numbers: {
      emission: scaled(intervalAt(learning, dissolved.estimate, time, emissionDoubt), factor * release),
      dissolvedN2O: intervalAt(learning, dissolved.estimate, time, dissolvedDoubt),
      ...run.latest,
    },
    learnedUpTo: learning.readAt,
    starting,
    isStrange: strange > 0.5,
    out: out.labels,
    airIsInferred: airFlow === undefined,
  };

  // Only now, with the estimate made, may the filter see this sample's N2O.
  const emission = measuredEmission(sample, { celsius: water.T });
  if (!settings.learnFromN2O || starting) return situation;
  // The off-gas holds only what the bubbles took.
  const seen = (): number => releaseOf({ ...tank, surfaceKLa: 0 }, water, airFlow ?? run.inferredAir);
  noteN2O(readings, sample, emission === undefined ? undefined : { emission, release: seen() });
  const reading = days > 0 ? takeN2O(readings, time, days, tank.area * water.level) : undefined;
  if (reading) takeReading(learning, dissolved, reading);
  return situation;
}

/** Takes one sample into `state`. One that is no newer than the last changes nothing. */
export function takeSample(state: FilterState, setup: Setup, sample: Sample): LiveEstimate {
  const { time } = sample;
  const { sensors } = state;
  if (state.time !== undefined && time <= state.time) {
    const why = "This sample is no newer than one taken before. To replay older data, send msg.reset first.";
    return describe(why, { state, setup, sample, unusedLab: [], measuredEmission: measuredEmission(sample) });
  }
  if (time - (state.time ?? time) > LONGEST_GAP) state.run = undefined;
  state.time = time;
  // Readings from before a break belong to no step.
  if (!state.run) takeMeans(sensors, time);
  noteSensors(sensors, sample);
  const unusedLab = (sample.lab ?? []).filter(
    (lab) => lab.quantity !== "S_NO2" || !takeLabNitrite(state.nitrite, lab, time),
  );
  const water = waterOf(
    { T: currentValue(sensors, "T", time), level: currentValue(sensors, "level", time) },
    sensors,
    setup.tank,
  );

  let situation: Situation | string | undefined = obstacleOf(state, setup, time, water);
  try {
    situation ??= estimateFrom(state, setup, sample, water);
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
    situation = `The model could not go on, and starts again with the next sample. ${error.message}`;
  }
  if (typeof situation === "string") state.run = undefined;
  return describe(situation, {
    state,
    setup,
    sample,
    unusedLab,
    measuredEmission: measuredEmission(sample, { celsius: water.T }),
  });
}
