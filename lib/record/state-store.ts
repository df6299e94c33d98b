import { createHash } from "node:crypto";
import { mkdir, open, readFile, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { messageOf } from "../base/errors";

export interface Loaded<State> {
  /** Absent where nothing was ever saved, or no copy is sound. */
  state?: State;
  /** What was found damaged, and what was done about it. Show these to the user. */
  warnings: string[];
}

const ARRAY_TAG = "$float64";
const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Readable, safe on every file system, and different for names that differ only in case or punctuation. */
const safeName = (name: string): string =>
  `${name.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40)}-${sha256(name).slice(0, 12)}`;

function encode(_key: string, value: unknown): unknown {
  if (!(value instanceof Float64Array)) return value;
  return { [ARRAY_TAG]: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

function decode(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !(ARRAY_TAG in value)) return value;
  return new Float64Array(Uint8Array.from(Buffer.from(String(value[ARRAY_TAG]), "base64")).buffer);
}

async function syncDirectory(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const directory = await open(path, "r");
  await directory.sync().finally(() => directory.close());
}

async function writeAtomically(path: string, text: string): Promise<void> {
  const file = await open(`${path}.tmp`, "w");
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(`${path}.tmp`, path);
}

/** The last operation on each file. Shared by all stores, so a redeployed node reads what the old one was writing. */
const pending = new Map<string, Promise<unknown>>();

function inTurn<Value>(path: string, operation: () => Promise<Value>): Promise<Value> {
  const result = (pending.get(path) ?? Promise.resolve()).then(operation, operation);
  const forget = (): unknown => pending.get(path) === result && pending.delete(path);
  pending.set(path, result);
  result.then(forget, forget);
  return result;
}

/**
 * State that outlives a crash or a power cut: plain JSON and Float64Arrays, under a key such as a reactor's name.
 * Each save writes two copies, one after the other, so either can be damaged and nothing is lost.
 */
export class StateStore<State> {
  private readonly directory: string;

  /** `owner` names whose state it is, such as `emission-<node id>`. `format` numbers the shape of `State`. */
  constructor(
    userDirectory: string,
    owner: string,
    private readonly format = 1,
  ) {
    this.directory = join(userDirectory, "n2o-flow", safeName(owner));
  }

  /** Resolves once the state, as it is at this call, is on the disk. Saves of one key keep their order. */
  save(key: string, state: State): Promise<void> {
    const body = JSON.stringify({ format: this.format, key, state }, encode);
    const text = `{"sha256":"${sha256(body)}","saved":\n${body}\n}\n`;
    const copies = this.copiesOf(key);
    return inTurn(copies[0], async () => {
      if (await mkdir(this.directory, { recursive: true })) {
        await syncDirectory(dirname(this.directory));
        await syncDirectory(dirname(dirname(this.directory)));
      }
      for (const path of copies) await writeAtomically(path, text);
      await syncDirectory(this.directory);
    });
  }

  /** Rejects, and touches nothing, where a newer version wrote the state or the disk cannot be read. */
  load(key: string): Promise<Loaded<State>> {
    const copies = this.copiesOf(key);
    return inTurn(copies[0], async () => {
      const damaged: string[] = [];
      let state: State | undefined;
      for (const path of copies) {
        const text = await readIfThere(path);
        if (text === undefined) continue;
        const saved = parse<State>(text);
        if (saved && saved.format > this.format) {
          throw new Error(`${path} was written by a newer N2O Flow (format ${saved.format}). Update the package.`);
        }
        if (saved) state ??= saved.state;
        else damaged.push(await setAside(path));
      }
      if (damaged.length === 0) return { state, warnings: [] };
      const outcome =
        state === undefined ? "No good copy is left, so it starts afresh." : "The last good copy is used.";
      return {
        state,
        warnings: [
          `The stored state of "${key}" was damaged, and is set aside as ${damaged.join(" and ")}. ${outcome}`,
        ],
      };
    });
  }

  private copiesOf(key: string): string[] {
    return ["json", "copy.json"].map((ending) => join(this.directory, `${safeName(key)}.${ending}`));
  }
}

async function readIfThere(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new Error(`Cannot read the stored state ${basename(path)}: ${messageOf(error)}`);
  }
}

function parse<State>(text: string): { format: number; state: State } | undefined {
  const [head, body = ""] = text.split(/\r?\n/, 2);
  if (!head.includes(`"${sha256(body)}"`)) return undefined;
  return JSON.parse(body, body.includes(ARRAY_TAG) ? decode : undefined) as { format: number; state: State };
}

async function setAside(path: string): Promise<string> {
  const aside = `${path}.damaged-${Date.now()}`;
  await rename(path, aside);
  return aside;
}
