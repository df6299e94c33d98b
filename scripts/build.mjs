// Compiles the package into dist/.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildEditor } from "./build-editor.mjs";
import { buildPage } from "./build-page.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "."], { stdio: ["ignore", 2, 2] });
buildEditor();
buildPage();
writeFileSync("dist/.built", "");
