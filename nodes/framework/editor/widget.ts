import type { Catalogue } from "../catalogue";
import type { Stored } from "../settings";
import type { EditorNode } from "./red";

/** Edits one setting. The form notices `input` and `change` events from inside `element`. */
export interface Widget {
  element: HTMLElement;
  /** What to store: plain JSON. */
  get(): unknown;
  set(stored: unknown): void;
}

/** An open edit dialog. */
export interface Form {
  node: EditorNode;
  /** True also while a config node's dialog lies over it. */
  isOpen(): boolean;
  /** Every setting as it stands in the dialog, in the form in which it would be stored. */
  stored(): Stored;
  set(key: string, stored: unknown): void;
  /** Calls `listener` once the dialog is built, and after each change. */
  onChange(listener: () => void): void;
  /** The element that holds a field: `form.row("file").after(preview)`. */
  row(key: string): HTMLElement;
  /** Calls `listener` with the names in the node's model, and again whenever the model changes. */
  onCatalogue(listener: (catalogue: Catalogue | Error) => void): void;
}

/** What a node folder's optional editor.ts exports as its default. */
export interface NodeEditor {
  /** By field key: needed for each custom field, and replaces the usual widget of any other. */
  widgets?: Record<string, (form: Form) => Widget>;
  /** Runs when the dialog is built, to add previews and buttons. */
  prepare?(form: Form): void;
}
