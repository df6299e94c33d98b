// Turns live messages into observations. Trial imports are history, and raise nothing.
import type { EmissionNow } from "../../lib/inventory/results";
import { countedIn } from "../../lib/inventory/totals/reports";
import type { Observation } from "../../lib/live/alarms/alarms";
import { againstLimit, type Limit } from "../../lib/live/alarms/limits";
import type { Quantity } from "../../lib/measures/quantity";
import { HOUR } from "../../lib/measures/time-zone";
import { nameKey } from "../../lib/plant/names";
import type { PlantRecord } from "../../lib/record/record";
import { labelOf, type Sample } from "../../lib/signals/sample";

const WHOLE = "Whole plant";
const OF_EMISSION = new Set(["emission", "plantEmission", "co2eToday"]);

export class LimitWatch {
  private readonly rates = new Map<string, { time: number; value?: number }>();

  constructor(
    private readonly record: PlantRecord,
    private readonly limits: readonly Limit[],
  ) {}

  ofEmission({ reactor, trial, time, rate, day }: EmissionNow): Observation[] {
    if (trial) return [];
    const values = { emission: rate?.value, co2eToday: day.co2e?.value };
    const own = this.limitsOf(reactor).flatMap((rule) =>
      rule.watch === "emission" || rule.watch === "co2eToday"
        ? againstLimit(rule, reactor, values[rule.watch], time)
        : [],
    );
    const { reactors } = this.record;
    const counted = reactors.real.filter((one) => reactors.counts(one) && (one.retired ?? Infinity) > time);
    const names = counted.map((one) => reactors.nameOf(one));
    if (!names.includes(reactor)) return own;
    this.rates.set(reactor, { time, value: rate?.value });
    const latest = Math.max(...[...this.rates.values()].map((one) => one.time));
    const current = names
      .map((name) => this.rates.get(name))
      .filter((one) => one !== undefined && latest - one.time <= HOUR);
    const known = current.flatMap((one) => one?.value ?? []);
    const sum = known.length > 0 ? known.reduce((a, b) => a + b) : undefined;
    const whole = this.limits
      .filter(({ watch }) => watch === "plantEmission")
      .map((rule): Observation => {
        const seen = againstLimit(rule, WHOLE, sum, latest);
        // With a reactor in a gap the sum is too low, so it can only show that the emission is high.
        const isUnsure = known.length < current.length && (seen.verdict === "bad") !== (rule.side === "above");
        return isUnsure ? { ...seen, verdict: "unclear" } : seen;
      });
    return [...own, ...whole];
  }

  ofSample(sample: Sample): Observation[] {
    if (sample.trial) return [];
    const reactor = labelOf(sample);
    return this.limitsOf(reactor)
      .filter(({ watch }) => !OF_EMISSION.has(watch))
      .map((rule) => againstLimit(rule, reactor, sample.values[rule.watch as Quantity], sample.time));
  }

  /** The reactors that limits name but that have sent nothing, perhaps for a misspelling. */
  strangers(): string[] {
    const { reactors } = this.record;
    const known = reactors.all.map((one) => reactors.nameOf(one));
    return this.limits.flatMap((rule) =>
      rule.reactor && !known.some((name) => this.isFor(rule, name)) ? rule.reactor : [],
    );
  }

  /** A simulation is watched only for as long as the plant has no real reactor. `text` ends in a reactor's name. */
  isSetAside(text: string): boolean {
    return text.endsWith(labelOf({ reactor: "", simulated: true })) && countedIn(this.record.reactors).length > 0;
  }

  private limitsOf(reactor: string): Limit[] {
    if (this.isSetAside(reactor)) return [];
    return this.limits.filter((rule) => this.isFor(rule, reactor));
  }

  private isFor({ reactor }: Limit, name: string): boolean {
    if (reactor === "") return true;
    // The plant knows a reactor's other names.
    const { reactors } = this.record;
    const own = reactors.nameOf(reactors.of({ reactor }));
    return [own, labelOf({ reactor, simulated: true })].some((one) => nameKey(one) === nameKey(name));
  }
}
