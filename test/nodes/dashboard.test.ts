// The routes behind the plant's pages, in the real Node-RED with its login on.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startNodeRed } from "../support/node-red";
import { ADMIN_AUTH, askPages, jobEnded, tokenOf } from "../support/pages";
import { APRIL, csvOf, DAY, HOUR, MINUTE, rowsOf } from "../support/record";
import { until } from "../support/wait";

const FLOW = [
  { id: "signals", type: "n2o-signals", wires: [["emission"], ["pages"]] },
  { id: "emission", type: "n2o-emission", wires: [["pages", "alarm"]] },
  { id: "alarm", type: "n2o-alarm", limits: [{ watch: "emission", limit: 2.5, delay: 0 }] },
  { id: "pages", type: "n2o-dashboard" },
];

describe("the dashboard node", () => {
  let red, token;
  const ask = (route, body?) => askPages(red.url, route, body, token);
  beforeAll(async () => {
    red = await startNodeRed({ flow: FLOW, settings: { adminAuth: ADMIN_AUTH } });
    token = await tokenOf(red.url, "ann");
  });
  afterAll(() => red?.stop());

  // A emits 1 kgN/h for four days, but has no rows on the second. B emits 2 kgN/h throughout.
  const FILES = { A: [...rowsOf(0, 24), ...rowsOf(48, 96)], B: rowsOf(0, 96, 2) };
  const staged = async (name, text) => ({
    upload: await ask("upload", text),
    name: `${name}.csv`,
    options: { reactor: name },
  });

  it("counts nothing of an import in which one file is bad, and nothing of a preview", async () => {
    const files = [await staged("A", csvOf(FILES.A)), await staged("notes", "no table\nat all\n")];
    expect(await ask("preview", files[0])).toMatchObject({
      reactors: ["A"],
      columns: [{ quantity: "emission", used: true }],
    });
    expect((await ask("log")).imports).toEqual([]);
    const { problem } = await jobEnded(red.url, await ask("import", { files, trial: false }), token);
    expect(problem).toMatch(/^notes.csv: .* None of these files counts/);
    expect(await ask("overview")).toMatchObject({ total: null, notices: [{ code: "trial" }] });
    await expect(ask("upload", "")).rejects.toThrow("is empty");
    await expect(ask("preview", { upload: "../flows.json", name: "x" })).rejects.toThrow("no longer here");
  });

  it("imports under the user's name, and sums the year", async () => {
    const files = await Promise.all(Object.entries(FILES).map(([name, rows]) => staged(name, csvOf(rows))));
    const { result, problem } = await jobEnded(red.url, await ask("import", { files, trial: false }), token);
    expect(problem ?? result.files[0]).toMatch(/\.html$/);
    const { imports, changes } = await ask("log");
    expect([...imports, ...changes.filter(({ action }) => action === "accept")].map(({ by }) => by)).toEqual(
      Array(4).fill("ann"),
    );
    const { total, year, now, notices } = await ask("overview");
    expect({ year, now }).toEqual({ year: "2025", now: null });
    expect(total.emitted.value / (72 + 192)).toBeCloseTo(1, 2);
    expect(notices.map(({ code }) => code)).toContain("no-factor");
  });

  it.each([
    [MINUTE, 0, 6 * HOUR, 18],
    [5 * MINUTE, 0, 3 * DAY, 48 + 144],
    [HOUR, 0, 20 * DAY, 264],
    [DAY, -200 * DAY, 900 * DAY, 264],
  ])("gives the same history in steps of %i ms", async (step, from, to, kg) => {
    const history = await ask("history", { from: APRIL + from, to: APRIL + to });
    expect(history.step).toBe(step);
    expect(history.total.value / kg).toBeCloseTo(1, 2);
    if (step === MINUTE)
      return expect(history.measured.slice(9, 11).map((rate) => rate.toFixed(4))).toEqual(["3.7500", "2.2500"]);
    // Within the gap there is only B.
    const own = await ask("history", { reactor: "A", from: APRIL + from, to: APRIL + to });
    const at = history.edges.findLastIndex((edge) => edge <= APRIL + 36 * HOUR);
    expect(history.coverage[at]).toBeCloseTo(0.5, 1);
    if (step < DAY) expect(own.measured[at]).toBeNull();
  });

  it("excludes a period and undoes that, whatever name the page claims", async () => {
    const range = { reactor: "B", from: APRIL, to: APRIL + 4 * DAY };
    const correction = {
      action: "exclude",
      reactor: "B",
      from: APRIL + DAY,
      to: APRIL + 2 * DAY,
      reason: "Hose off",
      by: "boss",
    };
    expect(await ask("sensors", range)).toEqual(["emission"]);
    const { change, by } = await ask("correct", { correction });
    expect(by).toBe("ann");
    const marked = await ask("history", range);
    expect(marked.exclusions).toEqual([{ change, reactor: "B", from: correction.from, to: correction.to }]);
    expect(marked.total.value / 144).toBeCloseTo(1, 2);
    await ask("correct", { correction: { action: "undo", change } });
    const { exclusions, total } = await ask("history", range);
    expect([exclusions, Number(total.value.toFixed(6))]).toEqual([[], 192]);
    await expect(ask("history", { ...range, to: APRIL })).rejects.toThrow("must be later");
  });

  it("shows a live reactor's rate, its assumed tank and a skipped tag, and keeps an acknowledged alarm", async () => {
    const reading = (ago, emission) => ({
      topic: "n2o/C/sensors",
      payload: { time: Date.now() - ago * MINUTE, emission, XV17: 4 },
    });
    for (const one of [reading(4, 2.8), reading(3, 2.9), reading(2, 2.2), reading(1, 2.1)])
      await red.send("signals", one);
    const overview = await until(async () => {
      const found = await ask("overview");
      return found.now?.value === 2.1 && found.notices.some(({ text }) => text.includes("XV17")) && found;
    }, "the rate and the skipped tag");
    expect(overview.now).toMatchObject({ reporting: 1, inService: 3 });
    expect(overview.notices.find(({ code }) => code === "assumed-tank").text).toContain("The tank of C is assumed");
    await ask("acknowledge", { node: "alarm", alarm: overview.alarms[0].alarm, note: "Blower trip" });
    expect(await ask("alarms", { count: 5 })).toMatchObject({
      open: [],
      closed: [{ reactor: "C", acknowledged: { by: "ann", note: "Blower trip" } }],
    });
  });
});
