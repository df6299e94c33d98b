// The inventory command on six generated reactor-years at 15 minutes, with the analyser moved weekly.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { csvOf, generatedPlant, withAnalyser } from "../support/generated-plant.mjs";

const command = fileURLToPath(new URL("../../dist/bin/inventory/index.js", import.meta.url));
// A process of its own, so that the peak memory is the command's.
const PROGRAM = `
  process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())));
  require(process.argv[1]);`;

function run(name, args) {
  const started = performance.now();
  const printed = execFileSync(process.execPath, ["-e", PROGRAM, command, ...args], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(printed.trim().split("\n").at(-1));
  return [
    { name: `${name}: files to report`, value: (performance.now() - started) / 1000, unit: "s" },
    { name: `${name}: processor time`, value: (userCPUTime + systemCPUTime) / 1e6, unit: "s" },
    { name: `${name}: peak memory`, value: maxRSS / 1024, unit: "MB" },
  ];
}

export default function measure() {
  const folder = mkdtempSync(join(tmpdir(), "n2o-bench-"));
  try {
    const plant = generatedPlant({ reactors: 6, days: 365, minutes: 15 });
    const files = withAnalyser(plant, (day, k) => Math.floor(day / 7) % 6 === k).map((one) => {
      writeFileSync(join(folder, `${one.reactor}.csv`), csvOf(one));
      return join(folder, `${one.reactor}.csv`);
    });
    const args = [...files, "--out", join(folder, "out")];
    return [...run("six reactor-years", args), ...run("with --live", [...args, "--live"])];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
