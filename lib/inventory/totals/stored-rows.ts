// Stored rows, and the order that they are taken in.
import type { Cell, Extras, Layout } from "../../record/layout";

/** `rank`, the place of the row's member, is added on reading. */
export type StoredRow = [time: number, source: number, revision: number, cells: Cell[], rank: number];

/** `texts` has an entry for each member. */
export function parseRows(texts: readonly string[]): StoredRow[] {
  const lists = texts.map((text, rank) => {
    const own = JSON.parse(`[${text}]`) as StoredRow[];
    for (const row of own) row[4] = rank;
    return own;
  });
  return ([] as StoredRow[]).concat(...lists);
}

/** The order of arrival plays a part only where one sender gave several rows for one time. A later replay goes first. */
export function sortRows(rows: StoredRow[], layouts: Map<number, Layout>, replays: readonly number[]): StoredRow[] {
  if (rows.every((row, index) => index === 0 || rows[index - 1][0] < row[0])) return rows;
  const round = (row: StoredRow): number => replays.filter((after) => row[2] > after).length;
  const bySender = (a: StoredRow, b: StoredRow): number => {
    const [first = "", second = ""] = [layouts.get(a[1])?.source, layouts.get(b[1])?.source];
    return first < second ? -1 : Number(first > second);
  };
  return rows.sort((a, b) => a[0] - b[0] || a[4] - b[4] || round(b) - round(a) || bySender(a, b) || a[2] - b[2]);
}

/** Whether two rows of one time give some sensor different values. */
export function disagree(a: StoredRow, b: StoredRow, layouts: Map<number, Layout>): boolean {
  const [first, second] = [layouts.get(a[1]), layouts.get(b[1])];
  if (!first || !second || a[4] !== b[4] || first.stamped || first.source !== second.source) return false;
  return first.sensors.some(({ id, quantity }, place) => {
    const [own, other] = [
      a[3][place],
      b[3][second.sensors.findIndex((one) => one.id === id && one.quantity === quantity)],
    ];
    return typeof own === "number" && typeof other === "number" && own !== other;
  });
}

export const extrasOf = (cells: Cell[], { sensors }: Layout): Extras =>
  (cells[sensors.length] as Extras | undefined) ?? {};
