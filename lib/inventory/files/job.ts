import { types } from "node:util";
import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { DATE_ORDERS } from "../../measures/dates";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { conversionFor } from "../../measures/units";
import {
  checkPlant,
  DEFAULT_PLANT_NAME,
  nameSchema as name,
  type Plant,
  type PlantInput,
  serviceOf,
} from "../../plant/definition";
import { momentSchema } from "../../plant/moment";
import type { FileContent } from "../../tables/load";
import type { Span } from "../estimator/input";

const isContent = (value: unknown): boolean =>
  typeof value === "string" || types.isUint8Array(value) || types.isArrayBuffer(value);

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
  plant: z.looseObject({ plantNitrogenLoad: z.number().positive().optional() }).prefault({}),
  /** Reactors' exports and the laboratory's, told apart by what they hold. */
  files: z.array(fileSchema).max(500).default([]),
  /** In the units of QUANTITIES, with null for none. */
  readings: z
    .array(
      z.strictObject({ reactor: name, time: z.array(z.number()), values: namedValues(z.array(z.number().nullable())) }),
    )
    .default([]),
  /** The period. A date with no time of day is a whole day. */
  from: momentSchema.optional(),
  to: momentSchema.optional(),
  /** The part of the plant's nitrogen load that these reactors treat. */
  loadShare: z.number().positive().max(1).optional(),
  /** By quantity: the unit that the files' values are really in, whatever their headings say. */
  units: namedValues(z.string()).default({}),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  /** Adds the estimate for every row to the result. */
  rows: z.boolean().default(false),
});

export type InventoryJob = Omit<z.input<typeof jobSchema>, "plant" | "units"> & {
  plant?: PlantInput;
  units?: Record<string, string>;
};
export type CheckedJob = Omit<z.output<typeof jobSchema>, "plant"> & { plant: Omit<Plant, "name"> & { name?: string } };
export type InventoryFile = Exclude<z.output<typeof fileSchema>, string>;

export function quantityNamed(quantity: string, field: string): Quantity {
  if (Object.hasOwn(QUANTITIES, quantity)) return quantity as Quantity;
  throw unknownName(field, "quantity", quantity, Object.keys(QUANTITIES));
}

export function spanOf(given: Pick<CheckedJob, "from" | "to">, timeZone: string): Span {
  const [from, to] = serviceOf(given, timeZone);
  if (to <= from) throw new InputError("to", "is before the start");
  return { ...(Number.isFinite(from) && { from }), ...(Number.isFinite(to) && { to }) };
}

export function checkJob(input: unknown): CheckedJob {
  const job = check(jobSchema, input);
  // The files say which reactors share the load, so they need not be listed.
  const { plantNitrogenLoad, ...given } = job.plant;
  const plant = checkPlant(given);
  if (job.files.length + job.readings.length === 0) {
    throw new InputError("files", "give the reactors' files, or their readings");
  }
  for (const [quantity, unit] of Object.entries(job.units)) {
    conversionFor(quantityNamed(quantity, "units"), unit, `units.${quantity}`);
  }
  spanOf(job, plant.timeZone);
  return {
    ...job,
    plant: { ...plant, plantNitrogenLoad, name: plant.name === DEFAULT_PLANT_NAME ? undefined : plant.name },
  };
}
