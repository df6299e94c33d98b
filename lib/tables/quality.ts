// Columns that say whether another column's readings can be trusted.
import { counted } from "../base/words";
import { countNumbers, countTexts, holdsReadings, labelAt, type RawColumn, reject } from "./column";
import { isTimeHeading } from "./elapsed";
import { quoted, type Notes, warn } from "./table";

const QUALITY =
  /(?:^|[ _.])(?:opc)?(?:quality|status|qualität|kvalitet|validity|flag|dataintegrity|(?:is ?)?(?:good|questionable))(?: ?code)?$/i;
const BAD = /^(?:bad|uncertain|questionable|invalid|fault|error|fail|ungültig|schlecht|dårlig|ugyldig|fejl)/i;
const GOOD = /^(?:$|good|ok$|valid|normal|gut|gültig|god$|gyldig)/i;
const YES = /^(?:1|true|yes|wahr|sand)$/i;
const NO = /^(?:0|false|no|falsch|falsk)$/i;
/** Classic OPC codes are good from 192, and WinCC's from 128. OPC UA's are good below 2³⁰. */
const [OPC_GOOD, WINCC_GOOD, UA_UNCERTAIN] = [192, 128, 2 ** 30];

/** Laboratories put the "<" of a detection limit in a column before the number. */
function isLimitSigns(column: RawColumn): boolean {
  const signs = [...countTexts(column, 10).keys()];
  return signs.some((sign) => sign !== "=") && signs.every((sign) => /^(?:[<>]?=|[<>≤≥])$/.test(sign));
}

export const isQuality = (column: RawColumn): boolean => QUALITY.test(column.name) || isLimitSigns(column);

/** Whether a mark means bad, or undefined where we do not know the mark. */
function judgeOf(quality: RawColumn): (mark: string) => boolean | undefined {
  const { name, numbers } = quality;
  if (isLimitSigns(quality)) return (mark) => mark !== "" && mark !== "=";
  if (/good$/i.test(name)) return (mark) => NO.test(mark);
  if (/questionable$/i.test(name)) return (mark) => YES.test(mark);
  const isOpc = numbers.includes(OPC_GOOD) || (/qual/i.test(name) && numbers.includes(WINCC_GOOD));
  const isUa = numbers.some((code) => code >= UA_UNCERTAIN);
  // Siemens panels write 1 for a valid reading, 0 for a failed one and 2 for their own remarks.
  const isValidity = /validity$/i.test(name) && numbers.includes(1);
  return (mark) => {
    if (GOOD.test(mark)) return false;
    if (BAD.test(mark)) return true;
    const code = Number(mark);
    if (Number.isNaN(code)) return undefined;
    return isOpc ? code < WINCC_GOOD : isUa ? code >= UA_UNCERTAIN : isValidity ? code === 0 || code === 2 : undefined;
  };
}

/** "DO status" is about DO, and a table's only "Status" about the whole row. Any other is about its neighbour. */
function subjectsOf(
  quality: RawColumn,
  { columns, qualities, readings }: Record<"columns" | "qualities" | "readings", readonly RawColumn[]>,
): { subjects: readonly RawColumn[]; isSure: boolean } {
  const subject = quality.name.replace(QUALITY, "").trim().toLowerCase();
  const named = readings.filter(({ name }) => name.replace(/[ _.](?:value|pv)$/i, "").toLowerCase() === subject);
  if (named.length > 0) return { subjects: named, isSure: true };
  const isSign = isLimitSigns(quality);
  if (subject === "" && qualities.length === 1 && !isSign) return { subjects: readings, isSure: true };
  const at = columns.indexOf(quality);
  const comesFirst = isSign || (qualities.length > 1 && columns.indexOf(qualities[0]) < columns.indexOf(readings[0]));
  const subjects = comesFirst
    ? readings.filter((column) => columns.indexOf(column) > at).slice(0, 1)
    : readings.filter((column) => columns.indexOf(column) < at).slice(-1);
  return { subjects, isSure: subject === "" };
}

function mask(quality: RawColumn, subject: RawColumn, notes: Notes): void {
  const { name, numbers } = subject;
  const isBad = judgeOf(quality);
  let count = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (Number.isNaN(numbers[row]) || !isBad(labelAt(quality, row))) continue;
    reject(subject, row);
    count++;
  }
  if (count === 0) return;
  const how = isLimitSigns(quality) ? "as past a limit" : "bad";
  warn(
    notes,
    "marked-bad",
    `${counted(count, "reading")} of ${quoted(name)} marked ${how} in ${quoted(quality.name)} left out.`,
    name,
  );
}

function warnOfUnknownMarks(quality: RawColumn, { numbers }: RawColumn, notes: Notes): void {
  const marks = new Set<string>();
  for (let row = 0; row < numbers.length && marks.size < 5; row++) {
    if (!Number.isNaN(numbers[row])) marks.add(labelAt(quality, row));
  }
  const isBad = judgeOf(quality);
  const unknown = [...marks].filter((mark) => isBad(mark) === undefined);
  // One mark on every row tells no reading from another.
  if (marks.size < 2 || unknown.length === 0) return;
  warn(
    notes,
    "unknown-quality",
    `Column ${quoted(quality.name)} has marks of unknown meaning (${unknown.map(quoted).join(", ")}), whose ` +
      'readings were kept. If one means bad, replace it with "Bad".',
  );
}

/** Empties the readings that are marked bad. `long` is a long table's one column of readings. */
export function maskBadReadings(columns: readonly RawColumn[], long: RawColumn | undefined, notes: Notes): void {
  const qualities = columns.filter(isQuality);
  if (qualities.length === 0) return;
  const readings = columns.filter(
    (column) => !qualities.includes(column) && !isTimeHeading(column) && holdsReadings(column),
  );
  const pairs = qualities
    .filter((column) => column.texts !== undefined || countNumbers(column) > 0)
    .flatMap((quality) => {
      const { subjects, isSure } = long
        ? { subjects: [long], isSure: true }
        : subjectsOf(quality, { columns, qualities, readings });
      return subjects.map((subject) => ({ quality, subject, isSure }));
    });
  for (const { quality, subject } of pairs) mask(quality, subject, notes);
  // "Pump status" may be a reading itself, with nothing to say of its neighbour.
  for (const { quality, subject, isSure } of pairs) if (isSure) warnOfUnknownMarks(quality, subject, notes);
}
