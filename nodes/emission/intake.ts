// Tells whether the record already holds the readings behind a sample, and what a flow has done to it on the way.
import type { Warning } from "../../lib/base/warning";
import type { LiveTotals } from "../../lib/inventory/totals/live-totals";
import { estimatorsOf, type Estimator } from "../../lib/inventory/totals/reestimate";
import type { Quantity } from "../../lib/measures/quantity";
import type { Edit } from "../../lib/record/layout";
import type { Reactor } from "../../lib/record/reactors";
import type { PlantRecord } from "../../lib/record/record";
import { labelOf, type Sample } from "../../lib/signals/sample";
import type { Message } from "../framework/node";
import { recordedOf, type Recorded } from "../framework/provenance";
import { estimatorOf } from "../soft-sensor/estimators";

const BY_FLOW = "the flow";
const RENAMED = "The flow gives its samples another name, under which they count.";

export interface Arrival {
  reactor: Reactor;
  isStored: boolean;
  edit?: Edit;
  warnings: Warning[];
}

export class Intake {
  private readonly lastTimes = new Map<string, number>();
  private readonly estimators = new Map<string, Estimator>();
  private readonly restored = new Set<string>();
  private readonly renamed = new Set<string>();

  constructor(
    private readonly record: PlantRecord,
    private readonly live: LiveTotals,
  ) {}

  async take(msg: Message, sample: Sample): Promise<Arrival> {
    const { record } = this;
    const stamp = recordedOf(msg);
    const recorded = stamp?.plant === record.name ? stamp : undefined;
    const isSameReactor = recorded?.name === labelOf(sample);
    const reactor = recorded && isSameReactor ? record.reactors.ofKey(recorded.reactor) : record.reactors.of(sample);
    const quantities = Object.keys({ ...recorded?.values, ...sample.values }) as Quantity[];
    const unchanged =
      recorded?.time === sample.time ? quantities.filter((name) => recorded.values[name] === sample.values[name]) : [];
    const isStored = isSameReactor && recorded.time === sample.time && unchanged.length === quantities.length;
    const warnings: Warning[] = [];
    if (stamp && !recorded) {
      const text = `The signals node belongs to "${stamp.plant}" and this one to "${record.name}", so late readings do not count. Choose one plant in both.`;
      warnings.push({ code: "two-plants", text });
    }
    if (recorded && !isSameReactor) await this.leaveOut(recorded, reactor);
    if (isSameReactor && reactor.ignored && !this.restored.has(reactor.key)) await this.restore(reactor, sample.time);
    if (recorded && isSameReactor && this.hasSkipped(recorded)) {
      this.live.missed(reactor);
      const text = `${sample.reactor}: some samples did not reach this node. Their readings are stored and count; a correction can exclude them.`;
      warnings.push({ code: "samples-skipped", text });
    }
    const estimator = estimatorOf(msg, record);
    if (estimator && this.estimators.get(reactor.key) !== estimator) {
      this.estimators.set(reactor.key, estimator);
      estimatorsOf(record).save(reactor.key, estimator);
    }
    return {
      reactor,
      isStored,
      edit: isSameReactor ? { previous: recorded.previous, unchanged } : undefined,
      warnings,
    };
  }

  private hasSkipped({ reactor, time, previous }: Recorded): boolean {
    const last = this.lastTimes.get(reactor);
    this.lastTimes.set(reactor, time);
    return last !== undefined && previous !== undefined && previous > last;
  }

  /** Once its samples come under its own name again, it counts from then on. */
  private async restore({ key }: Reactor, time: number): Promise<void> {
    this.restored.add(key);
    const { changes, reactors } = await this.record.snapshot();
    const ignoring = changes.findLast(({ detail }) => detail.action === "ignore" && detail.targets.includes(key));
    if (ignoring?.by !== BY_FLOW) return;
    const reactor = reactors.nameOf(reactors.ofKey(key));
    const excluded = { action: "exclude", reactor, from: Date.UTC(1971, 0), to: time, source: "live", reason: RENAMED };
    await this.record.correct(excluded, BY_FLOW);
    await this.record.correct({ action: "undo", change: ignoring.change }, BY_FLOW);
  }

  /** Readings that count under the flow's name for them must not count under their own as well. */
  private async leaveOut({ reactor: key }: Recorded, counted: Reactor): Promise<void> {
    const source = this.record.reactors.ofKey(key);
    if (source === counted || source.ignored || this.renamed.has(key) || this.live.enteredOf(source) !== undefined)
      return;
    this.renamed.add(key);
    const { changes, reactors } = await this.record.snapshot();
    // Whoever has undone it before wants it counted.
    if (changes.some(({ detail }) => detail.action === "ignore" && detail.targets.includes(key))) return;
    await this.record.correct({ action: "ignore", reactor: reactors.nameOf(source), reason: RENAMED }, BY_FLOW);
  }
}
