import type { Stored } from "../settings";

type Child = Node | string | false | undefined;

/** Builds an element. Strings become text nodes, so a user's text is never read as HTML. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML" | "style">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** A small button with a Font Awesome 4 icon. With `iconOnly`, the label becomes its tooltip. */
export function button(icon: string, label: string, onclick: () => void, iconOnly = false): HTMLButtonElement {
  const properties = { type: "button", className: "red-ui-button red-ui-button-small", onclick } as const;
  const picture = el("i", { className: `fa fa-${icon}`, ariaHidden: "true" });
  if (iconOnly) return el("button", { ...properties, title: label, ariaLabel: label }, picture);
  return el("button", properties, picture, ` ${label}`);
}

/** Tells the form that a widget changed by something other than typing. */
export function announceChange(element: HTMLElement): void {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

export const textOf = (stored: unknown): string =>
  typeof stored === "string" || typeof stored === "number" ? String(stored) : "";

export const rowsIn = (stored: unknown): Stored[] =>
  Array.isArray(stored) ? stored.map((row: unknown) => ({ ...(row as Stored) })) : [];
