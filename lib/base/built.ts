import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { extname, join } from "node:path";

/** Threads run built JavaScript even when this module is loaded from its source. */
export const BUILT_LIBRARY = join(__dirname, extname(__filename) === ".ts" ? "../../dist/lib" : "..");

async function readVersion(): Promise<string> {
  const { version } = JSON.parse(await readFile(join(BUILT_LIBRARY, "../../package.json"), "utf8")) as {
    version: string;
  };
  const names = (await readdir(BUILT_LIBRARY, { recursive: true })).filter((name) => name.endsWith(".js"));
  const hash = createHash("sha256");
  for (const name of names.map((path) => path.replaceAll("\\", "/")).sort()) {
    hash.update(await readFile(join(BUILT_LIBRARY, name)));
  }
  return `${version}+${hash.digest("hex").slice(0, 8)}`;
}

let version: Promise<string> | undefined;

/** The release and a hash of its code: two builds between releases may also give different numbers. */
export const codeVersion = (): Promise<string> => (version ??= readVersion());
