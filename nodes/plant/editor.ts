// Offers the reactors that have sent readings, and says which of them the list leaves out of the total.
import { nameKey } from "../../lib/plant/names";
import { button, el, textOf } from "../framework/editor/dom";
import { knownReactors, reactorsFor } from "../framework/editor/name-lists";
import { rowsIn } from "../framework/editor/table";
import type { Form, NodeEditor } from "../framework/editor/widget";

async function offerUnlisted(form: Form): Promise<void> {
  const panel = el("div", { className: "n2o-panel n2o-actions", hidden: true });
  form.row("reactors").classList.add("n2o-plant-reactors");
  form.row("reactors").after(panel);
  const known = await knownReactors(form);
  let shown = "";
  function update(): void {
    const rows = rowsIn(form.stored().reactors);
    const listed = rows.flatMap(({ name, aliases }) => [textOf(name), ...textOf(aliases).split(",")]).map(nameKey);
    const missing = [...new Set(reactorsFor(form, known).map(({ name }) => name))].filter(
      (name) => !listed.includes(nameKey(name)),
    );
    const words = rows.length > 0 ? "Has readings, but is not counted until it is listed:" : "Has sent readings:";
    // Redrawing between the press and the release of a button would swallow the click.
    if (shown === words + missing.join()) return;
    shown = words + missing.join();
    const add = (name: string): HTMLElement =>
      button("plus", `Add ${name}`, () => form.set("reactors", [...rowsIn(form.stored().reactors), { name }]));
    panel.hidden = missing.length === 0;
    panel.replaceChildren(
      el("span", { className: rows.length > 0 ? "n2o-problem" : "n2o-hint" }, words),
      ...missing.map(add),
    );
  }
  form.onChange(update);
  update();
}

export default { prepare: (form) => void offerUnlisted(form) } satisfies NodeEditor;
