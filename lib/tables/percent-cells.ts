// A workbook stores a cell that shows 85% as 0.85, and only the cell's style tells.

const BUILT_IN_PERCENT = ["9", "10"];

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2];

/** The numbers of the styles that show a hundred times the stored value. A quoted or escaped % is only text. */
export function percentStyles(styles: string): Set<string> {
  const formats = new Set(BUILT_IN_PERCENT);
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<]{0,1000}/g)) {
    const code = (attribute(tag, "formatCode") ?? "").replaceAll("&quot;", '"');
    if (code.replace(/"[^"]*"|[\\_*]./g, "").includes("%")) formats.add(attribute(tag, "numFmtId") ?? "");
  }
  const ofCells = styles.slice(styles.indexOf("cellXfs"), styles.lastIndexOf("cellXfs"));
  const tags = ofCells.match(/<(?:\w+:)?xf\b[^<>]*/g) ?? [];
  return new Set(tags.flatMap((tag, style) => (formats.has(attribute(tag, "numFmtId") ?? "0") ? `${style}` : [])));
}

const NUMBER_CELL = /(<(?:\w+:)?c\s[^<>]{0,300})(?<!\/)(>(?:<\/?(?:\w+:)?f\b[^<]*){0,2}<(?:\w+:)?v>)([-+.\dEe]+)(?=<)/g;

/** Turns those cells into text with a percent sign, as in a CSV file. So many decimals rule out a thousands mark. */
export function withPercentsAsShown(sheet: string, styles: ReadonlySet<string>): string {
  if (styles.size === 0) return sheet;
  return sheet.replace(NUMBER_CELL, (cell, tag: string, between: string, value: string) => {
    if (!styles.has(/\ss=["'](\d+)/.exec(tag)?.[1] ?? "0") || /\st=["'](?!n)/.test(tag)) return cell;
    const shown = (100 * Number(value)).toFixed(12);
    return `${tag.replace(/\st=["']n["']/, "")} t="str"${between}${shown}%`;
  });
}
