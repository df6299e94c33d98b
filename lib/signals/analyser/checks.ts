// All checks of one reactor's N2O instruments. They go by the data's times alone, and their state is plain JSON.
import { offGasEmission, offGasPpm } from "../../measures/off-gas";
import { DAY, HOUR } from "../../measures/time-zone";
import type { Sample } from "../sample";
import type { AnalyserFlag, ReadingWarning } from "../warnings";
import { CalibrationGasCheck } from "./calibration-gas";
import { DailyRepeatCheck } from "./daily-repeat";
import { DailyTrend } from "./drift";
import { DEPLETED, Observation, type Revision } from "./observation";
import { RoomAirCheck } from "./room-air";
import { SpanCorrection } from "./span-correction";

const BACKGROUND = offGasPpm(0, 0, 20);
/** kgN/h for 1 ppm in 1 m³/h. The checks need no more than its size. */
const PER_PPM = offGasEmission(BACKGROUND + 1, 1, 20);
/** With this share of its recent peak the air is on, and a change by this factor moves the off-gas. */
const AIR = { on: 0.1, change: 1.3 };
/** A peak is halved after this long. */
const PEAK_LASTS = { air: 3 * DAY, emission: 60 * DAY };
/** A tank that has had no air for this long is at rest, and a dead pump does no harm. */
const AT_REST = 3 * HOUR;
/** mg/L of oxygen that show aeration where there is no air meter. */
const OXIC = 1;
/** Without an air meter, the recent peak of an emission signal is put at this many ppm. */
const PEAK_PPM = 150;
/** 0.01 mgN/L of a probe is judged like 1 ppm. */
const PROBE_SCALE = 100;
const PARTS = ["roomAir", "gas", "probe", "repeats", "correction", "trend"] as const;
const NONE: readonly ReadingWarning[] = [];

/** Which of the values are new readings to be judged, and what the mapping says of them. */
export interface Fresh {
  gas: boolean;
  probe: boolean;
  /** Off-gas N2O in ppm, before a negative reading was put at zero. */
  ppm: number | undefined;
  spanGas: number | undefined;
}

export class AnalyserChecks {
  /** Why the last off-gas or emission reading, and the last of dissolved N2O, is kept out. */
  gasFlag: AnalyserFlag | undefined = undefined;
  probeFlag: AnalyserFlag | undefined = undefined;
  /** The true off-gas N2O is (reading − offset) / gain. */
  gain = 1;
  readonly correction = new SpanCorrection();
  readonly trend = new DailyTrend();
  /** For the caller to take. */
  revisions: Revision[] = [];
  private readonly roomAir = new RoomAirCheck();
  private readonly gas = new CalibrationGasCheck("gas");
  private readonly probe = new CalibrationGasCheck("probe");
  private readonly repeats = new DailyRepeatCheck();
  private readonly seen = new Observation();
  private readonly peaks = { air: 0, airAt: 0, emission: 0, emissionAt: 0 };
  private air = 0;
  private airSince = 0;

  toJSON(): object {
    const { seen: _seen, revisions: _revisions, ...state } = this as object as Record<string, unknown>;
    return state;
  }

  restore(state: object): void {
    const parts = Object.fromEntries(PARTS.map((part) => [part, Object.assign(this[part], Reflect.get(state, part))]));
    Object.assign(this, state, parts);
  }

  judge(time: number, values: Sample["values"], fresh: Fresh): void {
    const { seen } = this;
    const { airFlow, emission, S_N2O } = values;
    seen.time = time;
    seen.oxygen = values.offGasO2 ?? NaN;
    seen.ammonium = values.S_NH ?? NaN;
    this.noteAir(time, airFlow, values.S_O2);
    if (fresh.gas) this.judgeGas(fresh, emission, airFlow);
    if (fresh.probe && S_N2O !== undefined) {
      seen.value = PROBE_SCALE * S_N2O;
      seen.oxygen = NaN;
      seen.isDerived = false;
      this.probe.judge(seen, this.revisions);
      this.probe.result = undefined;
      this.probeFlag = this.probe.flag;
    }
    const gas =
      emission ??
      (fresh.ppm === undefined ? undefined : Math.max(0, fresh.ppm - BACKGROUND) * PER_PPM * (airFlow ?? NaN));
    const n2o = gas === undefined ? (this.probeFlag ? NaN : (S_N2O ?? NaN)) : this.gasFlag ? NaN : gas / this.gain;
    this.trend.add(time, n2o, values);
  }

  /** What holds of the readings that do count. */
  warningsAt(time: number): readonly ReadingWarning[] {
    const { correction, roomAir, probe } = this;
    let found = NONE;
    if (this.gain !== 1 || correction.offset !== 0) found = [...found, "drift-corrected"];
    if (time - correction.changedAt < DAY) found = [...found, "span-changed"];
    if (this.trend.isDrifting && time - correction.checkedAt > 8 * DAY) found = [...found, "drift"];
    if (time - probe.steppedAt < DAY) found = [...found, "probe-step"];
    const { spell } = roomAir;
    if (spell?.isUnusual && !this.gasFlag && spell.nitrifying > 3 * HOUR) found = [...found, "no-n2o"];
    return found;
  }

  private noteAir(time: number, airFlow: number | undefined, dissolvedOxygen: number | undefined): void {
    const { seen, peaks } = this;
    if (airFlow !== undefined && (airFlow >= peaks.air || time - peaks.airAt > PEAK_LASTS.air)) {
      peaks.air = airFlow >= peaks.air ? airFlow : Math.max(airFlow, peaks.air / 2);
      peaks.airAt = time;
    }
    seen.isAerated = airFlow === undefined ? (dissolvedOxygen ?? 0) > OXIC : airFlow > AIR.on * peaks.air;
    const air = seen.isAerated ? (airFlow ?? 1) : 0;
    if (air > AIR.change * this.air || this.air > AIR.change * air) {
      this.air = air;
      this.airSince = time;
    }
    seen.steadyFor = time - this.airSince;
  }

  private judgeGas({ ppm, spanGas }: Fresh, emission = 0, airFlow: number | undefined): void {
    const { seen, gas, roomAir, correction, revisions, peaks } = this;
    const { time } = seen;
    seen.isDerived = ppm === undefined;
    if (ppm !== undefined) seen.value = ppm;
    else if (airFlow !== undefined) seen.value = BACKGROUND + (seen.isAerated ? emission / PER_PPM / airFlow : 0);
    else {
      if (emission >= peaks.emission || (time - peaks.emissionAt > PEAK_LASTS.emission && !roomAir.spell)) {
        peaks.emission = Math.max(emission, peaks.emission / 2);
        peaks.emissionAt = time;
      }
      seen.value = BACKGROUND + (emission > 0 ? (PEAK_PPM * emission) / peaks.emission : 0);
    }
    const count = revisions.length;
    if (ppm !== undefined || (airFlow !== undefined && seen.isAerated)) gas.judge(seen, revisions);
    if (gas.result) correction.add(gas.result, spanGas);
    gas.result = undefined;
    this.gain = correction.gainAt(time);
    if (ppm !== undefined && correction.offset > 0) seen.value -= correction.offset;
    // Zero gas that stays on is a fault whatever the oxygen says.
    if (seen.oxygen < DEPLETED && roomAir.spell?.fell && ppm !== undefined && ppm < BACKGROUND / 3) seen.oxygen = NaN;
    const wasFault = roomAir.spell?.isFault === true;
    roomAir.judge(seen, gas.hasFallen);
    const { spell } = roomAir;
    const isFault = spell !== undefined && spell.isFault;
    if (isFault && (revisions.length > count || (!wasFault && spell.from < time)))
      revisions.push({ signal: "gas", from: spell.from, to: time, flag: "room-air" });
    const repeated = this.repeats.judge(seen);
    const isAtRest = !seen.isAerated && seen.steadyFor > AT_REST;
    this.gasFlag = isFault && !gas.isExpected && !isAtRest ? "room-air" : (gas.flag ?? repeated);
    // Another check's release must not undo this verdict.
    if (repeated && gas.episode?.isWithheld) gas.episode.isWithheld = gas.episode.from < time;
  }
}
