// A new user's first hour, in Chromium, from the tarball installed in an empty folder.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished } from "vitest";
import { TAGS } from "../support/bare-tags";
import { startMosquitto } from "../support/brokers";
import { deployFromEditor, saveNode, screenshot, startBrowser } from "../support/browser";
import { startDemo } from "../support/demo";
import { describeWith, root, sharedPath } from "../support/needs";
import { expectUsable, tileOf } from "../support/pages";
import { install, NAME, packed, run } from "./install";

const versionHere = (name) => JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"))).version;

describeWith(["chromium", "mosquitto"], "the packed demo", () => {
  const folder = mkdtempSync(join(tmpdir(), "n2o-walk-"));
  let broker, demo, browser, page;
  beforeAll(async () => {
    const hosts = ["node-red", "@flowfuse/node-red-dashboard"].map((name) => `${name}@${versionHere(name)}`);
    const cwd = install(folder, packed(folder));
    run(cwd, "npm", "install", "--no-audit", "--no-fund", ...hosts);
    expect(run(cwd, "npx", "--no-install", "n2o-flow-demo", "--help")).toContain("--broker");
    [broker, browser] = await Promise.all([startMosquitto(), startBrowser()]);
    demo = await startDemo(join(folder, "flow"), ["--broker", broker.url], {
      cwd,
      from: join(cwd, "node_modules", NAME),
    });
    expect(demo.log()).toContain(`Node-RED version: v${versionHere("node-red")}`);
    page = await browser.open(demo.dashboard);
    // The editor would fetch its catalogue of nodes from the internet.
    await page.route(
      ({ hostname }) => hostname !== "127.0.0.1",
      (route) => route.fulfill({ json: { modules: [] } }),
    );
  }, 900_000);
  afterEach(() => expect([...browser.errors.splice(0), ...(demo.log().match(/\[error\].*/g) ?? [])]).toEqual([]));
  afterAll(async () => {
    await Promise.all([browser?.stop(), demo?.stop()]);
    await broker?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  const press = (name) => page.getByRole("button", { name, exact: true }).click({ timeout: 220_000 });
  const follow = (name) => page.getByRole("link", { name, exact: true }).first().click();
  const rowOf = (name) => page.getByRole("table", { name: "Reactors" }).getByRole("row", { name });

  it("opens on the simulated plant, and calibrates on it", async () => {
    await page.getByText("These figures are simulated").waitFor();
    await follow("Live");
    // The forecast starts once there are cycles to calibrate on.
    await page.locator('[data-view="emission"]', { hasText: "Forecast" }).waitFor();
    await follow("Calibration");
    await press("Calibrate on the latest cycles");
    await page.locator('[data-view="band"]').first().waitFor();
    await follow("Overview");
    await rowOf(/^virtual-sbr \(simulated\).*Live/).waitFor();
  });

  it("reports on its generated sample, and does not count it", async () => {
    await follow("Import");
    await press("Try a generated sample");
    await press("Import 1 file");
    await page.getByText("These imports are a trial").waitFor({ timeout: 220_000 });
    await page.getByRole("row", { name: /Generated lane 1, Generated lane 2.*Trial, not counted/ }).waitFor();
    await press("Remove the import of generated-sample-plant.csv");
  });

  describeWith(["shared"], "with real data", () => {
    it("turns Uster's unedited files into a report whose measured total is their own sum", async () => {
      const paths = ["uster_1", "uster_2", "uster_3", "laboratory"].map((name) => sharedPath(`data/uster/${name}.csv`));
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByLabel("Choose files").click()]);
      await chooser.setFiles(paths);
      await press("Import 4 files");
      await page.getByRole("progressbar").waitFor();
      const [download] = await Promise.all([
        page.waitForEvent("download", { timeout: 230_000 }),
        press("Download the report"),
      ]);

      // Each row's last cell is kgN/h for a third of an hour.
      const rows = paths.slice(0, 3).flatMap((path) => readFileSync(path, "utf8").trim().split("\n").slice(1));
      const own = rows.reduce((sum, row) => sum + Number(row.split(",").at(-1)) / 3, 0);
      const report = await browser.open("about:blank");
      await report.setContent(readFileSync(await download.path(), "utf8"));
      const table = report.locator('[data-view="reactors"]');
      const column = (await table.locator("th").allTextContents()).indexOf("Measured (kg)");
      const measured = Number(
        await table.getByRole("row", { name: "All reactors" }).locator("td").nth(column).textContent(),
      );
      await report.close();
      console.log(`Measured in the report: ${measured} kg. The files' own sum: ${own.toFixed(1)} kg.`);
      expect(Math.abs(measured / own - 1)).toBeLessThan(0.001);

      await follow("Overview");
      await rowOf(/^SB3/).waitFor();
      expect(await page.locator("table, .tiles").allTextContents()).not.toContainEqual(
        expect.stringContaining("simulated"),
      );
      await expectUsable(page, "walk-uster");
    });
  });

  it("turns bare tags on Mosquitto into two named reactors, and publishes nothing there", async () => {
    const client = await connectAsync(broker.url);
    const strays = [];
    client.on("message", (topic) => topic.startsWith("plant/") || strays.push(topic));
    await client.subscribeAsync("#");
    let step = 0;
    const timer = setInterval(() => {
      step++;
      for (const [offset, reactor] of ["SBR1", "SBR2"].entries()) {
        const wave = (1 + Math.sin(step / 4 + 2 * offset)) / 2;
        for (const [tag, value] of Object.entries(TAGS))
          client.publish(`plant/${reactor}/${tag}`, value(wave).toFixed(2));
      }
    }, 200);
    onTestFinished(() => (clearInterval(timer), client.endAsync()));

    await follow("Editor");
    await page.locator("#demo-subscribe .red-ui-flow-node").dblclick();
    // The one thing that is typed.
    await page.locator("#node-input-topic").fill("plant/#");
    await saveNode(page);
    await deployFromEditor(page);
    const first = step;
    await expect.poll(() => step, { timeout: 60_000 }).toBeGreaterThan(first + 40);
    await page.locator("#plant-signals .red-ui-flow-node").dblclick();
    await press("Accept the likely ones");
    await page.getByLabel("Unit of plant/+/FIT101").selectOption("m³/h");
    for (const tag of ["AIT101", "AIT102", "AIT103", "AIT104", "FIT101"]) await press(`Accept plant/+/${tag}`);
    await screenshot(page, "walk-tags");
    await saveNode(page);
    await deployFromEditor(page);

    await page.goto(demo.dashboard);
    for (const name of ["SBR1", "SBR2"])
      await rowOf(new RegExp(`^${name} .*Live.*6 of 6 sensors good`)).waitFor({ timeout: 150_000 });
    expect(Number(await tileOf(page, "Emission now").textContent())).toBeGreaterThan(0);
    await page.getByText("The tank of SBR1 and SBR2 is assumed").waitFor();
    await screenshot(page, "walk-live", { fullPage: true });
    expect(strays).toEqual([]);
  });
});
