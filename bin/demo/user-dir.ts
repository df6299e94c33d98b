// The demo's Node-RED user directory. A file that is there already is the user's, and is never written again.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CREDENTIALS, demoFlow } from "./flow";
import { isFree, LOOPBACK } from "./ports";

const settings =
  (): string => `// Node-RED's settings for the N2O Flow demo: https://nodered.org/docs/user-guide/runtime/configuration
module.exports = {
  // Set adminAuth before you let other machines in.
  uiHost: "${LOOPBACK}",
  flowFile: "flows.json",
  flowFilePretty: true,
  credentialSecret: "${randomUUID()}",
  // The largest file that the live and calibration pages upload, in bytes.
  dashboard: { maxHttpBufferSize: 50e6 },
  logging: { console: { level: "info" } },
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: { tours: false, page: { title: "N2O Flow" } },
};
`;

export function prepareUserDir(userDir: string): void {
  mkdirSync(userDir, { recursive: true });
  const add = (name: string, text: string): void => {
    if (!existsSync(join(userDir, name))) writeFileSync(join(userDir, name), text);
  };
  // Without a package.json of its own, settings.js would take the module type of the folder around it.
  add("package.json", JSON.stringify({ name: "n2o-flow-demo", private: true }));
  add("settings.js", settings());
  add("flows_cred.json", JSON.stringify(CREDENTIALS));
  add("flows.json", JSON.stringify(demoFlow(), null, 2));
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Two demos in one directory would write over each other's totals. */
export async function claimUserDir(userDir: string, port: number): Promise<void> {
  const file = join(userDir, "running");
  const [pid, itsPort] = existsSync(file) ? readFileSync(file, "utf8").split(" ").map(Number) : [];
  // After a power cut the file stays, and its process id may have gone to another program.
  if (isAlive(pid) && !(await isFree(itsPort))) {
    throw new Error(
      `The demo already runs at http://${LOOPBACK}:${itsPort}/. Stop it, or give this one another --user-dir.`,
    );
  }
  writeFileSync(file, `${process.pid} ${port}`);
  process.on("exit", () => rmSync(file, { force: true }));
}
