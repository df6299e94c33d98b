// Writes the usual messages for this node from pickers, so that nobody needs their JSON by heart.
import { QUANTITIES } from "../../lib/measures/quantity";
import { button, el } from "../framework/editor/dom";
import { inputFor } from "../framework/editor/inputs";
import type { Form, NodeEditor } from "../framework/editor/widget";
import * as field from "../framework/fields";

const quantities = Object.fromEntries(Object.entries(QUANTITIES).map(([name, { label }]) => [name, label]));
const moment = { placeholder: "2025-04-02 08:00" };
const FIELDS = {
  period: field.text("Period", { default: "last month", suggest: ["today", "last month", "this year", "last year"] }),
  reactor: field.text("Reactor", { suggest: "reactors" }),
  quantity: field.choice("Sensor", quantities, { default: "offGasN2O" }),
  from: field.text("From", moment),
  to: field.text("To", moment),
  change: field.number("Change", { placeholder: "number in the log" }),
  reason: field.text("Reason"),
};
const ACTIONS: Record<string, { words: string; keys: (keyof typeof FIELDS)[] }> = {
  exclude: { words: "Exclude a sensor's bad readings", keys: ["reactor", "quantity", "from", "to", "reason"] },
  undo: { words: "Undo a change", keys: ["change", "reason"] },
  log: { words: "List the changes", keys: [] },
  report: { words: "Report on a period", keys: ["period"] },
  issue: { words: "Issue a report, and freeze it", keys: ["period"] },
};

function row(label: string, key: string, control: HTMLElement): HTMLElement {
  control.id = `n2o-record-message-${key}`;
  const caption = el("label", { htmlFor: control.id }, label);
  return el("div", { className: "n2o-row" }, caption, el("div", { className: "n2o-control" }, control));
}

function prepare(form: Form): void {
  const action = el(
    "select",
    {},
    ...Object.entries(ACTIONS).map(([value, { words }]) => el("option", { value }, words)),
  );
  const parts = Object.entries(FIELDS).map(([key, own]) => {
    const input = inputFor(own, form);
    input.set(own.initial);
    return { key, input, line: row(own.label, key, input.element) };
  });
  const message = el("textarea", { readOnly: true, rows: 4 });
  const select = button("i-cursor", "Select it", () => message.select());
  const hint = "Copy it into an inject node as a JSON payload, and wire that to this node. It is not saved here.";
  form
    .row("plant")
    .after(
      el(
        "details",
        { open: true },
        el("summary", {}, "Write a message for this node"),
        row("To do", "action", action),
        ...parts.map(({ line }) => line),
        row("Message", "json", message),
        el("div", { className: "n2o-actions" }, select, el("span", { className: "n2o-hint" }, hint)),
      ),
    );
  form.onChange(() => {
    const keys: string[] = ACTIONS[action.value].keys;
    for (const { key, line } of parts) line.hidden = !keys.includes(key);
    const filled = parts.filter(({ line, input }) => !line.hidden && !field.isBlank(input.get()));
    const values = Object.fromEntries(filled.map(({ key, input }) => [key, input.get()]));
    message.value = JSON.stringify({ action: action.value, ...values });
  });
}

export default { prepare } satisfies NodeEditor;
