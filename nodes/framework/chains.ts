// Flows with no plant node may hold chains that have nothing to do with each other. Their wires tell them apart.
import type { NodeAPI } from "node-red";
import { nameKey } from "../../lib/plant/names";
import type { PlantRecord } from "../../lib/record/record";
import { States } from "../../lib/record/state";

interface Wired {
  id: string;
  type: string;
  z?: string;
  d?: boolean;
  plant?: string;
  wires?: string[][];
  links?: string[];
}

export class Wiring {
  private readonly nodes = new Map<string, Wired>();

  constructor(RED: NodeAPI) {
    RED.nodes.eachNode((node) => void this.nodes.set(node.id, node));
  }

  has(id: string): boolean {
    return this.nodes.has(id);
  }

  /** The default plant's emission nodes that a node's messages can reach. */
  private reachedFrom(id: string): string[] {
    const reached = new Set([id]);
    for (const one of reached) {
      const { type = "", wires = [], links = [] } = this.nodes.get(one) ?? {};
      for (const next of [...wires.flat(), ...(type === "link in" ? [] : links)]) reached.add(next);
    }
    return this.ofType("n2o-emission").filter((one) => reached.has(one));
  }

  private ofType(wanted: string): string[] {
    return [...this.nodes.values()].filter(({ type, plant, d }) => type === wanted && !plant && !d).map(({ id }) => id);
  }

  /** The emission nodes that get the same samples as this node gives or gets. Empty where the wires do not tell. */
  chainOf(id: string): string[] {
    const fed = this.ofType("n2o-signals").map((one) => this.reachedFrom(one));
    const own = this.reachedFrom(id);
    return [...new Set([...own, ...fed.filter((chain) => chain.some((one) => own.includes(one))).flat()])];
  }

  /** Whether a signals node is left out of a flow's totals: others lead to an emission node, and it does not. */
  isApart(id: string): boolean {
    const isInSubflow = (one: string): boolean => this.nodes.get(this.nodes.get(one)?.z ?? "")?.type === "subflow";
    const emissions = this.ofType("n2o-emission");
    const isFed = this.ofType("n2o-signals").some((one) => this.reachedFrom(one).length > 0);
    return this.has(id) && isFed && !emissions.some(isInSubflow) && this.reachedFrom(id).length === 0;
  }
}

/** By the key of a reactor's name: the chain that has it. */
type Owners = Record<string, string[]>;
const loaded = new WeakMap<PlantRecord, Promise<Map<string, string[]>>>();

/** Where two chains each have a reactor of one name, the second's is "SBR1 (2)". */
export class ChainNames {
  private readonly known = new Map<string, string>();

  private constructor(
    private readonly states: States<Owners>,
    private readonly owners: Map<string, string[]>,
    private readonly wiring: Wiring,
    private readonly chain: string[],
  ) {}

  static async of(record: PlantRecord, wiring: Wiring, id: string): Promise<ChainNames> {
    const states = new States<Owners>(record, "chains");
    const loading = loaded.get(record) ?? states.load("owners").then((owners) => new Map(Object.entries(owners ?? {})));
    loaded.set(record, loading);
    const owners = await loading.catch((error: unknown) => {
      loaded.delete(record);
      throw error;
    });
    return new ChainNames(states, owners, wiring, wiring.chainOf(id));
  }

  nameOf(name: string): string {
    const { owners, chain, wiring } = this;
    let found = chain.length === 0 ? name : this.known.get(name);
    if (found !== undefined) return found;
    const candidates = Array.from({ length: owners.size + 1 }, (_, index) =>
      index === 0 ? name : `${name} (${index + 1})`,
    );
    const ownerOf = (one: string): string[] => owners.get(nameKey(one)) ?? [];
    found =
      candidates.find((one) => ownerOf(one).some((id) => chain.includes(id))) ??
      candidates.find((one) => !ownerOf(one).some((id) => wiring.has(id))) ??
      name;
    if (ownerOf(found).join() !== chain.join())
      this.states.save("owners", Object.fromEntries(owners.set(nameKey(found), chain)));
    this.known.set(name, found);
    return found;
  }
}
