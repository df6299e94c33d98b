import { isUtf8 } from "node:buffer";
import { InputError } from "../base/errors";
import { fileError, type Notes, warn } from "./table";

const OTHER_FORMATS: [string, string][] = [
  ["d0cf11e0", "is an old Excel file (.xls) or a protected workbook. Save it as .xlsx or CSV, without a password."],
  ["25504446", "is a PDF. Export the data as CSV or .xlsx."],
  ["1f8b", "is compressed. Unpack it first."],
];

/** Two- and three-byte UTF-8 letters, or a lone high byte, in bytes shown as Latin-1. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x80-\xff]/g;

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new InputError("encoding", `unknown encoding "${encoding.slice(0, 40)}". Use one such as "windows-1252".`);
  }
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function utf16Of(start: Buffer): string | undefined {
  const mark = start.toString("hex", 0, 2);
  const zeros = [0, 0];
  for (const [index, byte] of start.entries()) if (byte === 0) zeros[index % 2]++;
  const mostly = (side: number): boolean => zeros[side] > start.length / 3 && zeros[1 - side] < start.length / 20;
  if (mark === "fffe" || mostly(1)) return "utf-16le";
  return mark === "feff" || mostly(0) ? "utf-16be" : undefined;
}

/** Code pages give themselves away by how they write °C, or Cyrillic by words made of high bytes alone. */
const TELLTALES: [string, RegExp][] = [
  ["gbk", /\xa1\xe3[CF]|\xa1\xe6/],
  ["shift_jis", /\x81\x8b[CF]|\x81\x8e/],
  ["euc-kr", /\xa1\xc6[CF]|\xa1\xc9/],
  ["big5", /\xa2X[CF]|\xa2J/],
  ["macintosh", /(?<![\x80-\xff])\xa1[CF]\b/],
  ["windows-1251", /(?<![a-z\x80-\xff])[\xc0-\xff][\xe0-\xff]{3,}(?![a-z\x80-\xff])/i],
];

function decodeLegacy(bytes: Buffer, notes: Notes): string {
  const start = bytes.toString("latin1", 0, 200_000);
  const high = start.match(HIGH_BYTES) ?? [];
  const lone = high.filter((found) => found.length === 1);
  if (lone.length < high.length / 2) {
    warn(notes, "stray-bytes", 'The file is UTF-8 with stray bytes of another encoding, which are shown as "\ufffd".');
    return decodeAs("utf-8", bytes);
  }
  const [encoding = "windows-1252"] = TELLTALES.find(([, sign]) => sign.test(start)) ?? [];
  if (lone.some((byte) => !"°µ²³\x89".includes(byte))) {
    warn(
      notes,
      "assumed-encoding",
      `The file is not Unicode, and was read as ${encoding}. If names look wrong, set the encoding.`,
    );
  }
  return decodeAs(encoding, bytes);
}

/** Text from UTF-8, UTF-16 or a code page. `encoding` applies where the bytes do not show their own. */
export function decodeText(bytes: Uint8Array, encoding?: string, notes: Notes = { summary: [], warnings: [] }): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = buffer.subarray(0, 4000);
  const signature = start.toString("hex", 0, 4);
  const other = OTHER_FORMATS.find(([magic]) => signature.startsWith(magic));
  if (other) throw fileError(other[1]);
  const utf16 = utf16Of(start);
  if (utf16) return decodeAs(utf16, buffer);
  if (start.filter((byte) => byte > 0 && byte < 9).length > start.length / 100 + 2) {
    throw fileError("is neither text nor an .xlsx workbook.");
  }
  if (isUtf8(buffer)) return buffer.toString("utf8", signature.startsWith("efbbbf") ? 3 : 0);
  return encoding ? decodeAs(encoding, buffer) : decodeLegacy(buffer, notes);
}
