// What some suites need from the machine. Where it is absent they skip with a reason, or fail under CI=true.
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { describe, it } from "vitest";

export const root = resolve(__dirname, "../..");
export const sharedPath = (...parts) => join(root, "..", "shared", ...parts);

// Debian keeps the server off the PATH.
const debianPostgres = existsSync("/usr/lib/postgresql")
  ? readdirSync("/usr/lib/postgresql").map((version) => `/usr/lib/postgresql/${version}/bin`)
  : [];

function program(...names) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", ...debianPostgres];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** The path of each optional need, or undefined. */
export const found = {
  chromium: process.env.CHROMIUM_PATH ?? program("chromium", "chromium-browser", "google-chrome"),
  mosquitto: program("mosquitto"),
  postgres: program("postgres"),
  redis: program("redis-server"),
  prlimit: program("prlimit"),
  shared: existsSync(sharedPath("data")) ? sharedPath() : undefined,
};

/** `describe` for a suite with needs, for example `describeWith(["chromium", "shared"], "replay", () => …)`. */
export function describeWith(needs, title, body) {
  const missing = needs.filter((need) => !found[need]).map((need) => (need === "shared" ? "../shared" : need));
  if (missing.length === 0) return describe(title, body);
  const reason = `${missing.join(" and ")} not found`;
  if (process.env.CI === "true") {
    return it(title, () => {
      throw new Error(`${reason}, and CI=true allows no skipping`);
    });
  }
  process.stderr.write(`Skipped "${title}": ${reason}\n`);
  return it.skip(`${title} (${reason})`, () => {});
}
