import { SimulationError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { DEFAULT_TANK } from "../../reactor/tank";
import { measuredEmission } from "../../signals/measured-emission";
import type { Sample } from "../../signals/sample";
import { LONGEST_GAP } from "../cycle/phase-detector";
import { releaseOf, startAeration } from "./air";
import { noteTank, tankFrom } from "./assumed-tank";
import { waterOf, type Water } from "./conditions";
import { startDissolved } from "./dissolved";
import { startMembers, type Member } from "./ensemble";
import { breakPast } from "./forecast";
import type { Reading } from "./learner";
import { estimateDissolved, startLearning } from "./learning";
import { dropPending, noteN2O, takeN2O, transferFactor } from "./readings";
import { ASSIMILATED, currentValue, noteSensors, rewindSensors, takeMeans } from "./sensors";
import type { Setup } from "./setup";
import type { FilterState, Run } from "./state";
import { step, type Stepped } from "./step";

/** What one sample shows of its reactor, before its N2O is looked at. */
export interface Observation {
  /** With the tank that was taken. */
  setup: Setup;
  water?: Water;
  notices: Warning[];
  /** The reactor's learning has started over. */
  forgot: boolean;
  /** A text says why there is no ground for an estimate. */
  running: Running | string;
}

export interface Running {
  run: Run;
  water: Water;
  /** Absent for a sample between the model's steps. */
  stepped?: Stepped;
  starting: boolean;
  /** m³/h, and the kgN/h that it releases for each mgN/L. */
  airFlow: number;
  release: number;
  /** A lane's assumed size has no reading behind it yet, so until there is one the estimate is of the default tank. */
  untaughtShare: number;
}

/** A start knows nothing of the N2O that is already dissolved. After this long that has mostly left. */
const STARTING = 60 * MINUTE;
/** A run's first sample is taken to stand for this long. */
const FIRST_STEP = 10 * MINUTE;
/** Of the full level. */
const EMPTY_BELOW = 0.15;
/** A sample that is older than the last by more than this is on another clock, and not merely late. */
const CLOCK_WENT_BACK = HOUR;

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

/** Steps the model if that is due, and estimates the dissolved N2O from the reactor's own earlier readings. */
function advance(state: FilterState, setup: Setup, sample: Sample, water: Water): Running {
  const { time } = sample;
  const going = state.run && state.members ? ([state.run, state.members] as const) : undefined;
  const [run, members] = going ?? startRun(state, setup, sample, water.level);
  const elapsed = time - run.steppedAt;
  // Clocks jitter, and a sample that is a moment early must not wait for the next.
  const isDue = !going || elapsed >= 0.95 * setup.settings.stepMinutes * MINUTE;
  const stepped = isDue ? step(state, run, members, setup, sample) : undefined;
  if (stepped) estimateDissolved(state.learning, state.dissolved, elapsed);
  const airFlow = currentValue(state.sensors, "airFlow", time) ?? run.inferredAir;
  const release = transferFactor(state.readings) * releaseOf(setup.tank, water, airFlow);
  const untaughtShare = state.assumed && !state.sensors.airFlow ? Math.min(1, DEFAULT_TANK.area / setup.tank.area) : 1;
  return { run, water, stepped, starting: time - run.startedAt < STARTING, airFlow, release, untaughtShare };
}

function restartClock(state: FilterState, time: number): Warning {
  state.time = state.run = undefined;
  state.nitrite.trail = [];
  rewindSensors(state.sensors, time);
  const text =
    "This sample is over an hour older than the last, so the filter starts again from it. What was learned is kept.";
  return { code: "clock-went-back", text };
}

/** Another kind has another size, under which nothing learned so far holds. */
function changeKind(state: FilterState, { sourceCount, strengths }: Setup): Warning[] {
  const wasTaught = state.learning.readAt !== undefined;
  state.learning = startLearning(sourceCount, strengths.length);
  state.aeration = startAeration();
  state.history = { days: 0 };
  state.run = state.members = undefined;
  const text = "The data now show another kind of reactor than was taken, so learning starts over.";
  return wasTaught ? [{ code: "learning-restarted", text }] : [];
}

const withTank = ({ assumed }: FilterState, setup: Setup): Setup =>
  assumed?.kind === "continuous" ? { ...setup, tank: tankFrom(assumed, setup.tank) } : setup;

/** Takes a sample's process sensors into `state`. One that is late by up to an hour changes nothing. */
export function observe(state: FilterState, given: Setup, sample: Sample): Observation {
  const { time } = sample;
  const { sensors } = state;
  const notices = (state.time ?? time) - time > CLOCK_WENT_BACK ? [restartClock(state, time)] : [];
  if (state.time !== undefined && time <= state.time) {
    const running = "This sample is no newer than one taken before. To replay older data, send msg.reset first.";
    return { setup: withTank(state, given), notices, forgot: false, running };
  }
  if (time - (state.time ?? time) > LONGEST_GAP) state.run = undefined;
  state.time = time;
  const forgot = state.assumed !== undefined && noteTank(state.assumed, sample);
  if (forgot) notices.push(...changeKind(state, given));
  const setup = withTank(state, given);
  // Readings from before a break belong to no step.
  if (!state.run) takeMeans(sensors, time);
  noteSensors(sensors, sample);
  const values = { T: currentValue(sensors, "T", time), level: currentValue(sensors, "level", time) };
  const water = waterOf(values, sensors, setup.tank);

  let running: Running | string | undefined = obstacleOf(state, setup, time, water);
  try {
    running ??= advance(state, setup, sample, water);
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
    running = `The model could not go on, and starts again with the next sample. ${error.message}`;
  }
  if (typeof running === "string") state.run = undefined;
  return { setup, water, notices, forgot, running };
}

/** Takes the sample's N2O, which may be done only once its estimate is made. Gives a reading at the end of a step. */
export function readN2O(
  state: FilterState,
  { tank, settings }: Setup,
  sample: Sample,
  running: Running,
): Reading | undefined {
  const { water, stepped, starting, airFlow } = running;
  if (!settings.learnFromN2O || starting) return undefined;
  const emission = measuredEmission(sample, { celsius: water.T });
  // The off-gas holds only what the bubbles took.
  const seen = (): number => releaseOf(tank.surfaceKLa > 0 ? { ...tank, surfaceKLa: 0 } : tank, water, airFlow);
  noteN2O(state.readings, sample, emission === undefined ? undefined : { emission, release: seen() });
  return stepped && takeN2O(state.readings, sample.time, (sample.time - stepped.from) / DAY, tank.area * water.level);
}
