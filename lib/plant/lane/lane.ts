// A lane as plain data. Volumes are in m³, flows in m³/d and kLa per day.
import { z } from "zod";
import { namedValues, numberList } from "../../base/check";
import { MOST_TIME_POINTS } from "../../reactor/experiment";
import { FRACTIONS, LANE_LIMITS, SETTLING } from "./defaults";

const numbers = numberList(MOST_TIME_POINTS);
const positive = z.number().positive();
const share = z.number().min(0).max(1);
const name = z.string().min(1).max(64);

/** Ranges are checked with the lane, for numbers and series alike. */
export const laneSignalSchema = z.union([
  z.number(),
  z.strictObject({ time: numbers, values: numbers, interpolation: z.enum(["linear", "step"]).optional() }),
]);
const signal = laneSignalSchema;
const tuning = { gain: positive.optional(), integralMinutes: positive.optional() };

function optionalKeys<Key extends string>(table: Record<Key, number>, value: z.ZodNumber) {
  const entries = Object.keys(table).map((key) => [key, value.optional()]);
  return z.strictObject(Object.fromEntries(entries) as Record<Key, z.ZodOptional<z.ZodNumber>>).optional();
}

const tankSchema = z.strictObject({
  name,
  volume: positive,
  feedShare: share.optional(),
  /** At most one of three: oxygen's kLa, m³/h of moist air through diffusers, or kW of surface aerators. */
  kLa: signal.optional(),
  airFlow: signal.optional(),
  power: signal.optional(),
  /** m. An air flow needs it. */
  depth: positive.max(50).optional(),
  /** mg/L, held by a PI controller. The kLa, air flow or power is then the most that there is. */
  oxygenSetPoint: signal.optional(),
  /** Minutes with air and without. The first aeration starts `offset` minutes after time 0. */
  intermittent: z
    .strictObject({ on: z.int().min(1), off: z.int().min(1), offset: z.number().min(0).optional() })
    .optional(),
});

const recycleSchema = z.strictObject({
  from: name,
  to: name,
  flow: signal,
  /** A PI controller holds nitrate in `tank` at the set-point. `flow` is then the most that the pump gives. */
  nitrateControl: z.strictObject({ tank: name, setPoint: signal, ...tuning }).optional(),
});

const settlerSchema = z.strictObject({
  type: z.enum(["takacs", "ideal"]).optional(),
  area: positive.optional(),
  depth: positive.max(50).optional(),
  returnFlow: signal,
  wasteFlow: signal,
  settling: optionalKeys(SETTLING, z.number().nonnegative()),
  /** "feed": solids leave in the proportions in which they enter at that moment. "layers": each layer keeps its own. */
  composition: z.enum(["feed", "layers"]).optional(),
  /** Of an ideal settler: the effluent's solids as a share of the feed's. */
  escaping: share.optional(),
});

export const laneSchema = z.strictObject({
  tanks: z.array(tankSchema).min(1).max(LANE_LIMITS.tanks),
  recycles: z.array(recycleSchema).max(LANE_LIMITS.recycles).optional(),
  settler: settlerSchema,
  /** mg/L. By default, that of clean water at the temperature. */
  oxygenSaturation: positive.optional(),
  oxygenControl: z.strictObject(tuning).optional(),
  /** Moves each tank's oxygen set-point between `leastOxygen` and its own, to hold ammonium in `tank`. */
  ammoniumControl: z
    .strictObject({ tank: name, setPoint: signal, leastOxygen: z.number().nonnegative().optional(), ...tuning })
    .optional(),
  /** Multiplies every tank's kLa, at no cost in power. */
  kLaFactor: positive.optional(),
  /** Of N2O, through a surface without bubbles. */
  surfaceKLa: z.number().nonnegative().optional(),
  solidsPerCod: positive.optional(),
  aerationEfficiency: positive.optional(),
  blowerEnergy: z.number().nonnegative().optional(),
});

export const influentSchema = z.strictObject({
  flow: signal,
  /** By component. Beside `laboratory`, they replace what that gives. */
  concentrations: namedValues(signal).optional(),
  /** mg/L, and alkalinity in mmol/L. */
  laboratory: z
    .strictObject({
      COD: signal,
      TKN: signal,
      ammonium: signal,
      TSS: signal.optional(),
      nitrate: signal.optional(),
      alkalinity: signal.optional(),
    })
    .optional(),
  fractions: optionalKeys(FRACTIONS, share),
});

export type LaneSignal = z.infer<typeof laneSignalSchema>;
export type LaneTank = z.infer<typeof tankSchema>;
export type Lane = z.infer<typeof laneSchema>;
export type Influent = z.infer<typeof influentSchema>;

export const AERATORS = ["kLa", "airFlow", "power"] as const;

export const aeratorOf = (tank: LaneTank): (typeof AERATORS)[number] | undefined =>
  AERATORS.find((key) => tank[key] !== undefined);

export const placeOf = ({ tanks }: Pick<Lane, "tanks">, tank: string): number =>
  tanks.findIndex(({ name }) => name === tank);

/** Minutes after which all intermittent aeration repeats; 0 without any. */
export function cycleMinutesOf({ tanks }: Lane): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const lengths = tanks.flatMap(({ intermittent }) => (intermittent ? intermittent.on + intermittent.off : []));
  return lengths.length === 0 ? 0 : lengths.reduce((a, b) => (a * b) / divisor(a, b));
}
