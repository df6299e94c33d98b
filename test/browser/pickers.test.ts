import { afterAll, beforeAll, expect, it } from "vitest";
import { deployFromEditor, editNode, openEditor, saveNode, screenshot, startBrowser } from "../support/browser";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { until } from "../support/wait";

describeWith(["chromium"], "dialogs that offer what the flow knows", () => {
  let red, browser, page;
  beforeAll(async () => {
    const flow = [
      { id: "works", type: "n2o-plant", plantName: "Works", reactor: "tank" },
      { id: "tank", type: "n2o-reactor", format: 2 },
      { id: "signals", type: "n2o-signals", plant: "works" },
      { id: "record", type: "n2o-record", plant: "works", wires: [["out"]] },
      { id: "out", type: "debug", active: false },
      { id: "chart", type: "n2o-chart", plant: "works" },
    ];
    [red, browser] = await Promise.all([startNodeRed({ flow }), startBrowser()]);
    for (const reactor of ["SBR1", "SBR2"])
      await red.send("signals", { topic: `plant/${reactor}`, payload: { DO: 2 } });
    await red.send("chart", { payload: { kind: "trial", summary: ["A line."], warnings: ["Another."] } });
    const known = async () => (await (await fetch(`${red.url}/n2o/plant/reactors`, { method: "POST" })).json()).answer;
    await until(async () => (await known()).length === 2, "both reactors", 20_000);
    page = await openEditor(browser, red.url);
    await page.addStyleTag({ content: "#red-ui-notifications { display: none; }" });
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  async function saved(id) {
    await screenshot(page, `picker-${id}`);
    await saveNode(page);
    expect(browser.errors).toEqual([]);
    return (await deployFromEditor(page)).find((node) => node.id === id);
  }

  it("lists the plant's reactors by a click each, and says which one is left out", async () => {
    const form = await editNode(page, "works");
    await form.getByRole("button", { name: "Add SBR1" }).click();
    await form.getByText("is not counted until it is listed").waitFor();
    await screenshot(page, "picker-unlisted");
    await form.getByRole("button", { name: "Add SBR2" }).click();
    expect((await saved("works")).reactors).toMatchObject([{ name: "SBR1" }, { name: "SBR2" }]);
  });

  it("offers a chart the views that it has drawn, and the reactors", async () => {
    const form = await editNode(page, "chart");
    for (const id of ["summary", "warnings", "summary"]) await form.getByLabel("Add a name").selectOption(id);
    const offered = (input) => [...input.list.options].map(({ value }) => value);
    await expect
      .poll(() => form.getByLabel("Reactor name").evaluate(offered), { timeout: 20_000 })
      .toEqual(["SBR1", "SBR2"]);
    expect((await saved("chart")).views).toBe("summary, warnings");
  });

  it("writes messages that the record node takes", async () => {
    const form = await editNode(page, "record");
    const sent = async () =>
      (await red.ask("record", { payload: JSON.parse(await form.getByLabel("Message").inputValue()) })).payload;
    const typed = { Reactor: "SBR1", From: "2025-04-02 08:00", To: "2025-04-02 14:00", Reason: "Pump failed" };
    for (const [label, text] of Object.entries(typed)) await form.getByLabel(label, { exact: true }).fill(text);
    await screenshot(page, "picker-record");
    const { change } = await sent();
    await form.getByLabel("To do").selectOption("undo");
    await form.getByLabel("Change", { exact: true }).fill(String(change));
    expect((await sent()).change).toBe(change + 1);
    await form.getByLabel("To do").selectOption("log");
    expect(JSON.stringify(await sent())).toContain("Pump failed");
    await form.getByLabel("To do").selectOption("report");
    for (const period of await form
      .getByLabel("Period")
      .evaluate(({ list }) => [...list.options].map(({ value }) => value))) {
      await form.getByLabel("Period").fill(period);
      expect((await sent()).kind).toBe("emission-report");
    }
    await saveNode(page);
  });

  it("derives a reactor's sludge as its load is typed, and hands it over for editing", async () => {
    const form = await editNode(page, "tank");
    await form.getByLabel("COD load").fill("936");
    await form.getByLabel("Nitrogen load").fill("93,6");
    await form.getByLabel("MLSS").fill("9");
    await form.getByText("1870 m³/d, with 500 mg/L of COD and 50 mg/L of nitrogen").waitFor();
    await form.getByText("Check all three").waitFor();
    await form.getByText("Assumed sludge").scrollIntoViewIfNeeded();
    await screenshot(page, "reactor-from-load");
    await form.getByRole("button", { name: "Edit these values" }).click();
    const { sludgeFrom, influent } = await saved("tank");
    expect(sludgeFrom).toBe("table");
    expect(influent).toContainEqual({ name: "S_S", value: 194 });
  });
});
