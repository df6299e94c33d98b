// The preview: how a file is read with the settings as they stand, and which column is taken for what.
import { messageOf } from "../../lib/base/errors";
import type { Preview, PreviewColumn } from "../../lib/calibration/data/preview";
import { button, el, textOf } from "../framework/editor/dom";
import { offerNames } from "../framework/editor/name-lists";
import { askRuntime } from "../framework/editor/red";
import { rowsIn } from "../framework/editor/table";
import type { Form, NodeEditor } from "../framework/editor/widget";
import { FILE_SOURCES, settings } from "./settings";

/** Node-RED takes requests of 5 MB by default, and base64 adds a third. */
const MOST_SAMPLE_BYTES = 3_000_000;
const TYPING_PAUSE_MS = 300;
const FORMAT_KEYS = Object.entries(settings.fields).flatMap(([key, { section }]) =>
  section === "File format" ? [key] : [],
);

interface Sample {
  caption: string;
  base64: string;
}

async function sampleOf(file: File): Promise<Sample> {
  const isCut = file.size > MOST_SAMPLE_BYTES;
  if (isCut && /\.xls.?$/i.test(file.name))
    throw new Error("Only workbooks up to 3 MB can be previewed from this computer.");
  let bytes = new Uint8Array(await file.slice(0, MOST_SAMPLE_BYTES).arrayBuffer());
  if (isCut) {
    // To the end of a line, which in UTF-16 takes two bytes.
    const end = bytes.lastIndexOf(10) + 1;
    bytes = bytes.subarray(0, bytes[end] === 0 && end % 2 === 1 ? end + 1 : end);
  }
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return { caption: isCut ? `The first 3 MB of ${file.name}` : file.name, base64 };
}

function readingOf({ name, quantity, clear }: PreviewColumn, form: Form): string {
  const rows = rowsIn(form.stored().columns);
  const own = rows.find((row) => textOf(row.column).toLowerCase() === name.toLowerCase());
  if (own) return own.role === "ignore" ? "Ignored" : textOf(own.quantity) || (quantity ?? "?");
  const used = rows.filter(({ role }) => role !== "ignore");
  if (quantity === undefined || (used.length > 0 && form.stored().otherColumns !== "byName")) return "";
  return clear && !used.some((row) => row.quantity === quantity) ? quantity : `${quantity}? Not used`;
}

function tableOf({ columns }: Preview, form: Form): HTMLElement {
  const listed = rowsIn(form.stored().columns);
  const rowOf = (name: string): number =>
    listed.findIndex((row) => textOf(row.column).toLowerCase() === name.toLowerCase());
  const correct = ({ name, quantity = "", clear }: PreviewColumn, change = {}): void => {
    const at = rowOf(name);
    form.set(
      "columns",
      at < 0
        ? [...listed, { column: name, quantity: clear ? "" : quantity, ...change }]
        : listed.map((row, index) => (index === at ? { ...row, ...change } : row)),
    );
  };
  const warningOf = (column: PreviewColumn): HTMLElement => {
    const { warning = "", likelyUnit: unit } = column;
    const accept =
      unit !== undefined && button("check", `Read ${column.name} as ${unit}`, () => correct(column, { unit }), true);
    return el("div", { className: "n2o-problem" }, warning, accept);
  };
  const rows = columns.map((column) => {
    const canAdd = column.missing !== undefined && rowOf(column.name) < 0;
    return el(
      "tr",
      {},
      el("td", {}, column.name),
      el(
        "td",
        {},
        textOf(listed[rowOf(column.name)]?.unit) || (column.unit ?? ""),
        column.warning !== undefined && warningOf(column),
      ),
      el(
        "td",
        { className: "n2o-data-values" },
        column.values.slice(0, column.values[0]?.length > 12 ? 2 : 4).join(" · "),
      ),
      el("td", {}, column.missing ? String(column.missing) : ""),
      el("td", { className: "n2o-data-quantity" }, readingOf(column, form)),
      el("td", {}, canAdd && button("plus", `List ${column.name} under Columns`, () => correct(column), true)),
    );
  });
  const headings = ["Column", "Unit", "First values", "Missing", "Read as", ""].map((text) => el("th", {}, text));
  const table = el(
    "table",
    { className: "n2o-table" },
    el("thead", {}, el("tr", {}, ...headings)),
    el("tbody", {}, ...rows),
  );
  return el("div", { className: "n2o-data-columns" }, table);
}

function addPreview(form: Form): void {
  const chooser = el("input", { type: "file", hidden: true });
  const caption = el("span", { className: "n2o-hint" }, "It is only previewed, and is not stored in the flow.");
  const output = el("div", { ariaLive: "polite" });
  const actions = el(
    "div",
    { className: "n2o-actions" },
    button("folder-open-o", "Preview a file", () => chooser.click()),
    caption,
    chooser,
  );
  const panel = el("div", { className: "n2o-row n2o-wide n2o-data-preview" }, actions, output);
  form.row("columns").before(panel);
  let sample: Sample | undefined;
  let names: string[] | undefined;
  let preview: Preview | undefined;
  let [asked, drawn, timer] = ["", "", 0];

  const listing = (): string => JSON.stringify([form.stored().columns, form.stored().otherColumns]);

  function fail(error: unknown): void {
    preview = undefined;
    output.replaceChildren(el("div", { className: "n2o-problem" }, messageOf(error)));
  }

  function draw(): void {
    drawn = listing();
    if (!preview) return;
    const scrolled = output.querySelector(".n2o-data-columns")?.scrollTop ?? 0;
    const table = tableOf(preview, form);
    const warnings = preview.warnings.map((text) => el("div", { className: "n2o-problem" }, text));
    output.replaceChildren(table, ...warnings, el("div", { className: "n2o-hint" }, preview.summary.join(" ")));
    table.scrollTop = scrolled;
  }

  function update(): void {
    const stored = form.stored();
    const source = textOf(stored.source);
    panel.hidden = !FILE_SOURCES.includes(source);
    actions.hidden = source === "pasted";
    const chosen = Object.fromEntries(
      ["source", "path", "text", "columns", ...FORMAT_KEYS].map((key) => [key, stored[key]]),
    );
    const request = { id: form.node.id, settings: chosen, names: stored.use === "replay" ? undefined : names };
    const question = JSON.stringify(request);
    // Redrawing between the press and the release of a button would swallow the click.
    if (question === asked) return drawn === listing() ? undefined : draw();
    if (drawn !== listing()) draw();
    asked = question;
    clearTimeout(timer);
    const file = source === "pasted" ? undefined : sample?.base64;
    if (panel.hidden || (file === undefined && !textOf(stored[source === "pasted" ? "text" : source]))) return fail("");
    timer = window.setTimeout(() => {
      askRuntime<Preview>("data/preview", { ...request, sample: file }).then(
        (answer) => {
          if (question !== asked) return;
          preview = answer;
          offerNames(
            form,
            answer.columns.map(({ name, unit }) => ({ name, unit })),
          );
          draw();
        },
        (error: unknown) => question === asked && fail(error),
      );
    }, TYPING_PAUSE_MS);
  }

  chooser.onchange = () => {
    const file = chooser.files?.[0];
    if (!file) return;
    sampleOf(file)
      .then((read) => {
        [sample, asked, caption.textContent, chooser.value] = [read, "", read.caption, ""];
        update();
      })
      .catch(fail);
  };
  form.onCatalogue((catalogue) => {
    names = catalogue instanceof Error ? undefined : catalogue.outputs.map(({ name }) => name);
    update();
  });
  form.onChange(update);
}

/** A node's first row is a correction. Only one that came with rows keeps to those alone. */
function keepOtherColumns(form: Form): void {
  let hasHadRows = rowsIn(form.node.columns).length > 0;
  let choice: unknown;
  form.onChange(() => {
    const { columns, otherColumns } = form.stored();
    form.row("otherColumns").style.display = rowsIn(columns).length > 0 ? "" : "none";
    const isUntouched = otherColumns === (choice ??= otherColumns);
    if (hasHadRows || rowsIn(columns).length === 0) return;
    hasHadRows = true;
    if (isUntouched) form.set("otherColumns", "byName");
  });
}

function prepare(form: Form): void {
  keepOtherColumns(form);
  addPreview(form);
}

export default { prepare } satisfies NodeEditor;
