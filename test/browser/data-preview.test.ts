import { afterAll, beforeAll, expect, it } from "vitest";
import { deployFromEditor, editNode, openEditor, saveNode, screenshot, startBrowser } from "../support/browser";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";

const text = "Time (min),Oxygen,NH4 (mg/L),Temperature\n0,98.5,20,15.1\n10,96.9,18,15.1\n";

describeWith(["chromium"], "the data node's preview", () => {
  let red, browser;
  beforeAll(async () => {
    const flow = [{ id: "data", type: "n2o-data", format: 1, source: "pasted", text }];
    [red, browser] = await Promise.all([startNodeRed({ flow, watch: [] }), startBrowser()]);
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  it("doubts a unit beside its column, and corrects that column alone with one click", async () => {
    const page = await openEditor(browser, red.url);
    const form = await editNode(page, "data");
    const oxygen = form.locator(".n2o-data-columns tr", { hasText: "Oxygen" });
    await oxygen.getByText("Too high: is it in % saturation?").waitFor();
    await screenshot(page, "data-preview");
    await oxygen.getByRole("button", { name: "Read Oxygen as % saturation" }).click();
    await oxygen.getByText("Too high").waitFor({ state: "detached" });
    expect(await form.locator(".n2o-data-quantity").allTextContents()).toEqual(["", "S_O2", "S_NH", "T"]);
    await screenshot(page, "data-preview-corrected");
    await saveNode(page);
    expect((await deployFromEditor(page)).find(({ id }) => id === "data")).toMatchObject({
      columns: [{ column: "Oxygen", unit: "% saturation" }],
      otherColumns: "byName",
    });
    expect(browser.errors).toEqual([]);
  });
});
