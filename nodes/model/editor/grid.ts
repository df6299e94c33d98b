// One table of the user's matrix, with a box per cell.
import type { Closure } from "../../../lib/kinetics/continuity/check";
import { showNumber } from "../../../lib/report/markup";
import { button, el } from "../../framework/editor/dom";
import { COEFFICIENT, type Column, type Section } from "../matrix/columns";
import type { Inspection } from "../matrix/inspect";
import type { Cell } from "../matrix/read";
import { columnsOf, type Tables } from "../matrix/tables";

export interface GridEvents {
  typed(cell: Cell, text: string): void;
  focused(cell: Cell): void;
  pasted(cell: Cell, text: string): void;
  moveUp(row: number): void;
  remove(row: number): void;
}

export interface Grid {
  element: HTMLElement;
  inputAt(cell: Cell): HTMLInputElement | undefined;
  /** Shows the tables' present text, and what was found in it. */
  update(inspection: Inspection): void;
}

const MARKS: Record<Closure["state"], string> = { closed: "✓", rounded: "≈", declared: "!", open: "✗", unknown: "–" };
const STEPS = new Map([
  ["ArrowUp", -1],
  ["ArrowDown", 1],
  ["Enter", 1],
]);

const mark = (balance: string, { state, note }: Closure): HTMLElement =>
  el("span", { className: `n2o-${state}`, title: note }, `${balance} ${MARKS[state]}`);

/** In characters: wide enough for most of the column, and narrow enough to see a whole matrix. */
function widthOf({ key, kind, heading }: Column, texts: string[]): number {
  const longest = Math.max(heading.length, ...texts.map((text) => text.length));
  if (key.startsWith(COEFFICIENT)) return Math.min(Math.max(longest, texts.includes("?") ? 9 : 5), 12);
  const least = kind === "name" ? 10 : key === "rate" || key === "expression" || key === "description" ? 30 : 6;
  return Math.min(Math.max(longest, least), kind === "expression" ? 70 : 40);
}

const suggestionsFor = ({ kind, choices = [] }: Column): readonly (string | number)[] =>
  kind === "flag" ? ["yes", "no"] : choices;

export function gridOf(tables: Tables, section: Section, events: GridEvents): Grid {
  const columns = columnsOf(tables, section);
  const rows = tables[section];
  const widths = columns.map((column, at) =>
    widthOf(
      column,
      rows.map((row) => row[at].trim()),
    ),
  );
  const lists = columns.map((column, at) =>
    el(
      "datalist",
      { id: `n2o-matrix-list-${at}` },
      ...suggestionsFor(column).map((value) => el("option", { value: String(value) })),
    ),
  );

  function inputFor(cell: Cell): HTMLInputElement {
    const { row, column } = cell;
    const input = el("input", {
      type: "text",
      spellcheck: false,
      ariaLabel: `${columns[column].heading}, row ${row + 1}`,
      oninput: () => events.typed(cell, input.value),
      onfocus: () => events.focused(cell),
      onpaste(event) {
        const text = event.clipboardData?.getData("text/plain") ?? "";
        if (!/[\t\r\n]/.test(text)) return;
        event.preventDefault();
        events.pasted(cell, text);
      },
      onkeydown(event) {
        const step = STEPS.get(event.key);
        if (!step || event.ctrlKey || event.metaKey || input.list) return;
        event.preventDefault();
        inputs[row + step]?.[column].focus();
      },
    });
    input.autocomplete = "off";
    input.style.setProperty("--characters", String(widths[column]));
    if (lists[column].options.length > 0) input.setAttribute("list", lists[column].id);
    return input;
  }

  const inputs = rows.map((texts, row) => texts.map((_, column) => inputFor({ section, row, column })));
  const balances = rows.map(() => el("span", { className: "n2o-balances" }));
  const lines = inputs.map(([name, ...rest], row) => {
    const buttons =
      section !== "model" &&
      el(
        "span",
        { className: "n2o-row-buttons" },
        button("times", `Remove row ${row + 1}`, () => events.remove(row), true),
        button("arrow-up", `Move row ${row + 1} up`, () => events.moveUp(row), true),
      );
    const head = el("div", {}, buttons, name, section === "processes" && balances[row]);
    return el("tr", {}, el("th", {}, head), ...rest.map((input) => el("td", {}, input)));
  });
  const headings = columns.map(({ heading, hint = "" }) => el("th", { title: hint }, heading));
  const table = el("table", {}, el("thead", {}, el("tr", {}, ...headings)), el("tbody", {}, ...lines));

  return {
    element: el("div", { className: "n2o-grid" }, table, ...lists),
    inputAt: (cell) => (cell.section === section ? inputs[cell.row]?.[cell.column] : undefined),
    update({ faults, processes }) {
      const reasons = new Map(
        faults.flatMap(({ cell, reason }) =>
          cell?.section === section ? [[inputs[cell.row][cell.column], reason] as const] : [],
        ),
      );
      inputs.forEach((line, row) => {
        const sound = section === "processes" ? processes.get(row) : undefined;
        balances[row].replaceChildren(...(sound ? [mark("COD", sound.cod), mark("N", sound.nitrogen)] : []));
        line.forEach((input, column) => {
          if (input.value !== rows[row][column]) input.value = rows[row][column];
          input.ariaInvalid = String(reasons.has(input));
          input.title = reasons.get(input) ?? input.value;
          const solved = sound?.solved.get(column);
          (input.parentElement as HTMLElement).dataset.solved = solved ? `= ${showNumber(solved.value)}` : "";
        });
      });
    },
  };
}
