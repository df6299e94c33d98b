// Other people's gateway software. It takes 200 MB, so it is installed on first use and not with the project.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "../support/needs";

const PACKAGES = ["node-red-contrib-opcua@0.2.354", "sparkplug-payload@1.0.3"];

export const folder = join(root, "node_modules/.cache/gateways");

/** Returns a `require` for those packages. */
export function install() {
  const done = join(folder, `installed ${PACKAGES.join(" ")}`);
  if (!existsSync(done)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), '{ "private": true }');
    const options = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
    execFileSync("npm", ["install", ...options, ...PACKAGES], { cwd: folder });
    writeFileSync(done, "");
  }
  return createRequire(done);
}
