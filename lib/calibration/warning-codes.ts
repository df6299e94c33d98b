import type { Result } from "../base/result";
import { type Warning, warningFields } from "../base/warning";

/** A `false` stands for a warning that does not apply. */
export type PossibleWarning = Warning | false | undefined;

export const warning = (code: string, text: string): Warning => ({ code, text });

/** For warnings of one kind that come as text, such as the engine's. */
export const withCode = (code: string, texts: readonly string[]): Warning[] => texts.map((text) => ({ code, text }));

export const prefixed = (prefix: string, warnings: readonly Warning[]): Warning[] =>
  warnings.map(({ code, text }) => ({ code, text: prefix + text }));

/** Each of a result's warnings. One that was given no code has the code "other". */
export function warningsOf({ warnings, codedWarnings = [] }: Pick<Result, "warnings" | "codedWarnings">): Warning[] {
  return warnings.map((text) => codedWarnings.find((coded) => coded.text === text) ?? { code: "other", text });
}

export const hasWarning = (result: Result, code: string): boolean =>
  warningsOf(result).some((one) => one.code === code);

export function withWarnings<Given extends Result>(result: Given, more: readonly PossibleWarning[]): Given {
  return { ...result, ...warningFields([...warningsOf(result), ...more]) };
}

export function withoutWarning<Given extends Result>(result: Given, code: string): Given {
  return { ...result, ...warningFields(warningsOf(result).filter((one) => one.code !== code)) };
}
