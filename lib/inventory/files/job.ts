import { types } from "node:util";
import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { DEFAULT_GWP } from "../../measures/co2e";
import { DATE_ORDERS, parseDate } from "../../measures/dates";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { checkTimeZone, startOf } from "../../measures/time-zone";
import { conversionFor } from "../../measures/units";
import { DEFAULT_TANK, type Tank, tankSchema } from "../../reactor/tank";
import type { FileContent } from "../../tables/load";
import { EMISSION_DEFAULTS } from "../defaults";
import type { Span } from "../estimator/input";

const name = z.string().trim().min(1).max(500);
const moment = z.union([z.number().min(Date.UTC(1971, 0), "must be epoch milliseconds"), z.string().trim().min(1)]);
const tankFields = z.record(z.string(), z.unknown()) as z.ZodType<Partial<Tank>, Partial<Tank>>;
const isContent = (value: unknown): boolean =>
  typeof value === "string" || types.isUint8Array(value) || types.isArrayBuffer(value);

const plantSchema = z.strictObject({
  name: name.optional(),
  timeZone: z.string().default(""),
  gwp: z.number().positive().max(1000).default(DEFAULT_GWP),
  /** ± %, at 95 %, of a measured emission. */
  measuredUncertainty: z.number().min(0).max(100).default(EMISSION_DEFAULTS.measuredUncertainty),
  /** kgN/d of total nitrogen to the whole plant. */
  plantNitrogenLoad: z.number().positive().optional(),
  tank: tankFields.optional(),
  reactors: z
    .array(
      z.strictObject({
        name,
        aliases: z.array(name).default([]),
        kind: z.enum(["sbr", "continuous"]).optional(),
        tank: tankFields.optional(),
        from: moment.optional(),
        to: moment.optional(),
      }),
    )
    .default([]),
});

const fileFields = {
  /** With none, the file's name without its ending. Files of one reactor are joined. */
  reactor: name.optional(),
  /** Columns that are to be read otherwise than their headings say. */
  columns: z
    .array(
      z.strictObject({
        column: z.string(),
        quantity: z.string().optional(),
        unit: z.string().optional(),
        ignore: z.boolean().optional(),
      }),
    )
    .optional(),
};
const fileSchema = z.union([
  z.string().min(1),
  z.strictObject({ path: z.string().min(1), ...fileFields }),
  z.strictObject({
    name,
    content: z.custom<FileContent>(isContent, "must be the bytes or the text of a file"),
    ...fileFields,
  }),
]);

const jobSchema = z.strictObject({
  plant: plantSchema.prefault({}),
  /** Reactors' exports and the laboratory's, told apart by what they hold. */
  files: z.array(fileSchema).max(500).default([]),
  /** In the units of QUANTITIES, with null for none. */
  readings: z
    .array(
      z.strictObject({ reactor: name, time: z.array(z.number()), values: namedValues(z.array(z.number().nullable())) }),
    )
    .default([]),
  /** The period. A date with no time of day is a whole day. */
  from: moment.optional(),
  to: moment.optional(),
  /** The part of the plant's nitrogen load that these reactors treat. */
  loadShare: z.number().positive().max(1).optional(),
  /** By quantity: the unit that the files' values are really in, whatever their headings say. */
  units: namedValues(z.string()).default({}),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  /** Adds the estimate for every row to the result. */
  rows: z.boolean().default(false),
});

export type InventoryJob = z.input<typeof jobSchema> & { units?: Record<string, string> };
export type CheckedJob = z.output<typeof jobSchema>;
export type InventoryFile = Exclude<z.output<typeof fileSchema>, string>;

export function quantityNamed(quantity: string, field: string): Quantity {
  if (Object.hasOwn(QUANTITIES, quantity)) return quantity as Quantity;
  throw unknownName(field, "quantity", quantity, Object.keys(QUANTITIES));
}

export function spanOf(given: Pick<CheckedJob, "from" | "to">, timeZone: string, parent = ""): Span {
  const [from, to] = (["from", "to"] as const).map((side) => {
    const text = given[side];
    if (typeof text !== "string") return text;
    const time = parseDate(text, { timeZone }, parent + side);
    return side === "to" && !text.includes(":") ? startOf("day", time, timeZone, 1) : time;
  });
  if (from !== undefined && to !== undefined && to <= from) throw new InputError(`${parent}to`, "is before the start");
  return { from, to };
}

export function tankOf(layers: (Partial<Tank> | undefined)[], field: string): Tank | undefined {
  if (!layers.some(Boolean)) return undefined;
  const given = layers.reduce<Partial<Tank>>((all, layer) => ({ ...all, ...layer }), {});
  const minLevel = (DEFAULT_TANK.minLevel * (given.maxLevel ?? DEFAULT_TANK.maxLevel)) / DEFAULT_TANK.maxLevel;
  return check(tankSchema, { ...DEFAULT_TANK, minLevel, ...given }, field);
}

export function checkJob(input: unknown): CheckedJob {
  const job = check(jobSchema, input);
  job.plant.timeZone = checkTimeZone(job.plant.timeZone, "plant.timeZone");
  if (job.files.length + job.readings.length === 0)
    throw new InputError("files", "give the reactors' files, or their readings");
  for (const [quantity, unit] of Object.entries(job.units))
    conversionFor(quantityNamed(quantity, "units"), unit, `units.${quantity}`);
  spanOf(job, job.plant.timeZone);
  return job;
}
