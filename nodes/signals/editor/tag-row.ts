// One line of the list of tags seen.
import type { ListedTag } from "../../../lib/signals/tags/tag-list";
import { button, el } from "../../framework/editor/dom";
import { inputFor } from "../../framework/editor/inputs";
import type { Form } from "../../framework/editor/widget";
import type { Stored } from "../../framework/settings";
import { MAPPING_COLUMNS, QUANTITY_CHOICES } from "../settings";
import { fits, ownUnitOf, unitsOf } from "./units";

const CONFIDENCE = { likely: "Likely", guess: "Guess", unknown: "Not known", chosen: "Your choice" };
const STATES = { mapped: "Mapped", recognised: "Recognised", ignored: "Ignored", skipped: "" };
const MOST_SOURCES = 6;
const QUIET_MS = 120_000;

export interface TagActions {
  accept(rows: Stored[]): void;
  split(topic: string): void;
}

export interface TagRow {
  element: HTMLElement;
  /** With `hold`, the proposal stays as it is shown, so that it cannot change under a click. */
  update(tag: ListedTag, now: number, hold: boolean): void;
  /** The mapping row, if the proposal shown is a likely one. */
  likely(): Stored | undefined;
}

function trend(values: number[]): SVGElement {
  const [svg, line] = ["svg", "polyline"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  // From zero, so that a steady signal looks steady.
  const [low, high] = [Math.min(0, ...values), Math.max(...values)];
  const points = values.map((value, at) => [
    (60 * at) / (values.length - 1 || 1),
    13 - (12 * (value - low)) / (high - low || 1),
  ]);
  line.setAttribute("points", points.join(" "));
  svg.setAttribute("viewBox", "0 0 60 14");
  svg.ariaHidden = "true";
  svg.append(line);
  return svg;
}

function sourceLine({ reactor, last, heard, values }: ListedTag["sources"][number], now: number): HTMLElement {
  const shown = typeof last === "number" ? String(Number(last.toPrecision(4))) : last;
  const age = now - heard > QUIET_MS ? ` (${Math.round((now - heard) / 60_000)} min ago)` : "";
  return el("div", { className: "n2o-tag-source" }, el("span", {}, reactor), el("b", {}, shown + age), trend(values));
}

export function tagRow(first: ListedTag, form: Form, actions: TagActions): TagRow {
  let tag = first;
  let confidence: keyof typeof CONFIDENCE = "unknown";
  const name = [tag.topic, tag.field].filter(Boolean).join(" ");
  const choices = Object.entries({ "": "Choose …", ...QUANTITY_CHOICES });
  const quantity = el(
    "select",
    { ariaLabel: `Quantity of ${name}` },
    ...choices.map(([value, words]) => el("option", { value }, words)),
  );
  const unit = el("select", { ariaLabel: `Unit of ${name}` });
  const reactor = inputFor(MAPPING_COLUMNS.reactor, form);
  reactor.element.ariaLabel = `Reactor of ${name}`;
  reactor.set(tag.reactor);
  const [badge, reason, sources, reading] = [el("b"), el("span"), el("td"), el("td")];
  const rowOf = (read: Stored): Stored => ({ topic: tag.topic, field: tag.field, reactor: reactor.get(), ...read });
  const chosen = (): Stored => rowOf({ quantity: quantity.value, unit: unit.value });
  const accept = button("check", "Accept", () => actions.accept([chosen()]));
  const change = button("pencil", "Change", () => actions.accept([rowOf({ ...tag.readAs })]));
  const split = button("code-fork", "List by reactor", () => actions.split(tag.topic), true);
  accept.ariaLabel = `Accept ${name}`;
  change.ariaLabel = `Change ${name}`;
  const pickers = el("div", { className: "n2o-tag-pickers" }, quantity, unit, reactor.element);
  const why = el("div", { className: "n2o-hint" }, badge, " ", reason);
  const buttons = el("td", { className: "n2o-row-buttons" }, split, accept, change);
  const element = el("tr", {}, el("th", { scope: "row" }, name), sources, reading, buttons);

  function show(wanted: string, sure: typeof confidence): void {
    const units = new Set([wanted, ...unitsOf(quantity.value)]);
    unit.replaceChildren(...[...units].map((value) => el("option", { value }, value || "no unit")));
    unit.disabled = units.size === 1 && wanted === "";
    accept.disabled = quantity.value === "";
    confidence = sure;
    badge.textContent = `${CONFIDENCE[sure]}.`;
    badge.className = `n2o-tag-${sure}`;
  }
  quantity.addEventListener("change", () => {
    const sent = tag.sentUnit;
    show(sent && fits(quantity.value, sent) ? sent : unitsOf(quantity.value)[0], "chosen");
  });
  unit.addEventListener("change", () => show(unit.value, "chosen"));

  function update(latest: ListedTag, now: number, hold: boolean): void {
    tag = latest;
    const { state, proposal, readAs } = tag;
    const more = tag.sources.length - MOST_SOURCES;
    sources.replaceChildren(...tag.sources.slice(0, MOST_SOURCES).map((source) => sourceLine(source, now)));
    if (more > 0) sources.append(`and ${more} more`);
    element.dataset.state = state;
    accept.hidden = state !== "skipped";
    change.hidden = state !== "recognised";
    split.hidden = state !== "skipped" || tag.sources.length < 2 || !tag.topic.includes("+");
    // One name here would put all their readings into one reactor.
    reactor.element.hidden = tag.sources.length > 1;
    if (tag.sources.length > 1) reactor.set("");
    if (!proposal) {
      const words =
        readAs &&
        [QUANTITY_CHOICES[readAs.quantity], readAs.unit || ownUnitOf(readAs.quantity)].filter(Boolean).join(", ");
      return reading.replaceChildren(el("span", { className: "n2o-hint" }, STATES[state]), " ", words ?? "");
    }
    const isNew = !reading.contains(pickers);
    if (isNew) reading.replaceChildren(pickers, why);
    if (confidence === "chosen" || (hold && !isNew)) return;
    quantity.value = proposal.quantity ?? "";
    reason.textContent = proposal.reason;
    show(proposal.unit, proposal.confidence);
  }

  return { element, update, likely: () => (tag.state === "skipped" && confidence === "likely" ? chosen() : undefined) };
}
