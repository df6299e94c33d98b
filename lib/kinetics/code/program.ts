import { termsUnder, type Graph, type Term } from "./graph";

/** Straight-line code: each cell takes its term's value. All reads see the memory as it was before the block. */
export type Block = [cell: Term, value: Term][];

/** Named routines, each a run of blocks, over one memory. */
export interface Program<Name extends string> {
  memorySize: number;
  routines: Record<Name | "prepare", Block[]>;
  /** The cells that `prepare` fills. Every other routine reads these in place of the fixed terms. */
  prepared: Map<Term, Term>;
}

export interface Executable<Name extends string> {
  memory: Float64Array;
  run: Record<Name | "prepare", () => void>;
}

export function assign(cells: readonly Term[], values: readonly Term[]): Block {
  return cells.map((cell, index) => [cell, values[index]]);
}

/** Moves everything that does not vary out of the routines, into one called `prepare`. */
export function link<Name extends string>(graph: Graph, routines: Record<Name, Block[]>): Program<Name> {
  // Only `graph.zero` can be a single value where a pair is stored.
  for (const entry of Object.values<Block[]>(routines).flatMap((blocks) => blocks.flat()))
    if (entry[0].isPair) entry[1] = graph.spread(entry[1]);
  const values = Object.values<Block[]>(routines).flatMap((blocks) => blocks.flat().map(([, value]) => value));
  const fixed = termsUnder(values, (term) => !term.varies).filter((term) => !term.varies && term.operands.length > 0);
  const cells = fixed.map(({ isPair }) => (isPair ? graph.pairCells(1) : graph.cells(1, false))[0]);
  return {
    memorySize: graph.memorySize,
    routines: { ...routines, prepare: [assign(cells, fixed)] },
    prepared: new Map(fixed.map((term, index) => [term, cells[index]])),
  };
}
