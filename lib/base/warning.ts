/** A reason to distrust a number. Programs go by `code`, which never changes; `text` may be reworded. */
export interface Warning<Code extends string = string> {
  /** Lower case with hyphens, such as "at-bound". */
  code: Code;
  text: string;
}

/** The two fields of a result that hold its warnings. A `false` stands for a warning that does not apply. */
export function warningFields(found: readonly (Warning | false | undefined)[]): {
  warnings: string[];
  codedWarnings: Warning[];
} {
  const applying = found.filter((warning) => warning !== false && warning !== undefined);
  const codedWarnings = [...new Map(applying.map((warning) => [warning.text, warning])).values()];
  return { warnings: codedWarnings.map(({ text }) => text), codedWarnings };
}
