// How readings are stored. A source's layout names its sensors once, and each row is a JSON list of what they read:
// a number in the sensor's own unit, null for none, "bad" or "stale". An object may follow, for the phase and the like.
import { sha256 } from "../base/json";
import type { Quantity } from "../measures/quantity";
import { descriptionOf, type Frame, type Sensor, type SensorDescription } from "../signals/frame";
import type { Sample } from "../signals/sample";

/** "flow": samples that a flow has made or changed itself. They are taken as they are. */
export type Origin = "broker" | "file" | "laboratory" | "flow";

export interface Layout extends Pick<Frame, "source" | "whole" | "stamped"> {
  origin: Origin;
  /** The least time between samples, in milliseconds. */
  interval: number;
  sensors: (SensorDescription & { onChange?: boolean })[];
}

export interface Source {
  id: number;
  layout: Layout;
}

export type Extras = Partial<
  Pick<Sample, "phase" | "cycleStart" | "carried" | "flags" | "lab" | "warnings" | "heldUntil" | "surfaceKLa">
> & { edit?: Edit };

/** Of a sample that a flow has changed on its way from the signals node. */
export interface Edit {
  /** The time of the signals node's sample before it. */
  previous?: number;
  unchanged: Quantity[];
}

export type Cell = number | null | "bad" | "stale" | Extras;

/** Ids follow from what they stand for, so rows can be made while the database is away, and by several processes. */
export const idOf = (text: string): number => parseInt(sha256(text).slice(0, 12), 16);

export const sourceOf = (layout: Layout): Source => ({ id: idOf(JSON.stringify(layout)), layout });

const MOST_REMEMBERED = 20_000;

/** Turns frames and samples into rows. */
export class RowWriter {
  private readonly sources = new Map<string, Source>();
  private readonly numbers = new WeakMap<Sensor, number>();
  private count = 0;

  constructor(private readonly interval = 0) {}

  ofFrame({ source, whole, stamped, lab, readings, phase }: Frame, isFile: boolean): [Source, cells: string] {
    const origin = lab ? "laboratory" : isFile ? "file" : "broker";
    let key = `${origin} ${whole} ${stamped} ${source}`;
    const cells: Cell[] = [];
    for (const { route, value, onChange, withdrawn } of readings) {
      if (!this.numbers.has(route)) this.numbers.set(route, this.count++);
      key += `${onChange ? "+" : "\n"}${this.numbers.get(route)}`;
      cells.push(withdrawn ? "stale" : value === null || Number.isFinite(value) ? value : "bad");
    }
    if (phase) cells.push({ phase });
    const sensors = (): Layout["sensors"] =>
      readings.map(({ route, onChange }) => ({ ...descriptionOf(route), onChange }));
    const layout = (): Layout => ({ origin, source, whole, stamped, interval: this.interval, sensors: sensors() });
    return [this.remembered(key, layout), JSON.stringify(cells)];
  }

  ofSample(sample: Sample, edit?: Edit): [Source, cells: string] {
    const { values, phase, cycleStart, carried, flags, lab, warnings, heldUntil, surfaceKLa } = sample;
    const quantities = (Object.keys(values) as Quantity[]).filter((name) => values[name] !== undefined).sort();
    const source = this.remembered(quantities.join(), () => {
      const sensors = quantities.map((quantity) => ({ quantity, name: quantity, id: quantity }));
      return { origin: "flow", source: "", whole: true, stamped: false, interval: 0, sensors };
    });
    const extras: Extras = {
      phase,
      cycleStart,
      carried,
      lab,
      warnings,
      heldUntil,
      surfaceKLa,
      edit,
      ...(Object.keys(flags ?? {}).length > 0 && { flags }),
    };
    return [source, JSON.stringify([...quantities.map((name) => values[name]), extras])];
  }

  private remembered(key: string, layout: () => Layout): Source {
    let source = this.sources.get(key);
    if (source) return source;
    if (this.sources.size >= MOST_REMEMBERED) this.sources.clear();
    this.sources.set(key, (source = sourceOf(layout())));
    return source;
  }
}
