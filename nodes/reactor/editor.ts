// Shows what the plant's figures come to, as they are typed.
import type { DerivedContents } from "../../lib/reactor/tank-from-load";
import { button, el } from "../framework/editor/dom";
import type { Form, NodeEditor } from "../framework/editor/widget";
import { inspectSettings } from "../framework/settings";
import { derivedOf, settings } from "./settings";

const GROUPS = {
  X_AOB: "Ammonia oxidisers",
  X_NOB: "Nitrite oxidisers",
  X_HB: "Heterotrophs",
  X_S: "Slowly degradable",
  X_I: "Inert",
};
const short = (value: number): number => Number(value.toPrecision(3));
const rowsOf = (values: Record<string, number>): object[] =>
  Object.entries(values).map(([name, value]) => ({ name, value: short(value) }));

function tableOf({ sludge }: DerivedContents): HTMLElement {
  const amounts = Object.keys(GROUPS).map((name) => sludge[name]);
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  const line = (heading: string, cells: string[], tag: "td" | "th" = "td"): HTMLElement =>
    el("tr", {}, el("th", {}, heading), ...cells.map((cell) => el(tag, {}, cell)));
  return el(
    "table",
    { className: "n2o-table" },
    line("", Object.values(GROUPS), "th"),
    line(
      "mgCOD/L",
      amounts.map((amount) => String(short(amount))),
    ),
    line(
      "Share",
      amounts.map((amount) => `${((100 * amount) / total).toFixed(1)} %`),
    ),
  );
}

function prepare(form: Form): void {
  let derived: DerivedContents | undefined;
  const output = el("div");
  const edit = button("pencil", "Edit these values", () => {
    const { sludge, influent } = derived ?? { sludge: {}, influent: {} };
    form.set("sludge", rowsOf(sludge));
    form.set("influent", rowsOf(influent));
    form.set("sludgeFrom", "table");
  });
  const panel = el(
    "div",
    { className: "n2o-panel" },
    el("b", {}, "Assumed sludge"),
    output,
    el("div", { className: "n2o-actions" }, edit),
  );
  form.row("nitrogenLoad").after(panel);
  form.onChange(() => {
    const { values, problems } = inspectSettings(settings, form.stored());
    derived = problems.size === 0 ? derivedOf(values) : undefined;
    panel.hidden = !derived;
    if (!derived) return;
    const { flow, cod, nitrogen, expectedMlss, warnings } = derived;
    const basis = `The tank treats ${short(flow)} m³/d, with ${short(cod)} mg/L of COD and ${short(nitrogen)} mg/L of nitrogen. At steady state that gives an MLSS of about ${expectedMlss.toFixed(1)} g/L.`;
    output.replaceChildren(
      tableOf(derived),
      el("div", { className: "n2o-hint" }, basis),
      ...warnings.map(({ text }) => el("div", { className: "n2o-problem" }, text)),
    );
  });
}

export default { prepare } satisfies NodeEditor;
