import type { Warning } from "../../base/warning";
import type { LiveEstimate } from "../../signals/sample";
import { startAeration, type Aeration } from "./air";
import { startAssumedTank, type AssumedTank } from "./assumed-tank";
import type { LevelMark } from "./conditions";
import { startDissolved, type Dissolved } from "./dissolved";
import type { Member } from "./ensemble";
import { startPast, type Past } from "./forecast";
import type { History } from "./learned-sources";
import { startLearning, type Learning } from "./learning";
import { migrateFilterState, STATE_FORMAT } from "./migrate";
import type { NitriteLog } from "./nitrite";
import type { Pooled } from "./plant-learning";
import { startReadings, type Readings } from "./readings";
import type { Sensors } from "./sensors";
import type { Setup } from "./setup";

export { STATE_FORMAT };

/** An unbroken period of filtering. A gap, an empty tank or a failure ends it. */
export interface Run {
  startedAt: number;
  /** The time and level of the model's last step. */
  steppedAt: number;
  level: number;
  /** m³/h, as last read or worked out from the oxygen. */
  inferredAir: number;
  filling: LevelMark;
  /** The parts of an estimate that change only with a step. */
  latest: Pick<LiveEstimate, "nitrite" | "shares" | "forecast">;
  pooled?: Pooled;
}

/** All that the soft sensor knows of one reactor: plain JSON and Float64Arrays. */
export interface FilterState {
  format: number;
  identity: string;
  strengths: number[];
  /** The tank's settings as last used, and `learning.taken` when they last changed. */
  tank?: { settings: string; changedAt?: number };
  /** Absent where the user describes the tank, and where all that was learned took it for the default SBR. */
  assumed?: AssumedTank;
  aeration: Aeration;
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

export function startState({ identity, strengths, sourceCount, tankIsDefault }: Setup): FilterState {
  return {
    format: STATE_FORMAT,
    identity,
    strengths,
    assumed: tankIsDefault ? startAssumedTank() : undefined,
    aeration: startAeration(),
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
  if (state.learning.readAt === undefined && !state.run?.pooled) state.strengths = strengths;
  return strengths.map((now, k) => Math.min(MOST_RESCALING, Math.max(1 / MOST_RESCALING, state.strengths[k] / now)));
}

/** Readings, in units of FULL_READING, that bear out what was learned under other tank settings. */
const CONFIRMING_READINGS = 18;

export const isTankUnconfirmed = ({ tank, learning }: FilterState): boolean =>
  learning.taken < (tank?.changedAt ?? -Infinity) + CONFIRMING_READINGS;

/** The stored state made fit for `setup`, with a warning where that meant forgetting. */
export function resumeState(given: FilterState | undefined, setup: Setup): { state: FilterState; forgot?: Warning } {
  const stored = given && migrateFilterState(given);
  const settings = JSON.stringify(Object.entries(setup.tank).sort(([a], [b]) => (a < b ? -1 : 1)));
  const fresh = (): FilterState => ({ ...startState(setup), time: stored?.time, tank: { settings } });
  if (!stored) return { state: fresh() };
  // An assumed lane has an area of its own, which `identity` does not hold.
  if (stored.identity !== setup.identity || (stored.assumed?.kind === "continuous" && !setup.tankIsDefault)) {
    const text =
      "The model, the tank's area or kLa factor, or the use of N2O readings has changed, so learning starts over.";
    return { state: fresh(), forgot: { code: "learning-restarted", text } };
  }
  const isTaught = stored.learning.readAt !== undefined;
  if (stored.tank?.settings !== settings) {
    stored.tank = { settings, changedAt: stored.tank && isTaught ? stored.learning.taken : undefined };
  }
  if (!setup.tankIsDefault) stored.assumed = undefined;
  else if (!isTaught) stored.assumed ??= startAssumedTank();
  if (stored.members?.length !== setup.settings.members) stored.run = undefined;
  return { state: stored };
}
