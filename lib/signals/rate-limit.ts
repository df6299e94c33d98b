import { SIGNAL_LIMITS } from "./settings";

/** A token bucket: a steady rate, and a burst above it. */
export class RateLimit {
  private tokens: number = SIGNAL_LIMITS.burst;
  private last?: number;

  /** Whether a message that arrives at `now`, in milliseconds on a steady clock, may pass. */
  admits(now: number): boolean {
    const earned = ((now - (this.last ?? now)) * SIGNAL_LIMITS.messagesPerSecond) / 1000;
    this.tokens = Math.min(SIGNAL_LIMITS.burst, this.tokens + earned);
    this.last = now;
    if (this.tokens < 1) return false;
    this.tokens--;
    return true;
  }
}
