// Numbers, times and phases in the forms that gateways and PLCs send them.
import { InputError } from "../base/errors";
import { parseDate, type DateOptions } from "../measures/dates";
import type { Phase } from "./sample";
import type { SignalSettings } from "./settings";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A 64-bit integer as protobuf decoders give it. */
export const isLong = (value: unknown): value is { low: number; high: number } =>
  isRecord(value) && typeof value.low === "number" && typeof value.high === "number" && !("value" in value);

export const textOf = (value: unknown): string | undefined =>
  (typeof value === "string" && value !== "") || typeof value === "number" ? String(value).slice(0, 300) : undefined;

/** The records in a list, or the one record itself. */
export const recordsIn = (value: unknown): Record<string, unknown>[] => [value].flat().filter(isRecord);

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*((?!x\d)[\p{L}°%].*)?$/iu;
/** 1,234 is a little over one in Bern and over a thousand in Boston. */
const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** NaN where `raw` is no number. Text may have a decimal comma, and a unit after it. */
export function readNumber(raw: unknown): { value: number; unit?: string } {
  if (typeof raw === "number" || typeof raw === "bigint") return { value: Number(raw) };
  if (isLong(raw)) return { value: raw.high * 2 ** 32 + (raw.low >>> 0) };
  const match = typeof raw === "string" && raw.length < 80 && NUMBER_AND_UNIT.exec(raw.trim().replace("−", "-"));
  if (!match || AMBIGUOUS_COMMA.test(match[1])) return { value: NaN };
  return { value: Number(match[1].replace(",", ".")), unit: match[2] };
}

/** A clock that was never set shows 1970, 1980 or 1990. Accounts opened then would list every day since. */
const EARLIEST = Date.UTC(2000, 0, 1);

export interface TimeOptions extends DateOptions {
  /** For files, whose records may really be that old. */
  allowBefore2000?: boolean;
}

/** Epoch milliseconds, from date text, a Date, or epoch seconds, milliseconds, microseconds or nanoseconds. */
export function readTime(raw: unknown, options: TimeOptions): number {
  const time = statedTime(raw, options);
  if (time < EARLIEST && !options.allowBefore2000)
    throw new InputError("time", "lies before the year 2000, so the sender's clock is not set.");
  return time;
}

function statedTime(raw: unknown, options: DateOptions): number {
  const isEpochText = typeof raw === "string" && /^\s*(\d{9,10}|\d{12,13}|\d{16}|\d{19})(\.\d+)?\s*$/.test(raw);
  if (typeof raw === "string" && !isEpochText) return parseDate(raw, options);
  const { value } = readNumber(raw instanceof Date ? raw.getTime() : raw);
  // Dates from 1973 on differ by their number of digits from one unit to the next.
  if (!(value >= 1e8 && value < 1e20)) {
    const shown = typeof raw === "number" ? raw : "this";
    throw new InputError("time", `${shown} is not a time. Send ISO text, epoch seconds or epoch milliseconds.`);
  }
  return Math.round(value < 1e11 ? value * 1000 : value < 1e14 ? value : value < 1e17 ? value / 1e3 : value / 1e6);
}

const PHASE_WORDS: [RegExp, Phase][] = [
  [/^(fill|feed)(ing)?$/, "fill"],
  [/^(react(ion|ing)?|aerat(e|ion|ing)|aerobic|anoxic|anaerobic|mix(ing)?)$/, "react"],
  [/^(settl(e|ing)|sedimentation)$/, "settle"],
  [/^(draw|decant)(ing)?$/, "draw"],
  [/^(idle|wait(ing)?|standby|pause)$/, "idle"],
];

export function readPhase(raw: unknown, codes: SignalSettings["phaseCodes"]): Phase | undefined {
  const word = (typeof raw === "string" ? raw.trim() : String(readNumber(raw).value)).toLowerCase();
  const coded = codes.find(({ code }) => code.toLowerCase() === word);
  return coded?.phase ?? PHASE_WORDS.find(([pattern]) => pattern.test(word))?.[1];
}
