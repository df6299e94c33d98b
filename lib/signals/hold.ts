// Senders that report changes only: a value holds forward for as long as its sender is alive.
import type { Quantity } from "../measures/quantity";
import { HOUR, MINUTE } from "../measures/time-zone";
import type { Channel } from "./channel";
import type { Frame, Reading } from "./frame";

export const bearsRate = (quantity: string): boolean =>
  quantity === "airFlow" || quantity === "offGasN2O" || quantity === "emission" || quantity === "S_N2O";

/** An N2O signal that falls silent under air for this long, and this many of its usual steps, has lost its link. */
const OUTAGE = { least: HOUR, periods: 30 };

/** A Sparkplug edge node, a gateway's topic, or the root of the topics of single tags. */
export function senderOf({ source, whole, readings }: Frame): string {
  if (readings[0]?.route.hasDeath) return source.split("/", 2).join("/");
  return whole ? source : source.split(/[/; ]/, 1)[0];
}

/** Notes that the frame's sender is alive, and gives the time at which the reactor's last rate ceased to hold. */
export function endOfHold(channels: ReadonlyMap<Quantity, Channel>, frame: Frame, newest: number): number {
  const { time } = frame;
  const sender = senderOf(frame);
  const hasAir = channels.get("airFlow")?.held?.value !== 0;
  let end = Infinity;
  for (const channel of channels.values()) {
    const { quantity, onChange, route, rhythm } = channel;
    if (!channel.held) continue;
    const isLost =
      onChange &&
      hasAir &&
      !route.hasDeath &&
      quantity !== "airFlow" &&
      bearsRate(quantity) &&
      !route.row?.holdMinutes &&
      time - newest > Math.max(OUTAGE.least, OUTAGE.periods * (rhythm.period ?? Infinity));
    if (isLost || channel.isSilentAt(time)) {
      if (bearsRate(quantity)) end = Math.min(end, channel.knownUntil);
      if (onChange && !isLost) channel.goStale();
    }
    // A blower may be all that its edge node has to tell, and that node's death would be announced.
    else if (channel.sender === sender || (route.hasDeath && quantity === "airFlow"))
      channel.alive = Math.max(channel.alive, time);
  }
  return end;
}

const RESTATE_EVERY = 5 * MINUTE;
/** A change may reach us this much later than its time. */
const LAG = 30_000;
const MOST_TAGS = 100;

/** A gateway that is polled repeats a value with the time of its last change. That shows that the value still holds. */
export class Repeats {
  private readonly tags = new Map<string, { time: number; value: Reading["value"]; statedAt: number }>();
  private clock = { time: -Infinity, arrival: 0 };

  /** The readings that this frame repeats, at the present time on the data's clock. */
  restated(frame: Frame, now: number): Frame | undefined {
    if (frame.stamped || frame.historical || frame.lab || frame.readings[0].route.hasDeath) return undefined;
    if (frame.time > this.clock.time) this.clock = { time: frame.time, arrival: now };
    const time = this.clock.time + now - this.clock.arrival - LAG;
    const readings = frame.readings.filter(({ route: { id }, value }) => {
      const tag = this.tags.get(id);
      if (tag ? frame.time > tag.time : this.tags.size < MOST_TAGS)
        this.tags.set(id, { time: frame.time, value, statedAt: frame.time });
      if (tag?.time !== frame.time || tag.value !== value || time - tag.statedAt < RESTATE_EVERY) return false;
      tag.statedAt = time;
      return true;
    });
    return readings.length > 0 ? { ...frame, time, stamped: true, readings } : undefined;
  }
}
