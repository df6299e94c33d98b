import { button, el } from "../../framework/editor/dom";
import { offerNames } from "../../framework/editor/name-lists";
import { rowsIn, tableWidget } from "../../framework/editor/table";
import type { NodeEditor } from "../../framework/editor/widget";
import { isBlank } from "../../framework/fields";
import { LIMIT_COLUMNS, MAPPING_COLUMNS } from "../settings";
import { seenTagsPanel } from "./seen-tags";
import { unitsOf } from "./units";

/** Few sensors need limits of their own, so those columns stay folded until one does. */
const editor: NodeEditor = {
  widgets: {
    mapping(form) {
      const table = tableWidget(MAPPING_COLUMNS, form);
      const element = el("div", { className: "n2o-mapping n2o-folded" }, table.element);
      const more = button("sliders", "Set limits", () => unfold());
      table.element.querySelector(".n2o-actions > button")?.after(more);
      function unfold(): void {
        element.classList.remove("n2o-folded");
        more.remove();
      }
      function unfoldIfUsed(): void {
        const isUsed = (key: string): boolean =>
          rowsIn(table.get()).some((row) => !isBlank(row[key]) && row[key] !== false);
        if (Object.keys(LIMIT_COLUMNS).some(isUsed)) unfold();
      }
      form.onChange(unfoldIfUsed);
      // All rows share one list of units, so it follows the row that is being edited.
      element.addEventListener("focusin", ({ target }) => {
        const quantity = (target as HTMLElement).closest("tr")?.querySelector("select")?.value;
        if (quantity)
          offerNames(
            form,
            unitsOf(quantity).map((name) => ({ name })),
          );
      });
      return { ...table, element };
    },
  },
  prepare: (form) => form.row("mapping").before(seenTagsPanel(form)),
};

export default editor;
