// Samples from the record as columns, which leave a thread at almost no cost.
import type { Quantity } from "../../measures/quantity";
import { PHASES } from "../../reactor/tank";
import type { ReactorName, Sample } from "../../signals/sample";
import type { Rate } from "../rate";

/** `span` is the time that a row stands for, and `phase` an index into PHASES. Rates are in kgN/h. */
export type ColumnName = Quantity | "time" | "span" | "phase" | "measured" | "estimated" | "lower" | "upper";
/** NaN stands for none. */
export type Columns = Partial<Record<ColumnName, Float64Array>>;

/** Gathers samples into rows of at least `step` milliseconds: means over time, with the last sample's time and phase. */
export class SampleColumns {
  private readonly lists = new Map<ColumnName, number[]>();
  private readonly sums = new Map<ColumnName, { sum: number; weight: number }>();
  private count = 0;
  private open?: { time: number; span: number; phase: number };

  constructor(private readonly step: number) {}

  readonly add = ({ time, values, carried, phase }: Sample, rate: Rate | undefined, from: number): void => {
    if (this.open && from > this.open.time) this.close();
    const span = time - from;
    const note = (name: ColumnName, value: number | undefined): void => {
      if (value === undefined) return;
      const own = this.sums.get(name) ?? this.sums.set(name, { sum: 0, weight: 0 }).get(name)!;
      own.sum += value * (span || 1);
      own.weight += span || 1;
    };
    for (const name in values) {
      // An N2O reading that is only carried is no new evidence.
      if (!(carried?.includes(name as Quantity) && /N2O|emission/.test(name)))
        note(name as Quantity, values[name as Quantity]);
    }
    if (rate) note(rate.source, rate.value);
    note("lower", rate?.lower);
    note("upper", rate?.upper);
    this.open = { time, span: (this.open?.span ?? 0) + span, phase: phase ? PHASES.indexOf(phase) : NaN };
    if (this.open.span >= this.step) this.close();
  };

  columns(): Columns {
    this.close();
    return Object.fromEntries(
      [...this.lists].map(([name, list]) => [
        name,
        Float64Array.from({ length: this.count }, (_, row) => list[row] ?? NaN),
      ]),
    );
  }

  private close(): void {
    if (!this.open) return;
    const put = (name: ColumnName, value: number): void => {
      if (!this.lists.has(name)) this.lists.set(name, []);
      this.lists.get(name)![this.count] = value;
    };
    for (const name of ["time", "span", "phase"] as const) put(name, this.open[name]);
    for (const [name, own] of this.sums) {
      if (own.weight > 0) put(name, own.sum / own.weight);
      own.sum = own.weight = 0;
    }
    this.count++;
    this.open = undefined;
  }
}

const NOT_QUANTITIES = new Set(["time", "span", "phase", "measured", "estimated", "lower", "upper"]);

export function samplesIn(columns: Columns, named: ReactorName): Sample[] {
  const quantities = Object.entries(columns).filter(([name]) => !NOT_QUANTITIES.has(name));
  return Array.from(columns.time ?? [], (time, row) => {
    const values = Object.fromEntries(
      quantities.flatMap(([name, list]) => (Number.isNaN(list[row]) ? [] : [[name, list[row]]])),
    );
    const phase = PHASES[columns.phase?.[row] ?? NaN] as Sample["phase"];
    return { kind: "sample", ...named, time, values, flags: {}, ...(phase && { phase }) };
  });
}

export function joinColumns(parts: readonly Columns[]): Columns {
  const length = parts.reduce((sum, { time }) => sum + (time?.length ?? 0), 0);
  const joined: Columns = {};
  let at = 0;
  for (const part of parts) {
    for (const [name, list] of Object.entries(part))
      (joined[name as ColumnName] ??= new Float64Array(length).fill(NaN)).set(list, at);
    at += part.time?.length ?? 0;
  }
  return joined;
}
