import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { InputError, messageOf } from "../../lib/base/errors";
import type { InventoryJob } from "../../lib/inventory/files/job";
import { fromCaller } from "../soft-sensor/paths";

export const USAGE = `Usage: n2o-flow-inventory --out FOLDER [options] FILE...
Each FILE is one reactor of one plant, named after the file. An empty N2O cell means not measured.

  --live                 Adds what the live soft sensor would have shown
  --laboratory FILE      Daily influent flow and total nitrogen, for the emission factor
  --plant FILE           JSON with the plant's name, time zone, GWP and reactors
  --from DATE --to DATE  The period, such as 2025-01-01 and 2025-12-31
  --time-zone ZONE       Of times without one, and of days and months. UTC by default
  --date-order ORDER     dmy or mdy, where the dates leave it open
  --unit QUANTITY=UNIT   Overrules the files' headings, such as emission=kgN/h
  --load-share SHARE     The part of the plant's nitrogen load that these reactors treat, from 0 to 1`;

export interface Options {
  folder: string;
  live: boolean;
  job: Omit<InventoryJob, "files"> & { files: string[] };
}

function plantIn(path: string): object {
  try {
    const plant: unknown = JSON.parse(readFileSync(fromCaller(path), "utf8").replace(/^\ufeff/, ""));
    if (typeof plant === "object" && plant !== null && !Array.isArray(plant)) return plant;
    throw new Error("it must hold one JSON object");
  } catch (error) {
    throw new InputError("--plant", `cannot read ${path}: ${messageOf(error)}`);
  }
}

function unitOf(text: string): [string, string] {
  const [, quantity, unit] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (unit) return [quantity, unit];
  throw new InputError("--unit", `"${text}" is not of the form emission=kgN/h`);
}

/** Undefined where help is asked for. */
export function optionsOf(args: string[]): Options | undefined {
  const [text, flag, list] = [{ type: "string" }, { type: "boolean" }, { type: "string", multiple: true }] as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      out: text,
      live: flag,
      laboratory: list,
      plant: text,
      from: text,
      to: text,
      "time-zone": text,
      "date-order": text,
      unit: list,
      "load-share": text,
      help: flag,
    },
  });
  if (values.help) return undefined;
  if (!values.out || positionals.length === 0) throw new InputError("", USAGE);
  const { from, to, "time-zone": timeZone, "load-share": share } = values;
  const job = {
    plant: { ...(values.plant && plantIn(values.plant)), ...(timeZone && { timeZone }) },
    files: [...positionals, ...(values.laboratory ?? [])].map(fromCaller),
    from,
    to,
    loadShare: share === undefined ? undefined : Number(share),
    units: Object.fromEntries((values.unit ?? []).map(unitOf)),
    dateOrder: values["date-order"] as InventoryJob["dateOrder"],
  };
  return { folder: fromCaller(values.out), live: values.live ?? false, job };
}
