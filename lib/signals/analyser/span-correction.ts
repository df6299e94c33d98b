// Corrects an off-gas analyser's drift from what it read in its zero and span checks.
import { DAY, HOUR } from "../../measures/time-zone";
import type { CheckResult } from "./calibration-gas";

/** Assumed. Less than this is the noise of a check: ppm of zero, and a share of the span. */
const NOISE = { zero: 0.6, gain: 0.02 };
/** Assumed. More than this from one check to the next is another bottle. */
const MOST_DRIFT = { atOnce: 0.15, perDay: 0.05, inAll: 0.45 };
/** A correction lapses when the checks have stopped for this long. */
const LASTS = 35 * DAY;

export class SpanCorrection {
  /** ppm that the analyser reads at zero. */
  offset = 0;
  /** When another bottle was last assumed. */
  changedAt = 0;
  checkedAt = 0;
  private zeroAt = 0;
  /** The span gas in ppm: as set, or else as first read. */
  private reference = 0;
  private gain = 1;
  /** The gain goes on changing at this rate for as long as lay between the last two checks. */
  private slope = 0;
  private interval = 0;

  /** The share of the true concentration that the analyser reads. */
  gainAt(time: number): number {
    if (this.zeroAt > 0 && time - this.zeroAt > LASTS) this.offset = this.zeroAt = 0;
    if (this.checkedAt === 0 || time - this.checkedAt > LASTS) return 1;
    const gain = this.gain + this.slope * Math.min(time - this.checkedAt, this.interval);
    return Math.abs(gain - 1) > NOISE.gain ? gain : 1;
  }

  add({ time, zero, span, isDue }: CheckResult, spanGas: number | undefined): void {
    if (zero !== undefined) [this.offset, this.zeroAt] = [Math.abs(zero) > NOISE.zero ? zero : 0, time];
    if (span === undefined) return;
    const read = span - this.offset;
    const interval = time - this.checkedAt;
    this.reference = spanGas ?? (interval > LASTS ? read : this.reference);
    const gain = read / this.reference;
    const allowed = Math.min(MOST_DRIFT.atOnce + (MOST_DRIFT.perDay * interval) / DAY, MOST_DRIFT.inAll);
    const isDrift = Math.abs(gain / this.gain - 1) <= allowed;
    const isRecalibrated = Math.abs(gain - 1) <= 2 * NOISE.gain && Math.abs(this.gain - 1) > 4 * NOISE.gain;
    // A lone flat peak must not rescale all that follows it.
    if (spanGas === undefined && interval <= LASTS && !isDue && time - this.zeroAt > 2 * HOUR) return;
    if (!isDrift && !isRecalibrated && (spanGas === undefined || Math.abs(gain - 1) > MOST_DRIFT.inAll)) {
      [this.reference, this.slope, this.changedAt, this.checkedAt] = [read / this.gain, 0, time, time];
      return;
    }
    const isTrend = isDrift && !isRecalibrated && interval <= LASTS && Math.abs(gain - this.gain) > NOISE.gain;
    this.slope = isTrend ? (gain - this.gain) / interval : 0;
    [this.gain, this.interval, this.checkedAt] = [gain, Math.min(interval, LASTS), time];
  }
}
