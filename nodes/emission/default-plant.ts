// With no plant node, the emission nodes' own settings are those of the default plant.
import { isDeepStrictEqual } from "node:util";
import { checkPlant, type CommonSettings } from "../../lib/plant/definition";
import { nameKey } from "../../lib/plant/names";
import type { PlantRecord } from "../../lib/record/record";
import { BY_DEPLOY } from "../framework/plant";

interface Shared {
  /** By node id. */
  nodes: Map<string, CommonSettings>;
  /** The node whose settings each reactor has taken, by the key of its name. */
  takenBy: Map<string, string>;
}

const plants = new WeakMap<PlantRecord, Shared>();

export class DefaultPlant {
  private readonly shared: Shared;

  constructor(
    private readonly record: PlantRecord,
    private readonly id: string,
    private readonly own: CommonSettings,
  ) {
    this.shared = plants.get(record) ?? { nodes: new Map(), takenBy: new Map() };
    plants.set(record, this.shared);
    this.shared.nodes.set(id, own);
  }

  private get isAlike(): boolean {
    return [...this.shared.nodes.values()].every((settings) => isDeepStrictEqual(settings, this.own));
  }

  /** Call it once all nodes have started. Where they differ, each reactor keeps the settings that it has taken. */
  async define(): Promise<void> {
    const [[, first]] = [...this.shared.nodes].sort(([a], [b]) => a.localeCompare(b));
    const reactors = this.isAlike ? [] : this.record.reactors.plant.reactors;
    await this.record.define(checkPlant({ ...first, reactors, countUnlisted: true }), BY_DEPLOY);
  }

  /** Where nodes differ, a reactor takes the settings of the first that it reaches. False if that is another, unlike one. */
  async take(name: string): Promise<boolean> {
    if (this.isAlike) return true;
    const { nodes, takenBy } = this.shared;
    const taker = nodes.get(takenBy.get(nameKey(name)) ?? "");
    if (taker) return isDeepStrictEqual({ ...taker, gwp: 0 }, { ...this.own, gwp: 0 });
    takenBy.set(nameKey(name), this.id);
    const { plant } = this.record.reactors;
    const others = plant.reactors.filter((one) => nameKey(one.name) !== nameKey(name));
    const reactors = [...others, { name, settings: this.own }].sort((a, b) => a.name.localeCompare(b.name));
    await this.record.define(checkPlant({ ...plant, reactors }), BY_DEPLOY);
    return true;
  }

  close(): void {
    const { nodes, takenBy } = this.shared;
    nodes.delete(this.id);
    for (const [name, id] of takenBy) if (id === this.id) takenBy.delete(name);
  }
}
