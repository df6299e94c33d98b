// The package's one node set. Each folder beside this file that holds a runtime is a node.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { NodeAPI } from "node-red";
import { markWidgetMessages } from "./framework/login";
import type { Registration } from "./framework/registration";

export = function registerAll(RED: NodeAPI): void {
  markWidgetMessages(RED);
  for (const folder of readdirSync(__dirname)) {
    const runtime = join(__dirname, folder, "runtime.js");
    if (existsSync(runtime)) (require(runtime) as { default: Registration }).default(RED);
  }
};
