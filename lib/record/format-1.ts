// Reads the files in which format 1 kept a node's state. They are left as they are.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../base/errors";
import { fromJson, sha256 } from "../base/json";

export interface Format1State {
  /** By key. */
  states: Map<string, unknown>;
  /** What was found damaged. */
  warnings: string[];
}

const folderName = (owner: string): string =>
  `${owner.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40)}-${sha256(owner).slice(0, 12)}`;

/** A file is JSON with the SHA-256 of its second line on its first. */
function parse(text: string): { key: string; state: unknown } | undefined {
  const [head, body = ""] = text.split(/\r?\n/, 2);
  return head.includes(`"${sha256(body)}"`) ? fromJson(body) : undefined;
}

/** `owner` is such as `emission-<node id>`. Each state has two copies, and either will do. */
export async function readFormat1(userDirectory: string, owner: string): Promise<Format1State> {
  const folder = join(userDirectory, "n2o-flow", folderName(owner));
  const names: string[] = await readdir(folder).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new Error(`Cannot read the state of an earlier release in ${folder}: ${messageOf(error)}`);
  });
  const found: Format1State = { states: new Map(), warnings: [] };
  for (const stem of new Set(
    names.filter((name) => name.endsWith(".json")).map((name) => name.replace(/(\.copy)?\.json$/, "")),
  )) {
    let saved: ReturnType<typeof parse>;
    for (const name of [`${stem}.json`, `${stem}.copy.json`].filter((one) => names.includes(one))) {
      saved ??= parse(await readFile(join(folder, name), "utf8"));
    }
    if (saved) found.states.set(saved.key, saved.state);
    else
      found.warnings.push(
        `${join(folder, stem)}.json, from an earlier release, is damaged, and so is its copy. It is left out.`,
      );
  }
  return found;
}
