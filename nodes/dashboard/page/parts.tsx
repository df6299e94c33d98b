// Small pieces that every page uses.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../lib/base/errors";
import type { Action } from "./hooks";

interface Parent {
  children?: ComponentChildren;
}

export function Card({ title, aside, children }: Parent & { title: string; aside?: ComponentChildren }): VNode {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Problem({ of }: { of: unknown }): VNode | null {
  if (of === undefined) return null;
  return (
    <p class="note bad" role="alert">
      {messageOf(of)}
    </p>
  );
}

export function Tile({
  label,
  value,
  unit,
  children,
}: Parent & { label: string; value: string; unit?: string }): VNode {
  return (
    <div class="tile" data-figure={label}>
      <span>{label}</span>
      <p>
        <b>{value}</b> {value !== "–" && unit}
      </p>
      <small>{children}</small>
    </div>
  );
}

/** A heading that ends in "#" is that of numbers. */
export function Table({ label, headings, children }: Parent & { label: string; headings: string[] }): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col" class={heading.endsWith("#") ? "number" : undefined}>
              {heading.replace(/#$/, "")}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** On a phone each row is a card, and each cell shows its `label`. */
export function Cell({ label, isNumber, children }: Parent & { label?: string; isNumber?: boolean }): VNode {
  return (
    <td data-label={label} class={isNumber ? "number" : undefined}>
      {children}
    </td>
  );
}

export function Field({ label, children }: Parent & { label: string }): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface ChoiceProps {
  value?: string;
  name?: string;
  label?: string;
  choices: (readonly [value: string, label: string])[];
  onChoose?: (value: string) => void;
}

export function Choice({ value, name, label, choices, onChoose }: ChoiceProps): VNode {
  const [chosen, setChosen] = useState(value);
  return (
    <select
      name={name}
      aria-label={label}
      value={onChoose ? value : chosen}
      onChange={({ currentTarget }) => (onChoose ?? setChosen)(currentTarget.value)}
    >
      {choices.map(([own, text]) => (
        <option key={own} value={own}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface DialogProps extends Parent {
  title: string;
  /** The words on its button. */
  confirm: string;
  action: Action;
  /** Gets a function that gives each field by its name. The dialog closes when it succeeds. */
  onConfirm: (field: (name: string) => string) => Promise<unknown>;
  onClose: () => void;
}

export function FormDialog({ title, confirm, action, onConfirm, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  function submit(event: Event): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget as HTMLFormElement);
    action.run(() =>
      onConfirm((name) => (fields.get(name) as string | null) ?? "").then(() => dialog.current?.close()),
    );
  }
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <form onSubmit={submit}>
        <h2 id={id}>{title}</h2>
        {children}
        <Problem of={action.problem} />
        <div class="row end">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button class="primary" aria-busy={action.isBusy}>
            {confirm}
          </button>
        </div>
      </form>
    </dialog>
  );
}
