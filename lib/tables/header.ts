// Column names and units, from one header row or several.
import { fixedOffset } from "../measures/time-zone";
import { commonest, kindOf, looksLikeUnit, widthOf } from "./cells";
import { bareUnit, heading, splitLabel } from "./heading";
import type { Layout } from "./layout";
import { fileError, type Heading, type Row } from "./table";

const LONGEST_NAME = 200;

function labelsOf({ cells }: Row): string[] {
  return cells.map((cell, column) =>
    String(cell)
      .slice(0, LONGEST_NAME)
      .normalize("NFC")
      .replace(/[\uff01-\uff5e]/g, (letter) => letter.normalize("NFKC"))
      .replace(/\s+/g, " ")
      .replace(/ ?\([^()]*\bS\/N:[^()]*\)$/, "")
      .replace(column === 0 ? /^(?:#|\/\/) ?(?=\S)/ : /^$/, ""),
  );
}

const unbracketed = (text: string): string => /^[[({](.*)[})\]]$/.exec(text)?.[1].trim() ?? text;

function isUnitRow(labels: readonly string[], { valueColumns }: Layout): boolean {
  if (/^[[(]?(?:units?|einheit(?:en)?|unités?|eenheid)\b/i.test(labels[0])) return true;
  const filled = valueColumns.map((column) => labels[column]).filter(Boolean);
  const units = filled.filter((label) => unbracketed(label) !== label || looksLikeUnit(bareUnit(label)));
  // "pH", "T" and "Time" alone are names.
  const isClear = units.some((label) => !/^(?:ph|ts|date|time|[a-z])$/i.test(label));
  return isClear && units.length >= filled.length / 2;
}

/** The label above each column. A merged cell spans to the next; "Ch 1" to "Ch 4" share all words above them. */
function groupsOf(above: readonly string[], names: readonly string[]): string[] {
  const numberOf = (column: number): number => Number(/\d+$/.exec(names[column] ?? "")?.[0]);
  const groups: string[] = [];
  for (let start = 0, end = 1; start < names.length; start = end++) {
    while (numberOf(end) === numberOf(end - 1) + 1) end++;
    const label = [...new Set(above.slice(start, end))].filter(Boolean).join(" ");
    for (let column = start; column < end; column++) groups.push(label || (names[column] && groups.at(-1)) || "");
  }
  return groups;
}

/** Some loggers list each channel's unit in a table of settings above the data. */
function unitsInPreamble(preamble: readonly Row[]): Map<string, string> {
  const units = new Map<string, string>();
  let column = -1;
  for (const labels of preamble.map(labelsOf)) {
    const unit = labels[column] ?? "";
    if (looksLikeUnit(unit)) units.set(labels[0].replaceAll(" ", ""), unit);
    else column = labels.findIndex((label) => /^units?$/i.test(label));
  }
  return units;
}

/** A fixed zone that a heading states, as in "Time (UTC)" or "Date Time, GMT+01:00". */
export function zoneIn({ name, unit }: Heading): string | undefined {
  const zone = /(?<![a-z])(?:utc|gmt)(?: ?[+-]\d\d?(?::?\d\d)?)?(?![a-z])/i.exec(`${name} ${unit ?? ""}`)?.[0];
  return zone !== undefined && fixedOffset(zone) !== undefined ? zone.toUpperCase() : undefined;
}

/** R leaves out the name over its row numbers. */
function lacksFirstName(names: readonly string[], { sample }: Layout): boolean {
  const numbered = sample.every(({ cells }, index) => Number(cells[0]) === Number(sample[0].cells[0]) + index);
  return (
    numbered &&
    names.length > 1 &&
    !/time|zeit/i.test(names[0]) &&
    sample.every(({ cells }) => widthOf(cells) === names.length + 1)
  );
}

/** Between spaces, nothing shows an empty cell or a name of two words, so the names must be as many as the values. */
function checkedForSpaces(headings: Heading[], width: number): Heading[] {
  const names = headings.length === width + 1 && headings[0].name.endsWith(":") ? headings.slice(1) : headings;
  if (names.length <= width) return names;
  throw fileError(
    `has ${names.length} names over ${width} columns, and spaces do not show which belong together. Export it with tabs or commas.`,
  );
}

/** One heading per column. The name is empty where the file gives none. */
export function readHeader(layout: Layout, separator = ""): Heading[] {
  const width = commonest(layout.sample.map(({ cells }) => cells.length)) ?? 0;
  const rows = layout.header.map(labelsOf).filter((labels) => labels.some((label) => /[\p{L}\d%]/u.test(label)));
  // Some exports put the units above the names.
  if (rows.length === 2 && isUnitRow(rows[0], layout) && !isUnitRow(rows[1], layout)) rows.reverse();
  if (rows.length === 0) return Array.from({ length: width }, () => ({ name: "" }));
  const filled = (labels: readonly string[]): number => layout.valueColumns.filter((column) => labels[column]).length;
  const isFull = (labels: readonly string[]): boolean => filled(labels) >= layout.valueColumns.length / 2;
  const unitsAt = rows.findIndex((labels, index) => index > 0 && isFull(rows[index - 1]) && isUnitRow(labels, layout));
  const isAboutNames = (labels: readonly string[], index: number): boolean =>
    index > 0 && /^(?:descr|beschreibung|comment)/i.test(labels[0]);
  const candidates = (unitsAt < 0 ? rows : rows.slice(0, unitsAt)).map((labels, index) =>
    isAboutNames(labels, index) ? [] : labels,
  );
  const namesAt = Math.max(0, candidates.findLastIndex(isFull));
  const names = rows[namesAt];
  const above = namesAt > 0 && rows[namesAt - 1].length > 1 ? rows[namesAt - 1] : [];
  const groups = groupsOf(above, names);
  const keys = names.map((name) => name.replaceAll(" ", ""));
  const channelUnits = unitsInPreamble(layout.preamble);

  const labelled = [...layout.preamble.map(labelsOf), ...rows.slice(0, namesAt)].find(([label]) =>
    /^y_unit_label$/i.test(label),
  );
  const unitRow = unitsAt < 0 ? ["", ...(labelled?.slice(1) ?? [])] : rows[unitsAt];

  const headings = names.map((own, column) => {
    const isRepeated = keys.indexOf(keys[column]) !== keys.lastIndexOf(keys[column]);
    const isBare = own === "" || unbracketed(own) !== own || kindOf(own) === "number";
    const group = isBare ? above[column] : isRepeated ? groups[column] : "";
    const label = `${group ?? ""} ${own}`.trim();
    const { name, unit } = splitLabel(label);
    const below = bareUnit(unbracketed(unitRow[column] ?? "")).replace(/^(?:units?|einheit(?:en)?):?$/i, "");
    const listed = keys.indexOf(keys[column]) === column ? channelUnits.get(keys[column]) : undefined;
    return { ...heading(name, (below !== "-" && below) || unit || listed), label };
  });
  const all = lacksFirstName(names, layout) ? [{ name: "" }, ...headings] : headings;
  return separator.startsWith(" ") ? checkedForSpaces(all, width) : all;
}
