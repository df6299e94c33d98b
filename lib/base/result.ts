import type { Warning } from "./warning";

/** What every job returns, and every analysis node sends as `msg.payload`. Plain JSON. */
export interface Result<Kind extends string = string> {
  kind: Kind;
  /** The findings in plain words, a sentence each. */
  summary: string[];
  /** Reasons to distrust the numbers. Nodes, charts and reports always show them. */
  warnings: string[];
  /** The same with their codes, for whatever has to tell one from another. Absent in results stored as format 1. */
  codedWarnings?: Warning[];
}
