// A logger that is restarted writes its header again, perhaps with other units or channels.
import { isValue, kindOf } from "./cells";
import { ColumnBuilder } from "./column";
import { readHeader } from "./header";
import type { Layout } from "./layout";
import { checkSize, type Heading, type Row } from "./table";

/**
 * The headings that `rows`, which stand between data rows, give to the data below them. Undefined where they are no
 * header of the same table: that takes the same time column, and at least one other of the `known` columns.
 */
export function repeatedHeadings(
  rows: readonly Row[],
  known: readonly Heading[],
  layout: Layout,
  separator?: string,
): { headings: Heading[]; rows: Row[] } | undefined {
  const { header, anchor } = layout;
  const labels = rows.filter(({ cells }) => cells.length > 1 && !cells.some((cell) => isValue(kindOf(cell))));
  const own = labels.slice(-header.length);
  if (header.length === 0 || own.length === 0) return undefined;
  // A row of units may come alone.
  for (const tried of [own, [...header.slice(0, Math.max(1, header.length - 1)), own[own.length - 1]]]) {
    const headings = readHeader({ ...layout, header: tried }, separator?.startsWith(" ") ? "" : separator);
    const isKnown = ({ name }: Heading, column: number): boolean =>
      column !== anchor.column && name !== "" && known.some((other) => other.name === name);
    if (headings[anchor.column]?.name !== known[anchor.column]?.name || !headings.some(isKnown)) continue;
    const isSame = headings.every(
      ({ name, unit }, column) => name === known[column]?.name && (!unit || unit === known[column].unit),
    );
    if (isSame && tried !== own) return undefined;
    return {
      headings: headings.map((one) => ({
        ...one,
        unit: one.unit ?? known.find(({ name }) => name === one.name)?.unit,
      })),
      rows: own,
    };
  }
  return undefined;
}

/** The columns of the table, and which of them each cell of a row goes to. */
export class Columns {
  readonly all: ColumnBuilder[] = [];
  current: ColumnBuilder[] = [];
  headings: Heading[] = [];
  /** As the header gave them: a builder may take its unit from the cells. */
  private readonly keys: string[] = [];

  /** A name and unit that the table already has go on in that column. */
  use(headings: Heading[]): void {
    const free = new Map(this.all.map((builder, index) => [builder, this.keys[index]]));
    this.headings = headings;
    this.current = headings.map((heading) => {
      const key = `${heading.name}\n${heading.unit ?? ""}`;
      const known = [...free].find(([, other]) => other === key)?.[0];
      if (known && free.delete(known)) return known;
      this.keys.push(key);
      checkSize(0, this.all.push(new ColumnBuilder({ ...heading })));
      return this.all[this.all.length - 1];
    });
  }
}
