// Times that instruments and programs write as a count from some zero of their own.
import { readDateText } from "../measures/dates";
import { DAY, formatTime } from "../measures/time-zone";
import type { RawColumn } from "./column";
import type { WallTimes } from "./date-order";
import { durationOf, isTimeHeading } from "./elapsed";
import { type Notes, quoted, warn } from "./table";

interface TimeCode {
  name: string;
  zero: number;
  /** Milliseconds per count. */
  step: number;
  /** It counts in UTC, and not on the plant's clock. */
  isUtc: boolean;
  /** What a heading calls it. */
  word?: RegExp;
  /** The years in which a count is taken for this code without that. */
  years?: [number, number];
  /** Why it may be another code all the same. */
  rival?: string;
}

const yearZero = (year: number): number => new Date(0).setUTCFullYear(year);
const UNIX = /unix|epoch|posix/i;
const unix = (step: number): TimeCode => ({
  name: "Unix time",
  zero: 0,
  step,
  isUtc: true,
  word: UNIX,
  years: [1989, 2060],
});

const CODES: TimeCode[] = [
  ...[1000, 1, 1e-3, 1e-6].map(unix),
  {
    name: "seconds since 1904, as LabVIEW and Igor write them",
    zero: yearZero(1904),
    step: 1000,
    isUtc: true,
    word: /labview|igor/i,
    years: [1994, 2060],
    rival: "1900",
  },
  { name: "NTP time (seconds since 1900)", zero: yearZero(1900), step: 1000, isUtc: true, word: /(?<![a-z])ntp/i },
  // GPS time has no leap seconds, and has been 18 s ahead since 2017.
  {
    name: "GPS time (seconds since 6 January 1980)",
    zero: Date.UTC(1980, 0, 6) - 18_000,
    step: 1000,
    isUtc: true,
    word: /gps/i,
  },
  { name: "Windows file time", zero: yearZero(1601), step: 1e-4, isUtc: true, word: /filetime/i, years: [1980, 2060] },
  { name: ".NET ticks", zero: yearZero(1), step: 1e-4, isUtc: false, word: /ticks/i, years: [1980, 2060] },
  { name: "Julian dates", zero: -2_440_587.5 * DAY, step: DAY, isUtc: true, word: /^jd$|julian/i, years: [1980, 2060] },
  { name: "modified Julian dates", zero: -40_587 * DAY, step: DAY, isUtc: true, word: /^mjd|modified julian/i },
];

/** As in "seconds since 2000-01-01" or "Time (days from 1/1/1990)". */
function statedCode({ name, unit = "" }: RawColumn): TimeCode | undefined {
  const [, count, start] = /([a-z]+)[ _](?:since|from|after|seit)[ _](\d[^()[\]]*)/i.exec(`${name} ${unit}`) ?? [];
  const seconds = count && durationOf({ name: count });
  if (!seconds) return undefined;
  const text = start.trim().replace(/^\d{4}$/, "$&-01-01");
  const { days, clock = 0, offset } = readDateText(text) ?? readDateText(text.replace(/ ?utc$/i, "")) ?? {};
  if (days?.dmy === undefined || days.dmy !== days.mdy) return undefined;
  // Spreadsheets say that they count from 1900, but start two days earlier.
  if (seconds === 86_400 && days.dmy === yearZero(1900)) return undefined;
  const isUtc = offset !== undefined || days.dmy === 0 || days.dmy === yearZero(1904);
  return { name: `${count} since ${text}`, zero: days.dmy + clock - (offset ?? 0), step: 1000 * seconds, isUtc };
}

function fits({ numbers }: RawColumn, { zero, step }: TimeCode, [from, to]: [number, number]): boolean {
  const [low, high] = [from, to].map((year) => (yearZero(year) - zero) / step);
  return !numbers.some((count) => count < low || count > high);
}

/** A column of counts as dates. `onlyNamed` leaves out the codes that nothing but their size tells. */
export function codedDates(column: RawColumn, onlyNamed: boolean, notes: Notes): WallTimes | undefined {
  const { name, unit = "", numbers } = column;
  const isNamed = (code: TimeCode): boolean =>
    [name, unit].some((text) => code.word?.test(text)) && fits(column, code, [code.zero === 0 ? 1975 : 1982, 2060]);
  const named = statedCode(column) ?? CODES.findLast(isNamed);
  const mayGuess = !onlyNamed && (isTimeHeading(column) || /^ts$/i.test(name));
  // Ticks are as large as Unix nanoseconds of the year 1990, and far more likely.
  const code = named ?? (mayGuess ? CODES.findLast((one) => one.years && fits(column, one, one.years)) : undefined);
  if (!code) return undefined;
  const wall = numbers.map((count) => Math.round(code.zero + count * code.step));
  if (wall.some((time) => time < yearZero(1900) || time > yearZero(2200))) return undefined;
  const first = wall.find((time) => !Number.isNaN(time)) ?? 0;
  const said = `Column ${quoted(name)} was read as ${code.name}`;
  const rival = named ? undefined : code.zero === 0 && first < yearZero(2000) ? "2000" : code.rival;
  if (rival) {
    const advice = `If it counts from another day, say so in its heading, as in "seconds since ${rival}-01-01".`;
    warn(notes, "assumed-time-code", `${said}, so it starts at ${formatTime(first, "UTC")} UTC. ${advice}`);
  } else notes.summary.push(`${said}.`);
  return { wall, ...(code.isUtc && { offset: new Float64Array(wall.length) }) };
}
