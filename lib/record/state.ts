// What nodes must remember across restarts, such as what the soft sensor has learned.
import { fromJson, toJson } from "../base/json";
import { storable } from "./database";
import { putState, writing } from "./facts";
import type { Format1State } from "./format-1";
import type { PlantRecord } from "./record";

export interface StateFormat<State> {
  /** The number of the shape that is written. */
  format: number;
  /** Brings an older shape up to it. */
  migrate?(state: unknown, format: number): State;
}

/** Plain JSON and Float64Arrays, under names such as a reactor's. */
export class States<State> {
  constructor(
    readonly record: PlantRecord,
    readonly owner: string,
    private readonly shape: StateFormat<State> = { format: 1 },
  ) {}

  /** Rejects, and touches nothing, where a newer release wrote the state. */
  async load(name: string): Promise<State | undefined> {
    const { db, plant } = await this.record.connection();
    const own = db
      .selectFrom("record_state")
      .select(["format", "state"])
      .where("plant", "=", plant)
      .where("owner", "=", this.owner);
    const stored =
      this.record.writer.states.get(`${this.owner}\n${name}`) ??
      (await own.where("name", "=", storable(name)).executeTakeFirst());
    if (!stored) return undefined;
    if (stored.format > this.shape.format) {
      throw new Error(
        `The state of "${name}" was written by a newer N2O Flow (format ${stored.format}). Update the package.`,
      );
    }
    const state = fromJson<State | null>(stored.state);
    if (state === null) return undefined;
    return stored.format < this.shape.format && this.shape.migrate ? this.shape.migrate(state, stored.format) : state;
  }

  /** Those that have a state. */
  async names(): Promise<string[]> {
    const { db, plant } = await this.record.connection();
    const waiting = [...this.record.writer.states.values()].filter(({ owner }) => owner === this.owner);
    const own = db.selectFrom("record_state").select("name").where("plant", "=", plant).where("owner", "=", this.owner);
    const names = new Set((await own.where("state", "!=", "null").orderBy("name").execute()).map(({ name }) => name));
    for (const { name, state } of waiting)
      if (state === "null") names.delete(name);
      else names.add(name);
    return [...names];
  }

  /** It is written with the next batch, or once the database has room. Null forgets it. */
  save(name: string, state: State | null, format = this.shape.format): void {
    this.record.writer.putState({ owner: this.owner, name, format, state: toJson(state) });
  }

  /** For what must be stored before it takes effect: all of it, or, with an error, none. */
  async saveNow(states: Record<string, State>): Promise<void> {
    await this.record.writer.flush();
    await writing(await this.record.connection(), 0, async (within) => {
      for (const [name, state] of Object.entries(states)) {
        await putState(within, { owner: this.owner, name, format: this.shape.format, state: toJson(state) });
      }
    });
  }
}

/** A node of the flow, among the others of its type. */
export interface Claimant {
  id: string;
  name: string;
  isDeployed: (id: string) => boolean;
}

const claims = new WeakMap<PlantRecord, Promise<unknown>>();

/**
 * State belongs to the plant, so a node that is imported again under a new id finds it. Where a plant has several nodes
 * of one `kind`, each has a set of its own, and a new node takes over a set whose node is gone.
 */
export function claimOwner(record: PlantRecord, kind: string, { id, name, isDeployed }: Claimant): Promise<string> {
  const claim = async (): Promise<string> => {
    const register = new States<{ id: string; name: string }[]>(record, "owners");
    const owners = (await register.load(kind)) ?? [];
    const isFree = (owner: { id: string }): boolean => !isDeployed(owner.id);
    const places = [
      owners.findIndex((owner) => owner.id === id),
      owners.findIndex((owner) => isFree(owner) && owner.name === name),
      owners.findIndex(isFree),
    ];
    const place = places.find((one) => one >= 0) ?? owners.length;
    if (owners[place]?.id !== id || owners[place].name !== name)
      register.save(kind, Object.assign(owners, { [place]: { id, name } }));
    return `${kind} ${place + 1}`;
  };
  const claimed = (claims.get(record) ?? Promise.resolve()).then(claim, claim);
  claims.set(record, claimed);
  return claimed;
}

/** Takes over, once, what `read` finds of format 1's `former` owner. Gives what was found damaged. */
export async function adoptFormat1<State>(
  states: States<State>,
  former: string,
  read: () => Promise<Format1State>,
): Promise<string[]> {
  const adopted = new States<boolean>(states.record, "format 1");
  if (await adopted.load(former)) return [];
  const { states: found, warnings } = await read();
  for (const [name, state] of found) states.save(name, state as State, 1);
  if (found.size + warnings.length > 0) adopted.save(former, true);
  return warnings;
}
