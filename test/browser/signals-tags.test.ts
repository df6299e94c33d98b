import { connectAsync } from "mqtt";
import { afterAll, beforeAll, expect, it } from "vitest";
import { TAGS } from "../support/bare-tags";
import { startMosquitto } from "../support/brokers";
import { deployFromEditor, editNode, openEditor, saveNode, screenshot, startBrowser } from "../support/browser";
import { describeWith } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { until } from "../support/wait";

describeWith(["chromium", "mosquitto"], "the signals dialog", () => {
  let broker, client, red, browser, timer;
  let step = 0;
  function publish() {
    step++;
    for (const [offset, reactor] of ["SBR1", "SBR2"].entries()) {
      const wave = (1 + Math.sin(step / 4 + 2 * offset)) / 2;
      for (const [tag, value] of Object.entries(TAGS))
        client.publish(`plant/${reactor}/${tag}`, value(wave).toFixed(2));
    }
  }
  beforeAll(async () => {
    broker = await startMosquitto();
    const flow = [
      { ...broker.node, clientid: "", cleansession: true, keepalive: 60 },
      {
        id: "in",
        type: "mqtt in",
        broker: "broker",
        topic: "plant/#",
        qos: "0",
        inputs: 0,
        datatype: "auto-detect",
        wires: [["signals"]],
      },
      { id: "signals", type: "n2o-signals", format: 1, wires: [["out"]] },
      { id: "out", type: "debug", active: false },
    ];
    [red, browser, client] = await Promise.all([
      startNodeRed({ flow, watch: ["signals"] }),
      startBrowser(),
      connectAsync(broker.url),
    ]);
    timer = setInterval(publish, 200);
  });
  afterAll(async () => {
    clearInterval(timer);
    await Promise.all([browser?.stop(), red?.stop(), client?.endAsync()]);
    await broker?.stop();
  });

  it("turns bare tags into two named reactors with clicks alone, and applies nothing unasked", async () => {
    const page = await openEditor(browser, red.url);
    await until(() => step > 40);
    const form = await editNode(page, "signals");
    const samples = () => red.messages("signals").flatMap(({ payload }) => (payload.values ? [payload] : []));
    await form.getByText("7 of 7 are skipped").waitFor();
    await screenshot(page, "signals-tags");
    expect(await form.locator(".n2o-mapping tbody tr").count()).toBe(0);
    expect(samples()).toEqual([]);

    await form.getByRole("button", { name: "Accept the likely ones" }).click();
    await form.getByText("5 of 7 are skipped").waitFor();
    await form.getByLabel("Unit of plant/+/FIT101").selectOption("m³/h");
    for (const tag of ["AIT101", "AIT102", "AIT103", "AIT104", "FIT101"])
      await form.getByRole("button", { name: `Accept plant/+/${tag}` }).click();
    await form.getByText("No tag is skipped.").waitFor();
    await screenshot(page, "signals-tags-accepted");
    await saveNode(page);
    const { mapping } = (await deployFromEditor(page)).find(({ id }) => id === "signals");
    expect(mapping.map(({ topic, quantity, unit, reactor }) => [topic, quantity, unit, reactor]).sort()).toEqual([
      ["plant/+/AIT101", "S_O2", "mg/L", ""],
      ["plant/+/AIT102", "S_NH", "mgN/L", ""],
      ["plant/+/AIT103", "pH", "", ""],
      ["plant/+/AIT104", "offGasN2O", "ppm", ""],
      ["plant/+/FIT101", "airFlow", "m³/h", ""],
      ["plant/+/PIT101", "ignore", "", ""],
      ["plant/+/TIT101", "T", "°C", ""],
    ]);
    const reactors = () => new Set(samples().flatMap(({ reactor, values }) => (values.T ? [reactor] : [])));
    await until(() => reactors().size >= 2);
    expect(reactors()).toEqual(new Set(["SBR1", "SBR2"]));
    expect(browser.errors).toEqual([]);
  });
});
