import type { CONTROL } from "../../numerics/ode/kernel";
import type { Graph, Term } from "./graph";
import type { Block } from "./program";
import { pivotOrder } from "./sparse-lu";

/** The cells that a step reads and writes; see Kernel. `start` is the state where the step starts. */
export interface StepCells {
  control: Record<keyof typeof CONTROL, Term>;
  signed: readonly boolean[];
  start: Term[];
  state: Term[];
  point: Term[];
  slope: Term[];
  startSlope: Term[];
  floor: Term[];
  peak: Term[];
  error: Term[];
  worstError: Term[];
  /** ∂f/∂y by row and column, and ∂f/∂t, with `graph.zero` for a structural zero. */
  jacobian: Term[][];
  drift: Term[];
}

/** Within a step, a vector is a list of pairs in the order of the pivots. This converts to and from the states' order. */
export class StepVectors {
  readonly order: readonly number[];
  private readonly least: Term[];

  constructor(
    readonly g: Graph,
    readonly cells: StepCells,
  ) {
    this.order = pivotOrder(g, cells.jacobian);
    this.least = this.read(cells.signed.map((isSigned) => g.number(isSigned ? -Infinity : 0)));
  }

  reserve(): Term[] {
    return this.g.pairCells(Math.ceil(this.order.length / 2));
  }

  /** `padding` completes the last pair of an odd number of states. */
  read(values: readonly Term[], padding = this.g.zero): Term[] {
    const ordered = this.order.map((i) => values[i]);
    return this.g.pairs(ordered.length % 2 === 1 ? [...ordered, padding] : ordered);
  }

  write(cells: readonly Term[], pairs: readonly Term[]): Block {
    return this.order.map((i, k) => [cells[i], this.g.lane(pairs[k >> 1], k & 1)]);
  }

  /** Joins blocks that each store one vector, so that a pair's values are used while they are in registers. */
  pairByPair(...blocks: Block[]): Block {
    const pairOf = (block: Block, k: number): number => (block[k][0].isPair ? k : k >> 1);
    const entries = blocks.flatMap((block) => block.map((entry, k) => ({ entry, pair: pairOf(block, k) })));
    return entries.sort((a, b) => a.pair - b.pair).map(({ entry }) => entry);
  }

  /** With the components that cannot be negative raised to zero. */
  clipped(pairs: readonly Term[]): Term[] {
    return pairs.map((pair, p) => this.g.apply("max", pair, this.least[p]));
  }

  deficits(pairs: readonly Term[]): Term[] {
    return this.clipped(pairs).map((pair, p) => this.g.subtract(pair, pairs[p]));
  }

  total(pairs: readonly Term[]): Term {
    const { g } = this;
    const sum = g.sum(pairs);
    return g.add(g.lane(sum, 0), g.lane(sum, 1));
  }

  squaredNorm(pairs: readonly Term[], weights: readonly Term[]): Term {
    const { g } = this;
    return this.total(pairs.map((pair, p) => g.power(g.multiply(pair, weights[p]), g.number(2))));
  }
}
