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

/** Solves (shift · I − J) x = b for a sparse J. The pattern is analysed once; each factorisation then follows lists. */
export class SparseLU {
  /** The diagonal by index, then L in the order of elimination, then U in the reverse order. */
  private readonly values: Float64Array;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly order: Int32Array;
  /** For the k-th pivot, L's entries run from lower[k] to lower[k + 1], and U's from upper[k + 1] to upper[k]. */
  private readonly lower: Int32Array;
  private readonly upper: Int32Array;
  /** Where each of J's entries goes, and where each product of the elimination goes. */
  private readonly places: Int32Array;
  private readonly updates: Int32Array;

  constructor(pattern: Pattern, late: readonly boolean[]) {
    const { size } = pattern;
    const pivots = pivotsOf(pattern, late);
    const rows = Array.from({ length: size }, (_, i) => i);
    const columns = [...rows];
    [this.lower, this.upper] = [new Int32Array(size + 1), new Int32Array(size + 1)];
    this.lower[0] = size;
    pivots.forEach(({ index, below }, k) => {
      rows.push(...below);
      this.lower[k + 1] = columns.push(...below.map(() => index));
    });
    this.upper[size] = rows.length;
    for (let k = size - 1; k >= 0; k--) {
      const { index, beside } = pivots[k];
      columns.push(...beside);
      this.upper[k] = rows.push(...beside.map(() => index));
    }
    const places = new Map(rows.map((row, place) => [row * size + columns[place], place]));
    const placeOf = (row: number, column: number): number => places.get(row * size + column) ?? NaN;
    this.values = new Float64Array(rows.length);
    [this.rows, this.columns] = [Int32Array.from(rows), Int32Array.from(columns)];
    this.order = Int32Array.from(pivots, ({ index }) => index);
    this.places = Int32Array.from(pattern.rows, (row, k) => placeOf(row, pattern.columns[k]));
    this.updates = Int32Array.from(
      pivots.flatMap(({ below, beside }) => below.flatMap((row) => beside.map((column) => placeOf(row, column)))),
    );
  }

  /** The numbers that the factors hold. */
  get entries(): number {
    return this.values.length;
  }

  factorise(jacobian: Float64Array, shift: number): void {
    const { values, order, lower, upper, places, updates } = this;
    values.fill(shift, 0, order.length).fill(0, order.length);
    for (let k = 0; k < places.length; k++) values[places[k]] -= jacobian[k];
    let next = 0;
    for (let k = 0; k < order.length; k++) {
      const inverse = (values[order[k]] = 1 / values[order[k]]);
      const from = upper[k + 1];
      const to = upper[k];
      for (let l = lower[k], end = lower[k + 1]; l < end; l++) {
        const multiplier = (values[l] *= inverse);
        for (let u = from; u < to; u++) values[updates[next++]] -= multiplier * values[u];
      }
      for (let u = from; u < to; u++) values[u] *= inverse;
    }
  }

  /** Turns b into x. */
  solve(x: Float64Array): void {
    const { values, rows, columns } = this;
    const size = x.length;
    const middle = this.lower[size];
    for (let k = size; k < middle; k++) x[rows[k]] -= values[k] * x[columns[k]];
    for (let i = 0; i < size; i++) x[i] *= values[i];
    for (let k = middle; k < values.length; k++) x[rows[k]] -= values[k] * x[columns[k]];
  }
}
