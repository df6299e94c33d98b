// The parts of a generated docs page.
import { figure } from "../../lib/base/words";
import type { Plot } from "../../lib/report/svg";

/** One statement of a paper beside what we get. */
export interface Comparison {
  subject: string;
  paper: string;
  ours: string;
  agrees: boolean;
  /** Why it is missed. */
  cause?: Cause;
}

export interface Cause {
  /** Whether some values of what the paper leaves unprinted would give its figure. */
  isWithinReach: boolean;
  evidence: string;
}

export interface Chapter {
  title: string;
  /** Markdown, and plots. */
  blocks: (string | Plot)[];
  comparisons: Comparison[];
}

/** How far off a value may be where the paper states no uncertainty: as a part of it, and for a share in points. */
export const AGREEMENT = { relative: 0.25, points: 5 };

export function compared(subject: string, paper: number, ours: number, unit = " %", within?: number): Comparison {
  const agrees = Math.abs(ours - paper) <= (within ?? AGREEMENT.relative * paper);
  return { subject, paper: `${paper}${unit}`, ours: `${figure(ours)}${unit}`, agrees };
}

export const comparedShare = (subject: string, paper: number, ours: number): Comparison =>
  compared(subject, paper, ours, " %", Math.min(AGREEMENT.points, AGREEMENT.relative * paper));

/** Whether the values only rise (1) or only fall (−1). */
export const runs = (direction: 1 | -1, values: readonly number[]): boolean =>
  values.slice(1).every((value, index) => direction * (value - values[index]) > 0);

export const span = (values: readonly number[], unit = ""): string =>
  `${figure(values[0])} to ${figure(values[values.length - 1])}${unit}`;

/** The least and the most. */
export const extent = (values: readonly number[], unit = ""): string =>
  span([Math.min(...values), Math.max(...values)], unit);

export const isAmong = (value: number, values: readonly number[]): boolean =>
  value >= Math.min(...values) && value <= Math.max(...values);

export function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}
