// The parts of a workbook's zip archive, as text that arrives in pieces.
import { StringDecoder } from "node:string_decoder";
import zlib from "node:zlib";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { fileError } from "../table";

/** Only parts that are read whole count: a sheet is never held. */
const MOST_HELD_BYTES = 200_000_000;
const MOST_SHEET_BYTES = 3_000_000_000;
/** Formatting may leave a million empty rows, which close themselves and so give no place to cut. */
const LONGEST_PIECE = 150_000_000;

export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open({ buffer, byteOffset, length }: Uint8Array): Promise<Archive> {
    const zip = await fromBufferPromise(Buffer.from(buffer, byteOffset, length), { lazyEntries: true });
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    return new Archive(zip, entries);
  }

  private async *chunks(path: string, most: number): AsyncGenerator<string> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) return;
    if (entry.uncompressedSize > most) {
      throw fileError(`unpacks to more than ${most / 1e6} MB. Save it as CSV, or a shorter period.`);
    }
    const decoder = new StringDecoder();
    // Node has it from 20.15.
    const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined;
    let sum = 0;
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      sum = crc32?.(chunk, sum) ?? entry.crc32;
      yield decoder.write(chunk);
    }
    if (sum !== entry.crc32) throw new Error("wrong checksum");
  }

  /** Empty for a part that the archive lacks. */
  async text(path: string): Promise<string> {
    let text = "";
    for await (const chunk of this.chunks(path, MOST_HELD_BYTES)) text += chunk;
    return text;
  }

  /** The part in pieces that cut no `element` in two. `isHeld` says that the caller keeps what it reads. */
  async *pieces(path: string, element: string, isHeld = false): AsyncGenerator<string> {
    const closing = new RegExp(`^</(?:\\w+:)?${element}>$`);
    const end = `${element}>`;
    let rest = "";
    for await (const chunk of this.chunks(path, isHeld ? MOST_HELD_BYTES : MOST_SHEET_BYTES)) {
      let at = chunk.lastIndexOf(end);
      const closes = (): boolean => closing.test(chunk.slice(Math.max(0, chunk.lastIndexOf("<", at)), at + end.length));
      while (at > 0 && !closes()) at = chunk.lastIndexOf(end, at - 1);
      const cut = at > 0 ? at + end.length : 0;
      if (cut > 0) yield [rest, chunk.slice(0, cut)].join("");
      rest = cut > 0 ? chunk.slice(cut) : rest + chunk;
      if (rest.length > LONGEST_PIECE) throw new Error(`no end of a ${element}`);
    }
    yield rest;
  }
}
