import { InputError } from "../../lib/base/errors";
import { type CycleHistory, emptyHistory } from "../../lib/live/cycle/history";
import { readFormat1 } from "../../lib/record/format-1";
import { States } from "../../lib/record/state";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import type { NodeContext } from "../framework/node";
import { userDirectoryOf } from "../framework/plant";

/** Each reactor's cycles, in memory and in the record. */
export class Histories {
  readonly byReactor = new Map<string, CycleHistory>();
  /** The time of the last sample in each stored history. */
  private readonly stored = new Map<string, number | undefined>();

  private constructor(private readonly states: States<CycleHistory>) {}

  static async open(node: NodeContext<unknown>): Promise<Histories> {
    const plant = node.plant();
    await plant.open();
    const owner = await plant.ownerOf("cycle", async ({ states, warnings }) => {
      // Format 1 forgot a reactor by taking it off a list.
      const index = await readFormat1(userDirectoryOf(node.RED), `cycle-index-${node.red.id}`);
      const kept = (index.states.get("reactors") as string[] | undefined) ?? [...states.keys()];
      return { states: new Map([...states].filter(([name]) => kept.includes(name))), warnings };
    });
    const histories = new Histories(new States(plant.record, owner));
    for (const reactor of await histories.states.names()) {
      const history = (await histories.states.load(reactor)) ?? emptyHistory();
      histories.byReactor.set(reactor, history);
      histories.stored.set(reactor, history.recorder.detector?.time);
    }
    return histories;
  }

  of(reactor: string): CycleHistory {
    if (!this.byReactor.has(reactor) && this.byReactor.size >= SIGNAL_LIMITS.reactors) {
      throw new InputError("", `"${reactor}" is refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`);
    }
    const history = this.byReactor.get(reactor) ?? emptyHistory();
    this.byReactor.set(reactor, history);
    return history;
  }

  /** Those that have taken a sample since they were last saved. One at a time, which keeps the event loop free. */
  async saveChanged(only?: string): Promise<void> {
    for (const [reactor, history] of this.byReactor) {
      const time = history.recorder.detector?.time;
      if (time === this.stored.get(reactor) || (only ?? reactor) !== reactor) continue;
      this.states.save(reactor, history);
      this.stored.set(reactor, time);
      await this.states.record.writer.flush();
    }
  }

  /** One reactor, or all. */
  forget(reactor?: string): void {
    for (const name of reactor === undefined ? [...this.byReactor.keys()] : [reactor]) {
      this.byReactor.delete(name);
      this.stored.delete(name);
      this.states.save(name, null);
    }
  }
}
