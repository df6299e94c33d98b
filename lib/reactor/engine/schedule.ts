import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Syntax } from "../../kinetics/expression/syntax";
import { UNITS_PER_DAY } from "../../measures/time-units";
import { type Experiment, type Series } from "../experiment";
import type { Setup } from "./setup";
import { componentRange, constantOf } from "./signals";

interface Addition {
  time: number;
  index: number;
  amount: number | Syntax;
  field: string;
}

interface Track {
  series: Series;
  ramps: boolean;
  /** Places in the settings. */
  value: number;
  slope: number;
  /** The last knot that is not ahead; -1 before the first. */
  knot: number;
}

/** Cuts a run into stretches at its events and knots, and applies what changes between them. */
export class Schedule {
  /** The start, every event and knot on the way, and the end. */
  readonly stops: number[];
  readonly unitsPerDay: number;
  readonly warnings: string[] = [];
  private readonly additions: Addition[] = [];
  private readonly tracks: Track[] = [];
  private nextAddition = 0;

  constructor(
    private readonly setup: Setup,
    experiment: Experiment,
    end: number,
  ) {
    const [start] = experiment.time;
    this.unitsPerDay = UNITS_PER_DAY[experiment.timeUnit];
    this.readEvents(experiment, Math.max(end, experiment.time[experiment.time.length - 1]));
    setup.sources.forEach(({ series, ramps }, k) => {
      const value = setup.model.parameters.size + k;
      if (series) this.tracks.push({ series, ramps, value, slope: value + setup.sources.length, knot: -1 });
    });
    const stops = [start, end];
    for (const { time } of this.additions) if (time < end) stops.push(time);
    for (const { series } of this.tracks)
      for (const time of series.time) if (time > start && time < end) stops.push(time);
    this.stops = stops.sort((a, b) => a - b).filter((time, k) => k === 0 || time > stops[k - 1]);
  }

  rewind(): void {
    this.nextAddition = 0;
    for (const track of this.tracks) track.knot = -1;
  }

  /** Sets the signals for the stretch from `time` on, and adds what is due. True if anything jumped. */
  enter(time: number, settings: Float64Array, state: Float64Array): boolean {
    let jumped = false;
    for (const track of this.tracks) {
      const { time: knots, values } = track.series;
      while (track.knot + 1 < knots.length && knots[track.knot + 1] <= time) track.knot++;
      const k = Math.max(track.knot, 0);
      const isRamping = track.ramps && track.knot >= 0 && k + 1 < knots.length;
      const slope = isRamping ? (values[k + 1] - values[k]) / (knots[k + 1] - knots[k]) : 0;
      const value = values[k] + slope * (time - knots[k]);
      // A small change, as in a densely logged signal, leaves the step size worth keeping.
      jumped ||= !track.ramps && Math.abs(value - settings[track.value]) > 0.5 * Math.abs(value);
      settings[track.value] = value;
      settings[track.slope] = slope * this.unitsPerDay;
    }
    for (const { additions } = this; this.nextAddition < additions.length; this.nextAddition++) {
      const { time: due, index, amount, field } = additions[this.nextAddition];
      if (due > time) break;
      state[index] += this.setup.evaluate(amount, settings);
      if (!Number.isFinite(state[index])) throw new InputError(field, "must be a finite number");
      if (state[index] < 0 && !this.setup.system.states[index].signed)
        throw new InputError(field, "removes more than there is");
      jumped = true;
    }
    return jumped;
  }

  private readEvents({ events = [], time: [start], timeUnit }: Experiment, end: number): void {
    const { model, system, field } = this.setup;
    events.forEach(({ time, add }, k) => {
      const at = fieldOf(field, `events[${k}]`);
      if (time < start) throw new InputError(`${at}.time`, `${time} is before the run starts, at ${start}`);
      if (time > end && this.warnings.length === 0) {
        this.warnings.push(`The event at ${time} ${timeUnit} comes after the run's end, and has no effect.`);
      }
      for (const name in add) {
        componentRange(model, name, `${at}.add`);
        const place = `${at}.add.${name}`;
        const index = system.stateIndex.get(name);
        if (index === undefined) throw new InputError(place, `${name} is held, so nothing can be added to it`);
        this.additions.push({ time, index, amount: constantOf(model, add[name], place), field: place });
      }
    });
    this.additions.sort((a, b) => a.time - b.time);
  }
}
