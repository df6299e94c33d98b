import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { Aedes } from "aedes";
import { describe, expect, it, onTestFinished } from "vitest";
import { runDemo, startDemo } from "../support/demo";
import { temporaryFolder } from "../support/flow";
import { root } from "../support/needs";
import { askPages } from "../support/pages";
import { until } from "../support/wait";

async function listen(port, handle?) {
  const server = createServer(handle).listen(port, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return server.address().port;
}

const untilSimulating = (demo) =>
  until(async () => (await askPages(demo.editor, "overview").catch(() => pause(500)))?.now, demo.log);

describe("the demo command", () => {
  it("steps past taken ports, refuses a second start in its directory, and keeps edits over a restart", async () => {
    // Whoever holds the usual ports, this test or another program, they are taken.
    for (const port of [1880, 1883]) await listen(port).catch(() => {});
    const userDir = temporaryFolder();
    let demo = await startDemo(userDir);
    onTestFinished(() => demo.stop());
    expect(demo.log()).toMatch(/Port 1883 is taken[^]*Port 1880 is taken/);
    expect([demo.editor, demo.broker].map((url) => new URL(url).hostname)).toEqual(["127.0.0.1", "127.0.0.1"]);
    expect(demo.log()).toContain(`Server now running at ${demo.editor}`);
    expect(await runDemo(["--user-dir", userDir])).toMatchObject({
      status: 1,
      log: expect.stringContaining(`already runs at ${demo.editor}`),
    });

    const flow = async () => (await fetch(`${demo.editor}flows`)).json();
    const edited = [...(await flow()), { id: "mine", type: "tab", label: "My own tab" }];
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(edited) };
    expect((await fetch(`${demo.editor}flows`, request)).ok).toBe(true);
    await demo.stop();
    demo = await startDemo(userDir);
    expect(await flow()).toEqual(edited);
    await until(() => demo.log().includes("Connected to broker"), demo.log);
  });

  it("logs in to the user's own broker, publishes nothing there, and neither prints nor stores the password", async () => {
    const broker = await Aedes.createBroker({
      authenticate: (_client, user, password, done) => done(null, user === "ann" && String(password) === "s3cret@x"),
    });
    onTestFinished(() => broker.close());
    const topics = [];
    broker.on("publish", ({ topic }, client) => client && topics.push(topic));
    const port = await listen(0, broker.handle);
    const userDir = temporaryFolder();
    const demo = await startDemo(userDir, [], { env: { N2O_BROKER: `mqtt://ann:s3cret%40x@127.0.0.1:${port}` } });
    onTestFinished(demo.stop);
    await until(() => broker.connectedClients > 0, demo.log);
    await untilSimulating(demo);
    expect(topics).toEqual([]);
    expect(demo.broker).toBe(`mqtt://127.0.0.1:${port}`);
    const stored = readdirSync(userDir).filter((name) => /\.js(on)?$/.test(name));
    expect(demo.log() + stored.map((name) => readFileSync(join(userDir, name), "utf8")).join()).not.toContain("s3cret");
  });

  it("runs the flow of release 0.1.0 as it is, and with --update adds the pages and keeps every node", async () => {
    const broker = await Aedes.createBroker();
    onTestFinished(() => broker.close());
    const topics = [];
    broker.on("publish", ({ topic }, client) => client && topics.push(topic));
    const words = ["--broker", `127.0.0.1:${await listen(0, broker.handle)}`];
    const userDir = temporaryFolder();
    const earlier = [
      ...JSON.parse(readFileSync(join(root, "test/fixtures/demo-flow-0.1.0.json"))),
      { id: "mine", type: "tab" },
    ];
    writeFileSync(join(userDir, "flows.json"), JSON.stringify(earlier));
    let demo = await startDemo(userDir, words);
    onTestFinished(() => demo.stop());
    expect(demo.dashboard).toBe(`${demo.editor}dashboard/operations`);
    expect(demo.log()).toContain("--update");
    await until(() => topics.length > 0, demo.log);
    await demo.stop();

    topics.length = 0;
    demo = await startDemo(userDir, [...words, "--update"]);
    expect(demo.dashboard).toBe(`${demo.editor}n2o/`);
    await untilSimulating(demo);
    expect([...topics, ...(demo.log().match(/\[error\].*/g) ?? [])]).toEqual([]);
    const stored = (name) => JSON.parse(readFileSync(join(userDir, name)));
    expect(stored(readdirSync(userDir).find((name) => name.startsWith("flows-before-update")))).toEqual(earlier);
    const settingsOf = ({ wires: _wires, width: _width, format: _format, rules: _rules, ...settings }) => settings;
    expect(stored("flows.json").slice(0, earlier.length).map(settingsOf)).toEqual(earlier.map(settingsOf));
  });

  it("refuses a port that was asked for and is taken, and bad options", async () => {
    const port = String(await listen(0));
    const refusals = [
      [["--port", port], `Port ${port} is taken or not allowed. Choose another with --port.`],
      [["--mqtt-port", port], "Choose another with --mqtt-port."],
      [["--port", "70000"], "--port: must be at most 65535"],
      [["--broker", "http://127.0.0.1"], "--broker: must be an address such as"],
    ];
    for (const [words, reason] of refusals) {
      const result = await runDemo(["--user-dir", temporaryFolder()].concat(words));
      expect(result).toMatchObject({ status: 1, log: expect.stringContaining(reason) });
    }
  });

  it("says what to install where its hosts are missing", async () => {
    const from = temporaryFolder();
    for (const part of ["dist/bin", "dist/lib/base"]) cpSync(join(root, part), join(from, part), { recursive: true });
    mkdirSync(join(from, "node_modules"));
    symlinkSync(join(root, "node_modules/zod"), join(from, "node_modules/zod"), "junction");
    const { status, log } = await runDemo([], { from, cwd: from, env: { NODE_PATH: "" } });
    expect(log).toMatch(/npm install node-red(@4)? @flowfuse\/node-red-dashboard aedes/);
    expect(status).toBe(1);
  });
});
