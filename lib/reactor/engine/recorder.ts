import { HUGE } from "../../kinetics/code/graph";
import type { OutputPlan } from "../../numerics/ode/integrator";
import { CONTROL, type Kernel } from "../../numerics/ode/kernel";

/** One output's values through time. */
export type Column = Float64Array | number[];

/** Collects a run's outputs at the wanted times. */
export class Recorder implements OutputPlan {
  next = Infinity;
  private isAllFinite = true;
  private row = 0;
  private start = 0;
  private end = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly time: readonly number[],
    private readonly unitsPerDay: number,
    private readonly columns: readonly Column[],
  ) {}

  /** Begins a stretch, recording the present state if it is wanted. */
  enter(start: number, end: number): void {
    const { kernel } = this;
    this.start = start;
    this.end = end;
    if (this.time[this.row] === start) {
      kernel.point.set(kernel.state);
      kernel.control[CONTROL.time] = 0;
      kernel.outputs();
      this.record();
    } else this.aim();
  }

  record(): void {
    const { kernel, columns } = this;
    const { results } = kernel;
    const row = this.row++;
    let size = 0;
    for (let k = 0; k < columns.length; k++) {
      const value = results[k];
      columns[k][row] = value;
      size += Math.abs(value);
    }
    if (!(size < HUGE)) this.isAllFinite = false;
    this.aim();
  }

  /** Turns all that is no finite number into NaN, and returns the first such place of each output. */
  markGaps(): { column: number; row: number }[] {
    if (this.isAllFinite) return [];
    return this.columns.flatMap((values, column) => {
      for (let row = 0; row < values.length; row++) if (!(Math.abs(values[row]) < HUGE)) values[row] = NaN;
      const row = values.findIndex(Number.isNaN);
      return row < 0 ? [] : { column, row };
    });
  }

  private aim(): void {
    const { time, row, start, end, unitsPerDay } = this;
    if (row === time.length || time[row] >= end) this.next = Infinity;
    // Rounding must not move a time onto the end of its stretch, where no step would reach it.
    else this.next = Math.min(time[row] - start, (end - start) * (1 - 1e-15)) / unitsPerDay;
  }
}
