// Which stored series make up each reactor, once aliases, renames, merges and accepted imports are applied.
import { unknownName } from "../base/names";
import { checkPlant, type CommonSettings, type ListedReactor, type Plant } from "../plant/definition";
import { nameKey } from "../plant/names";
import type { Tank } from "../reactor/tank";
import { labelOf, type ReactorName } from "../signals/sample";
import { undoneIn, type Change, type DetailOf } from "./corrections";
import { keyOf, kindOf, type StoredReactor } from "./facts";
import { idOf } from "./layout";

/** The readings that were stored under one name, or that one import holds for it. */
export interface Member {
  id: number;
  /** Of the name that it counts under. */
  key: string;
  import?: string;
}

export type DatedCorrection = DetailOf<"exclude" | "rescale" | "unit" | "tank" | "nitrogen"> & {
  change: number;
  /** After a merge, it holds only for the members that it was made for. */
  only?: string[];
};

export interface Reactor {
  id: number;
  key: string;
  named: ReactorName;
  /** Of every name that it has or has had. */
  keys: string[];
  /** Where two have a reading for the same time, the earlier in this list counts. */
  members: Member[];
  corrections: DatedCorrection[];
  /** The revisions after which it was replayed. */
  replays: number[];
  listed?: ListedReactor;
  retired?: number;
  ignored?: boolean;
}

/** The name under which the laboratory's values for the whole plant are stored. */
export const WHOLE_PLANT = "";

/** The name under which the default plant holds settings for this reactor alone. */
export const settingsNameOf = ({ named }: Reactor): string =>
  kindOf(named) === "real" ? named.reactor : `${named.reactor} (${kindOf(named)})`;

export type ImportStatus = "trial" | "accepted" | "removed";

export class Reactors {
  readonly plant: Plant;
  /** The ids of all imports. */
  readonly imports: string[];
  private readonly byKey = new Map<string, Reactor>();
  private readonly byLabel = new Map<string, Reactor>();
  private readonly statuses = new Map<string, ImportStatus>();
  /** Those that are listed or have readings, in that order. */
  private readonly known = new Set<Reactor>();

  constructor(
    private readonly stored: readonly StoredReactor[],
    changes: readonly Change[],
  ) {
    const undone = undoneIn(changes);
    const inForce = changes.filter(({ change }) => !undone.has(change));
    this.plant =
      inForce.flatMap(({ detail }) => (detail.action === "settings" ? detail.plant : [])).at(-1) ?? checkPlant({});
    this.imports = [...new Set(stored.flatMap(({ named }) => named.trial ?? []))];
    for (const listed of this.plant.reactors) {
      const reactor = Object.assign(this.of({ reactor: listed.name }), { listed });
      // An entry that only carries an emission node's settings says nothing of what the plant has.
      if (!listed.settings) this.known.add(reactor);
      for (const alias of listed.aliases) this.join(this.of({ reactor: alias }), reactor);
    }
    for (const { named } of stored) this.known.add(this.of(named));
    const lastWord = new Map(inForce.flatMap((one) => ("import" in one.detail ? [[one.detail.import, one]] : [])));
    for (const one of inForce)
      if (!("import" in one.detail) || lastWord.get(one.detail.import) === one) this.apply(one);
    this.byLabel.clear();
  }

  /** Without the trials that were accepted or removed. */
  get all(): Reactor[] {
    return [...this.known].filter(
      ({ named }) => named.reactor !== WHOLE_PLANT && (!named.trial || this.statusOf(named.trial) === "trial"),
    );
  }

  get real(): Reactor[] {
    return this.all.filter(({ named }) => kindOf(named) === "real");
  }

  /** Whether it is in the plant's total. */
  counts({ named, listed, ignored }: Reactor): boolean {
    const { countUnlisted, reactors } = this.plant;
    return kindOf(named) === "real" && !ignored && (listed !== undefined || countUnlisted || reactors.length === 0);
  }

  isLive({ members }: Reactor): boolean {
    return this.stored.some(({ id, live }) => live && members.some((member) => member.id === id && !member.import));
  }

  statusOf(id: string): ImportStatus {
    return this.statuses.get(id) ?? "trial";
  }

  ofImport(id: string): Reactor[] {
    return [...this.known].filter(({ named }) => named.trial === id);
  }

  /** A name that is new gets a reactor with no readings. */
  of(named: ReactorName): Reactor {
    const label = `${kindOf(named)} ${labelOf(named)}`;
    const reactor = this.byLabel.get(label) ?? this.ofKey(keyOf(named), named);
    this.byLabel.set(label, reactor);
    return reactor;
  }

  ofKey(
    key: string,
    { reactor: name, simulated, trial }: ReactorName = { reactor: key.split(":").slice(2).join(":") },
  ): Reactor {
    let reactor = this.byKey.get(key);
    if (reactor) return reactor;
    const named = { reactor: name, ...(simulated && { simulated }), ...(trial && { trial }) };
    const id = idOf(key);
    reactor = { id, key, named, keys: [key], members: [{ id, key, import: trial }], corrections: [], replays: [] };
    this.byKey.set(key, reactor);
    return reactor;
  }

  /** What its samples are called. A trial's differ from the plant's own, so that no chart or filter mixes them. */
  sampleNameOf({ named }: Reactor): string {
    const real = named.trial ? this.byKey.get(keyOf({ reactor: named.reactor })) : undefined;
    return real && this.known.has(real) ? `${named.reactor} (trial)` : named.reactor;
  }

  /** What results call it. */
  nameOf(reactor: Reactor): string {
    return labelOf({ reactor: this.sampleNameOf(reactor), simulated: reactor.named.simulated });
  }

  /** By any of its names, or by what results call it. Of several trials, the latest. */
  named(name: string, field: string): Reactor {
    const { all } = this;
    const calledSo = (reactor: Reactor): boolean =>
      [this.nameOf(reactor), labelOf(reactor.named)].some((one) => nameKey(one) === nameKey(name));
    const found = all.find(({ keys }) => keys.includes(keyOf({ reactor: name }))) ?? all.findLast(calledSo);
    if (found) return found;
    throw unknownName(field, "reactor", name, new Set(all.map((reactor) => this.nameOf(reactor))));
  }

  /** A simulation or a trial is taken to be of the listed reactor whose name it has. */
  listingOf(reactor: Reactor): ListedReactor | undefined {
    const listedAs = (name: string): ListedReactor | undefined => this.byKey.get(keyOf({ reactor: name }))?.listed;
    return reactor.listed ?? listedAs(settingsNameOf(reactor)) ?? listedAs(reactor.named.reactor);
  }

  settingsOf(reactor: Reactor): CommonSettings {
    return this.listingOf(reactor)?.settings ?? this.plant;
  }

  /** What is set of its tank, before any correction. */
  tankLayers(reactor: Reactor): (Partial<Tank> | undefined)[] {
    const listed = this.listingOf(reactor);
    return [this.settingsOf(reactor).tank, listed?.tank, { kind: listed?.kind }];
  }

  private join(part: Reactor, whole: Reactor): void {
    if (part === whole) return;
    const scoped = ({ corrections, keys }: Reactor): DatedCorrection[] =>
      corrections.map((one) => ({ only: [...keys], ...one }));
    whole.corrections = [...scoped(part), ...scoped(whole)];
    whole.replays.push(...part.replays);
    whole.keys.push(...part.keys);
    whole.members = [...whole.members, ...part.members].sort((a, b) => Number(!!a.import) - Number(!!b.import));
    whole.listed ??= part.listed;
    for (const key of part.keys) this.byKey.set(key, whole);
    this.byLabel.clear();
    if (this.known.delete(part)) this.known.add(whole);
  }

  private rename(reactor: Reactor, name: string): void {
    const { corrections } = reactor;
    const other = this.of({ reactor: name });
    const isNew = other !== reactor && other.corrections.length === 0;
    this.join(other, reactor);
    // One reactor under a new name: what was corrected goes on holding.
    if (isNew) reactor.corrections = corrections;
    reactor.named = { reactor: name };
  }

  private accept({ import: id, reactors = {} }: DetailOf<"accept">): void {
    for (const trial of this.ofImport(id).filter(({ ignored, named }) => !ignored && !named.simulated)) {
      const { reactor: name } = trial.named;
      const target = this.of({ reactor: Object.hasOwn(reactors, name) ? reactors[name] : name });
      target.members.push({ id: trial.id, key: target.key, import: id });
      target.corrections.push(...trial.corrections.map((one) => ({ ...one, source: id })));
      this.known.add(target);
    }
  }

  private apply({ change, detail }: Change): void {
    if (detail.action === "settings" || detail.action === "undo") return;
    if (detail.action === "accept" || detail.action === "remove") {
      this.statuses.set(detail.import, detail.action === "accept" ? "accepted" : "removed");
      return detail.action === "accept" ? this.accept(detail) : undefined;
    }
    for (const reactor of new Set(detail.targets.map((key) => this.ofKey(key)))) {
      if (detail.action === "rename") this.rename(reactor, detail.name);
      else if (detail.action === "merge") this.join(reactor, this.of({ reactor: detail.into }));
      else if (detail.action === "retire") reactor.retired = detail.from;
      else if (detail.action === "replay") reactor.replays.push(detail.after);
      else if (detail.action === "ignore") reactor.ignored = true;
      else reactor.corrections.push({ ...detail, change });
    }
  }
}
