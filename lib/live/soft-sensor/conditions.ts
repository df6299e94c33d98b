import { cycleMinutes, type Tank } from "../../reactor/tank";
import type { Phase } from "../../signals/sample";
import type { Assimilated, Sensor, Sensors } from "./sensors";

/** What drives the model over one step. */
export interface Conditions extends Water {
  days: number;
  pH: number;
  /** Feed over volume, per day. */
  dilution: number;
  /** mgN/L in the feed, where it is measured. */
  feedAmmonium?: number;
  /** m³/h and mg/L. One of the two may be missing. */
  airFlow?: number;
  oxygen?: number;
  readings: Partial<Record<Assimilated, number>>;
}

export interface Water {
  /** °C and m. */
  T: number;
  level: number;
}

/** The highest level since it last fell. Waves then add to the feed only once. */
export interface LevelMark {
  mark?: number;
}

type Values = Partial<Record<Sensor, number>>;
/** m. */
const CLEAR_FALL = 0.1;
/** mgN/L. More than this comes from dividing a load by a flow near zero. */
const STRONGEST_FEED = 3000;

/** A missing reading gives way to that sensor's recent mean, or else to the reactor's settings. */
export function waterOf(values: Values, sensors: Sensors, tank: Tank): Water {
  const usualLevel = tank.kind === "sbr" ? (tank.minLevel + 3 * tank.maxLevel) / 4 : tank.maxLevel;
  return {
    T: values.T ?? sensors.T?.usual ?? tank.temperature,
    level: values.level ?? sensors.level?.usual ?? usualLevel,
  };
}

function rise(memory: LevelMark, level: number | undefined): number | undefined {
  const { mark } = memory;
  if (level === undefined || mark === undefined || level > mark || level < mark - CLEAR_FALL) memory.mark = level;
  return level === undefined || mark === undefined ? undefined : Math.max(0, level - mark);
}

/** m³/h of an SBR whose feed is not seen: its design volume, in the fill phase if that is known. */
function designFeed(tank: Tank, phase: Phase | undefined): number {
  const perCycle = tank.area * (tank.maxLevel - tank.minLevel);
  if (!phase) return (perCycle * 60) / cycleMinutes(tank);
  return phase === "fill" ? (perCycle * 60) / cycleMinutes(tank, "fill") : 0;
}

export function conditionsOf(
  means: Values,
  { sensors, filling }: { sensors: Sensors; filling: LevelMark },
  tank: Tank,
  { days, phase }: { days: number; phase?: Phase },
): Conditions {
  const water = waterOf(means, sensors, tank);
  const risen = rise(filling, means.level);
  const unmetered = (): number => {
    if (tank.kind === "continuous") return sensors.inflow?.usual ?? tank.flow;
    return risen === undefined ? designFeed(tank, phase) : (risen * tank.area) / (days * 24);
  };
  const inflow = means.inflow ?? unmetered();
  const load = means.ammoniumLoad;
  return {
    T: water.T,
    level: water.level,
    days,
    pH: means.pH ?? sensors.pH?.usual ?? tank.pH,
    dilution: (inflow * 24) / (tank.area * water.level),
    feedAmmonium: load !== undefined && inflow > 0 ? Math.min(STRONGEST_FEED, (1000 * load) / inflow) : undefined,
    airFlow: means.airFlow,
    oxygen: means.S_O2,
    readings: { S_NH: means.S_NH, S_NO2: means.S_NO2, S_NO3: means.S_NO3 },
  };
}
