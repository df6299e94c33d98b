// The demo as a user meets it, with Node-RED's login on.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { screenshot, startBrowser } from "../support/browser";
import { startDemo } from "../support/demo";
import { describeWith, root, sharedPath } from "../support/needs";
import { ADMIN_AUTH, tokenOf } from "../support/pages";
import { until } from "../support/wait";

const MARKUP = "<img src=x class=injected>";
const PHONE = { width: 375, height: 740 };

describeWith(["chromium"], "the demo", () => {
  let userDir, demo, browser, page, client;
  const published = [];
  beforeAll(async () => {
    userDir = mkdtempSync(join(tmpdir(), "n2o-demo-"));
    const settings = { uiHost: "127.0.0.1", flowFile: "flows.json", credentialSecret: "test", adminAuth: ADMIN_AUTH };
    writeFileSync(join(userDir, "settings.js"), `module.exports = ${JSON.stringify(settings)};`);
    [demo, browser] = await Promise.all([startDemo(userDir), startBrowser()]);
    client = await connectAsync(demo.broker);
    client.on("message", (topic, payload) => published.push({ topic, ...JSON.parse(payload) }));
    await client.subscribeAsync("n2o/#", { qos: 1 });
    page = await browser.open(`${demo.editor}dashboard/operations`);
  });
  afterEach(() =>
    expect([
      ...browser.errors.splice(0).filter((text) => !text.includes("401")),
      ...(demo.log().match(/\[error\].*/g) ?? []),
    ]).toEqual([]),
  );
  afterAll(async () => {
    await Promise.all([client?.endAsync(), browser?.stop()]);
    await demo?.stop();
    rmSync(userDir, { recursive: true, force: true });
  });

  const view = (id) => page.locator(`[data-view="${id}"]`);
  const figure = async (label) => Number(await page.locator(`[data-figure^="${label}"] b`).textContent());
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const open = (path) => Promise.all([page.waitForResponse("**/vouch"), page.goto(`${demo.editor}dashboard/${path}`)]);
  const pointsIn = async (id, line) =>
    (await view(id).locator(`svg:visible [data-line^="${line}"]`).getAttribute("d")).match(/[\d.]+ [\d.]+/g).length;
  async function upload(name, text) {
    await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
    await press("Upload");
  }
  async function expectToFitAPhoneAfterReload(id, name) {
    const desktop = page.viewportSize();
    await screenshot(page, name, { fullPage: true });
    await page.setViewportSize(PHONE);
    await page.reload();
    await view(id).locator("svg:visible").first().waitFor();
    // In one step, as the live page is replaced each second. A plot drawn for this width does not shrink its text.
    const scales = await page.evaluate(() =>
      [...document.querySelectorAll(".n2o-view svg")].map((svg) => svg.clientWidth / svg.getAttribute("width")),
    );
    expect(Math.min(...scales.filter((scale) => scale > 0))).toBeGreaterThan(0.95);
    const overhang = await page
      .locator(".nrdb-ui-widget")
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().right));
    expect(Math.max(...overhang)).toBeLessThanOrEqual(PHONE.width);
    await screenshot(page, `${name}-phone`, { fullPage: true });
    await page.setViewportSize(desktop);
  }

  it("shows the virtual plant, over MQTT and labelled as simulated, with band, forecast, pathways and CO2e", async () => {
    await until(() => published.length > 0 && published.at(-1).time, "a reading on the broker");
    expect(published[0]).toMatchObject({ topic: "n2o/virtual-sbr/sensors", simulated: true });
    await view("pathways").waitFor();
    await until(async () => (await pointsIn("emission", "Estimate")) > 250, "a day of estimates");
    expect(await view("now").locator("figcaption").textContent()).toMatch(/^virtual-sbr .*\(simulated\)$/);
    expect(await view("emission").locator("svg:visible").textContent()).toMatch(/Forecast.*N2O emission \(kgN\/h\)/);
    expect(await view("emission").locator("svg:visible .band").count()).toBe(2);
    expect(await view("pathways").textContent()).toContain("Nitrifier denitrification");
    await until(async () => (await figure("CO2e today")) > 0, "today's CO2e");
    expect(
      await view("sensors")
        .getByRole("row", { name: /^Ammonium .* good/ })
        .count(),
    ).toBeGreaterThan(0);
    expect(await page.locator('[data-figure="Soft sensor"] b').textContent()).not.toBe("Good");
    expect(await view("now").textContent()).not.toMatch(/\de-\d/);
    const [upload, stop] = await Promise.all(
      ["Upload", "Stop"].map((name) => page.getByRole("button", { name, exact: true }).boundingBox()),
    );
    expect(upload.x + upload.width <= stop.x || upload.y + upload.height <= stop.y).toBe(true);
    await expectToFitAPhoneAfterReload("emission", "demo-operations");
  });

  it("refuses a change on the page until the user has logged in", async () => {
    await open("calibration");
    await press("Roll back");
    await page.getByText("it needs a login with write permission").waitFor();
    await page.getByRole("link", { name: "Log in" }).click();
    await page.getByLabel("Name").fill("ann");
    await page.getByLabel("Password").fill("test");
    await press("Log in");
    await page.getByRole("button", { name: "Log out ann" }).waitFor();
  });

  it("calibrates at the press of a button, promotes the fit, and rolls it back", async () => {
    await open("calibration");
    await press("Calibrate on the latest cycles");
    await view("band").first().waitFor();
    expect(await view("estimates").textContent()).toContain("eta_HD");
    expect(await page.locator("#nrdb-ui-group-plant-verdict-group").textContent()).toMatch(/good|fair|poor/i);
    await expectToFitAPhoneAfterReload("fit", "demo-calibration");

    await press("Promote");
    await page.getByText("Promoted as version 1").first().waitFor();
    await press("Roll back");
    await view("log")
      .getByRole("row", { name: /ann Version 1 is rolled back/ })
      .waitFor();
    expect(await view("log").textContent()).toContain("annPromoted as version 1");
  });

  it("shows progress, and stops on Cancel with no stale result left", async () => {
    await press("Calibrate on the latest cycles");
    await page.locator(".n2o-progress [role=progressbar]").waitFor();
    await press("Cancel");
    await page.locator(".n2o-progress").getByText("cancelled").waitFor();
    expect(await view("band").count()).toBe(0);
    expect(await page.getByRole("button", { name: "Download the report" }).isDisabled()).toBe(true);
  });

  it("says what is wrong with an uploaded file, as text", async () => {
    await upload("notes.csv", `time (min),${MARKUP}\n0,1\n5,2\n10,3\n`);
    expect(await page.locator(".n2o-progress [role=alert]").textContent()).toContain(MARKUP);
    expect(await page.locator(".injected").count()).toBe(0);
  });

  it("fits an uploaded file, and gives a report to download", async () => {
    await open("calibration");
    const rows = Array.from(
      { length: 13 },
      (_, step) => `${10 * step};${(20 - 0.6 * step + 0.1 * (step % 3)).toFixed(1)}`,
    );
    await upload(`${MARKUP}.csv`, `Zeit (min);NH4-N (mg/L)\n${rows.join("\n").replaceAll(".", ",")}\n`);
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download the report")]);
    expect(download.suggestedFilename()).toMatch(/\.html$/);
    const report = readFileSync(await download.path(), "utf8");
    const fitted = await view("estimates").locator("td").first().textContent();
    expect(report).toMatch(new RegExp(`^<!doctype html>[^]*<td>${fitted}</td>[^]*<svg`, "i"));
    expect(await view("fit").first().textContent()).toContain(MARKUP);
    expect(report).not.toContain(MARKUP);
    expect(await page.locator(".injected").count()).toBe(0);
  });

  it("fits its own sample assay with the MLSS and kLa typed in, and then the parameter that is chosen", async () => {
    await open("calibration");
    const [sample] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Download a sample assay").click(),
    ]);
    const fitSample = async () => {
      await upload(sample.suggestedFilename(), readFileSync(await sample.path(), "utf8"));
      await view("estimates").getByText("eta_NIR").waitFor();
      await view("band").first().waitFor();
    };
    await page.getByLabel("Assay's MLSS").fill("3000");
    await page.getByLabel("Assay's kLa (O2)").fill("150");
    await fitSample();
    // The values that generated the sample.
    for (const [name, truth] of Object.entries({ mu_AOB_AMO: 0.6, mu_NOB: 0.8, eta_NIR: 0.6 })) {
      const estimate = view("estimates").getByRole("row", { name }).locator("td").nth(2);
      expect(Math.abs(Number(await estimate.textContent()) / truth - 1), name).toBeLessThan(0.1);
    }
    expect(await view("uses").textContent()).toMatch(/emission factorWith care.*untested on other data/);
    expect(await view("fit").first().textContent()).toContain("Generated");
    await screenshot(page, "demo-sample-assay", { fullPage: true });

    await page.locator(".n2o-choices .v-select").click();
    await page.getByRole("option", { name: /eta_NIR/ }).click();
    await page.keyboard.press("Escape");
    await open("calibration");
    await fitSample();
    await until(async () => (await view("estimates").locator("tbody tr").count()) === 1, "a fit of the chosen one");
    await view("band").first().waitFor();
  });

  it("promotes a fit without validation data only when overruled", async () => {
    const sets = page.locator("#nrdb-ui-group-plant-sets-group");
    await press("Promote");
    await sets.getByText("The new set is not promoted").waitFor();
    await press("Promote anyway");
    await sets.getByText("Promoted as version 2").first().waitFor();
    await press("Roll back");
    await sets.getByText("Version 2 is rolled back").first().waitFor();
  });

  it("turns to a real reactor as it appears, whatever its name, and back on request", async () => {
    await open("operations");
    for (const minute of [0, 1, 2]) {
      const reading = { time: Date.UTC(2020, 0, 1, 0, minute), S_O2: 2, S_NH: 5, airFlow: 1000, T: 15, pH: 7 };
      await client.publishAsync(`n2o/${MARKUP}/sensors`, JSON.stringify(reading), { qos: 1 });
    }
    await view("now").getByText(MARKUP).waitFor();
    expect(await page.locator(".injected").count()).toBe(0);
    await page.locator(".v-chip", { hasText: "virtual-sbr" }).click();
    await view("now").getByText("virtual-sbr").waitFor();
  });

  it("replays the file of the manual, and then an older one in its place", async () => {
    const [, file] = /```csv\n(.*?)```/s.exec(readFileSync(join(root, "docs/dashboard.md"), "utf8"));
    await upload("newer.csv", file);
    await page.locator(".v-chip", { hasText: "my-file" }).click();
    await view("now").getByText("my-file · 2025-04-01 00:05").waitFor();
    expect(await figure("N2O emission, measured")).toBe(0.12);

    await open("operations");
    await upload("older.csv", file.replaceAll("2025", "2024").replace("0.12", "0.34"));
    await view("now").getByText("my-file · 2024-04-01 00:05").waitFor();
    expect(await figure("N2O emission, measured")).toBe(0.34);
    expect(await page.locator(".v-chip", { hasText: "virtual-sbr" }).count()).toBe(1);

    const headers = {
      "Node-RED-Deployment-Type": "reload",
      authorization: `Bearer ${await tokenOf(demo.editor, "ann")}`,
    };
    await page.request.post(`${demo.editor}flows`, { data: [], headers });
    await open("operations");
    await view("now").getByText("my-file · 2024-04-01 00:05").waitFor();
  });

  describeWith(["shared"], "with real data", () => {
    it(
      "replays April 2018 at Uster through the broker, and shows the estimate beside the measured N2O",
      { timeout: 300_000 },
      async () => {
        const [header, ...lines] = readFileSync(sharedPath("data/uster/uster_1.csv"), "utf8").split("\n");
        const april = lines.filter((line) => line.includes("/04/2018 "));
        await open("operations");
        published.length = 0;
        await upload("uster.csv", [header, ...april, ""].join("\n"));
        await view("now").getByText("my-file · 2018-04-30 23:40").waitFor({ timeout: 240_000 });
        await screenshot(page, "demo-uster", { fullPage: true });

        expect(published.filter(({ topic }) => topic === "n2o/my-file/sensors").length).toBe(april.length);
        const measured = april.slice(-72).map((line) => Number(line.split(",").at(-1)));
        expect(await figure("N2O emission, measured")).toBeCloseTo(measured.at(-1), 3);
        expect(await figure("N2O emission, estimated")).toBeGreaterThanOrEqual(0);
        expect(await pointsIn("emission", "Estimate")).toBeGreaterThanOrEqual(72);
        expect(await pointsIn("emission", "Measured")).toBeGreaterThanOrEqual(72);
        // The last day's readings, a third of an hour each, as N2O and then as CO2e.
        const co2e = (measured.reduce((sum, rate) => sum + rate / 3, 0) * 273 * 44) / 28;
        expect((await figure("CO2e today")) / co2e).toBeCloseTo(1, 1);
        expect(await page.locator(".n2o-views").textContent()).not.toMatch(/simulated/i);
      },
    );
  });
});
