import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as field from "../../../nodes/framework/fields";
import { defineNode } from "../../../nodes/framework/node";
import { defineSettings, migrated, readSettings } from "../../../nodes/framework/settings";
import { deployFromEditor, editNode, openEditor, saveNode, startBrowser } from "../../support/browser";
import { startFlow } from "../../support/flow";
import { describeWith } from "../../support/needs";
import { startNodeRed } from "../../support/node-red";

const settings = defineSettings({
  type: "n2o-trial",
  group: "analysis",
  fields: { seconds: field.number("Seconds", { default: 1 }) },
  migrations: [
    { retires: ["hours"], up: (stored) => ({ ...stored, minutes: 60 * stored.hours }) },
    { retires: ["minutes"], up: (stored) => ({ ...stored, seconds: 60 * stored.minutes }) },
  ],
});

describe("settings of another format", () => {
  it.each([{ hours: 2 }, { format: 1, hours: 2 }, { format: "2", minutes: 120 }, { format: 3, seconds: 7200 }])(
    "go through the steps that they have not had: %j",
    (stored) => expect(migrated(settings, Object.freeze(stored))).toEqual({ format: 3, seconds: 7200 }),
  );

  it.each([4, 0, 1.5, "new"])("are refused if it is %j", (format) =>
    expect(() => readSettings(settings, { format })).toThrow("this version reads 3"),
  );

  it("run if older, with no warning of retired settings, and do not run if newer", async () => {
    const trial = defineNode(settings, (node) => ({ input: (_, job) => job.send({ payload: node.settings.seconds }) }));
    const nodes = [
      { id: "older", type: "n2o-trial", format: 1, hours: 2 },
      { id: "newer", type: "n2o-trial", format: 4, seconds: 5 },
    ];
    const flow = await startFlow(nodes, { extra: [trial] });
    expect((await flow.ask("older")).payload).toBe(7200);
    expect(flow.warnings("older")).toEqual([]);
    await expect(flow.send("newer")).rejects.toThrow("Update N2O Flow");
  });
});

describeWith(["chromium"], "settings of another format, in the editor", () => {
  const older = { id: "older", type: "n2o-reactor", format: 1, area: 333.3, sludge: [{ name: "X_AOB", value: 80 }] };
  const newer = { id: "newer", type: "n2o-reactor", format: 99, area: 500 };
  let red, browser, page;
  beforeAll(async () => {
    const flow = [older, { id: "user", type: "n2o-emission", reactor: "older" }];
    [red, browser] = await Promise.all([startNodeRed({ flow, watch: [] }), startBrowser()]);
    page = await openEditor(browser, red.url);
  });
  afterAll(() => Promise.all([browser?.stop(), red?.stop()]));

  it("open if older, and are saved in the present one", async () => {
    const form = await editNode(page, "older");
    expect(await form.getByLabel("Surface area", { exact: true }).inputValue()).toBe("333.3");
    await saveNode(page);
    const saved = (await deployFromEditor(page)).find(({ id }) => id === "older");
    expect(saved).toMatchObject({ ...older, format: 2, sizeBy: "area", sludgeFrom: "table" });
    expect(browser.errors).toEqual([]);
  });

  it("are refused if newer, and saving does not pass them off as the present one", async () => {
    await page.evaluate((node) => void RED.nodes.import([node]), newer);
    await (await editNode(page, "newer")).getByText("These settings have format 99").waitFor();
    await saveNode(page);
    const state = () => (({ format, valid }) => ({ format, valid }))(RED.nodes.node("newer"));
    expect(await page.evaluate(state)).toEqual({ format: 99, valid: false });
  });
});
