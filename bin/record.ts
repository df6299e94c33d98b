#!/usr/bin/env node
// Backs up and restores the record.
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { InputError, messageOf } from "../lib/base/errors";
import { counted } from "../lib/base/words";
import { backUp, restore } from "../lib/record/backup";
import { checkUrl, fileIn } from "../lib/record/database";

const USAGE = `Usage: n2o-flow-record backup FILE [--user-dir FOLDER]
       n2o-flow-record restore FILE [--user-dir FOLDER] [--replace]

FOLDER is Node-RED's user directory, by default ~/.node-red. For PostgreSQL, set N2O_RECORD_URL instead.
A backup may run beside Node-RED. Stop Node-RED before a restore.
--replace saves a record that is not empty beside FILE, and then replaces it.`;

async function main(): Promise<string> {
  const options = { "user-dir": { type: "string" }, replace: { type: "boolean" }, help: { type: "boolean" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return USAGE;
  const [verb, path] = positionals;
  if (positionals.length !== 2 || (verb !== "backup" && verb !== "restore")) throw new InputError("", USAGE);
  // npm runs a script in the package's folder, and says where it was called.
  const given = (one: string): string => resolve(process.env.INIT_CWD ?? "", one);
  const url = values["user-dir"] ? undefined : process.env.N2O_RECORD_URL;
  const location = url
    ? { url: checkUrl(url, "N2O_RECORD_URL") }
    : fileIn(given(values["user-dir"] ?? join(homedir(), ".node-red")));
  const file = given(path);
  const setAside = values.replace ? `${file}.replaced-${Date.now()}` : undefined;
  const counts = verb === "backup" ? await backUp(location, file) : await restore(location, file, setAside);
  const held = `${counted(counts.record_plant, "plant")}, ${counted(counts.record_reading, "row")} of readings and ${counted(counts.record_report, "issued report")}`;
  return verb === "backup" ? `Saved ${held} in ${file}.` : `Restored ${held} from ${file}.`;
}

main().then(console.log, (error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
