import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { filesOf, saveReport } from "../../lib/report/document/files";
import { startFlow, temporaryFolder } from "../support/flow";
import { root } from "../support/needs";

const HOUR = 3_600_000;
const MARKUP = '<img src=x onerror="alert(1)">';
const FORMULA = "=SUM(A1:A9)";

/** An example's own nodes, without the dashboard. */
function example(name) {
  const nodes = JSON.parse(readFileSync(join(root, "examples", `${name}.json`), "utf8"));
  return nodes.filter(({ type }) => type === "tab" || (type.startsWith("n2o-") && type !== "n2o-chart"));
}

function sheet({ csv }, name) {
  const { payload } = csv.find(({ filename }) => filename.endsWith(`_${name}.csv`));
  return Papa.parse(payload, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

const recordsIn = (html) =>
  [...html.matchAll(/<pre>(.*?)<\/pre>/g)].map(([, json]) =>
    JSON.parse(json.replaceAll("&quot;", '"').replaceAll("&#39;", "'").replaceAll("&amp;", "&")),
  );

describe("the report node", () => {
  it("reports the example's calibration, with enough to repeat it", async () => {
    const flow = await startFlow([
      ...example("From a file to a report"),
      { id: "again", type: "n2o-estimate", z: "file-tab" },
    ]);
    await flow.send("file-data");
    const sent = await flow.next("file-report");
    const { payload: html, saved, study } = sent;
    expect(study.results.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect(saved[0]).toBe(join(flow.userDir, "n2o-reports", sent.filename));
    expect(saved.map((path) => readFileSync(path, "utf8"))).toEqual([html, ...sent.csv.map(({ payload }) => payload)]);
    for (const words of [
      "Generated data",
      "Verdict",
      "Method",
      "Residual tests",
      "<svg",
      "seed 1",
      "SHA-256",
      `Node.js ${process.versions.node}`,
    ]) {
      expect(html).toContain(words);
    }
    expect(html).not.toMatch(/<script|<link|<img|url\(|(?:src|href)="(?!#)|NaN|undefined/);

    const opening = html.slice(0, html.indexOf("<section"));
    for (const words of [
      "What the fit can be used for",
      "low nitrite: N2O emission factor",
      "high nitrite: N2O emission factor",
    ]) {
      expect(opening).toContain(words);
    }

    const rows = sheet(sent, "estimates");
    expect(rows.map(({ Unit }) => Unit)).toEqual(["1/d", "-"]);
    for (const [index, truth] of [0.95, 0.15].entries()) {
      expect(rows[index]["Lower 95 %"]).toBeLessThan(truth);
      expect(rows[index]["Upper 95 %"]).toBeGreaterThan(truth);
      expect(rows[index].Estimate / truth).toBeCloseTo(1, 1);
    }
    expect(sheet(sent, "readings")).toHaveLength(3 * 3 * 13 - 1);
    const [job] = recordsIn(html);
    const { estimates } = (await flow.ask("again", { payload: job })).payload;
    expect(Object.values(estimates).map(({ value }) => value)).toEqual(rows.map(({ Estimate }) => Estimate));
  });

  it("keeps the user's text as text, and saves only in its folder", async () => {
    const flow = await startFlow([
      { id: "data", type: "n2o-data", splitBy: "Run", wires: [["report"]] },
      { id: "report", type: "n2o-report", title: `../../${MARKUP}`, notes: MARKUP, folder: "mine" },
    ]);
    const rows = [MARKUP, FORMULA].flatMap((run) => [`${run}\t0\t2`, `${run}\t1\t-0.5`]);
    const elsewhere = temporaryFolder();
    await flow.send("data", {
      payload: `Run\tmin\tNH4\n${rows.join("\n")}`,
      filename: join(elsewhere, "x"),
      folder: elsewhere,
    });
    const sent = await flow.next("report");
    expect(sent.payload).not.toContain("<img");
    expect(sent.payload).toContain("&lt;img src=x");
    expect(sheet(sent, "readings").map(({ Experiment, Value }) => [Experiment, Value])).toEqual([
      [MARKUP, 2],
      [MARKUP, -0.5],
      [`'${FORMULA}`, 2],
      [`'${FORMULA}`, -0.5],
    ]);
    expect(readdirSync(elsewhere)).toEqual([]);
    expect(readdirSync(join(flow.userDir, "mine"))).toContain(sent.filename);
  });

  it("reports an emission period with its gap, and saves nothing without a folder", async () => {
    const flow = await startFlow([
      { id: "emission", type: "n2o-emission", wires: [[], [], ["report"]] },
      { id: "report", type: "n2o-report", folder: "" },
    ]);
    for (const hour of Array.from({ length: 73 }, (_, k) => k).filter((k) => k <= 24 || k >= 49)) {
      const sample = {
        kind: "sample",
        reactor: "A",
        time: Date.UTC(2025, 3, 1) + hour * HOUR,
        values: { emission: 2, nitrogenLoad: 100 },
        flags: {},
      };
      await flow.send("emission", { payload: sample });
    }
    await flow.send("emission", { payload: "2025-04-01 to 2025-04-03" });
    const sent = await flow.next("report");
    expect(sheet(sent, "days").map((day) => day["N2O-N (kg)"])).toEqual([48, null, 48]);
    expect(sent.payload).toContain("<h1>N2O emission, 2025-04-01 to 2025-04-03</h1>");
    expect(sent.payload).toContain("Days, with the factor relative to the measured total nitrogen load");
    expect(sent.payload).toContain("±25 % is assumed");
    expect(sent.saved).toEqual([]);
    expect(readdirSync(flow.userDir)).not.toContain("n2o-reports");
  });

  it("reports the replayed example as simulated, with about the emission that its analyser shows", async () => {
    const nodes = example("Replay a file");
    const flow = await startFlow(nodes);
    await flow.send("replay-data");
    const rows = flow.messages("replay-data").map(({ payload }) => payload);
    for (let k = 1; k < rows.length; k++) await flow.next("replay-emission");
    await flow.send("replay-emission", { payload: "all" });
    const sent = await flow.next("replay-report");
    // Ten minutes a row; a ppm in a cubic metre at 20 °C is 1.165 mg of nitrogen.
    const kilograms = rows.reduce(
      (sum, row) => sum + ((row["Off-gas N2O [ppm]"] ?? 0) * row["Air flow [m3/h]"] * 1.165e-6) / 6,
      0,
    );
    expect(Math.abs(sheet(sent, "total")[0].Value / kilograms - 1)).toBeLessThan(0.1);
    expect(sent.payload).toContain("come from a simulation");
  });

  it("never writes over an earlier report", async () => {
    const folder = temporaryFolder();
    const report = { name: "a", html: "new", csv: [] };
    writeFileSync(join(folder, filesOf(report)[0].filename), "old");
    await saveReport(report, folder);
    expect(["a.html", "a-2.html"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["old", "new"]);
    await expect(saveReport(report, join(folder, "a.html"))).rejects.toThrow("cannot be saved");
  });

  it.each([
    [{ payload: 5 }, "nothing to report"],
    [{ payload: { kind: "sample" } }, "is a live reading"],
    [{ payload: { kind: "estimate", summary: [], warnings: [] } }, 'not a complete "estimate" result'],
  ])("refuses %j", async (msg, reason) => {
    const flow = await startFlow([{ id: "report", type: "n2o-report" }]);
    await expect(flow.send("report", msg)).rejects.toThrow(reason);
  });
});
