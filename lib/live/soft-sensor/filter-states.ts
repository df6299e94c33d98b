import { STATE_FORMAT, type FilterState } from "./state";
import { StateStore } from "../../record/state-store";

interface Entry {
  state?: FilterState;
  unsaved: boolean;
}

/** No key of a reactor is empty. */
const INDEX = "";

/** The soft sensor's state for each reactor: in memory, and on the disk as of the last `save`. */
export class FilterStates {
  private readonly entries = new Map<string, Entry>();
  private readonly store: StateStore<FilterState | null>;
  private readonly index: StateStore<string[]>;
  private known?: Set<string>;

  constructor(
    userDirectory: string,
    owner: string,
    private readonly warn: (text: string) => void,
  ) {
    this.store = new StateStore(userDirectory, owner, STATE_FORMAT);
    this.index = new StateStore(userDirectory, owner);
  }

  async get(key: string): Promise<FilterState | undefined> {
    let entry = this.entries.get(key);
    if (!entry) {
      const known = await this.keys();
      if (!known.has(key)) await this.index.save(INDEX, [...known, key]);
      known.add(key);
      entry = { state: (await this.load(this.store, key)) ?? undefined, unsaved: false };
      this.entries.set(key, entry);
    }
    return entry.state;
  }

  set(key: string, state: FilterState): void {
    this.entries.set(key, { state, unsaved: true });
  }

  /** Every key that has had a state, in this run or before. */
  async keys(): Promise<Set<string>> {
    return (this.known ??= new Set(await this.load(this.index, INDEX)));
  }

  async forget(key: string): Promise<void> {
    if (!(await this.keys()).has(key)) return;
    this.entries.set(key, { unsaved: false });
    await this.store.save(key, null);
  }

  /** One reactor at a time, which keeps the event loop free. A state that fails is tried again at the next call. */
  async save(): Promise<void> {
    for (const [key, entry] of this.entries) {
      if (!entry.unsaved || !entry.state) continue;
      await this.store.save(key, entry.state);
      entry.unsaved = false;
    }
  }

  private async load<State>(store: StateStore<State>, key: string): Promise<State | undefined> {
    const { state, warnings } = await store.load(key);
    for (const warning of warnings) this.warn(warning);
    return state;
  }
}
