// Finds zero and span checks by their shape: a step that the air does not explain, a flat level, and a step back.
// Readings are kept out from the step on, and count after all if the rest does not follow. Every limit is assumed.
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { AnalyserFlag } from "../warnings";
import { DEPLETED, FINE_STEP, LONGEST_STEP, ROOM_AIR, type Observation, type Revision } from "./observation";

/** A step is this many ppm, and this many times the usual change between readings. */
const STEP = { least: 3, overNoise: 5, coarseRatio: 3, coarseZeroFrom: 10 };
const SIGNALS = { gas: { ratio: 1.5, steady: 5 * MINUTE }, probe: { ratio: 1.25, steady: 20 * MINUTE } };
const FLAT = { within: 0.08, least: 0.5, after: 2 * MINUTE, reachedWithin: 9 * MINUTE, wander: 1.25 };
const SPAN = { shortest: 4 * MINUTE, longest: 65 * MINUTE, apart: 3 * HOUR };
const LONGEST_ZERO = 2 * HOUR;
const REMEMBERED = { time: 8 * DAY, count: 24 };
/** Below this many ppm it is zero gas, and not the room's air. */
const BELOW_AIR = 0.15;

interface Episode {
  from: number;
  before: number;
  isCoarse: boolean;
  /** The air was steady when it began. */
  isSteady: boolean;
  /** Earlier days had one at this time. */
  isDue: boolean;
  isWithheld: boolean;
  /** The level that it is on, since when, and the last moment on a flat one. */
  level: number;
  count: number;
  since: number;
  flatAt: number;
  zero?: { level: number; to: number };
  span?: { first: number; level: number; from: number; to: number; count: number };
}

/** What the instrument read in a check. */
export interface CheckResult {
  time: number;
  zero?: number;
  span?: number;
  isDue: boolean;
}

const differ = (a: number, b: number, ratio: number): boolean =>
  Math.abs(a - b) > STEP.least && (a > ratio * b || b > ratio * a);

export class CalibrationGasCheck {
  episode: Episode | undefined = undefined;
  /** Set when a check has ended, for the caller to take. */
  result: CheckResult | undefined = undefined;
  /** When the signal last stepped to a level and stayed there. */
  steppedAt = 0;
  private last = 0;
  private step = 0;
  private value = 0;
  private noise = 0;
  private seenFor = 0;
  /** Readings of one to two minutes ago, since an analyser takes that long to follow a step. */
  private earlier = 0;
  private recent = 0;
  private recentAt = 0;
  /** A level of 0 stands for a zero check. */
  private past: { time: number; level: number }[] = [];

  constructor(private readonly signal: Revision["signal"]) {}

  get flag(): AnalyserFlag | undefined {
    const { episode } = this;
    if (!episode?.isWithheld) return undefined;
    return episode.level < episode.before && !(episode.span?.to === this.last) ? "zero-check" : "span-check";
  }

  /** The signal has dropped faster than stripping can make it. */
  get hasFallen(): boolean {
    const { episode } = this;
    return episode !== undefined && episode.isSteady && !episode.isCoarse && episode.level < episode.before;
  }

  /** A dead pump is the less likely cause. */
  get isExpected(): boolean {
    return this.episode?.isWithheld === true && (this.episode.isDue || this.episode.level < BELOW_AIR);
  }

  judge(seen: Observation, revisions: Revision[]): void {
    const { time, value } = seen;
    const step = time - this.last;
    const isBroken = step > LONGEST_STEP || (step > FINE_STEP && step > 4 * this.step);
    if (isBroken) {
      if (this.episode) this.end(this.episode, seen, revisions, this.episode.isDue, false);
      this.earlier = this.recent = value;
    } else if (this.episode) {
      this.follow(this.episode, seen, revisions);
    } else {
      const before = step > FINE_STEP ? this.value : this.earlier;
      if (differ(value, before, SIGNALS[this.signal].ratio)) this.begin(seen, before, step);
      if (!this.episode) this.noise = Math.fround(this.noise + (Math.abs(value - this.value) - this.noise) / 16);
      if (this.seenFor < HOUR) this.seenFor = Math.min(HOUR, this.seenFor + step);
    }
    if (time - this.recentAt >= MINUTE) {
      this.earlier = this.recent;
      this.recent = value;
      this.recentAt = time;
    }
    this.last = time;
    this.step = step;
    this.value = value;
  }

  private isZero(value: number, before: number): boolean {
    return value < ROOM_AIR || value < Math.min(10, before / 5);
  }

  private begin(seen: Observation, before: number, step: number): void {
    const { time, value, isDerived } = seen;
    const isCoarse = step > FINE_STEP;
    if (this.seenFor < 20 * MINUTE || (!isCoarse && Math.abs(value - before) < STEP.overNoise * this.noise)) return;
    const isZero = this.isZero(value, before);
    // From so little, a tank falls to nothing by itself between two coarse readings.
    if (isCoarse && isZero && before < STEP.coarseZeroFrom) return;
    const reach = isDerived && isCoarse ? 3 * DAY : REMEMBERED.time;
    const slack = isCoarse ? step / 2 : 10 * MINUTE;
    const matches = this.past.filter(({ time: then, level }) => {
      const days = Math.round((time - then) / DAY);
      const isAlike = isCoarse
        ? isZero
          ? level === 0
          : !differ(value, level, 1.1)
        : value > before === level > before;
      return days > 0 && days * DAY <= reach && Math.abs(time - then - days * DAY) <= slack && isAlike;
    });
    // A tank's own daily cycle has steps too, but those come with a change of the air.
    const isSteady = seen.steadyFor >= Math.max(SIGNALS[this.signal].steady, step);
    const isDue = matches.length >= (isDerived && isCoarse ? 2 : 1) && (isSteady || isCoarse || seen.steadyFor > step);
    if (!isDue && (isCoarse ? !differ(value, before, STEP.coarseRatio) || !(isSteady || isDerived) : !isSteady)) return;
    if (!isDue && value < before && !seen.isAerated && this.signal === "gas") return;
    const isSuspect = !isCoarse && (isZero ? !this.isTanksOwn(seen) : !isDerived && !this.isStepping(time));
    const isWithheld = isDue || isSuspect;
    const flat = { level: value, count: 1, since: time, flatAt: time };
    this.episode = { from: time, before, isCoarse, isSteady, isDue, isWithheld, ...flat };
    if (isCoarse) this.settle(this.episode, seen);
  }

  private isTanksOwn({ oxygen, value }: Observation): boolean {
    return oxygen < DEPLETED && value >= BELOW_AIR;
  }

  /** Nobody uses span gas this often, so such steps are the signal's own. */
  private isStepping(time: number): boolean {
    return this.past.some(({ time: then, level }) => level > 0 && time - then < SPAN.apart);
  }

  /** False where the flat level is neither the zero nor the span that the episode has had. */
  private settle(episode: Episode, { time, isAerated }: Observation): boolean {
    const { level, span, count, isCoarse } = episode;
    if (this.isZero(level, episode.before)) {
      if (!isAerated && this.signal === "gas" && !episode.zero) return false;
      episode.zero = { level, to: time };
    } else if (!span || (isCoarse && level > FLAT.wander * span.first)) {
      if (!isCoarse || level > episode.before)
        episode.span = { first: level, level, from: episode.since, to: time, count };
    } else if (!differ(level, span.first, FLAT.wander)) {
      Object.assign(span, { level, count, to: time });
    } else if (!isCoarse) return false;
    episode.flatAt = time;
    return true;
  }

  private follow(episode: Episode, seen: Observation, revisions: Revision[]): void {
    const { time, value } = seen;
    const { before, isCoarse, span, zero } = episode;
    const { ratio } = SIGNALS[this.signal];
    const isBack = !differ(value, before, isCoarse ? 2 : Math.min(ratio, Math.sqrt(ratio) + 0.1));
    const isLevel = Math.abs(value - episode.level) <= Math.max(FLAT.least, FLAT.within * episode.level);
    if (isBack && !isLevel) return this.end(episode, seen, revisions, true, true);
    if (isLevel) episode.level += (value - episode.level) / Math.min(++episode.count, 4);
    else Object.assign(episode, { level: value, count: 1, since: time });
    const isFlat =
      isCoarse || (episode.count >= (this.step >= FLAT.after ? 2 : 3) && time - episode.since >= FLAT.after);
    const hasLeft = span !== undefined && differ(value, span.level, ratio);
    if (isFlat ? !this.settle(episode, seen) : time - episode.flatAt > FLAT.reachedWithin + 2 * this.step)
      return this.end(episode, seen, revisions, hasLeft && !isCoarse, false);
    const isOnZero = zero !== undefined && (!span || zero.to > span.to);
    if (isOnZero ? time - episode.from <= LONGEST_ZERO : !span || time - span.from <= SPAN.longest) {
      if (time - episode.from <= LONGEST_ZERO + SPAN.longest) return;
    }
    if (isOnZero) episode.zero = undefined;
    if (!isCoarse) this.steppedAt = time;
    this.end(episode, seen, revisions, false, false);
  }

  /** `steppedOff`: it left its level in a step. `isBack`: to where it was before. */
  private end(episode: Episode, seen: Observation, revisions: Revision[], steppedOff: boolean, isBack: boolean): void {
    const { from, zero, span, isCoarse, isDue, isSteady, flatAt } = episode;
    const { time, isDerived } = seen;
    const { signal } = this;
    this.episode = undefined;
    this.earlier = this.recent = seen.value;
    const isUnexplained = isDue || (isSteady && seen.steadyFor > time - flatAt);
    // The rounded top of a real peak is short beside its flanks.
    const flanks = time - from - (zero ? zero.to - from : 0);
    const isSquare = span && span.to - span.from + this.step >= flanks - this.step / 2;
    const isLong =
      span && (isCoarse || isSquare || span.to - span.from >= Math.max(SPAN.shortest, 0.35 * Math.min(flanks, HOUR)));
    const hasSpanShape = isLong && (steppedOff || (zero !== undefined && zero.to > span.to));
    const isSpan = hasSpanShape && isUnexplained && (isDue || (!isDerived && !this.isStepping(from)));
    const hasZeroShape = zero !== undefined && (isBack || !isCoarse);
    const isZero = hasZeroShape && (isDue || !isCoarse || (isUnexplained && !isDerived));
    const isWhole = isBack && (isSpan || !span);
    const to = !isSpan && !isZero ? from : isWhole ? time : Math.max(isSpan ? span.to : 0, zero?.to ?? 0) + 1;
    if (to > from && !isWhole && !isCoarse) this.steppedAt = time;
    if (to > from) revisions.push({ signal, from, to, flag: isSpan ? "span-check" : "zero-check" });
    if (to < time && episode.isWithheld) revisions.push({ signal, from: to, to: time });
    if (hasZeroShape) this.past.push({ time: span && span.to < zero.to ? span.to : from, level: 0 });
    if (hasSpanShape && (isUnexplained || isDerived)) this.past.push({ time: span.from, level: span.level });
    this.past = this.past.filter((one) => time - one.time <= REMEMBERED.time).slice(-REMEMBERED.count);
    if (to === from || isDerived) return;
    // One reading of a coarse series may be a mean of check gas and off-gas.
    const levels = {
      zero: isZero && !isCoarse ? zero.level : undefined,
      span: isSpan && span.count > 1 ? span.level : undefined,
    };
    this.result = { time, isDue, ...levels };
  }
}
