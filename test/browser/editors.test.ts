import { afterAll, beforeAll, expect, it } from "vitest";
import { DARK, deployFromEditor, editNode, openEditor, saveNode, screenshot, startBrowser } from "../support/browser";
import { NODES } from "../support/catalogue";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";

const MARKUP = '<img src=x class="injected">';
const idOf = (type) => type.slice("n2o-".length);

describeWith(["chromium"], "the editor", () => {
  let red, browser, page;
  beforeAll(async () => {
    const flow = NODES.map(({ type }) => ({ id: idOf(type), type, format: 1 }));
    [red, browser] = await Promise.all([startNodeRed({ flow, watch: [] }), startBrowser()]);
    page = await openEditor(browser, red.url);
    // The notices of earlier deploys would cover the dialogs.
    await page.addStyleTag({ content: "#red-ui-notifications { display: none; }" });
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  const row = (form, key) => form.locator(`[data-field="${key}"]`);
  const stored = async (id) => (await deployFromEditor(page)).find((node) => node.id === id);

  /** Changes the first number, checkbox or text that takes a new value, and returns what should be stored. */
  async function changeOne(form, fields) {
    for (const wanted of ["number", "checkbox", "text"]) {
      for (const [key, { control, initial }] of Object.entries(fields)) {
        const input = row(form, key).locator("input").first();
        if (control.kind !== wanted || !(await input.isVisible())) continue;
        const value = { number: Number(initial) + 1, checkbox: !initial, text: MARKUP }[wanted];
        if (wanted === "checkbox") await input.setChecked(value);
        else await input.fill(String(value).replace(".", ","));
        if ((await row(form, key).locator(".n2o-problem").textContent()) === "") return { [key]: value };
        await input.fill(String(initial));
      }
    }
    return {};
  }

  /** The texts in the dialog whose grey value is within 80 of 255 of their background's. */
  const faintTexts = (form) =>
    form.evaluate((root) => {
      const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
      const grey = ([red, green, blue]) => 0.3 * red + 0.59 * green + 0.11 * blue;
      function ground(element) {
        const colour = channels(getComputedStyle(element).backgroundColor);
        return colour[3] < 0.5 ? ground(element.parentElement) : grey(colour);
      }
      return [...root.querySelectorAll("label, summary, th, b, input[type=text], select, textarea, .n2o-hint")]
        .filter((each) => each.checkVisibility())
        .filter((each) => Math.abs(grey(channels(getComputedStyle(each).color)) - ground(each)) < 80)
        .map((each) => each.outerHTML);
    });

  it.each(["sensitivity", "monte-carlo", "design"])("lists in %s the mixed-liquor values that it runs", async (id) => {
    const answer = page.waitForResponse((response) => response.url().includes("model/catalogue"));
    await editNode(page, id);
    // eps_AOB, which is 0.00048 for the enriched biomass.
    expect(await (await answer).text()).toContain('"value":0.0031');
    await saveNode(page);
  });

  it.each(NODES)("opens, changes, saves and deploys $type", async ({ type, group, fields, migrations = [] }) => {
    const form = await editNode(page, idOf(type));
    await page.waitForFunction(() => $.active === 0);
    expect((await form.locator(".n2o-problem").allTextContents()).join("")).toBe("");
    await screenshot(page, `editor-${idOf(type)}`);
    await form.locator("details").evaluateAll((sections) => sections.forEach((section) => (section.open = true)));
    const theme = await page.addStyleTag({ content: DARK });
    // Node-RED fades the colours of its inputs.
    await page.waitForFunction(() => document.getAnimations().length === 0);
    expect(await faintTexts(form)).toEqual([]);
    await screenshot(page, `editor-${idOf(type)}-dark`);
    await theme.evaluate((style) => style.remove());

    await form.locator("input[id$=input-name]").fill(MARKUP);
    const changed = await changeOne(form, fields);
    await saveNode(page);

    expect(await stored(idOf(type))).toMatchObject({ name: MARKUP, format: migrations.length + 1, ...changed });
    expect(await page.evaluate((id) => RED.nodes.node(id).valid, idOf(type))).toBe(true);
    expect(await page.locator(".injected").count()).toBe(0);
    expect(await page.evaluate((type) => RED.nodes.getNodeHelp(type), type)).toContain("Example");
    if (group !== "config")
      expect((await page.request.get(`${red.url}/icons/@n2o-flow/node-red-n2o/${type}.svg`)).ok()).toBe(true);
    expect([...browser.errors.splice(0), ...red.errors(idOf(type))]).toEqual([]);
  });

  it("marks a field as it is typed, and shows the typed text as text", async () => {
    const form = await editNode(page, "simulate");
    await row(form, "pH").locator("input").fill(MARKUP);
    expect(await row(form, "pH").locator(".n2o-problem").textContent()).toBe(`must be a number, not "${MARKUP}"`);
    await saveNode(page);
    expect(await page.evaluate(() => RED.nodes.node("simulate").valid)).toBe(false);
    await page.locator("#simulate .red-ui-flow-node-error").hover();
    await page.locator(".red-ui-popover, .red-ui-flow-port-tooltip").getByText("must be a number").waitFor();
    expect(await page.locator(".injected").count()).toBe(0);

    await row(await editNode(page, "simulate"), "pH")
      .locator("input")
      .fill("7,2");
    await saveNode(page);
    expect((await stored("simulate")).pH).toBe(7.2);
    expect(browser.errors.splice(0)).toEqual([]);
  });

  it("picks a parameter by searching, and takes pulses pasted from a spreadsheet", async () => {
    const unknowns = row(await editNode(page, "estimate"), "fit");
    await unknowns.getByPlaceholder(/^Search/).fill("eta_nir");
    await unknowns.getByRole("checkbox", { name: "eta_NIR", exact: true }).check();
    await unknowns.getByLabel("Max").fill("0,9");
    await saveNode(page);
    expect((await stored("estimate")).fit).toEqual([{ name: "eta_NIR", max: 0.9 }]);

    const pulses = row(await editNode(page, "simulate"), "pulses");
    await pulses.getByRole("button", { name: "Add row" }).click();
    await pulses.getByLabel("Time").evaluate((cell, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, "10\tS_NH\t2,5\r\n20\tS_NO2\t4\r\n");
    await saveNode(page);
    expect((await stored("simulate")).pulses).toEqual([
      { time: 10, component: "S_NH", amount: 2.5 },
      { time: 20, component: "S_NO2", amount: 4 },
    ]);
    expect(browser.errors.splice(0)).toEqual([]);
  });
});
