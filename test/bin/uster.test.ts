import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../support/flow";
import { describeWith, root, sharedPath } from "../support/needs";

// The built code, which replays a year faster than the test runner's transform of it.
const { scoreUster } = createRequire(join(root, "package.json"))("./dist/bin/soft-sensor/uster-trial.js");

const fileOf = (reactor) => sharedPath("data", "uster", `uster_${reactor}.csv`);
const ROWS_PER_DAY = 72;

function runUster(lines, ...options) {
  const folder = temporaryFolder();
  const [input, output] = [join(folder, "in.csv"), join(folder, "out.csv")];
  writeFileSync(input, lines.join("\n"));
  const words = [join(root, "dist/bin/uster.js"), input, output, ...options];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return { printed: stdout + stderr, written: readFileSync(output, "utf8").trimEnd().split("\n") };
}
const uster = (lines, ...options) => runUster(lines, ...options).written;

/** The header and the first six days, with the last two cells, off-gas O2 and N2O, replaced on hidden days. */
function firstDays(hiddenCells) {
  const [header, ...rows] = readFileSync(fileOf(1), "utf8").split(/\r?\n/, 1 + 6 * ROWS_PER_DAY);
  const isHidden = (row) => !/^\d+,0[15]\/04/.test(row);
  return [header, ...rows.map((row) => (isHidden(row) ? row.replace(/[^,]*,[^,]*$/, hiddenCells) : row))];
}

describeWith(["shared"], "npm run uster", () => {
  it("uses no hidden reading and no later row, under any reactor's name", () => {
    const [header, ...rows] = firstDays(",");
    const whole = uster([header, ...rows]);
    expect(whole[0]).toBe("estimate,lower,upper");
    expect(whole).toHaveLength(1 + rows.length);
    expect(uster(firstDays("3,99"), "--hide")).toEqual(whole);
    expect(uster([header.replaceAll("_SB1", "_SB6"), ...rows.slice(0, 320)])).toEqual(whole.slice(0, 321));
  });

  it("refuses another kind of file", () => {
    expect(() => uster(["time,DO", "0,2"])).toThrow("is no Uster file");
  });

  it("refuses a file without times, and a row whose cells have slipped", () => {
    const lines = firstDays(",").slice(0, 10);
    expect(() => uster(lines.map((line) => line.replace(/,[^,]*/, "")))).toThrow("has no time column");
    expect(() => uster(lines.with(5, lines[5].replace(".", ",")))).toThrow("line 6: has more cells");
  });

  it("says that it never saw N2O, and that a row has a wrong date", () => {
    const lines = firstDays(",").slice(0, 20);
    expect(runUster(lines.map((line) => line.replace(/,[^,]*$/, ""))).printed).toContain("rest on literature values");
    expect(runUster(lines.with(5, lines[5].replace("2018", "2019"))).printed).toContain("clock of the data went back");
  });

  // Gradient boosting's scores on the same days, from scikit-learn.
  it.each([
    { reactor: 1, nse: 0.62, dailyNse: 0.76 },
    { reactor: 2, nse: 0.47, dailyNse: 0.54 },
  ])("beats gradient boosting on reactor $reactor, with an honest interval", ({ reactor, ...boosting }) => {
    const { nse, dailyNse, total, coverage, width } = scoreUster(fileOf(reactor));
    expect(nse).toBeGreaterThan(boosting.nse);
    expect(dailyNse).toBeGreaterThan(boosting.dailyNse);
    expect(Math.abs(total)).toBeLessThan(0.1);
    expect(coverage).toBeGreaterThan(0.85);
    expect(coverage).toBeLessThan(0.99);
    expect(width).toBeLessThan(3);
  });
});
