import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../support/flow";
import { csvOf, generatedPlant, withAnalyser } from "../support/generated-plant.mjs";
import { root } from "../support/needs";

const run = (cwd, ...args) =>
  spawnSync(process.execPath, [join(root, "dist/bin/inventory/index.js"), ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, INIT_CWD: cwd },
  });

describe("the inventory command", { timeout: 120_000 }, () => {
  const plant = withAnalyser(generatedPlant({ days: 8 }), (day, k) => day % 2 === k);

  it("writes a row for each row in the file's order, the totals and the report", () => {
    const folder = temporaryFolder();
    const [heading, ...lines] = csvOf(plant[1]).trim().split("\n");
    lines[30] = lines[30].replace(/,[^,]*/g, ",");
    const untidy = [...lines.toReversed(), lines[40]];
    writeFileSync(join(folder, "a.csv"), csvOf(plant[0]));
    writeFileSync(join(folder, "b.csv"), `${[heading, ...untidy].join("\n")}\n`);
    writeFileSync(join(folder, "plant.json"), '{ "name": "Works", "gwp": 265 }');
    const { status, stdout, stderr } = run(folder, "--out", "out", "--live", "--plant", "plant.json", "a.csv", "b.csv");
    expect(status, stderr).toBe(0);
    expect(stderr).toContain("% Reading the files");
    expect(stdout).toContain("cannot support an annual figure");

    const read = (name) => readFileSync(join(folder, "out", name), "utf8");
    const { data, meta } = Papa.parse(read("b.csv"), { header: true, dynamicTyping: true, skipEmptyLines: true });
    expect(meta.fields).toEqual(["time", "measured", "estimate", "lower", "upper", "live"]);
    expect(data.map(({ time, measured }) => [time, measured])).toEqual(
      untidy
        .map((line) => line.split(","))
        .map((cells) => [new Date(cells[0]), cells.at(-1) === "" ? null : Number(cells.at(-1))]),
    );
    expect(
      data.filter(({ lower, estimate, upper }) => estimate === null || lower > estimate || estimate > upper),
    ).toEqual([]);
    expect(data.filter(({ live }) => live > 0).length).toBeGreaterThan(50);
    const { reactors, gwp } = JSON.parse(read("inventory.json"));
    expect(reactors.b.whereRecorded.value).toBeCloseTo(
      data.slice(0, -1).reduce((sum, { estimate }) => sum + estimate, 0),
      3,
    );
    expect(gwp).toBe(265);
    expect(read("report.html")).toContain("N2O inventory of Works");
    expect(read("tables/reactors.csv")).toContain("All reactors");
  });

  it("never writes over its input, and names what is wrong", () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "a.csv"), csvOf(plant[0]));
    for (const [cause, ...args] of [
      ["would overwrite", "--out", ".", "a.csv"],
      ["is given twice", "--out", "out", "a.csv", "a.csv"],
      ["does not exist", "--out", "out", "b.csv"],
    ]) {
      expect(run(folder, ...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
    }
    expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe(csvOf(plant[0]));
  });
});
