// The last word of the live nodes on each reactor, for the overview.
import type { Result } from "../../base/result";
import type { Warning } from "../../base/warning";
import type { EmissionNow } from "../../inventory/results";
import { HOUR, MINUTE } from "../../measures/time-zone";
import type { SignalHealth } from "../../signals/health";
import { labelOf } from "../../signals/sample";
import { SIGNAL_LIMITS } from "../../signals/settings";
import type { LiveMessage } from "./board";
import { Notices } from "./notices";

/** A rate stands for the present until three of the reactor's steps have passed, within these bounds. */
const CURRENT = { least: 15 * MINUTE, most: 3 * HOUR, simulated: MINUTE };
/** A signals node reports every ten seconds. */
const HEALTH_LASTS = 25_000;

const warningsOf = ({ warnings, codedWarnings }: Result): Warning[] =>
  warnings.map((text) => codedWarnings?.find((one) => one.text === text) ?? { code: "live", text });

export class PresentState {
  readonly notices = new Notices();
  private readonly emissions = new Map<string, { now: EmissionNow; step: number; arrived: number }>();
  private readonly sensors = new Map<string, { health: SignalHealth["reactors"][number]; arrived: number }>();
  private readonly ofSignals = new Map<string, { warning: Warning; arrived: number }>();

  add(message: LiveMessage, arrived: number): void {
    if (message.kind === "signal-health") {
      for (const health of message.reactors) this.sensors.set(health.reactor, { health, arrived });
      for (const warning of warningsOf(message)) this.ofSignals.set(warning.text, { warning, arrived });
      for (const heard of [this.sensors, this.ofSignals])
        for (const [key, one] of heard) if (arrived - one.arrived > HEALTH_LASTS) heard.delete(key);
    } else if (message.kind === "emission") {
      if (message.trial) return;
      const step = message.time - (this.emissions.get(message.reactor)?.now.time ?? message.time - HOUR / 3);
      if (this.emissions.has(message.reactor) || this.emissions.size < SIGNAL_LIMITS.reactors)
        this.emissions.set(message.reactor, { now: message, step, arrived });
      this.notices.add(message.reactor, warningsOf(message), arrived);
    } else if (message.kind === "live-estimate" && !message.sample.trial) {
      this.notices.add(labelOf(message.sample), warningsOf(message), arrived);
    }
  }

  /** Undefined once the reactor's last rate is too old to be called the present. */
  emissionOf(name: string, simulated: boolean, now: number): EmissionNow | undefined {
    const heard = this.emissions.get(name);
    if (!heard) return undefined;
    // A simulation has a clock of its own.
    const age = now - (simulated ? heard.arrived : heard.now.time);
    const lasts = simulated ? CURRENT.simulated : Math.min(CURRENT.most, Math.max(CURRENT.least, 3 * heard.step));
    return age <= lasts ? heard.now : undefined;
  }

  sensorsOf(name: string, now: number): SignalHealth["reactors"][number] | undefined {
    const heard = this.sensors.get(name);
    return heard && now - heard.arrived <= HEALTH_LASTS ? heard.health : undefined;
  }

  /** Such as tags that are skipped, and units that are in doubt. */
  signalWarnings(now: number): Warning[] {
    return [...this.ofSignals.values()].flatMap(({ warning, arrived }) =>
      now - arrived <= HEALTH_LASTS ? warning : [],
    );
  }
}
