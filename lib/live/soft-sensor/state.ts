import type { LiveEstimate } from "../../signals/sample";
import type { LevelMark } from "./conditions";
import { startDissolved, type Dissolved } from "./dissolved";
import type { Member } from "./ensemble";
import { startPast, type Past } from "./forecast";
import type { History } from "./learned-sources";
import { startLearning, type Learning } from "./learning";
import type { NitriteLog } from "./nitrite";
import { startReadings, type Readings } from "./readings";
import type { Sensors } from "./sensors";
import type { Setup } from "./setup";

/** Numbers the shape of FilterState on disk. */
export const STATE_FORMAT = 1;

/** An unbroken stretch of filtering. A gap, an empty tank or a failure ends it. */
export interface Run {
  startedAt: number;
  /** The time and level of the model's last step. */
  steppedAt: number;
  level: number;
  /** m³/h, as last worked out from the oxygen uptake. */
  inferredAir: number;
  filling: LevelMark;
  /** The parts of an estimate that change only with a step. */
  latest: Pick<LiveEstimate, "nitrite" | "shares" | "forecast">;
}

/** All that the soft sensor knows of one reactor: plain JSON and Float64Arrays. */
export interface FilterState {
  identity: string;
  strengths: number[];
  /** Of the last sample taken. */
  time?: number;
  run?: Run;
  members?: Member[];
  sensors: Sensors;
  readings: Readings;
  dissolved: Dissolved;
  learning: Learning;
  history: History;
  past: Past;
  nitrite: NitriteLog;
}

export function startState({ identity, strengths, sourceCount }: Setup): FilterState {
  return {
    identity,
    strengths,
    sensors: {},
    readings: startReadings(),
    dissolved: startDissolved(sourceCount),
    learning: startLearning(sourceCount, strengths.length),
    history: { days: 0 },
    past: startPast(),
    nitrite: { trail: [] },
  };
}

/** A pathway that new parameters all but switch on or off is not scaled back. */
const MOST_RESCALING = 100;

/**
 * What each pathway's production is multiplied by. New parameters change how strong a pathway is, and what the readings
 * have taught must stay true, so from the first reading on each keeps the strength that it had then.
 */
export function pathwayScales(state: FilterState, { strengths }: Setup): number[] {
  if (state.learning.readAt === undefined) state.strengths = strengths;
  return strengths.map((now, k) => Math.min(MOST_RESCALING, Math.max(1 / MOST_RESCALING, state.strengths[k] / now)));
}

/** The stored state made fit for `setup`, with a notice where that meant forgetting. */
export function resumeState(stored: FilterState | undefined, setup: Setup): { state: FilterState; notice?: string } {
  if (!stored) return { state: startState(setup) };
  if (stored.identity !== setup.identity) {
    return {
      state: { ...startState(setup), time: stored.time },
      notice:
        "The model, the tank's area or kLa factor, or the use of N2O readings has changed, so learning starts over.",
    };
  }
  if (stored.members?.length !== setup.settings.members) stored.run = undefined;
  return { state: stored };
}
