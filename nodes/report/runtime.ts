import { codeVersion } from "../../lib/base/built";
import { join } from "node:path";
import { checkTimeZone } from "../../lib/measures/time-zone";
import { reportTask } from "../../lib/report/document";
import { filesOf, saveReport } from "../../lib/report/document/files";
import { defineNode } from "../framework/node";
import { configuredPath } from "../framework/paths";
import { settings } from "./settings";

let ownVersion: string | undefined;

export default defineNode(settings, (node) => {
  const { title, notes } = node.settings;
  const { version: host = "unknown" } = node.RED.settings as { version?: string };
  const timeZone = checkTimeZone(node.timeZone);
  const folder = node.settings.folder && configuredPath(node.RED, node.settings.folder);
  return {
    async input(msg, job) {
      const { payload, study } = msg;
      ownVersion ??= await codeVersion();
      const versions = { "N2O Flow": ownVersion, "Node-RED": host, "Node.js": process.versions.node };
      const report = await job.run(reportTask, { payload, study, title, notes, time: Date.now(), timeZone, versions });
      const files = folder ? await saveReport(report, folder) : filesOf(report);
      const [page, ...csv] = files;
      const xlsx = report.xlsx && csv.pop();
      node.status("good", page.filename);
      job.send({
        ...msg,
        ...page,
        csv,
        ...(xlsx && { xlsx }),
        saved: folder ? files.map(({ filename }) => join(folder, filename)) : [],
      });
    },
  };
});
