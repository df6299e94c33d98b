// Fails when an import points up the list of layers, or when lib/ imports Node-RED.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const TOP_DOWN = [
  "compute",
  "report",
  "inventory",
  "live",
  "record",
  "signals",
  "calibration",
  "plant",
  "reactor",
  "kinetics",
  "tables",
  "measures",
  "numerics",
  "base",
];

function depthOf(path) {
  const [top, folder] = path.split(sep);
  if (top !== "lib") return -2;
  return TOP_DOWN.indexOf(folder);
}

const faults = [];
for (const name of readdirSync("lib", { recursive: true }).filter((file) => file.endsWith(".ts"))) {
  const file = join("lib", name);
  if (name.includes(sep) && depthOf(file) < 0) faults.push(`${file} is in no known layer`);
  for (const [, target] of readFileSync(file, "utf8").matchAll(/(?:from |import\(|require\()"([^"]+)"/g)) {
    const pointsUp = target.startsWith(".") && depthOf(join(dirname(file), target)) < depthOf(file);
    if (pointsUp || /^@?node-red/.test(target)) faults.push(`${file} may not import ${target}`);
  }
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
