import type { Graph, Term } from "../../../kinetics/code/graph";
import type { Block } from "../../../kinetics/code/program";

/** Per generated function. Longer ones compile slowly. */
const BLOCK_OPERATIONS = 600;

interface Cells {
  /** In the order of the pattern. */
  jacobian: readonly Term[];
  shift: Term;
  x: readonly Term[];
}

/** The places of a square matrix's nonzero entries. */
export interface Pattern {
  size: number;
  rows: readonly number[];
  columns: readonly number[];
}

interface Pivot {
  index: number;
  below: number[];
  beside: number[];
}

/** Diagonal pivots in the order that fills in least (Markowitz). Those marked `late` come after all others. */
function pivotsOf({ size, rows, columns }: Pattern, late: readonly boolean[]): Pivot[] {
  const sets = (): Set<number>[] => Array.from({ length: size }, () => new Set<number>());
  const [inRow, inColumn] = [sets(), sets()];
  const connect = (row: number, column: number): void => {
    if (row === column) return;
    inRow[row].add(column);
    inColumn[column].add(row);
  };
  rows.forEach((row, k) => connect(row, columns[k]));
  const costOf = (k: number): number => inRow[k].size * inColumn[k].size + (late[k] ? size * size : 0);
  const costs = Float64Array.from({ length: size }, (_, k) => costOf(k));
  return Array.from({ length: size }, () => {
    let index = 0;
    for (let k = 1; k < size; k++) if (costs[k] < costs[index]) index = k;
    const [below, beside] = [[...inColumn[index]], [...inRow[index]]];
    for (const row of below) inRow[row].delete(index);
    for (const column of beside) inColumn[column].delete(index);
    for (const row of below) for (const column of beside) connect(row, column);
    for (const k of [...below, ...beside]) costs[k] = costOf(k);
    costs[index] = Infinity;
    return { index, below, beside };
  });
}

/** Writes code that changes cells in place, in blocks of bounded length. */
class InPlace {
  readonly blocks: Block[] = [];
  private readonly pending = new Map<Term, Term>();
  private count = 0;

  /** `first` stands for a cell until it is first set. */
  constructor(private readonly first: Map<Term, Term> = new Map()) {}

  get(cell: Term): Term {
    return this.pending.get(cell) ?? this.first.get(cell) ?? cell;
  }

  set(cell: Term, value: Term): void {
    this.first.delete(cell);
    this.pending.set(cell, value);
    if (++this.count % BLOCK_OPERATIONS === 0) this.flush();
  }

  flush(): Block[] {
    this.blocks.push([...this.pending]);
    this.pending.clear();
    return this.blocks;
  }
}

/**
 * Code that solves (shift · I − J) x = b for a sparse J: `factorise` reads `jacobian` and `shift`, and `solve` turns the b in
 * `x` into x. The order of the pivots is fixed before any number is known; a poor one shows as a step that is rejected.
 */
export function sparseLU(
  g: Graph,
  pattern: Pattern,
  late: readonly boolean[],
  cells: Cells,
): Record<"factorise" | "solve", Block[]> {
  const { size, rows, columns } = pattern;
  const { jacobian, shift, x } = cells;
  const given = new Map(jacobian.map((cell, k) => [rows[k] * size + columns[k], cell]));
  const factors = new Map<number, Term>();
  const first = new Map<Term, Term>();
  /** Of J − shift · I, which leaves most entries as they are. The pivots' inverses change the sign back. */
  function entry(row: number, column: number): Term {
    const known = factors.get(row * size + column);
    if (known) return known;
    const [cell] = g.cells(1);
    factors.set(row * size + column, cell);
    first.set(cell, g.subtract(given.get(row * size + column) ?? g.zero, row === column ? shift : g.zero));
    return cell;
  }

  const pivots = pivotsOf(pattern, late);
  const matrix = new InPlace(first);
  for (const { index, below, beside } of pivots) {
    const pivot = entry(index, index);
    matrix.set(pivot, g.apply("divide", g.number(-1), matrix.get(pivot)));
    for (const column of beside) matrix.set(entry(index, column), matrix.get(entry(index, column)));
    for (const row of below) {
      const multiplier = entry(row, index);
      matrix.set(multiplier, g.apply("multiply", matrix.get(multiplier), matrix.get(pivot)));
      for (const column of beside) {
        const target = entry(row, column);
        matrix.set(
          target,
          g.add(matrix.get(target), g.apply("multiply", matrix.get(multiplier), matrix.get(entry(index, column)))),
        );
      }
    }
  }

  const vector = new InPlace();
  const addTo = (row: number, column: number): void =>
    vector.set(x[row], g.add(vector.get(x[row]), g.apply("multiply", entry(row, column), vector.get(x[column]))));
  for (const { index, below } of pivots) for (const row of below) addTo(row, index);
  for (const { index, beside } of pivots.toReversed()) {
    for (const column of beside) addTo(index, column);
    vector.set(x[index], g.apply("multiply", vector.get(x[index]), entry(index, index)));
  }
  return { factorise: matrix.flush(), solve: vector.flush() };
}
