// LU factors of a sparse matrix, two rows at a time. A vector is a list of pairs, with `graph.zero` for an empty one.
import type { Graph, Term } from "./graph";

/** The matrix is L · D · U, with ones on the diagonals of L and U. */
export interface Factors {
  /** By column, without the diagonal. */
  lower: Term[][];
  upper: Term[][];
  /** The diagonal of D⁻¹. */
  inverses: Term[];
}

/** Adds what eliminating `k` fills in among the rows and columns that are `left`. */
function fillIn(pattern: boolean[][], k: number, left: readonly number[]): void {
  const beside = left.filter((j) => pattern[k][j]);
  for (const i of left) if (pattern[i][k]) for (const j of beside) pattern[i][j] = true;
}

/**
 * The order of diagonal pivots that fills in least (Markowitz).
 * It is fixed before any number is known, so the caller must watch the pivots.
 */
export function pivotOrder(g: Graph, matrix: readonly (readonly Term[])[]): number[] {
  const pattern = matrix.map((row) => row.map((entry) => entry !== g.zero));
  const order: number[] = [];
  const left = matrix.map((_, index) => index);
  const below = (k: number): number => left.filter((i) => i !== k && pattern[i][k]).length;
  const beside = (k: number): number => left.filter((j) => j !== k && pattern[k][j]).length;
  while (left.length > 0) {
    const fill = left.map((k) => below(k) * beside(k));
    const [pivot] = left.splice(fill.indexOf(Math.min(...fill)), 1);
    fillIn(pattern, pivot, left);
    order.push(pivot);
  }
  return order;
}

/** Subtracts `column` times the entry `k` of `vector` from it. */
function eliminate(g: Graph, vector: Term[], column: readonly Term[], k: number): void {
  const entry = g.lane(vector[k >> 1], k & 1, true);
  column.forEach((pair, p) => (vector[p] = g.subtract(vector[p], g.multiply(pair, entry))));
}

/** Factorises a matrix that is in pivot order, column by column. */
export function factorise(g: Graph, matrix: readonly (readonly Term[])[]): Factors {
  const indices = matrix.map((_, index) => index);
  const pattern = matrix.map((row) => row.map((entry) => entry !== g.zero));
  for (const k of indices) fillIn(pattern, k, indices.slice(k + 1));
  const factors: Factors = { lower: [], upper: [], inverses: [] };
  let inverse = g.zero;
  for (const j of indices) {
    const column = g.pairs(matrix.map((row) => row[j]));
    for (let k = 0; k < j; k++) if (pattern[k][j]) eliminate(g, column, factors.lower[k], k);
    const entry = (i: number): Term => (pattern[i]?.[j] ? g.lane(column[i >> 1], i & 1) : g.zero);
    const [own, isSecond, earlierInverse] = [j >> 1, j % 2 === 1, inverse];
    inverse = g.apply("divide", g.one, entry(j));
    factors.inverses[own] = isSecond ? g.pair(earlierInverse, inverse) : g.pair(inverse, g.zero);

    const lower = column.map((pair, p) => (p > own ? g.multiply(pair, inverse) : g.zero));
    const upper = column.map((pair, p) => (p < own ? g.multiply(pair, factors.inverses[p]) : g.zero));
    if (isSecond) upper[own] = g.pair(g.multiply(entry(j - 1), earlierInverse), g.zero);
    else lower[own] = g.pair(g.zero, g.multiply(entry(j + 1), inverse));
    factors.lower.push(lower);
    factors.upper.push(upper);
  }
  return factors;
}

export function solve(g: Graph, { lower, upper, inverses }: Factors, rightSide: readonly Term[]): Term[] {
  const forward = [...rightSide];
  lower.forEach((column, k) => eliminate(g, forward, column, k));
  const x = forward.map((pair, p) => g.multiply(pair, inverses[p]));
  for (let k = upper.length - 1; k >= 0; k--) eliminate(g, x, upper[k], k);
  return x;
}
