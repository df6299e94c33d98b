import { type ModelReference, resolveModel } from "../../../lib/kinetics/library";
import { el } from "../../framework/editor/dom";
import type { NodeEditor, Widget } from "../../framework/editor/widget";
import { isUnfinished, storedTables, type Tables, tablesOf } from "../matrix/tables";
import { combinationOf, idOf, optionsFor, type Part, settingsOf, USUAL_COMBINATION } from "./built-in";
import { copyOf, emptyTables } from "./copy";
import { MatrixEditor } from "./matrix";

const COMBINATION = "(combination)";
const OWN = "(own)";

/** How many defaults are published, assumed and so on. */
function originsOf(reference: unknown): string {
  try {
    const origins = [...resolveModel(reference as ModelReference).parameters.values()].flatMap(
      ({ origin }) => origin ?? [],
    );
    const counts = [...new Set(origins)].map(
      (origin) => `${origins.filter((each) => each === origin).length} ${origin}`,
    );
    return counts.length > 0 ? `Defaults: ${counts.join(", ")}.` : "";
  } catch {
    // The form shows why the model is not valid.
    return "";
  }
}

function startFrom(reference: unknown): Tables {
  try {
    return copyOf(reference as ModelReference);
  } catch {
    // What was chosen before is no valid model.
    return emptyTables();
  }
}

function modelWidget(): Widget {
  const select = el(
    "select",
    { ariaLabel: "Model" },
    el("optgroup", { label: "Whole plant" }, ...optionsFor(), el("option", { value: COMBINATION }, "A combination…")),
    el("optgroup", { label: "AOB only" }, ...optionsFor("AOB")),
    el("optgroup", { label: "Denitrification only" }, ...optionsFor("denitrification")),
    el("optgroup", { label: "Your own" }, el("option", { value: OWN }, "Your own matrix…")),
  );
  const place = el("div");
  let stored: unknown;
  let part: Part<unknown> | undefined;
  // Kept while the user looks at other models.
  let own: MatrixEditor | undefined;

  function show(choice: string, shown: Part<unknown>): void {
    [select.value, part] = [choice, shown];
    place.replaceChildren(shown.element);
  }

  function open(value: unknown): void {
    const reference = value as ModelReference;
    if (typeof reference === "string" || "builtIn" in reference) return show(idOf(reference), settingsOf(reference));
    if ("combine" in reference) return show(COMBINATION, combinationOf(reference));
    show(OWN, (own = new MatrixEditor(isUnfinished(value) ? storedTables(value.unfinished) : tablesOf(value))));
  }

  select.oninput = () => {
    if (select.value === OWN) show(OWN, (own ??= new MatrixEditor(startFrom(part?.get()))));
    else open(select.value === COMBINATION ? USUAL_COMBINATION : select.value);
  };
  return {
    element: el("div", { className: "n2o-model" }, select, place),
    get: () => part?.get() ?? stored,
    set(value) {
      stored = value;
      try {
        open(value);
      } catch {
        // It is kept as it is until another model is chosen, and the form shows why it is not valid.
        select.value = "";
      }
    },
  };
}

export default {
  widgets: { model: modelWidget },
  prepare(form) {
    const origins = el("div", { className: "n2o-hint" });
    form.row("model").append(origins);
    form.onChange(() => (origins.textContent = originsOf(form.stored().model)));
  },
} satisfies NodeEditor;
