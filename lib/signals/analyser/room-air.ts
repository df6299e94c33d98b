// Tells a dead sample pump or a broken line from a true spell without N2O. Every limit is assumed.
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import { DEPLETED, FINE_STEP, LONGEST_STEP, ROOM_AIR, type Observation } from "./observation";

/** % of oxygen, and for how long under air: after N2O was there, and otherwise. */
const FRESH_AIR = { oxygen: 20.6, afterN2O: 10 * MINUTE, otherwise: HOUR };
/** ppm, as a mean over about this much aeration, from which N2O does not just vanish. */
const CLEAR = { level: 12, over: 2 * HOUR, knownAfter: 45 * MINUTE };
/** N2O that takes longer than this to fall from half its level has faded by itself. A line empties faster. */
const FADING = 25 * MINUTE;
/** Without the oxygen, a spell must outlast the reactor's own recent ones by this factor. */
const UNUSUAL = { factor: 4, least: 15 * MINUTE, halfLife: 4 * DAY, forgotten: 14 * DAY };
/** mgN/L. With less there is little nitrification, and so no reason for N2O. */
const NITRIFYING = 1;

/** Readings at the level of room air, one after another. Times count aeration only. */
interface Spell {
  from: number;
  nitrifying: number;
  freshAir: number;
  count: number;
  /** N2O was seen to fade away, with the air on ever since. */
  faded: boolean;
  fell: boolean;
  isUnusual: boolean;
  isFault: boolean;
}

export class RoomAirCheck {
  spell: Spell | undefined = undefined;
  private last = 0;
  private step = 0;
  /** The reading before, or -1 if there was no air. */
  private previous = -1;
  private level = 0;
  private learned = 0;
  private highAt = 0;
  private longest = 0;
  private longestAt = 0;

  /** `fell`: the signal has just dropped faster than stripping can make it. */
  judge(seen: Observation, fell: boolean): void {
    const { time, value, oxygen } = seen;
    const isJoined = time - this.last <= LONGEST_STEP;
    const step = (this.step = isJoined ? Math.min(time - this.last, 2 * this.step || Infinity) : this.step);
    const previous = isJoined ? this.previous : -1;
    this.last = time;
    this.previous = seen.isAerated ? value : -1;
    if (value >= (this.spell?.isFault ? 2 * ROOM_AIR : ROOM_AIR)) {
      if (this.spell) this.end(this.spell, time);
      if (!seen.isAerated) return;
      if (value > Math.max(this.level, CLEAR.level) / 2) this.highAt = time;
      this.learned = Math.min(this.learned + step, CLEAR.over);
      // Single precision lets two histories come to the very same state.
      this.level = Math.fround(this.level + ((value - this.level) * step) / (this.learned || 1));
      return;
    }
    if (!seen.isAerated) {
      if (this.spell) this.spell.faded = false;
      return;
    }
    const spell = (this.spell ??= {
      from: time,
      nitrifying: 0,
      freshAir: 0,
      count: 0,
      faded: !fell && previous >= 0 && previous < 3 * ROOM_AIR && time - this.highAt > FADING,
      fell,
      isUnusual: fell,
      isFault: false,
    });
    spell.count++;
    spell.freshAir = oxygen >= FRESH_AIR.oxygen ? spell.freshAir + step : 0;
    if (!(seen.ammonium < NITRIFYING)) spell.nitrifying += step;
    if (spell.faded) this.level = Math.fround(this.level * (1 - step / CLEAR.over));
    const wasClear = this.level >= CLEAR.level && this.learned >= CLEAR.knownAfter;
    spell.isUnusual ||= wasClear && !spell.faded && spell.nitrifying >= this.unusualAfter(time, step);
    if (oxygen < DEPLETED) {
      if (spell.isFault) spell.from = time;
      spell.isFault = false;
    } else if (!spell.isFault) {
      const needed = wasClear ? Math.max(FRESH_AIR.afterN2O, 2 * step) : FRESH_AIR.otherwise;
      spell.isFault = spell.freshAir >= needed || (spell.isUnusual && !(oxygen < FRESH_AIR.oxygen && !spell.fell));
      // What went before the oxygen rose was the tank's own gas.
      if (spell.isFault && !spell.isUnusual) spell.from = Math.max(spell.from, time - spell.freshAir + 1);
    }
  }

  private usual(time: number): number {
    const age = time - this.longestAt;
    return age > UNUSUAL.forgotten ? 0 : this.longest * 2 ** (-age / UNUSUAL.halfLife);
  }

  private unusualAfter(time: number, step: number): number {
    const usual = this.usual(time);
    // A tank that has never been without N2O gets no time, so that the soft sensor learns none of it.
    if (usual === 0 && step <= FINE_STEP) return step;
    return Math.max(UNUSUAL.least, 3 * step, UNUSUAL.factor * usual);
  }

  private end({ nitrifying, count, fell, isFault, faded }: Spell, time: number): void {
    this.spell = undefined;
    if (fell || (isFault && nitrifying > 2 * HOUR)) return;
    if (!faded) this.level = Math.fround(this.level * Math.exp((-count * this.step) / CLEAR.over));
    if (nitrifying > this.usual(time)) [this.longest, this.longestAt] = [nitrifying, time];
  }
}
