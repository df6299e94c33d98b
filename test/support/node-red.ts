// The real Node-RED as a child process, with this package and the dashboard.
import { fork } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "./needs";
import { completeFlow, recorder } from "./recorder";
import { endProcess, freePort, hasEnded, isListening, until } from "./wait";

const nodeRed = join(root, "node_modules/node-red");
const PACKAGES = {
  "@n2o-flow/node-red-n2o": root,
  "@flowfuse/node-red-dashboard": join(root, "node_modules/@flowfuse/node-red-dashboard"),
};

function prepare(userDir, flow, settings) {
  for (const [name, target] of Object.entries(PACKAGES)) {
    const link = join(userDir, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(target, link, "junction");
  }
  mkdirSync(join(userDir, "nodes"), { recursive: true });
  const probe = JSON.stringify(join(__dirname, "probe.cjs"));
  writeFileSync(join(userDir, "nodes/probe.js"), `module.exports = require(${probe});`);
  writeFileSync(join(userDir, "nodes/probe.html"), "");
  writeFileSync(join(userDir, "settings.js"), `module.exports = ${JSON.stringify(settings)};`);
  if (flow) writeFileSync(join(userDir, "flows.json"), JSON.stringify(completeFlow(flow)));
}

/**
 * Resolves once the flow runs; call `stop` yourself. To restart, pass the same `userDir` again.
 * `watch` lists the ids whose messages are recorded (as JSON); by default, all our nodes.
 */
export async function startNodeRed({ flow, userDir: keptDir, settings = {}, watch, env = {} } = {}) {
  const userDir = keptDir ?? mkdtempSync(join(tmpdir(), "n2o-red-"));
  const port = await freePort();
  prepare(userDir, flow, {
    uiHost: "127.0.0.1",
    uiPort: port,
    flowFile: "flows.json",
    credentialSecret: "test",
    telemetry: { enabled: false, updateNotification: false },
    editorTheme: { tours: false, palette: { catalogues: [] } },
    ...settings,
  });
  const child = fork(join(nodeRed, "red.js"), ["--userDir", userDir], {
    execArgv: [],
    cwd: userDir,
    env: { ...process.env, ...(watch && { N2O_WATCH: JSON.stringify(watch) }), ...env },
    silent: true,
  });
  const { api, record, count } = recorder((id, msg) => child.send({ id, msg }));
  let log = "";
  child.on("message", record);
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));

  async function started(times) {
    const isStuck = () => hasEnded(child) || log.includes("Waiting for missing types");
    await until(
      async () => isStuck() || (count("started") >= times && (await isListening(port))),
      () => log,
    );
    if (!isStuck()) return;
    await endProcess(child);
    throw new Error(`Node-RED did not start the flow:\n${log}`);
  }
  await started(1);

  const url = `http://127.0.0.1:${port}`;
  return {
    ...api,
    url,
    userDir,
    pid: child.pid,
    log: () => log,
    async deploy(nodes) {
      const times = count("started") + 1;
      const request = { method: "POST", headers: { "content-type": "application/json" } };
      const response = await fetch(`${url}/flows`, { ...request, body: JSON.stringify(completeFlow(nodes)) });
      if (!response.ok) throw new Error(`Deploy failed: ${await response.text()}`);
      await started(times);
    },
    /** `stop("SIGKILL")` is a power cut. */
    async stop(signal = "SIGTERM") {
      await endProcess(child, signal);
      if (!keptDir) rmSync(userDir, { recursive: true, force: true });
    },
  };
}
