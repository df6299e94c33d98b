import { createHash } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { messageOf } from "../../base/errors";
import { bytesOf, type FileContent, loadTable } from "../../tables/load";
import { checkBytes, fileError, type Table, type TableOptions } from "../../tables/table";
import { type ColumnChoice, corrected } from "./columns";

/** A path comes only from a node's settings, never from a message. */
export type FileSource = ({ content: FileContent; name: string } | { path: string }) & {
  options: TableOptions;
  /** Columns that are to have other headings than the file gives them. */
  corrections?: ColumnChoice[];
};

/** Enough to tell later whether a file is the one that was read. */
export interface FileRecord {
  name: string;
  bytes: number;
  sha256: string;
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "it does not exist",
  EACCES: "Node-RED has no permission to read it",
  EBUSY: "another program has it open",
};

async function contentAt(path: string): Promise<Buffer> {
  const refuse = (error: unknown): never => {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw fileError(`cannot read ${path}: ${reason}.`);
  };
  const found = await stat(path).catch(refuse);
  // A pipe or a device would never end.
  if (!found.isFile()) throw fileError(`${path} is not a file.`);
  checkBytes(found.size);
  return readFile(path).catch(refuse);
}

export interface OpenFile {
  content: FileContent;
  bytes: Uint8Array;
  file: FileRecord;
}

export async function openFile(source: FileSource): Promise<OpenFile> {
  const content = "path" in source ? await contentAt(source.path) : source.content;
  const bytes = typeof content === "string" ? Buffer.from(content) : bytesOf(content);
  const name = "path" in source ? basename(source.path) : source.name;
  return {
    content,
    bytes,
    file: { name, bytes: bytes.length, sha256: createHash("sha256").update(bytes).digest("hex") },
  };
}

export async function openTable(source: FileSource): Promise<{ table: Table; file: FileRecord }> {
  const { content, file } = await openFile(source);
  const table = await loadTable(content, source.options);
  return { table: source.corrections ? corrected(table, source.corrections) : table, file };
}
