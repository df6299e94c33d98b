import type { Warning } from "../../base/warning";
import { warning } from "../../calibration/warning-codes";
import { median, sum } from "../../numerics/summary";
import { UNITS_PER_DAY } from "../../measures/time-units";
import { type Experiment, type Series } from "../../reactor/experiment";
import { type Tank, wastedShare } from "../../reactor/tank";
import type { Row } from "./recorder";
import { type Timeline, UnusableCycle } from "./timeline";

/** Past this ratio between the metered feed and the rise in level, the area or a unit is likely wrong. */
const FEED_MISMATCH = 2;
/** A larger feed than this part of the full tank leaves no room for the sludge. */
const LARGEST_FEED = 0.9;

export interface Hydraulics {
  /** m³ at the start. */
  volume: number;
  flows: NonNullable<Experiment["flows"]>;
}

/** The integral of a series of rates per day over a timeline in minutes. */
function total({ time, values }: Series): number {
  return sum(time.slice(1).map((end, i) => ((end - time[i]) * (values[i] + values[i + 1])) / 2)) / UNITS_PER_DAY.min;
}

/** A steady flow, in the rows where it `runs`, that moves `volume` in all. */
function spread({ rows, minutes }: Timeline, volume: number, runs: (row: Row, index: number) => boolean): Series {
  const values = rows.map((row, i) => Number(runs(row, i)));
  const days = total({ time: minutes, values });
  return { time: minutes, values: values.map((on) => (on && days > 0 ? volume / days : 0)) };
}

function meteredInflow(timeline: Timeline): Series | undefined {
  const metered = timeline.series("inflow");
  return metered && { time: metered.time, values: metered.values.map((perHour) => 24 * Math.max(0, perHour)) };
}

function continuousFlows(timeline: Timeline, tank: Tank, warnings: Warning[]): Hydraulics {
  const volume = tank.area * median(timeline.series("level")?.values ?? [tank.maxLevel]);
  const inflow = meteredInflow(timeline);
  if (!inflow)
    warnings.push(warning("assumed-flow", "There is no inflow reading, so the reactor node's flow is assumed."));
  const waste = wastedShare(tank) * tank.flow * 24;
  return { volume, flows: { inflow: inflow ?? tank.flow * 24, waste, overflow: true } };
}

/** Volumes and flows of a measured cycle: from the sensors where they exist, else from the plant's description. */
export function hydraulicsOf(timeline: Timeline, tank: Tank, warnings: Warning[]): Hydraulics {
  if (tank.kind === "continuous") return continuousFlows(timeline, tank, warnings);
  const { rows, first } = timeline;
  const lastFill = rows.findLastIndex(({ phase }) => phase === "fill");
  if (lastFill < first) throw new UnusableCycle("no fill can be seen: it takes a level, an inflow or a phase tag");
  const volumesIn = (part: Row[]): number[] =>
    part.flatMap(({ values: { level } }) => (level === undefined ? [] : tank.area * level));
  const filled = volumesIn(rows.slice(Math.min(lastFill + 1, rows.length - 1)));
  const low = volumesIn(rows.slice(first - 1, first + 1));
  const hasLevel = filled.length > 0 && low.length > 0;
  const fullVolume = hasLevel ? median(filled) : tank.area * tank.maxLevel;
  const rise = fullVolume - (hasLevel ? Math.min(...low) : tank.area * tank.minLevel);

  const metered = meteredInflow(timeline);
  const inflow = metered ?? spread(timeline, rise, ({ phase }, i) => phase === "fill" && i >= first);
  const fed = total(inflow);
  if (!(fed > 0 && fed < LARGEST_FEED * fullVolume)) {
    const sizes = `a feed of ${fed.toFixed(0)} m³ does not fit a tank of ${fullVolume.toFixed(0)} m³`;
    throw new UnusableCycle(`${sizes}: check the reactor node's area and levels`);
  }
  if (!metered && !hasLevel) {
    warnings.push(
      warning("assumed-levels", "There is no level or inflow reading, so the reactor node's levels are assumed."),
    );
  }
  if (metered && hasLevel && (fed > FEED_MISMATCH * rise || rise > FEED_MISMATCH * fed)) {
    warnings.push(
      warning(
        "feed-mismatch",
        "The metered feed and the rise in level differ more than twofold: check the reactor node's area.",
      ),
    );
  }

  // The draw is whatever takes the tank from where it stood to where the feed must have found it.
  const drawnTo = fullVolume - fed;
  const stood = hasLevel ? volumesIn(timeline.opening) : [];
  const volume = first > 1 ? Math.max(drawnTo, stood.length > 0 ? median(stood) : fullVolume) : drawnTo;
  const seesDraw = rows.slice(0, first).some(({ phase }) => phase === "draw");
  const isDrawing = ({ phase }: Row, i: number): boolean =>
    seesDraw ? phase === "draw" && i < first : i === first - 1;
  return { volume, flows: { inflow, draw: spread(timeline, volume - drawnTo, isDrawing) } };
}

/** mgN/L at each of `minutes`, had the fed ammonium mixed through the tank and none of it been used. */
export function ammoniumCeiling(
  { volume, flows: { inflow, draw } }: Hydraulics,
  { start, influent }: { start: number; influent: number },
  minutes: number[],
): number[] | undefined {
  if (typeof inflow !== "object" || typeof draw !== "object") return undefined;
  const left = volume - total(draw);
  return minutes.map((minute) => {
    // To the row after, since a coarse record does not tell when within a step the feed came.
    const count = inflow.time.findLastIndex((at) => at <= minute) + 2;
    const fed = total({ time: inflow.time.slice(0, count), values: inflow.values });
    return (start * left + influent * fed) / (left + fed);
  });
}

/** mgN/L: the cycle's ammonium load over its feed. */
export function influentAmmonium(timeline: Timeline): number | undefined {
  const whereBoth = (name: "ammoniumLoad" | "inflow"): Series | undefined =>
    timeline.series(({ values }) =>
      values.ammoniumLoad === undefined || values.inflow === undefined ? undefined : values[name],
    );
  const [load, feed] = [whereBoth("ammoniumLoad"), whereBoth("inflow")].map((series) => (series ? total(series) : 0));
  return load > 0 && feed > 0 ? (1000 * load) / feed : undefined;
}
