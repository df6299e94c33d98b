import { readClock, readDateText } from "../measures/dates";
import { readNumber } from "./number";
import type { Cell } from "./table";

/** What historians, loggers and spreadsheets write in place of a reading. */
const MISSING = new RegExp(
  String.raw`^(?:[-–—?*#.]+|#.+[!?]|#n/?[av]|#i/t|-?1\.#\w+|[+-]?(?:nan|inf|infinity|∞)|n\.? ?/?[ad]\.?|nat|null|none|nil|\\n|` +
    String.raw`\(null\)|<na>|missing|unavailable|unknown|invalid|undefined|uncertain|questionable|err(?:or)?|fault|fail(?:ed|ure)?|offline|` +
    String.raw`bad\b.*|no (?:data|value|sample|result)|(?:\[-?\d+\] ).*|i/o timeout|comm fail|calc failed|scan off|` +
    String.raw`arc off-line|shutdown|intf shut|pt created|configure|not connect(?:ed)?|out of serv(?:ice)?|(?:over|under) ?range)$`,
  "i",
);

export const isMissingWord = (text: string): boolean => text.length <= 80 && MISSING.test(text);

const UNIT_WORDS =
  "[munµμk]?(?:g|l|m|mol|v|a|w|wh|pa|bar|s|hz)|[cdn]m|hpa|psi|atm|torr|pp[mbt]v?|pmil|psu|ntu|fnu|ph|su|sec|secs|" +
  "seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|deg(?:rees?)? ?[cf]?|['o]?[cf]|k|celsius|ft|mgd|gpm|s?cfm|rpm|" +
  "percent|air sat\\.?|[mnc]?m[23]|-|ts|rn|none|date|time";
const UNIT = new RegExp(`^(?:${UNIT_WORDS})$`, "i");
const UNIT_WITH_SIGN =
  /^(?:[mnµμuk]?(?:g|mol|l|s|m)|nm|sm|lb|ft|gal|t|1)[^/]{0,14}\/.{1,14}$|^(?:vol.?)?[%‰°º℃℉].{0,14}$/i;
const UNIT_WITH_POWER = /^[mnµμuk]?(?:g|mol|l|m[3³]).{0,10}[ .·](?:l|m|h|d|s|min)\^?[-⁻−][13¹³]$/i;
const TIME_PATTERN = /^(?:[dmyj]{1,4}[./-]){2}[dmyj]{1,4}|^[hm]{1,2}:[ms]{2}/i;

export const looksLikeUnit = (text: string): boolean =>
  text.length <= 30 && [UNIT, UNIT_WITH_SIGN, UNIT_WITH_POWER, TIME_PATTERN].some((pattern) => pattern.test(text));

/** "12.5 mg/L" or "95%" as its two parts. */
export function numberWithUnit(text: string): [number: string, unit: string] | undefined {
  const match = text.length <= 40 && /^([+-]?[\d.,]*\d) ?([^\d\s.,-].*)$/.exec(text);
  return match && readNumber(match[1]) && looksLikeUnit(match[2]) ? [match[1], match[2]] : undefined;
}

export type CellKind = "empty" | "missing" | "number" | "date" | "clock" | "text";

/** Elapsed time on a stopwatch, such as "36:00:00" or "1 day 12:00:00", as its fields. */
export function stopwatchFields(text: string): number[] | undefined {
  const match =
    /^(?:(\d{1,4})(?: ?d(?:ays?)?,? |\.(?=\d\d:\d\d:)))?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)(?::([0-5]\d(?:[.,]\d{1,9})?))?$/.exec(
      text,
    );
  if (!match) return undefined;
  const [first, ...rest] = match
    .slice(2)
    .flatMap((field?: string) => (field === undefined ? [] : [Number(field.replace(",", "."))]));
  return [first + 24 * Number(match.at(1) ?? 0), ...rest];
}

export function kindOf(cell: Cell | undefined): CellKind {
  if (cell === undefined || cell === "") return "empty";
  if (typeof cell === "number" || readNumber(cell)) return "number";
  if (readDateText(cell)) return "date";
  if (readClock(cell) !== undefined || stopwatchFields(cell)) return "clock";
  if (numberWithUnit(cell)) return "number";
  return isMissingWord(cell) ? "missing" : "text";
}

export const isValue = (kind: CellKind): boolean => kind === "number" || kind === "date" || kind === "clock";

/** Without padding, quotes left by a space after the separator, or the ="…" that keeps Excel's hands off. */
export function cleanCell(text: string): string {
  const cell = text.trim();
  return cell.endsWith('"') ? (/^=?"([^"]*)"$/.exec(cell)?.[1].trim() ?? cell) : cell;
}

/** How many cells the row has, up to its last filled one. */
export const widthOf = (cells: readonly Cell[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** The most frequent item; of equals, the first to get there. */
export function commonest<Item>(items: Iterable<Item>): Item | undefined {
  const counts = new Map<Item, number>();
  let [best, most]: [Item | undefined, number] = [undefined, 0];
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1;
    counts.set(item, count);
    if (count > most) [best, most] = [item, count];
  }
  return best;
}
