// Builds a node's edit dialog from its declared fields.
import type { Field } from "../fields";
import { inspectSettings, migrated, type NodeSettings, type Reading, type Stored } from "../settings";
import { el, textOf } from "./dom";
import { inputFor, isEnvironmentVariable } from "./inputs";
import { watchCatalogue } from "./model-names";
import { outputPicker, parameterPicker } from "./picker";
import type { EditorNode } from "./red";
import { tableWidget } from "./table";
import type { Form, NodeEditor, Widget } from "./widget";

const FOLDED_SECTION = "Advanced";
const WIDE_KINDS = new Set(["table", "parameters", "outputs", "custom"]);

/** Node-RED itself fills and saves these, from inputs that scripts/build.mjs puts in the template. */
export const isNative = ({ control }: Field): boolean => control.kind === "config" || control.kind === "credential";

/** As `inspectSettings`, but lets environment variables pass, in a field or in a table's cell. */
export function inspectInEditor(settings: NodeSettings, stored: Stored): Reading<NodeSettings["fields"]> {
  const reading = inspectSettings(settings, stored);
  for (const [key, reason] of reading.problems) {
    if (isEnvironmentVariable(stored[key]) || /not "\$\{\w+\}"$/.test(reason)) reading.problems.delete(key);
  }
  return reading;
}

function nativeWidget(id: string): Widget {
  const input = document.getElementById(id) as HTMLInputElement | HTMLSelectElement;
  return {
    // A config node's list comes wrapped with its edit and add buttons.
    element: input instanceof HTMLSelectElement ? (input.parentElement as HTMLElement) : input,
    get: () => (input.value === "_ADD_" ? "" : input.value),
    set: (stored) => void $(input).val(textOf(stored) || (input instanceof HTMLSelectElement ? "_ADD_" : "")),
  };
}

function widgetFor(field: Field, form: Form): Widget {
  const { control } = field;
  if (control.kind === "table") return tableWidget(control.columns, form);
  if (control.kind === "parameters") return parameterPicker(control, form);
  return control.kind === "outputs" ? outputPicker(control, form) : inputFor(field, form);
}

function rowFor(key: string, { label, control, hint }: Field, { element }: Widget, id: string): HTMLElement {
  const wide = WIDE_KINDS.has(control.kind);
  const typed = element.matches("input, select, textarea") ? element : element.querySelector(".n2o-several > input");
  if (typed) typed.id ||= id;
  const htmlFor = typed?.id || (element.querySelector("select")?.id ?? "");
  const caption = el("label", { htmlFor }, label);
  const unit = control.kind === "number" && el("span", {}, control.unit ?? "");
  const isBox = control.kind === "checkbox";
  const row = el(
    "div",
    { className: wide ? "n2o-row n2o-wide" : "n2o-row" },
    !isBox && caption,
    el("div", { className: "n2o-control" }, element, unit, isBox && caption),
    hint !== undefined && el("div", { className: "n2o-hint" }, hint),
    el("div", { className: "n2o-problem", role: "alert" }),
  );
  row.dataset.field = key;
  return row;
}

const closed = new WeakSet<Form>();
export function closeForm(form: Form | undefined): void {
  if (form) closed.add(form);
}

export function buildForm(settings: NodeSettings, custom: NodeEditor, node: EditorNode): Form {
  const prefix = settings.group === "config" ? "node-config-input" : "node-input";
  const name = document.getElementById(`${prefix}-name`) as HTMLInputElement;
  const root = name.closest(".n2o-form") as HTMLElement;
  const general = el("div", { className: "n2o-problem", role: "alert" });
  const nameRow = el("div", { className: "n2o-row" }, el("label", { htmlFor: name.id }, "Name"));
  nameRow.append(el("div", { className: "n2o-control" }, name));
  root.append(general, nameRow);

  const current = migrated(settings, node);
  const widgets = new Map<string, Widget>();
  const rows = new Map<string, HTMLElement>([["name", nameRow]]);
  const sections = new Map<string, HTMLDetailsElement>();
  const listeners: (() => void)[] = [];
  const form: Form = {
    node,
    isOpen: () => !closed.has(form),
    stored: () => ({
      format: current.format,
      ...Object.fromEntries([...widgets].map(([key, widget]) => [key, widget.get()])),
    }),
    set(key, stored) {
      widgets.get(key)?.set(stored);
      refresh();
    },
    onChange: (listener) => void listeners.push(listener),
    row: (key) => rows.get(key) ?? root,
    onCatalogue: (listener) => onCatalogue(listener),
  };
  const onCatalogue = watchCatalogue(form, settings.group === "live");

  function sectionFor(title: string): HTMLElement {
    const section = sections.get(title) ?? el("details", { open: title !== FOLDED_SECTION }, el("summary", {}, title));
    if (!sections.has(title)) root.append(section);
    sections.set(title, section);
    return section;
  }

  function refresh(): void {
    const { hidden, problems } = inspectInEditor(settings, form.stored());
    general.textContent = problems.get("") ?? "";
    for (const [key, { element }] of widgets) {
      const row = form.row(key);
      row.hidden = hidden.has(key);
      (row.querySelector(":scope > .n2o-problem") as HTMLElement).textContent = problems.get(key) ?? "";
      if (element.matches("input, select, textarea")) element.classList.toggle("input-error", problems.has(key));
      if (problems.has(key)) row.closest("details")?.setAttribute("open", "");
    }
    for (const section of sections.values()) section.hidden = !section.querySelector(".n2o-row:not([hidden])");
    for (const listener of listeners) listener();
  }

  for (const [key, field] of Object.entries(settings.fields)) {
    const native = isNative(field);
    const widget = native
      ? nativeWidget(`${prefix}-${key}`)
      : (custom.widgets?.[key]?.(form) ?? widgetFor(field, form));
    if (!native) widget.set(structuredClone(current[key] ?? field.initial));
    const row = rowFor(key, field, widget, `${settings.type}-${key}`);
    (field.section === undefined ? root : sectionFor(field.section)).append(row);
    widgets.set(key, widget);
    rows.set(key, row);
  }
  const folded = sections.get(FOLDED_SECTION);
  if (folded) root.append(folded);
  custom.prepare?.(form);
  // Through jQuery, which also hears the changes that Node-RED triggers on config lists.
  $(root).on("input change", refresh);
  refresh();
  return form;
}
