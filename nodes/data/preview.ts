import { z } from "zod";
import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { localCompute } from "../../lib/compute";
import { previewTask } from "../../lib/calibration/data/preview";
import type { Route } from "../framework/routes";
import { inspectSettings } from "../framework/settings";
import { fileOf, optionsOf } from "./file";
import { settings } from "./settings";

/** By node id. A request can name a node, but never a path to read. */
export const deployedPaths = new Map<string, { typed: string; path: string }>();

const requestSchema = z.strictObject({
  id: z.string(),
  /** As they stand in the dialog. */
  settings: z.record(z.string(), z.unknown()),
  names: z.array(z.string()).max(5000).optional(),
  /** A file from the user's own computer, in base64. */
  sample: z.string().optional(),
});

export const previewRoute: Route = {
  access: "write",
  answer(body) {
    const { id, settings: stored, names, sample } = check(requestSchema, body, "request");
    const { values } = inspectSettings(settings, stored);
    const deployed = deployedPaths.get(id);
    if (sample === undefined && values.source === "path" && deployed?.typed !== values.path) {
      throw new InputError("", "Deploy to preview the file at this path, or choose a copy of it from this computer.");
    }
    const source =
      sample === undefined
        ? fileOf(values, deployed?.path ?? "", {})
        : { content: Buffer.from(sample, "base64"), name: "", options: optionsOf(values) };
    return localCompute().run(previewTask, { source, names, choices: values.columns });
  },
};
