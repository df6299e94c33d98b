import { z } from "zod";
import { check } from "../base/check";
import { DATE_ORDERS } from "../measures/dates";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { checkTimeZone } from "../measures/time-zone";
import { PHASES } from "../reactor/tank";
import { checkMappingRow } from "./mapping";

/** Past these, input is refused and counted. */
export const SIGNAL_LIMITS = {
  reactors: 200,
  bytesPerMessage: 1_000_000,
  messagesPerSecond: 2000,
  /** Messages that may come at once above that rate: a replayed year, or a broker's backlog. */
  burst: 30_000,
  mappingRows: 2000,
} as const;

const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[];

const text = z.string().trim().max(300).default("");

const rowSchema = z.strictObject({
  /** An MQTT topic, which may hold + and #. Empty for any. */
  topic: text,
  /** A field of a JSON payload, or a Sparkplug metric. Empty where the payload is the value. */
  field: text,
  quantity: z.enum([...QUANTITY_NAMES, "phase", "valve", "ignore"]),
  unit: text,
  /** Empty to take it from the message. */
  reactor: text,
  /** The readings are laboratory values, which may come late. */
  lab: z.boolean().default(false),
  /** The sensor's range, in `unit`. */
  min: z.number().optional(),
  max: z.number().optional(),
  /** How long a reading holds, for a sensor that only reports changes. */
  holdMinutes: z.number().positive().optional(),
  /** How long a reading may stay the same. 0 turns the check off. */
  stuckHours: z.number().nonnegative().optional(),
  /** For a shared analyser's channel tag: what it sends for this row's reactor, and the wait after each switch. */
  channel: z.string().trim().max(300).optional(),
  purgeMinutes: z.number().nonnegative().optional(),
  /** ppm, for off-gas N2O. */
  spanGas: z.number().positive().optional(),
  /** °C, for a dissolved-N2O probe whose transmitter does not correct for temperature. */
  calibratedAt: z.number().min(0).max(50).optional(),
  /** Per day at 20 °C, for a dissolved-N2O probe in a zone with no air flow. */
  surfaceKLa: z.number().nonnegative().optional(),
  /** Turns the analyser checks off for this N2O signal. */
  unchecked: z.boolean().optional(),
});

const settingsSchema = z.strictObject({
  mapping: z.array(rowSchema).max(SIGNAL_LIMITS.mappingRows).default([]),
  /** Also take what is not in the mapping, where its name leaves no doubt. */
  recogniseNames: z.boolean().default(true),
  /** One name for everything that arrives. Empty to take it from each message. */
  reactor: text,
  /** Readings that come faster than this are averaged. */
  intervalSeconds: z.number().min(0.1).max(3600).default(1),
  /** Empty to look for the usual names. */
  timeField: text,
  timeZone: text,
  dateOrder: z.enum(DATE_ORDERS).optional(),
  /** What a PLC's phase tag sends for each phase. */
  phaseCodes: z.array(z.strictObject({ code: z.string().trim().min(1), phase: z.enum(PHASES) })).default([]),
});

export type MappingRow = z.output<typeof rowSchema>;
export type SignalSettings = z.output<typeof settingsSchema>;

export function checkSignalSettings(input: unknown): SignalSettings {
  const settings = check(settingsSchema, input);
  for (const [index, row] of settings.mapping.entries()) checkMappingRow(row, `mapping[${index}].`);
  return { ...settings, timeZone: checkTimeZone(settings.timeZone) };
}
