// The quality codes of OPC DA, OPC UA, Ignition and PROFIBUS PA, which overlap only at 0.
import { isLong, isRecord, readNumber } from "../values";
import { member } from "./keys";

/** "zero" is good in OPC UA and bad in OPC DA. "overridden" is a good value that someone entered by hand. */
export type Verdict = "good" | "overridden" | "bad" | "zero" | "unknown";

const UA_GOOD_NO_DATA = 0xa5;
const UA_GOOD_LOCAL_OVERRIDE = 0x96;
const DA_GOOD_LOCAL_OVERRIDE = 216;
const SPARKPLUG_STALE = 500;

/** The number in a code that may be text or an object. NaN where there is none. */
export function codeOf(raw: unknown): number {
  if (typeof raw === "string") return /^\s*(-?\d+|0x[\da-f]+)\s*$/i.test(raw) ? Number(raw) : NaN;
  if (!isRecord(raw) || isLong(raw)) return readNumber(raw).value;
  // A status code from node-opcua has `value` as a getter, and only `_value` once it has been copied.
  const inner = raw.value ?? raw["_value"] ?? member(raw, "code") ?? raw.intValue ?? raw.Value;
  return isRecord(inner) ? NaN : codeOf(inner);
}

/** The codes of OPC DA's kind, in which 0 is bad. */
export const isClassicGood = (code: number): boolean => code >= 128 && code <= 255;

function judgeCode(code: number): Verdict {
  if (!Number.isInteger(code) || code < -(2 ** 31) || code >= 2 ** 32) return "unknown";
  if (code === 0) return "zero";
  // OPC UA and Ignition 8 both keep the severity in the top two bits.
  if (code >>> 30 !== 0) return "bad";
  const subCode = code >>> 16;
  if (subCode === UA_GOOD_NO_DATA) return "bad";
  if (subCode === UA_GOOD_LOCAL_OVERRIDE || (code & ~3) === DA_GOOD_LOCAL_OVERRIDE) return "overridden";
  const hasOnlyInfoBits = (code & 0xfc00) === 0x400;
  if (subCode > 0 || hasOnlyInfoBits || isClassicGood(code)) return "good";
  const isDaFault = (code >= 4 && code < 36) || (code >= 64 && code < 96);
  const isIgnitionFault = code >= 256 && code < 1024 && code % 256 < 32;
  return isDaFault || isIgnitionFault || code === SPARKPLUG_STALE ? "bad" : "unknown";
}

const BAD_WORD =
  /^(bad|uncertain|invalid|fail|err|stale|fault|false|questionable|suspect|doubtful|offline|disconnected|timeout|maint|calibrat|nok$|(not|no)[ _-]?(ok|good|valid|connected|data|comm)|comm\w*[ _-]?(fail|err|lost|loss)|out[ _-]?of[ _-]?(service|range)|(sensor|device|config\w*)[ _-]?(fail|fault|err)|last[ _-]?(known|usable))/i;
const GOOD_WORD = /^(good|(ok|okay|valid|true|normal|healthy|online)\b)/i;

function judgeText(text: string): Verdict {
  // Telegraf and node-opcua print the code after its description.
  const printed = /\((0x[\da-f]{1,8})\)\s*$/i.exec(text);
  if (printed) return Number(printed[1]) === 0 ? "good" : judgeCode(Number(printed[1]));
  const word = text.trim().replace(/^(status|(opc_?)?quality)[ _.]?/i, "");
  if (BAD_WORD.test(word) || /^good_?nodata/i.test(word)) return "bad";
  if (/^good\W*_?local\W*_?override/i.test(word)) return "overridden";
  return GOOD_WORD.test(word) ? "good" : "unknown";
}

export function judge(raw: unknown): Verdict {
  if (typeof raw === "boolean") return raw ? "good" : "bad";
  if (isRecord(raw) && !isLong(raw)) {
    const isGood = member(raw, "isgood") ?? member(raw, "good");
    if (typeof isGood === "boolean") return judge(isGood);
    const verdict = judgeCode(codeOf(raw));
    const name = member(raw, "symbol") ?? member(raw, "name") ?? raw.value;
    const isOpen = verdict === "zero" || verdict === "unknown";
    return isOpen && typeof name === "string" ? judge(name) : verdict;
  }
  const code = codeOf(raw);
  return typeof raw === "string" && Number.isNaN(code) ? judgeText(raw.slice(-300)) : judgeCode(code);
}

/** For a code that is known to be OPC UA's, whose JSON leaves out a good one or writes it as `{}`. */
export function isBadStatusCode(raw: unknown): boolean {
  if (raw === undefined || raw === null || (isRecord(raw) && Object.keys(raw).length === 0)) return false;
  return ["bad", "unknown"].includes(judge(raw));
}
