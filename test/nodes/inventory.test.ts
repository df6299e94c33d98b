import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { startFlow, temporaryFolder } from "../support/flow";
import { csvOf, generatedPlant, withAnalyser } from "../support/generated-plant.mjs";

const MARKUP = "=1+<img src=x>";

describe("the inventory node", { timeout: 120_000 }, () => {
  const [first, second] = withAnalyser(generatedPlant({ days: 12, minutes: 120 }), (day, k) => day % 2 === k);

  it("takes files by path and by message, and feeds the report and the chart", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "a.csv"), csvOf(first));
    const flow = await startFlow([
      {
        id: "year",
        type: "n2o-inventory",
        files: [{ path: join(folder, "a.csv"), reactor: MARKUP }],
        nitrogenLoad: "100",
        loadPercent: "50",
      },
      { id: "report", type: "n2o-report", folder },
      { id: "chart", type: "n2o-chart", views: "total year" },
    ]);
    const { payload } = await flow.ask("year", {
      payload: [{ name: "b.csv", content: Buffer.from(csvOf(second)) }],
      to: "2025-01-10",
    });
    expect(Object.keys(payload.reactors)).toEqual([MARKUP, "b"]);
    expect(payload.plant.nitrogenLoad).toBeCloseTo(500, 9);

    const report = await flow.ask("report", { payload });
    for (const view of ["total", "annual", "year", "coverage", "back-test", "advice", "method", "sources"]) {
      expect(report.payload).toContain(`data-view="${view}"`);
    }
    expect(report.payload).not.toContain("<img");
    expect(report.csv.find(({ filename }) => filename.endsWith("_reactors.csv")).payload).toContain(`'${MARKUP}`);
    expect(readFileSync(report.saved.at(-1))).toEqual(report.xlsx.payload);
    const sheets = Object.values(unzipSync(report.xlsx.payload))
      .map((bytes) => strFromU8(bytes))
      .join("");
    expect(sheets).toContain(`<v>${payload.plant.wholePeriod.value}</v>`);
    expect(sheets).toContain("=1+&lt;img");
    expect(sheets).not.toContain("<f>");

    const picture = JSON.stringify((await flow.ask("chart", { payload })).payload);
    expect(picture).toContain("day by day");
    expect(picture).toContain("cannot be scaled up to a year");
  });

  it("takes no path from a message", async () => {
    const path = join(temporaryFolder(), "a.csv");
    writeFileSync(path, csvOf(first));
    const flow = await startFlow([{ id: "year", type: "n2o-inventory" }]);
    for (const one of [path, { path }])
      await expect(flow.send("year", { payload: [one] })).rejects.toThrow("Paths are never taken");
    await expect(flow.send("year", { payload: path })).rejects.toThrow("The record holds no N2O");
  });
});
