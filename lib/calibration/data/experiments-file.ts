// A JSON file of whole experiments, for conditions that a table cannot hold.
import { z } from "zod";
import { check } from "../../base/check";
import { counted } from "../../base/words";
import { experimentSchema } from "../../reactor/experiment";
import { fileError } from "../../tables/table";
import { type Data, MOST_READINGS } from "./result";
import type { OpenFile } from "./source";

const fileSchema = z.object({
  /** Ends "6 experiments from …". */
  source: z.string().max(200).optional(),
  notes: z.array(z.string().max(1000)).max(20).default([]),
  units: z.record(z.string(), z.string()).default({}),
  experiments: z.array(experimentSchema).min(1),
});

/** Undefined for a file that is no JSON object. */
export function experimentsIn({ bytes, file }: OpenFile, generated: boolean): Data | undefined {
  const decoder = new TextDecoder();
  if (!/^\s*\{\s*"[^"]*"\s*:/.test(decoder.decode(bytes.subarray(0, 400)))) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(decoder.decode(bytes));
  } catch {
    throw fileError("starts as JSON, but is not valid JSON. Export a table as CSV or .xlsx.");
  }
  if (!Object.hasOwn(json as object, "experiments")) {
    throw fileError('holds JSON with no "experiments". Export a table as CSV or .xlsx.');
  }
  const { source = file.name, notes, units, experiments } = check(fileSchema, json, "file");
  const series = experiments.flatMap(({ observations = {} }) => Object.values(observations));
  const readings = series.reduce((count, { time }) => count + time.length, 0);
  if (readings > MOST_READINGS)
    throw fileError(`has ${counted(readings, "reading")}, and the limit is ${MOST_READINGS}.`);
  return {
    origin: `from ${source}`,
    summary: notes,
    warnings: [],
    experiments: generated ? experiments.map((experiment) => ({ ...experiment, generated })) : experiments,
    units,
    file,
  };
}
