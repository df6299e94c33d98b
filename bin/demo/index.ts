#!/usr/bin/env node
// Starts Node-RED, an MQTT broker and Dashboard 2 in this one process, on loopback.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { NodeRedApp } from "node-red";
import { messageOf } from "../../lib/base/errors";
import { startBroker } from "./broker";
import { type Broker, readOptions, USAGE } from "./options";
import { findPackages, PACKAGE_ROOT } from "./packages";
import { choosePort, LOOPBACK } from "./ports";
import { hasPages, storedFlow, updateFlow } from "./update";
import { claimUserDir, prepareUserDir } from "./user-dir";

function addresses(port: number, broker: Broker, userDir: string): string {
  const isEarlier = !hasPages(storedFlow(userDir) ?? []);
  const advice = `
Your flow has no overview, history, alarms or import, and may publish simulated readings to your own broker.
To change that and keep your flow, start once with --update.
`;
  return `${isEarlier ? advice : ""}
N2O Flow is running. Stop it with Ctrl-C.

  Dashboard    http://${LOOPBACK}:${port}/${isEarlier ? "dashboard/operations" : "n2o/"}
  Editor       http://${LOOPBACK}:${port}/
  MQTT broker  ${broker.url}
  Your flow    ${userDir}
`;
}

async function main(): Promise<void> {
  const options = readOptions();
  if (options.help) return console.log(USAGE);
  const { userDir } = options;
  const needed = ["node-red", "@flowfuse/node-red-dashboard", ...(options.broker ? [] : ["aedes"])];
  const [nodeRed, dashboard, aedes] = findPackages(needed);

  const broker = options.broker ?? (await startBroker(aedes, await choosePort(options.mqttPort, 1883, "--mqtt-port")));
  const port = await choosePort(options.port, 1880, "--port");
  prepareUserDir(userDir);
  await claimUserDir(userDir, port);
  if (options.update) console.log(updateFlow(userDir));
  Object.assign(process.env, {
    N2O_DEMO_BUILT_IN: options.broker ? "no" : "yes",
    N2O_DEMO_BROKER: broker.url,
    N2O_DEMO_USER: broker.user,
    N2O_DEMO_PASSWORD: broker.password,
  });

  // Node-RED's own command, so that its settings, signals and messages are the ones that its users know.
  const nodesDir = `nodesDir=${JSON.stringify([PACKAGE_ROOT, dashboard])}`;
  process.argv.splice(2, Infinity, "--userDir", userDir, "--port", String(port), "--define", nodesDir);
  require(join(nodeRed, "red.js"));
  const RED = require(nodeRed) as NodeRedApp;
  while (!(RED.server as { listening?: boolean } | undefined)?.listening) await pause(100);
  // A moment later, so that the addresses come after Node-RED's own lines.
  await pause(1000);
  console.log(addresses(port, broker, userDir));
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
