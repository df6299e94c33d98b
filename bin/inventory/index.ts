#!/usr/bin/env node
// The whole plant's N2O emission from its reactors' files.
import { existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "../../lib/base/errors";
import { inline } from "../../lib/base/task";
import { localCompute } from "../../lib/compute";
import { codeVersion } from "../../lib/base/built";
import { fileInventoryTask } from "../../lib/inventory/files";
import { reportTask } from "../../lib/report/document";
import { type Options, optionsOf, USAGE } from "./options";
import { rowsCsv } from "./rows-csv";

/** More would add memory and no speed: there are five fits to share out. */
const MOST_THREADS = 3;

const csvName = (file: string): string => file.replace(/\.xlsx$/i, ".csv");

function progressPrinter(): (fraction: number, label?: string) => void {
  let shown = "";
  return (fraction, label = "") => {
    const line = `${String(Math.floor(10 * fraction) * 10).padStart(3)} % ${label}`;
    if (line !== shown) process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    shown = line;
  };
}

function checkNames({ job: { files } }: Options): void {
  const names = files.map((path) => csvName(basename(path)).toLowerCase());
  const twice = files.find((_, index) => names.indexOf(names[index]) < index);
  if (twice)
    throw new InputError(basename(twice), "is given twice. Each file is one reactor, and needs a name of its own.");
}

function checkFolder({ folder, job: { files } }: Options): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  const clash = files.find((path) => real(join(folder, csvName(basename(path)))) === real(path));
  if (clash)
    throw new InputError("--out", `the results would overwrite ${clash}. Choose another folder than the files'.`);
  mkdirSync(folder, { recursive: true });
}

async function main(): Promise<void> {
  const options = optionsOf(process.argv.slice(2));
  if (!options) return console.log(USAGE);
  checkNames(options);
  checkFolder(options);
  const { folder, job, live } = options;
  const compute = localCompute(Math.min(MOST_THREADS, availableParallelism()));
  const { result, reactors, files } = await compute
    .run(fileInventoryTask, { job, live }, { onProgress: progressPrinter() })
    .finally(() => {
      if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
      return compute.close();
    });
  const versions = { "N2O Flow": await codeVersion(), "Node.js": process.versions.node };
  const report = await reportTask.run(
    { payload: result, study: undefined, title: "", notes: "", time: Date.now(), timeZone: result.timeZone, versions },
    inline,
  );

  function write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  for (const file of files) if (file.reactors.length > 0) write(csvName(file.name), rowsCsv(file, reactors));
  write("inventory.json", `${JSON.stringify(result)}\n`);
  write("report.html", report.html);
  if (report.xlsx) write("report.xlsx", report.xlsx);
  for (const { name, text } of report.csv) write(join("tables", `${name}.csv`), text);
  console.log(
    [
      ...result.summary,
      ...result.warnings.map((text) => `Warning: ${text}`),
      `The report is ${join(folder, "report.html")}`,
    ].join("\n"),
  );
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
