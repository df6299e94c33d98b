// With no plant node, the emission nodes' own settings are those of the default plant.
import { checkPlant, type CommonSettings } from "../../lib/plant/definition";
import { nameKey } from "../../lib/plant/names";
import { settingsNameOf, type Reactor } from "../../lib/record/reactors";
import type { PlantRecord } from "../../lib/record/record";
import { BY_DEPLOY } from "../framework/plant";

interface Shared {
  /** By node id. */
  nodes: Map<string, CommonSettings>;
  /** The node whose settings each reactor has taken, by its key. */
  takenBy: Map<string, string>;
}

const COMMON = ["timeZone", "gwp", "measuredUncertainty", "influentNitrogen", "dailyNitrogenLoad", "tank"] as const;
const isSame = (a: CommonSettings, b: CommonSettings): boolean =>
  COMMON.every((key) => JSON.stringify(a[key]) === JSON.stringify(b[key]));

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
    return [...this.shared.nodes.values()].every((settings) => isSame(settings, this.own));
  }

  /** Call it once all nodes have started. A reactor keeps settings of its own until its samples reach another node. */
  async define(): Promise<void> {
    const { plant } = this.record.reactors;
    const all = [...this.shared.nodes].sort(([a], [b]) => a.localeCompare(b)).map(([, settings]) => settings);
    const common = all.find((settings) => isSame(settings, plant)) ?? all[0];
    const reactors = plant.reactors.filter(({ settings }) => settings);
    await this.record.define(checkPlant({ ...common, reactors, countUnlisted: true }), BY_DEPLOY);
  }

  /** Where nodes differ, a reactor takes the settings of the first that it reaches. False if that is another, unlike one. */
  async take(reactor: Reactor): Promise<boolean> {
    const { nodes, takenBy } = this.shared;
    const taker = nodes.get(takenBy.get(reactor.key) ?? "");
    if (taker) return taker === this.own || isSame({ ...taker, gwp: this.own.gwp }, this.own);
    takenBy.set(reactor.key, this.id);
    const { plant } = this.record.reactors;
    const name = settingsNameOf(reactor);
    const others = plant.reactors.filter((one) => nameKey(one.name) !== nameKey(name));
    const own = this.isAlike ? [] : [{ name, settings: this.own }];
    if (own.length === 0 && others.length === plant.reactors.length) return true;
    const reactors = [...others, ...own].sort((a, b) => a.name.localeCompare(b.name));
    await this.record.define(checkPlant({ ...plant, reactors }), BY_DEPLOY);
    return true;
  }

  close(): void {
    const { nodes, takenBy } = this.shared;
    nodes.delete(this.id);
    for (const [name, id] of takenBy) if (id === this.id) takenBy.delete(name);
  }
}
