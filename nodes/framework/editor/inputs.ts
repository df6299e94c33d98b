// Widgets for single values, used both as fields and as the cells of tables.
import { messageOf } from "../../../lib/base/errors";
import type { Entry } from "../catalogue";
import { type Control, type Field, readCell } from "../fields";
import { typedNumber } from "../typed-number";
import { el, textOf } from "./dom";
import { watchNames } from "./name-lists";
import type { Form, Widget } from "./widget";

type TextControl = Extract<Control, { kind: "text" }>;

/** Node-RED fills in `${NAME}` from the environment at deploy, so the editor cannot judge it. */
export const isEnvironmentVariable = (stored: unknown): boolean => /^\$\{\w+\}$/.test(textOf(stored));

const suggestionLists = new WeakMap<Form, Map<TextControl, string>>();
let listCount = 0;

/** The id of the control's list of suggestions. All cells of a column share one. */
function suggestionsOf(control: TextControl, form: Form): string {
  const lists = suggestionLists.get(form) ?? new Map<TextControl, string>();
  suggestionLists.set(form, lists);
  const known = lists.get(control);
  if (known) return known;
  const list = el("datalist", { id: `n2o-suggestions-${listCount++}` });
  lists.set(control, list.id);
  form.row("name").append(list);
  watchSuggestions(control, form, (entries) =>
    list.replaceChildren(...entries.map((entry) => el("option", { value: entry.name }, aboutOf(entry)))),
  );
  return list.id;
}

const aboutOf = ({ description, unit }: Entry): string => [description, unit].filter(Boolean).join(", ");

function watchSuggestions({ suggest = [] }: TextControl, form: Form, listener: (entries: Entry[]) => void): void {
  if (typeof suggest === "string") watchNames(suggest, form, listener);
  else listener(suggest.map((name) => ({ name })));
}

/** A browser's own list would replace the whole text, so a menu beside it adds one name at a time. */
function severalInput(control: TextControl, form: Form): Widget {
  const input = el("input", { type: "text", placeholder: control.placeholder ?? "", spellcheck: false });
  const menu = el("select", { ariaLabel: "Add a name", hidden: true });
  watchSuggestions(control, form, (entries) => {
    const wordsOf = (entry: Entry): string => [entry.name, aboutOf(entry)].filter(Boolean).join(": ");
    const options = entries.map((entry) => el("option", { value: entry.name }, wordsOf(entry)));
    menu.replaceChildren(el("option", { value: "" }, "Add …"), ...options);
    menu.hidden = entries.length === 0;
  });
  menu.addEventListener("change", () => {
    const names = [...input.value.split(","), menu.value].flatMap((name) => name.trim() || []);
    [input.value, menu.value] = [[...new Set(names)].join(", "), ""];
  });
  const element = el("div", { className: "n2o-several" }, input, menu);
  return { element, get: () => input.value, set: (stored) => (input.value = textOf(stored)) };
}

function textInput(control: TextControl, form: Form): Widget {
  const { placeholder = "", lines = 1 } = control;
  const element = lines > 1 ? el("textarea", { placeholder, rows: lines }) : el("input", { type: "text", placeholder });
  element.spellcheck = false;
  if (control.suggest) element.setAttribute("list", suggestionsOf(control, form));
  return { element, get: () => element.value, set: (stored) => (element.value = textOf(stored)) };
}

function numberInput(placeholder = ""): Widget {
  const element = el("input", { type: "text", inputMode: "decimal", className: "n2o-number", placeholder });
  return {
    element,
    get() {
      try {
        return typedNumber(element.value);
      } catch {
        // Kept as typed, so that nothing is lost and the node is marked as invalid.
        return element.value.trim();
      }
    },
    set: (stored) => (element.value = textOf(stored)),
  };
}

function choiceInput(choices: Readonly<Record<string, string>>, initial: unknown): Widget {
  const entries = Object.entries(choices);
  const element = el("select");
  return {
    element,
    get: () => element.value,
    set(stored) {
      const wanted = textOf(stored) || (Object.hasOwn(choices, "") ? "" : textOf(initial));
      // Pasted cells hold the words shown. A value that is no choice stays visible, and is marked as wrong.
      const match =
        entries.find(([value]) => value === wanted) ??
        entries.find((entry) => entry.some((words) => words.toLowerCase() === wanted.toLowerCase()));
      const shown = match ? entries : [...entries, [wanted, wanted]];
      element.replaceChildren(...shown.map(([value, words]) => el("option", { value }, words)));
      element.value = match?.[0] ?? wanted;
    },
  };
}

function checkboxInput(): Widget {
  const element = el("input", { type: "checkbox" });
  return {
    element,
    get: () => element.checked,
    set: (stored) => (element.checked = stored === true || /^(true|yes|x|1)$/i.test(textOf(stored))),
  };
}

export function inputFor({ control, initial, label }: Field, form: Form): Widget {
  if (control.kind === "text") return (control.several ? severalInput : textInput)(control, form);
  if (control.kind === "number") return numberInput(control.placeholder);
  if (control.kind === "choice") return choiceInput(control.choices, initial);
  if (control.kind === "checkbox") return checkboxInput();
  throw new Error(`"${label}" needs a widget in the node's editor.ts`);
}

export function headingOf({ label, control }: Field): string {
  return control.kind === "number" && control.unit ? `${label} (${control.unit})` : label;
}

/** An input that marks itself while its content is wrong for `column`. */
export function cellFor(column: Field, form: Form): Widget {
  const input = inputFor(column, form);
  const { element } = input;
  element.ariaLabel = column.label;
  function mark(): void {
    element.title = "";
    try {
      if (!isEnvironmentVariable(input.get())) readCell(column, input.get());
    } catch (error) {
      element.title = messageOf(error);
    }
    element.classList.toggle("input-error", element.title !== "");
  }
  element.addEventListener("input", mark);
  return {
    ...input,
    set(stored) {
      input.set(stored ?? column.initial);
      mark();
    },
  };
}
