import type { Graph, Term } from "./graph";

/** One elimination: the pivot's index, its inverse, and the rest of its column (as multipliers) and row. */
export interface Elimination {
  index: number;
  pivot: Term;
  inverse: Term;
  lower: [row: number, multiplier: Term][];
  upper: [column: number, entry: Term][];
}

/**
 * Factorises a matrix of terms, pivoting on the diagonal in the order that fills in least (Markowitz).
 * The order is fixed before any number is known, so the caller must watch the pivots.
 */
export function factorise(g: Graph, matrix: readonly (readonly Term[])[]): Elimination[] {
  const entries = matrix.map((row) => [...row]);
  let left = entries.map((_, index) => index);
  const below = (k: number): number[] => left.filter((i) => i !== k && entries[i][k] !== g.zero);
  const beside = (k: number): number[] => left.filter((j) => j !== k && entries[k][j] !== g.zero);
  const eliminations: Elimination[] = [];
  while (left.length > 0) {
    const fill = left.map((k) => below(k).length * beside(k).length);
    const index = left[fill.indexOf(Math.min(...fill))];
    const pivot = entries[index][index];
    const inverse = g.apply("divide", g.one, pivot);
    const lower = below(index).map((i): [number, Term] => [i, g.multiply(entries[i][index], inverse)]);
    const upper = beside(index).map((j): [number, Term] => [j, entries[index][j]]);
    for (const [i, multiplier] of lower) {
      for (const [j, entry] of upper) entries[i][j] = g.subtract(entries[i][j], g.multiply(multiplier, entry));
    }
    eliminations.push({ index, pivot, inverse, lower, upper });
    left = left.filter((k) => k !== index);
  }
  return eliminations;
}

export function solve(g: Graph, eliminations: readonly Elimination[], rightSide: readonly Term[]): Term[] {
  const x = [...rightSide];
  for (const { index, lower } of eliminations) {
    for (const [i, multiplier] of lower) x[i] = g.subtract(x[i], g.multiply(multiplier, x[index]));
  }
  for (const { index, inverse, upper } of eliminations.toReversed()) {
    const rest = upper.reduce((value, [j, entry]) => g.subtract(value, g.multiply(entry, x[j])), x[index]);
    x[index] = g.multiply(rest, inverse);
  }
  return x;
}
