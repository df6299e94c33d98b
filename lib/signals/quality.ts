// Judges each reading from that sensor's past alone. Every limit here is assumed, and wide enough for a sidestream.
import type { Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import type { Flag } from "./sample";

interface Limits {
  range: [min: number, max: number];
  /** Within this of zero, either way, a reading is noise about zero. */
  noise: number;
  /** The largest believable change: at once, and per minute since the last good reading. */
  jump?: [step: number, perMinute: number];
  /** Hours that a reading may stay the same: away from zero, and at zero. */
  frozen: [nonZero: number, zero: number];
  /** Above this a reading within the noise is still a real amount, and may stay the same only for FAINT_HOURS. */
  faint?: number;
}

const NEVER = Infinity;
const LIMITS: Record<Quantity, Limits> = {
  S_O2: { range: [0, 20], noise: 0.3, jump: [3, 0.5], frozen: [6, 48] },
  S_NH: { range: [0, 3000], noise: 1, jump: [10, 1], frozen: [6, 48] },
  S_NH2OH: { range: [0, 100], noise: 0.1, jump: [5, 1], frozen: [6, NEVER] },
  S_NO2: { range: [0, 2000], noise: 0.5, jump: [3, 0.4], frozen: [6, 48] },
  S_NO3: { range: [0, 2000], noise: 1, jump: [5, 0.4], frozen: [6, 48] },
  S_NO: { range: [0, 10], noise: 0.01, frozen: [6, NEVER] },
  S_N2O: { range: [0, 100], noise: 0.05, jump: [1, 0.5], frozen: [6, NEVER], faint: 0.001 },
  S_S: { range: [0, 20_000], noise: 10, frozen: [6, NEVER] },
  T: { range: [0.1, 50], noise: 0, jump: [2, 0.1], frozen: [48, 48] },
  pH: { range: [4, 11], noise: 0, jump: [0.7, 0.02], frozen: [24, 24] },
  // Blowers and pumps start at once and may hold one speed for days. The solids probe sees clear water on settling.
  airFlow: { range: [0, 1e6], noise: 50, frozen: [72, NEVER] },
  inflow: { range: [0, 1e6], noise: 20, frozen: [72, NEVER] },
  level: { range: [0, 30], noise: 0.2, jump: [0.7, 0.15], frozen: [72, NEVER] },
  solids: { range: [0, 50], noise: 0.2, frozen: [12, 48] },
  ammoniumLoad: { range: [0, 1e5], noise: 1, frozen: [72, NEVER] },
  nitrogenLoad: { range: [0, 1e5], noise: 1, frozen: [72, NEVER] },
  // N2O that gathered without air leaves in one real peak, so only the absurd counts as a spike.
  offGasN2O: { range: [0, 100_000], noise: 5, jump: [5000, 0], frozen: [6, NEVER], faint: 0.5 },
  offGasO2: { range: [1, 25], noise: 0, jump: [5, 0.5], frozen: [12, 12] },
  emission: { range: [0, 2000], noise: 0.05, jump: [30, 0], frozen: [6, NEVER], faint: 0 },
};

/** What loggers and PLCs write for "no value". */
export const ERROR_CODES = new Set([-9999, -999, 9999, 99_999, -32_768, 32_767, 65_535]);

/** A change tells nothing after a longer silence. */
const JUMP_MEMORY = 2 * HOUR;
const STEP_HALF_LIFE = 2 * DAY;
/** A sensor that repeats itself this often is found stuck in a sixth of the time. */
const MANY_REPEATS = 60;
/** Near zero, a working sensor may rest on its last digit for hours. */
const FAINT_HOURS = 24;

const isWithin = ({ range, noise }: Limits, value: number): boolean => value >= range[0] - noise && value <= range[1];
export const isInRange = (quantity: Quantity, value: number): boolean => isWithin(LIMITS[quantity], value);

/** The step between readings is nearly always the same. */
const lastFading = { span: NaN, factor: NaN };
function fadingOver(span: number): number {
  if (span !== lastFading.span) Object.assign(lastFading, { span, factor: 0.5 ** (span / STEP_HALF_LIFE) });
  return lastFading.factor;
}

/** One sensor's recent past. */
export class QualityCheck {
  private readonly limits: Limits;
  private good?: { time: number; value: number };
  /** The direction of the last reading, if that was taken for a spike. */
  private suspect = 0;
  /** The largest real change of the last days: a tank that is fed in one pulse teaches us its step. */
  private largestStep = 0;
  private readonly same = { value: NaN, since: 0, count: 0, time: 0 };

  constructor(quantity: Quantity) {
    this.limits = LIMITS[quantity];
  }

  toJSON(): object {
    const { good, suspect, largestStep, same } = this;
    return { good, suspect, largestStep, same };
  }

  /** Why a reading should be kept out, if it should. */
  judge(time: number, value: number, stuckHours?: number): Flag | undefined {
    if (!isWithin(this.limits, value)) return "out-of-range";
    if (this.isSpike(time, value)) return "spike";
    return this.isStuck(time, value, stuckHours) ? "stuck" : undefined;
  }

  private isSpike(time: number, value: number): boolean {
    const { good, limits } = this;
    if (good && limits.jump && time - good.time <= JUMP_MEMORY) {
      const change = value - good.value;
      const share = limits.range[0] === 0 ? Math.min(value, good.value) / 2 : 0;
      const allowed = limits.jump[0] + share + limits.jump[1] * Math.min((time - good.time) / MINUTE, 20);
      this.largestStep *= fadingOver(time - good.time);
      // A second reading on the same side confirms a real step.
      if (Math.abs(change) > Math.max(allowed, 1.5 * this.largestStep) && Math.sign(change) !== this.suspect) {
        this.suspect = Math.sign(change);
        return true;
      }
      this.largestStep = Math.max(this.largestStep, Math.abs(change));
    }
    this.suspect = 0;
    if (!good) this.good = { time, value };
    else {
      good.time = time;
      good.value = value;
    }
    return false;
  }

  private isStuck(time: number, value: number, stuckHours: number | undefined): boolean {
    const { same, limits } = this;
    if (value !== same.value) {
      same.value = value;
      same.since = same.time = time;
      same.count = 0;
      return false;
    }
    if (stuckHours === 0) return false;
    // An outage is no evidence of a frozen sensor.
    same.since += Math.max(0, time - same.time - JUMP_MEMORY);
    same.time = time;
    same.count = Math.min(same.count + 1, MANY_REPEATS);
    const hours = (time - same.since) / HOUR;
    if (Math.abs(value) <= limits.noise / 2) {
      if (value > (limits.faint ?? Infinity)) return hours >= (stuckHours ?? FAINT_HOURS);
      return hours >= Math.max(limits.frozen[1], stuckHours ?? 0);
    }
    return hours >= (stuckHours ?? limits.frozen[0] / (same.count >= MANY_REPEATS && limits.frozen[0] < 24 ? 6 : 1));
  }
}
