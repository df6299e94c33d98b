import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "../../../../lib/signals/decode";
import { Signals } from "../../../../lib/signals/signals";
import { root } from "../../../support/needs";

export const T0 = Date.UTC(2025, 3, 1, 12);
export const at = (minute) => T0 + minute * 60_000;
export const iso = (minute) => new Date(at(minute)).toISOString();

/** Generated messages. */
export const messagesIn = (name) =>
  readFileSync(join(root, "test/fixtures/gateways", `${name}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Each sample as [reactor, minute, its values and flags], by reactor and time. */
export function read(messages, settings = {}) {
  const warnings = [];
  const signals = new Signals(settings, { onWarning: (text) => warnings.push(text) });
  const samples = [...[messages].flat().flatMap((message) => signals.push(message, at(10_000))), ...signals.flush()];
  const rows = samples
    .toSorted((a, b) => a.reactor.localeCompare(b.reactor) || a.time - b.time)
    .map(({ reactor, time, values, flags }) => [reactor, (time - T0) / 60_000, { ...values, ...flags }]);
  return { rows, warnings };
}

export const rowsOf = (message, declarations = new Map()) =>
  decode(message, { timeField: "", declarations, warn() {} });
export const entriesOf = (message) => rowsOf(message).flatMap(({ entries }) => entries);
