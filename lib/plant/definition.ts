// The works: what is said once about a plant and each of its reactors.
import { z } from "zod";
import { check } from "../base/check";
import { InputError } from "../base/errors";
import { DEFAULT_GWP, DEFAULT_MEASURED_UNCERTAINTY } from "../measures/co2e";
import { checkTimeZone } from "../measures/time-zone";
import { DEFAULT_TANK, tankSchema, type Tank } from "../reactor/tank";
import { nameKey } from "./names";
import { momentOf, momentSchema } from "./moment";

export const DEFAULT_PLANT_NAME = "Default plant";

/** A database cannot hold every character that a JavaScript string can. */
export const nameSchema = z
  .string()
  .trim()
  .min(1)
  .max(500)
  .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), "must not hold control characters");

/** Some fields of a tank. They are checked once they are joined with the rest. */
export const tankFieldsSchema = z.record(z.string(), z.unknown()) as z.ZodType<Partial<Tank>, Partial<Tank>>;

const common = {
  /** Where days, months and years begin. Empty for UTC. */
  timeZone: z.string().default(""),
  gwp: z.number().positive().max(1000).default(DEFAULT_GWP),
  measuredUncertainty: z.number().min(0).max(100).default(DEFAULT_MEASURED_UNCERTAINTY),
  /** Total nitrogen, where no signal gives its load: mgN/L in the inflow, or else kgN/d to each reactor. */
  influentNitrogen: z.number().positive().optional(),
  dailyNitrogenLoad: z.number().positive().optional(),
  tank: tankFieldsSchema.optional(),
};
const commonSchema = z.strictObject(common);
export type CommonSettings = z.output<typeof commonSchema>;

const reactorSchema = z.strictObject({
  name: nameSchema,
  aliases: z.array(nameSchema).max(50).default([]),
  kind: z.enum(["sbr", "continuous"]).optional(),
  /** Where it differs from the plant's tank. */
  tank: tankFieldsSchema.optional(),
  /** The first and the last day in service. */
  from: momentSchema.optional(),
  to: momentSchema.optional(),
  /** In place of the plant's, for a flow that gives each reactor an emission node of its own. */
  settings: commonSchema.optional(),
});

const plantSchema = z.strictObject({
  name: nameSchema.default(DEFAULT_PLANT_NAME),
  ...common,
  /** kgN/d to the whole plant. The reactors in service share it by their volumes. */
  plantNitrogenLoad: z.number().positive().optional(),
  reactors: z.array(reactorSchema).max(200).default([]),
  /** Otherwise, once any reactor is listed, the readings of others are stored but not counted. */
  countUnlisted: z.boolean().default(false),
});

export type PlantInput = z.input<typeof plantSchema>;
export type Plant = z.output<typeof plantSchema>;
export type ListedReactor = Plant["reactors"][number];

/** The tank that `layers` describe, each overruling those before it. What none gives is assumed. */
export function joinedTank(layers: (Partial<Tank> | undefined)[], field = "tank"): Tank {
  const tank = layers.reduce<Tank>((below, layer = {}) => {
    const given: Partial<Tank> = Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined));
    // A full level alone keeps the share of the tank that is drawn.
    const minLevel = given.maxLevel ? (below.minLevel * given.maxLevel) / below.maxLevel : below.minLevel;
    return { ...below, minLevel, ...given };
  }, DEFAULT_TANK);
  return check(tankSchema, tank, field);
}

export function serviceOf(
  { from, to }: Pick<ListedReactor, "from" | "to">,
  zone: string,
  field = "",
): [number, number] {
  return [
    from === undefined ? -Infinity : momentOf(from, zone, `${field}from`),
    to === undefined ? Infinity : momentOf(to, zone, `${field}to`, "end"),
  ];
}

export function checkPlant(input: unknown, field = "plant"): Plant {
  const checked = check(plantSchema, input, field);
  const plant = { ...checked, timeZone: checkTimeZone(checked.timeZone) };
  joinedTank([plant.tank], `${field}.tank`);
  if (plant.plantNitrogenLoad && plant.reactors.length === 0) {
    throw new InputError(`${field}.plantNitrogenLoad`, "is shared among the reactors, so list them");
  }
  const owners = new Map<string, number>();
  for (const [index, reactor] of plant.reactors.entries()) {
    const path = `${field}.reactors[${index}].`;
    joinedTank([plant.tank, reactor.tank, { kind: reactor.kind }], `${path}tank`);
    const [from, to] = serviceOf(reactor, plant.timeZone, path);
    if (to <= from) throw new InputError(`${path}to`, `${reactor.name} leaves service before it enters it`);
    for (const name of [reactor.name, ...reactor.aliases]) {
      if ((owners.get(nameKey(name)) ?? index) !== index)
        throw new InputError(`${path}name`, `"${name}" is listed twice`);
      owners.set(nameKey(name), index);
    }
  }
  return plant;
}
