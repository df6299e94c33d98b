// A workbook stores a date as a count of days, and 85% as 0.85. Only the cell's style tells.
import { attribute, tagsNamed } from "./xml";

export type NumberStyle = "date" | "percent" | "plain";

/** The formats that every workbook has, East Asian and Thai dates among them. */
const BUILT_IN: [from: number, to: number, NumberStyle][] = [
  [9, 10, "percent"],
  [14, 22, "date"],
  [27, 36, "date"],
  [45, 47, "date"],
  [50, 58, "date"],
  [71, 81, "date"],
];

function styleOf(format: string): NumberStyle {
  // Quoted and escaped text is only shown, and brackets hold colours and locales, unless they hold a duration.
  const [code] = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+])[^\]]*]|general/gi, "").split(";");
  if (code.includes("%")) return "percent";
  return /[ymdhs]/i.test(code) && !/[#?0]/.test(code.replace(/s]?[.,]0+/i, "s")) ? "date" : "plain";
}

/** By the number that a cell gives as its style. */
export function numberStyles(styles: string): NumberStyle[] {
  const own = new Map(
    tagsNamed(styles.split(/<(?:\w+:)?dxfs\b/)[0], "numFmt").map((tag) => [
      Number(attribute(tag, "numFmtId")),
      styleOf(attribute(tag, "formatCode") ?? ""),
    ]),
  );
  const ofCells = styles.slice(styles.indexOf("cellXfs"), styles.lastIndexOf("cellXfs"));
  return tagsNamed(ofCells, "xf").map((tag) => {
    const id = Number(attribute(tag, "numFmtId") ?? 0);
    return own.get(id) ?? BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2] ?? "plain";
  });
}
