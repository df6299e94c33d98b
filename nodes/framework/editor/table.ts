import { type Fields, isBlank, MOST_ROWS } from "../fields";
import type { Stored } from "../settings";
import { announceChange, button, el, rowsIn } from "./dom";
import { cellFor, headingOf } from "./inputs";
import type { Form, Widget } from "./widget";

/** The cells of text copied from a spreadsheet, or undefined if it is a single value. */
function pastedCells(event: ClipboardEvent): string[][] | undefined {
  const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/[\r\n]+$/, "");
  if (!/[\t\r\n]/.test(text)) return undefined;
  return text.split(/\r\n?|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
}

export { rowsIn };

export function tableWidget(columns: Fields, form: Form): Widget {
  const keys = Object.keys(columns);
  const cellsOf = new WeakMap<Element, Widget[]>();
  const body = el("tbody");
  const headings = keys.map((key) => el("th", { title: columns[key].hint ?? "" }, headingOf(columns[key])));
  const note = el("span", { className: "n2o-hint" });
  const add = button("plus", "Add row", () => edit(() => addRow({})[0].element.focus()));
  const element = el(
    "div",
    {},
    el("table", { className: "n2o-table" }, el("thead", {}, el("tr", {}, ...headings, el("th"))), body),
    el("div", { className: "n2o-actions" }, add, note),
  );

  function edit(change: () => void, remark = "Cells can be pasted from a spreadsheet."): void {
    change();
    note.textContent = remark;
    announceChange(element);
  }

  function paste(event: ClipboardEvent, row: HTMLTableRowElement, firstColumn: number): void {
    const lines = pastedCells(event);
    if (!lines) return;
    event.preventDefault();
    const names = keys.slice(firstColumn).map((key) => [key, columns[key].label, headingOf(columns[key])]);
    const isHeading = lines[0].every((cell, at) =>
      names[at]?.some((name) => name.toLowerCase() === cell.toLowerCase()),
    );
    if (isHeading) lines.shift();
    const start = row.sectionRowIndex;
    if (start + lines.length > MOST_ROWS || lines.some((line) => line.slice(names.length).some(Boolean))) {
      return edit(() => {}, `Not pasted: there is room for ${names.length} columns and ${MOST_ROWS} rows from here.`);
    }
    edit(() => {
      lines.forEach((line, offset) => {
        const cells = cellsOf.get(body.rows[start + offset]) ?? addRow({});
        line.forEach((cell, at) => cells[firstColumn + at]?.set(cell));
      });
    });
  }

  function addRow(stored: Stored): Widget[] {
    const row = el("tr");
    const cells = keys.map((key, at) => {
      const cell = cellFor(columns[key], form);
      cell.set(stored[key]);
      row.append(el("td", { onpaste: (event) => paste(event, row, at) }, cell.element));
      return cell;
    });
    const up = button("arrow-up", "Move up", () => edit(() => row.previousElementSibling?.before(row)), true);
    const remove = button("times", "Remove row", () => edit(() => row.remove()), true);
    row.append(el("td", { className: "n2o-row-buttons" }, up, remove));
    cellsOf.set(row, cells);
    body.append(row);
    return cells;
  }

  return {
    element,
    get: () =>
      [...body.rows]
        .map((row) => (cellsOf.get(row) ?? []).map((cell) => cell.get()))
        .filter((values) => !values.every(isBlank))
        .map((values) => Object.fromEntries(values.map((value, at) => [keys[at], value]))),
    set(stored) {
      body.replaceChildren();
      for (const row of rowsIn(stored)) addRow(row);
      note.textContent = "Cells can be pasted from a spreadsheet.";
    },
  };
}
