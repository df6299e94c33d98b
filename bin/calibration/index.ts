// The long trials behind the figures in docs/calibration-checks.md.
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../lib/base/errors";
import { figure } from "../../lib/base/words";
import { fromCaller } from "../soft-sensor/paths";
import { COVERAGE_CASES, coverageOf } from "./coverage";
import { usterTable } from "./uster-methods";
import { cyclesOf, fortnightsOf } from "./uster-weeks";

const USAGE = `Usage: npm run calibration-trial -- coverage [--plants 200] [--first 1] [${Object.keys(COVERAGE_CASES).join(" ")}]
       npm run calibration-trial -- uster [--every 6] FILE...`;

async function main(): Promise<void> {
  const whole = (fallback: number) => ({ type: "string", default: String(fallback) }) as const;
  const { values, positionals } = parseArgs({
    options: { plants: whole(200), first: whole(1), every: whole(6) },
    allowPositionals: true,
  });
  const [trial, ...names] = positionals;
  const [plants, first, every] = [values.plants, values.first, values.every].map(Number);
  if (![plants, first, every].every((value) => Number.isInteger(value) && value > 0)) throw new Error(USAGE);
  if (trial === "coverage" && names.every((name) => Object.hasOwn(COVERAGE_CASES, name))) {
    const seeds = Array.from({ length: plants }, (_, k) => first + k);
    for (const name of names.length > 0 ? names : Object.keys(COVERAGE_CASES)) {
      const cells = (await coverageOf(name, seeds)).map(
        (one) => `${one.name} ${figure(100 * one.covered)} % (ends ${figure(one.width)} times apart)`,
      );
      console.log(`${name}, ${plants} generated plants: ${cells.join(", ")}`);
    }
  } else if (trial === "uster" && names.length > 0) {
    const fortnights = names.flatMap((name) => fortnightsOf(cyclesOf(fromCaller(name)), every));
    console.log(`${fortnights.length} weeks of ${names.map((name) => basename(name)).join(", ")}`);
    console.table(await usterTable(fortnights));
  } else {
    throw new Error(USAGE);
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
