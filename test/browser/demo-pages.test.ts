// The plant's pages in Chromium, with Node-RED's login on.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { startBrowser } from "../support/browser";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { ADMIN_AUTH, expectUsable, tileOf } from "../support/pages";
import { csvOf, MINUTE, rowsOf } from "../support/record";
import { until } from "../support/wait";

const MARKUP = "<img src=x class=injected>";
const FLOW = [
  { id: "signals", type: "n2o-signals", wires: [["emission"], ["pages"]] },
  { id: "emission", type: "n2o-emission", wires: [["pages", "alarm"]] },
  { id: "alarm", type: "n2o-alarm", limits: [{ watch: "emission", limit: 2.5, delay: 0 }] },
  { id: "pages", type: "n2o-dashboard" },
];

describeWith(["chromium"], "the plant's pages", () => {
  let red, browser, page;
  beforeAll(async () => {
    const settings = { adminAuth: ADMIN_AUTH, httpAdminRoot: "/admin" };
    [red, browser] = await Promise.all([startNodeRed({ flow: FLOW, settings }), startBrowser()]);
    page = await browser.open(`${red.url}/admin/n2o`);
  });
  afterEach(async () => {
    expect(browser.errors.splice(0).filter((text) => !text.includes("401"))).toEqual([]);
    expect(await page.locator(".injected").count()).toBe(0);
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  /** Reaches a control with Tab alone, and presses Enter on it. */
  async function press(name, role = "button") {
    const control = page.getByRole(role, { name, exact: typeof name === "string" }).first();
    await reach(control);
    await page.keyboard.press("Enter");
  }
  async function reach(control) {
    await control.and(page.locator(":not(:disabled)")).waitFor();
    for (let presses = 0; !(await control.evaluate((own) => own === document.activeElement)); presses++) {
      expect(presses, "presses of Tab").toBeLessThan(100);
      await page.keyboard.press("Tab");
    }
  }
  async function type(label, text) {
    await reach(page.getByLabel(label, { exact: true }));
    await page.keyboard.press("Control+A");
    await page.keyboard.type(text);
  }
  const expectTile = (label, text) =>
    expect.poll(() => tileOf(page, label).textContent(), { timeout: 60_000 }).toBe(text);

  it("ask for the login first", async () => {
    await type("Name", "ann");
    await expectUsable(page, "pages-login");
    await type("Password", "test\n");
    await page.getByText("This plant has no readings yet").waitFor();
  });

  it("show how a dropped file is read, take corrections, and report on it", async () => {
    await press("Import", "link");
    // 1 kgN/h for four days, under a heading that says nothing.
    const files = {
      [`${MARKUP} export.csv`]: csvOf(rowsOf(0, 96), { emission: "QI4711" }),
      "notes.txt": "no table\nat all\n",
    };
    const dataTransfer = await page.evaluateHandle((texts) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
    await page.getByRole("region", { name: "notes.txt" }).getByRole("alert").waitFor();
    await page.getByText("No column is used").waitFor();
    expect(await page.getByRole("button", { name: "Import 2 files" }).isDisabled()).toBe(true);
    await press("Remove notes.txt");
    await page.getByLabel("Quantity of QI4711").selectOption("N2O emission");
    await type("Unit of QI4711", "kgN/h\n");
    await page.locator(".columns[aria-busy=false]").waitFor();
    await type("Name of the reactor", `${MARKUP}\n`);
    await page.getByText(`It holds readings of "${MARKUP}"`).waitFor();
    await expectUsable(page, "pages-import");

    await press("Import 1 file");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download the report")]);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/^<!doctype html>[^]*96 kg N2O-N/i);
    await page.reload();
    await expectTile("N2O-N", "96");
    await expectUsable(page, "pages-result");
  });

  it("zoom the history, mark a day as bad, and undo that", async () => {
    await press("History", "link");
    await expectTile("N2O-N in this range", "96");
    const { x, y, width } = await page.locator(".u-over").boundingBox();
    await page.mouse.move(x + width / 4, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 50, { steps: 4 });
    await page.mouse.up();
    await until(async () => Math.abs(Number(await tileOf(page, "N2O-N in this range").textContent()) - 24) < 0.5);
    await page.goBack();
    await expectTile("N2O-N in this range", "96");
    await reach(page.locator(".plot"));
    await page.keyboard.press("PageDown");
    await page.getByText(/^2025-04-0\d \d\d:00: 1 kgN\/h \(0.75 to 1.25\); 1 measured, 0 estimated/).waitFor();

    await press("Day");
    await expectTile("N2O-N in this range", "24");
    await press("Earlier");
    await page.locator("[aria-busy=false] .plot").waitFor();
    await press("Mark this range as bad…");
    await type("Reason", `${MARKUP}\n`);
    await page
      .getByRole("row", { name: /is excluded from 2025-04-03 12:00 until 2025-04-04 12:00.*injected.* ann/ })
      .waitFor();
    await press("All");
    await expectTile("N2O-N in this range", "72");
    await expectUsable(page, "pages-history");
    await press(/^Undo change/);
    await expectTile("N2O-N in this range", "96");
  });

  it("issue a report", async () => {
    await press("Report", "link");
    await press("Issue…");
    await press("Issue");
    await page.getByRole("row", { name: /^1\. Inventory.* ann/ }).waitFor();
    await page.getByText(/was issued by ann/).waitFor();
    await expectUsable(page, "pages-report");
  });

  it("show a live reactor and its alarm, which is acknowledged", async () => {
    for (const [ago, emission] of [
      [3, 2.9],
      [2, 2.2],
      [1, 2.1],
    ])
      await red.send("signals", { topic: "n2o/SBR2/sensors", payload: { time: Date.now() - ago * MINUTE, emission } });
    await press("Overview", "link");
    await expectTile("Emission now", "2.1");
    await page.getByText("Only 1 of 2 reactors").waitFor();
    await page.locator("[data-code=assumed-tank]").waitFor();
    await expectUsable(page, "pages-overview");
    await press(/^Alarms/, "link");
    await press(/^Acknowledge N2O emission above 2.5/);
    await type("Note, if any", "Blower trip\n");
    await page.getByRole("row", { name: /SBR2.*ann: Blower trip/ }).waitFor();
    await expectUsable(page, "pages-alarms");
  });
});
