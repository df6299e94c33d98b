import type { PlantRecord } from "../../record/record";
import { States } from "../../record/state";
import { STATE_FORMAT, type FilterState } from "./state";

interface Entry {
  state?: FilterState;
  unsaved: boolean;
}

/** The soft sensor's state for each reactor: in memory, and in the record as of the last `save`. */
export class FilterStates {
  readonly store: States<FilterState>;
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly record: PlantRecord,
    owner: string,
  ) {
    this.store = new States(record, owner, { format: STATE_FORMAT });
  }

  async get(key: string): Promise<FilterState | undefined> {
    const names = this.namesOf(key);
    let entry = this.entries.get(names[0]);
    if (!entry) {
      let state: FilterState | undefined;
      // Samples may come before the record knows their reactor, and then wait under the name that they bore.
      for (const name of names) state ??= this.entries.get(name)?.state ?? (await this.store.load(name));
      const unsaved = names.filter((name) => this.entries.delete(name)).length > 0;
      this.entries.set(names[0], (entry = { state, unsaved }));
    }
    return entry.state;
  }

  set(key: string, state: FilterState): void {
    this.entries.set(this.namesOf(key)[0], { state, unsaved: true });
  }

  /** Every key that has a state, from this run or before. */
  async keys(): Promise<Set<string>> {
    return new Set([...this.entries.keys(), ...(await this.store.names())]);
  }

  async forget(key: string): Promise<void> {
    const names = this.namesOf(key);
    for (const name of names) this.entries.delete(name);
    this.entries.set(names[0], { unsaved: false });
    for (const name of names) this.store.save(name, null);
    await this.record.writer.flush();
  }

  /** One reactor at a time, which keeps the event loop free. What a trial import has taught is not stored. */
  async save(): Promise<void> {
    for (const [name, entry] of this.entries) {
      if (!entry.unsaved || !entry.state || this.record.reactors.imports.some((id) => name.includes(id))) continue;
      this.store.save(name, entry.state);
      entry.unsaved = false;
      await this.record.writer.flush();
    }
  }

  /** A state is stored under the first. It is looked for under every name that its reactor has had. */
  private namesOf(key: string): string[] {
    const reactor = this.record.reactors.real.find(({ named }) => named.reactor === key);
    // A second chain's "SBR1 (2)" was plain "SBR1" in format 1.
    return [...new Set([...(reactor?.keys ?? []), key, key.replace(/ \(\d+\)$/, "")])];
  }
}
