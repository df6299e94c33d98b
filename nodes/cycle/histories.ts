import { InputError } from "../../lib/base/errors";
import { StateStore } from "../../lib/record/state-store";
import { type CycleHistory, emptyHistory } from "../../lib/live/cycle/history";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";

const INDEX = "reactors";

/** Each reactor's cycles, in memory and on disk. */
export class Histories {
  readonly byReactor = new Map<string, CycleHistory>();
  private readonly store: StateStore<CycleHistory>;
  private readonly index: StateStore<string[]>;
  /** The time of the last sample in each stored history. */
  private readonly stored = new Map<string, number | undefined>();

  constructor(userDirectory: string, nodeId: string) {
    this.store = new StateStore(userDirectory, `cycle-${nodeId}`);
    this.index = new StateStore(userDirectory, `cycle-index-${nodeId}`);
  }

  /** Returns what was found damaged. */
  async load(): Promise<string[]> {
    const { state: reactors = [], warnings } = await this.index.load(INDEX);
    for (const reactor of reactors) {
      const loaded = await this.store.load(reactor);
      this.byReactor.set(reactor, loaded.state ?? emptyHistory());
      this.stored.set(reactor, loaded.state?.recorder.detector?.time);
      warnings.push(...loaded.warnings);
    }
    return warnings;
  }

  of(reactor: string): CycleHistory {
    if (!this.byReactor.has(reactor) && this.byReactor.size >= SIGNAL_LIMITS.reactors) {
      throw new InputError("", `"${reactor}" is refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`);
    }
    const history = this.byReactor.get(reactor) ?? emptyHistory();
    this.byReactor.set(reactor, history);
    return history;
  }

  async save(reactor: string): Promise<void> {
    const history = this.of(reactor);
    const time = history.recorder.detector?.time;
    await this.store.save(reactor, history);
    // It may have been forgotten while the disk was busy.
    if (this.byReactor.get(reactor) !== history) return;
    const isNew = !this.stored.has(reactor);
    this.stored.set(reactor, time);
    if (isNew) await this.index.save(INDEX, [...this.stored.keys()]);
  }

  /** Those that have taken a sample since they were last saved. */
  async saveChanged(): Promise<void> {
    for (const [reactor, { recorder }] of this.byReactor) {
      if (recorder.detector?.time !== this.stored.get(reactor)) await this.save(reactor);
    }
  }

  /** One reactor, or all. */
  async forget(reactor?: string): Promise<void> {
    for (const name of reactor === undefined ? this.byReactor.keys() : [reactor]) {
      this.byReactor.delete(name);
      this.stored.delete(name);
    }
    await this.index.save(INDEX, [...this.stored.keys()]);
  }
}
