import { InputError } from "../base/errors";
import { DAY, HOUR, MINUTE, checkTimeZone, fixedOffset, fromWall, momentsAt } from "./time-zone";

/** "ymd" matters only for two-digit years: a four-digit year in front is always read as such. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Date text taken apart, before its order and zone are settled. */
export interface DateText {
  /** Midnight as a wall time, under each order that gives a real date. */
  days: Partial<Record<DateOrder, number>>;
  /** Written with dots, as 01.04.2018, which by custom is day-first. */
  dotted: boolean;
  /** Milliseconds since midnight, if the text has a time of day. */
  clock?: number;
  /** Milliseconds ahead of UTC, if the text says. */
  offset?: number;
}

const LONGEST_DATE = 80;

const MONTH_NAMES = [
  "january januar janvier enero gennaio januari janeiro janner",
  "february februar fevrier febrero febbraio februari fevereiro",
  "march marz maerz mrz mars marzo maart mrt marco marts",
  "april avril abril aprile",
  "may mai mayo maggio mei maio maj",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus augusti",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro desember",
].map((names) => names.split(" "));

/** Hours ahead of UTC. Abbreviations that stand for several zones (CST, IST) are left out. */
const ZONE_WORDS = new Map(
  Object.entries({ wet: 0, west: 1, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3 }).concat(
    Object.entries({ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11, jst: 9 }),
  ),
);

const CLOCK = String.raw`(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,](\d{1,9})|:(\d{3}))?)?(?:\s?([ap])\.?\s?m\b\.?)?`;
const ZONE = String.raw`(?:utc|gmt)?[+-]\d{1,2}(?::?\d\d)?|z|utc|gmt|${[...ZONE_WORDS.keys()].join("|")}`;
const CLOCK_ALONE = new RegExp(`^${CLOCK}$`);
const CLOCK_IN_DATE = new RegExp(String.raw`(?:^|[\s_,-]|(?<=\d)t)${CLOCK}(?:\s?(${ZONE}))?(?=$|[\s,])`);

function clockOf([, hours, minutes, seconds, fraction, millis, half]: RegExpExecArray): number | undefined {
  const [h, m, s] = [Number(hours), Number(minutes), Number(seconds ?? 0)];
  if (m > 59 || s > 60 || (half && h > 12)) return undefined;
  const hour = half ? (h % 12) + (half === "p" ? 12 : 0) : h;
  const clock = hour * HOUR + m * MINUTE + Math.round((s + Number(`0.${fraction ?? millis ?? 0}`)) * 1000);
  return clock <= DAY ? clock : undefined;
}

const tidy = (text: string): string => text.trim().toLowerCase().replace(/\s+/g, " ");

/** Milliseconds since midnight in text such as "13:20", "13:20:05.5" or "1:20 PM". */
export function readClock(text: string): number | undefined {
  const match = text.length <= LONGEST_DATE && CLOCK_ALONE.exec(tidy(text));
  return match ? clockOf(match) : undefined;
}

function midnight(year: string, month: string | number, day: string): number | undefined {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return undefined;
  const fullYear = Number(year) + (year.length === 4 ? 0 : Number(year) < 70 ? 2000 : 1900);
  const wall = Date.UTC(fullYear, Number(month) - 1, Number(day));
  const real = fullYear >= 1899 && fullYear < 2200 && new Date(wall).getUTCMonth() === Number(month) - 1;
  return real ? wall : undefined;
}

function monthNamed(word: string): number | undefined {
  const plain = word.normalize("NFD").replace(/\p{M}/gu, "");
  const months = MONTH_NAMES.flatMap((names, i) => (names.some((name) => name.startsWith(plain)) ? [i + 1] : []));
  return plain.length >= 3 && months.length === 1 ? months[0] : undefined;
}

const inAnyOrder = (wall: number | undefined): DateText["days"] => ({ dmy: wall, mdy: wall, ymd: wall });

function daysOf(text: string): DateText["days"] | undefined {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (compact) return inAnyOrder(midnight(compact[1], compact[2], compact[3]));
  // A weekday in front and words such as "of" or "Uhr" say nothing more.
  const parts = text
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|at|de|um|uhr|kl)\b|[年月日]/g, " ")
    .match(/\d+|\p{L}+|[^\s./,_-]/gu);
  if (parts?.length === 4 && /^\p{L}+$/u.test(parts[0])) parts.shift();
  if (parts?.length !== 3) return undefined;
  const [a, b, c] = parts;
  const numbers = parts.filter((part) => /^\d+$/.test(part));
  if (numbers.length === 3) {
    if (a.length === 4) return inAnyOrder(midnight(a, b, c));
    return { dmy: midnight(c, b, a), mdy: midnight(c, a, b), ymd: midnight(a, b, c) };
  }
  const month = numbers.length === 2 && numbers[1] === c ? monthNamed(numbers[0] === a ? b : a) : undefined;
  if (month === undefined) return undefined;
  const [first, last] = numbers;
  if (first.length === 4) return inAnyOrder(midnight(first, month, last));
  return {
    ...inAnyOrder(midnight(last, month, first)),
    ymd: midnight(first, month, last) ?? midnight(last, month, first),
  };
}

/** Brings rarer ways of writing the time of day to the form with colons. */
function withColons(text: string): string {
  if (text.includes(":")) {
    return text
      .replace(/^l?dt#| \([a-z ]+\)$|\[[a-z_/]+\]$/g, "")
      .replace(/^(\d\d?[a-z]{3}\d{2,4}):/, "$1 ")
      .replace(
        /(?:(上午|오전|午前)|下午|오후|午後) ?([\d:]+)$/,
        (_, morning, clock) => ` ${clock} ${morning ? "am" : "pm"}`,
      );
  }
  return text
    .replace(/^(\d{8})[t _-]?(\d\d)(\d\d)(\d\d)?/, (_, day, h, m, s = "00") => `${day} ${h}:${m}:${s}`)
    .replace(
      /^(\d+[./-]\w+[./-]\d+)[ t_](\d\d?)[.-](\d\d)(?:[.-](\d\d(?:[.,]\d+)?))?(?= [ap]m$|$)/,
      (_, day, h, m, s = "00") => `${day} ${h}:${m}:${s}`,
    )
    .replace(/ (\d\d?) ?([ap]m)$/, " $1:00 $2");
}

// Rows of a file mostly share their day with the row before.
let last: { text: string; days?: DateText["days"]; dotted: boolean } = { text: "", dotted: false };

const MINUTES_AND_SECONDS = /^([0-5]\d)(?::([0-5]\d))?/;
const AFTER_SECONDS = /^(?:\.0+)? ?(?:[AaPp][Mm])? ?(?:Z|[+-][\d:]+)?$/;
/** Rows mostly differ from the one before in their minutes and seconds alone. `date` is at the full hour. */
let lastHour: { before: string; after: string; date: DateText & { clock: number } } | undefined;

/** Takes apart ISO, day-first, month-first and month-name dates, with or without a time and an offset. */
export function readDateText(text: string): DateText | undefined {
  const at = text.indexOf(":") + 1;
  const match: (string | undefined)[] | null = at > 0 ? MINUTES_AND_SECONDS.exec(text.slice(at)) : null;
  if (!match) return parseDateText(text);
  const pastHour = Number(match[1]) * MINUTE + Number(match[2] ?? 0) * 1000;
  const [before, after] = [text.slice(0, at), text.slice(at + (match[0]?.length ?? 0))];
  if (lastHour?.before === before && lastHour.after === after) {
    const { days, dotted, clock, offset } = lastHour.date;
    return { days, dotted, clock: clock + pastHour, offset };
  }
  const date = parseDateText(text);
  if (date?.clock !== undefined && /[ T](?:[01]?\d|2[0-3]):$/.test(before) && AFTER_SECONDS.test(after)) {
    lastHour = { before, after, date: { ...date, clock: date.clock - pastHour } };
  }
  return date;
}

function parseDateText(text: string): DateText | undefined {
  if (text.length < 6 || text.length > LONGEST_DATE) return undefined;
  const plain = withColons(tidy(text));
  const match = CLOCK_IN_DATE.exec(plain);
  const dayText = match ? `${plain.slice(0, match.index)} ${plain.slice(match.index + match[0].length)}`.trim() : plain;
  if (dayText !== last.text) last = { text: dayText, days: daysOf(dayText), dotted: /\d\. ?\d+\. ?\d/.test(dayText) };
  const { days, dotted } = last;
  if (!days || (days.dmy ?? days.mdy ?? days.ymd) === undefined) return undefined;
  if (!match) return { days, dotted };
  const clock = clockOf(match);
  const zone = match[7] as string | undefined;
  const hours = zone === undefined ? undefined : ZONE_WORDS.get(zone);
  const offset = hours === undefined ? zone && fixedOffset(zone) : hours * HOUR;
  if (clock === undefined || offset === "" || (zone && offset === undefined)) return undefined;
  return { days, dotted, clock, offset };
}

export interface DateOptions {
  /** For text without an offset. UTC by default. */
  timeZone?: string;
  dateOrder?: DateOrder;
  /** The previous reading's time. In the hour that the clock repeats, the first moment after it is taken. */
  after?: number;
}

/** Epoch milliseconds of one date. Text that could mean two dates is refused, never guessed. */
export function parseDate(text: string, options: DateOptions = {}, field = "time"): number {
  const refuse = (reason: string): InputError => new InputError(field, `"${text.slice(0, LONGEST_DATE)}" ${reason}`);
  const date = readDateText(text);
  if (!date) throw refuse("is not a date. Write it as 2018-04-01 13:20.");
  const { dmy, mdy } = date.days;
  if (!options.dateOrder && !date.dotted && dmy !== undefined && mdy !== undefined && dmy !== mdy) {
    throw refuse('could be day-first or month-first. Set the date order (dateOrder) to "dmy" or "mdy".');
  }
  const day = options.dateOrder ? date.days[options.dateOrder] : (dmy ?? mdy);
  if (day === undefined) throw refuse(`is not a date in the order "${options.dateOrder ?? "dmy"}" (dateOrder).`);
  const wall = day + (date.clock ?? 0);
  if (date.offset !== undefined) return wall - date.offset;
  const zone = checkTimeZone(options.timeZone);
  if (date.clock === undefined) return fromWall(wall, zone);
  const moments = momentsAt(wall, zone);
  if (moments.length === 0) throw refuse(skippedByClock(zone));
  return moments.find((time) => time > (options.after ?? -Infinity)) ?? moments[moments.length - 1];
}

/** Why a time is refused that the change to summer time leaves out. */
export function skippedByClock(zone: string): string {
  return (
    `does not exist in ${zone}: the clocks went forward then. If the logger keeps one time all year, ` +
    'set the time zone (timeZone) to a fixed offset such as "UTC+1".'
  );
}
