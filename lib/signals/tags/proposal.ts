// Proposes what a tag measures, from its name, its ISA letters, its unit, and its values' size and behaviour.
import { matchName, splitUnit } from "../../measures/names";
import { nameInText } from "../../measures/plain-names";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { findConversion } from "../../measures/units";
import { pathOf } from "../gateways/tag-path";
import type { MappingRow } from "../settings";
import { readPhase } from "../values";
import { isaLettersOf, type Variable } from "./isa-letters";
import type { SeenTag } from "./seen-tags";

export interface Proposal {
  /** Absent where nothing fits. */
  quantity?: MappingRow["quantity"];
  unit: string;
  /** "likely" where the name, letters or unit leave one quantity and one unit. Values alone give only a "guess". */
  confidence: "likely" | "guess" | "unknown";
  reason: string;
}

interface Candidate {
  variable: Variable;
  quantity: Quantity;
  unit: string;
  /** The least, the typical and the most for the upper values of a series, in `unit`. */
  range: [number, number, number];
  /** How common such a sensor is. */
  weight: number;
  /** The share of its size that it swings by at most. */
  swing: number;
}

type Line = [Variable, Quantity, string, Candidate["range"], weight: number, swing?: number];

/** All assumed, for activated sludge at full scale. A level from 15 to 100 is left out: that is usually a percentage. */
const LINES: Line[] = [
  ["temperature", "T", "°C", [3, 18, 40], 1, 0.8],
  ["temperature", "T", "°F", [41, 64, 104], 0.3, 0.5],
  ["temperature", "T", "K", [276, 291, 313], 0.05, 0.1],
  ["level", "level", "m", [0.5, 4.5, 15], 0.5, 0.8],
  ["level", "level", "cm", [101, 450, 1500], 0.1, 0.8],
  ["level", "level", "mm", [1501, 4500, 15_000], 0.1, 0.8],
  ["flow", "airFlow", "Nm³/h", [30, 2000, 100_000], 1],
  ["flow", "inflow", "m³/h", [1, 150, 20_000], 1],
  ["analysis", "S_O2", "mg/L", [0.05, 2, 12], 2],
  ["analysis", "S_NH", "mgN/L", [0.3, 20, 1500], 2],
  ["analysis", "pH", "", [5.5, 7.2, 9], 1, 0.25],
  ["analysis", "S_NO3", "mgN/L", [0.3, 7, 300], 0.8],
  ["analysis", "S_NO2", "mgN/L", [0.05, 1, 500], 0.2],
  ["analysis", "S_N2O", "mgN/L", [0.002, 0.12, 5], 0.6],
  ["analysis", "offGasN2O", "ppm", [2, 120, 5000], 0.8],
  ["analysis", "offGasO2", "%", [14, 19.5, 21.5], 0.05, 0.3],
  ["analysis", "solids", "g/L", [1, 3.5, 15], 0.3, 0.3],
  ["analysis", "solids", "mg/L", [1000, 3500, 15_000], 0.3, 0.3],
];
const CANDIDATES = LINES.map(([variable, quantity, unit, range, weight, swing = Infinity]): Candidate => ({
  variable,
  quantity,
  unit,
  range,
  weight,
  swing,
}));
/** With fewer values, a series that has not moved yet says nothing. */
const ENOUGH_VALUES = 30;
const STEADY = 0.15;

interface Shape {
  low: number;
  high: number;
  swing: number;
  count: number;
}

/** Leaves out the outer twentieths, where a sensor's error codes lie. */
export function shapeOf(values: number[]): Shape | undefined {
  if (values.length === 0) return undefined;
  const sorted = values.toSorted((a, b) => a - b);
  const outer = Math.floor(sorted.length / 20);
  const [low, high] = [sorted[outer], sorted[sorted.length - 1 - outer]];
  return { low, high, swing: high > 0 ? (high - low) / high : 0, count: values.length };
}

/** A log-normal density that has the candidate's limits three deviations from its typical value. */
function likelihood({ range: [least, typical, most], weight, swing }: Candidate, shape: Shape, high: number): number {
  if (!(high >= least && high <= most) || shape.swing > swing) return 0;
  const deviation = Math.abs(Math.log((high < typical ? least : most) / typical)) / 3;
  const density = Math.exp(-0.5 * (Math.log(high / typical) / deviation) ** 2) / Math.log(most / least);
  const isOddlySteady = swing === Infinity && shape.count >= ENOUGH_VALUES && shape.swing < STEADY;
  return weight * density * (isOddlySteady ? 0.3 : 1);
}

/** The upper value in the candidate's unit, or NaN where the unit that was sent is none of its quantity. */
function highAs({ quantity, unit }: Candidate, high: number, sent: string | undefined): number {
  if (sent === undefined) return high;
  const [from, to] = [findConversion(quantity, sent), findConversion(quantity, unit)];
  return from && to ? (from.convert(high) - to.convert(0)) / (to.convert(1) - to.convert(0)) : NaN;
}

const short = (value: number): number => Number(value.toPrecision(3));
const unknown = (...reasons: string[]): Proposal => ({ unit: "", confidence: "unknown", reason: reasons.join(" ") });

/** For one tag, or for the same tag on several reactors. */
export function propose(tags: SeenTag[]): Proposal {
  const [{ topic, field, last }] = tags;
  const sent = tags[0].unit ?? splitUnit(field || topic).unit;
  const { levels } = pathOf(topic, field);
  const isa = isaLettersOf(levels.slice(-2).join("/"));
  const clues = isa ? [`${isa.letters} is ${isa.meaning}.`] : [];
  if (isa?.variable === "other") return { quantity: "ignore", unit: "", confidence: "likely", reason: clues[0] };
  if (typeof last === "string" && readPhase(last, []))
    return { quantity: "phase", unit: "", confidence: "likely", reason: `"${last}" is a phase of a cycle.` };
  const shape = shapeOf(tags.flatMap(({ values }) => values));
  if (!shape) return unknown(...clues, "It has sent no number.");

  const named = matchName(levels.at(-1) ?? "")?.quantity;
  if (named) clues.push(`The name suggests ${nameInText(named)}.`);
  if (sent) clues.push(`It is sent in ${sent}.`);
  const ranked = CANDIDATES.filter(({ quantity, variable }) =>
    named ? quantity === named : !isa || variable === isa.variable,
  )
    .map((candidate) => ({ ...candidate, score: likelihood(candidate, shape, highAs(candidate, shape.high, sent)) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const [low, high] = [short(shape.low), short(shape.high)];
  const values = low === high ? `A value of ${high}` : `A range of ${low} to ${high}`;
  if (ranked.length === 0) {
    if (!named || !findConversion(named, sent)) return unknown(...clues, `${values} points to nothing.`);
    return { ...unknown(...clues), quantity: named, unit: sent ?? QUANTITIES[named].unit, confidence: "guess" };
  }
  if (clues.length === 0) return unknown("Neither its name nor a unit says what it is.");

  const [best] = ranked;
  const others = [...new Set(ranked.map(({ quantity }) => quantity))].slice(1);
  const also = others.length > 0 ? `, but also ${others.slice(0, 3).map(nameInText).join(", ")}` : "";
  // Only these have no second unit in which the same number would be as plausible.
  const isUnitKnown = sent !== undefined || best.quantity === "pH" || best.unit === "°C";
  const isInDoubt = named !== undefined || others.length > 0 || !isUnitKnown || isElsewhere(levels);
  // An analyser may measure what is not listed here, such as phosphate.
  const isOpen = best.variable === "analysis" || (best.quantity === "inflow" && !named);
  return {
    quantity: best.quantity,
    unit: sent ?? best.unit,
    confidence: isInDoubt || isOpen ? "guess" : "likely",
    reason: [
      ...clues,
      `${values} fits ${nameInText(best.quantity)}${also}.`,
      ...(isUnitKnown ? [] : ["The unit is assumed."]),
      ...(isElsewhere(levels) ? ["It may not be in a reactor."] : []),
    ].join(" "),
  };
}

export const isElsewhere = (levels: string[]): boolean =>
  levels.some((level) => /effl|infl(?!ow)|outlet|inlet|ablauf|zulauf|blower|digester|clarifier|ambient/i.test(level));
