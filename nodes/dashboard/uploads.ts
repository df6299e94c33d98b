// Files that have been uploaded and wait for their review. They are streamed to disk, and are no part of the record.
import { randomUUID } from "node:crypto";
import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { InputError } from "../../lib/base/errors";
import { HOUR } from "../../lib/measures/time-zone";
import { checkBytes, MOST_BYTES } from "../../lib/tables/table";

const KEPT_MS = 4 * HOUR;
/** Past this, the oldest are deleted. */
const ROOM = 8 * MOST_BYTES;

const uploads = new Map<string, { path: string; bytes: number }>();
let folder: string | undefined;

function newFolder(): string {
  const made = mkdtempSync(join(tmpdir(), "n2o-uploads-"));
  process.once("exit", () => rmSync(made, { recursive: true, force: true }));
  return made;
}

export async function discard(id: string): Promise<void> {
  const path = uploads.get(id)?.path;
  if (uploads.delete(id) && path) await rm(path, { force: true }).catch(() => {});
}

/** Gives the upload's id. */
export async function receive(body: Readable): Promise<string> {
  const id = randomUUID();
  const upload = { path: join((folder ??= newFolder()), id), bytes: 0 };
  // What is past the limit is read and dropped, so that the sender gets to hear why.
  async function* limited(): AsyncGenerator<Buffer> {
    for await (const chunk of body as AsyncIterable<Buffer>)
      if ((upload.bytes += chunk.length) <= MOST_BYTES) yield chunk;
  }
  uploads.set(id, upload);
  try {
    if (!body.readableEnded) await pipeline(limited, createWriteStream(upload.path));
    if (upload.bytes === 0) throw new InputError("file", "is empty.");
    checkBytes(upload.bytes);
  } catch (error) {
    await discard(id);
    throw error;
  }
  setTimeout(() => void discard(id), KEPT_MS).unref();
  let taken = 0;
  for (const [other, { bytes }] of [...uploads].reverse()) if ((taken += bytes) > ROOM) await discard(other);
  return id;
}

export function contentOf(id: string): Promise<Buffer> {
  const upload = uploads.get(id);
  if (!upload) throw new InputError("file", "is no longer here. Remove it from the list, and choose it again.");
  return readFile(upload.path);
}
