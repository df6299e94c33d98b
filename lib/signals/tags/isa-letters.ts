// The letters of an instrument tag, as in ISA-5.1: the first is the measured variable, the others the function.

export type Variable = "analysis" | "flow" | "level" | "temperature" | "other";

export interface IsaLetters {
  letters: string;
  variable: Variable;
  /** What the letters stand for, to follow "AIT is …". */
  meaning: string;
}

/** Plants in German-speaking countries write Q, for quality, where ISA has A. */
const USED: Record<string, [Variable, string]> = {
  A: ["analysis", "an analyser"],
  Q: ["analysis", "an analyser"],
  F: ["flow", "a flow meter"],
  L: ["level", "a level meter"],
  T: ["temperature", "a thermometer"],
};
const UNUSED: Record<string, string> = {
  E: "a voltage",
  I: "a current",
  J: "a power",
  P: "a pressure",
  S: "a speed",
  Z: "a position",
};
/** Element, indicator, recorder, transmitter or controller, perhaps with an alarm. */
const MEASURES = /^(E|I|R|T|I?[RT]C?|I?C)A?$/;
const NOT_A_READING: [RegExp, string][] = [
  [/^[AFHLPTXZ]C?V$/, "a valve"],
  [/^[AFLPTZ][SA](HH?|LL?|O|C)$|^[FLPT]S$/, "a switch or an alarm"],
  [/^FI?Q[IRT]*$/, "a totaliser"],
  [/^[FLPT]D[IRT]+$/, "a difference"],
];
const SET_POINT = /(^|[^a-z])(sp|set_?point|soll(wert)?|out|op|cv|cmd)$/i;

export function isaLettersOf(name: string): IsaLetters | undefined {
  const found = [...name.toUpperCase().matchAll(/(?<![A-Z])([A-Z]{2,5})[-_ ]?\d{2,}/g)];
  const known = found.flatMap(([, letters]) => meaningOf(letters) ?? []).at(-1);
  return known && SET_POINT.test(name)
    ? { ...known, variable: "other", meaning: "a set-point or an output here" }
    : known;
}

function meaningOf(letters: string): IsaLetters | undefined {
  // In a PLC, AI is any analogue input.
  if (letters === "AI") return undefined;
  const other = NOT_A_READING.find(([pattern]) => pattern.test(letters))?.[1];
  if (other) return { letters, variable: "other", meaning: other };
  if (!MEASURES.test(letters.slice(1))) return undefined;
  const first = letters[0];
  if (first in USED) return { letters, variable: USED[first][0], meaning: USED[first][1] };
  return first in UNUSED ? { letters, variable: "other", meaning: UNUSED[first] } : undefined;
}
