// The tables in which a matrix is edited, and their columns. The headings are also those of the CSV file.
import { MODEL_LIMITS, ORIGINS, PATHWAYS } from "../../../lib/kinetics/definition";

export interface Column {
  /** The path to the value within a row's entry in the matrix. */
  key: string;
  heading: string;
  kind: "name" | "text" | "number" | "expression" | "flag" | "choice";
  hint?: string;
  required?: boolean;
  choices?: readonly (string | number)[];
}

export const SECTIONS = ["processes", "components", "parameters", "variables", "model"] as const;
export type Section = (typeof SECTIONS)[number];
export const MOST_ROWS_IN: Record<Section, number> = { ...MODEL_LIMITS, model: 1 };

const column = (key: string, kind: Column["kind"], more: Partial<Column> = {}): Column => ({
  key,
  heading: key,
  kind,
  ...more,
});
const named = (heading: string): Column => column("id", "name", { heading, required: true });
const description = column("description", "text");
const unit = column("unit", "text");
const source = column("source", "text");

/** The first column names the row. A process also has one coefficient per component, after its name. */
export const COLUMNS: Record<Section, readonly Column[]> = {
  model: [named("model"), column("name", "text", { heading: "title" }), description, source],
  components: [
    named("component"),
    unit,
    column("cod", "expression", { heading: "COD", hint: "g COD per unit: -1 for oxygen, 0 if it has none" }),
    column("nitrogen", "expression", { hint: "g N per unit, 0 if it has none" }),
    description,
    column("initial", "expression", { hint: "The start value where an experiment gives none. Empty is 0" }),
    column("particulate", "flag", { hint: "Stays behind in the draw. Empty: yes if the name starts with X_" }),
    column("signed", "flag", { hint: "May go below zero, as a running balance can" }),
    column("traced", "flag", { hint: "Carries the pathway of its source on to N2O, as NO does" }),
  ],
  parameters: [
    named("parameter"),
    column("value", "number", { required: true, hint: "At 20 °C" }),
    unit,
    column("min", "number", { hint: "The lower bound in calibration" }),
    column("max", "number", { hint: "The upper bound in calibration" }),
    column("theta", "number", {
      hint: "Scales the value by exp(theta · (T − 20)). For a factor 1.07^(T − 20), give 0.0677",
    }),
    column("uncertaintyClass", "choice", { heading: "class", choices: [1, 2, 3], hint: "±10, ±25 or ±50 %" }),
    description,
    column("origin", "choice", { choices: ORIGINS }),
    source,
  ],
  variables: [
    named("variable"),
    column("expression", "expression", { required: true, hint: "May use the variables above it" }),
  ],
  processes: [
    named("process"),
    column("rate", "expression", { required: true, hint: "Per day" }),
    column("pathway", "choice", { choices: PATHWAYS, hint: "The pathway of the N2O or NO that this process makes" }),
    description,
    column("imbalance.cod", "text", { heading: "COD exception", hint: "Why COD does not close, if that is meant" }),
    column("imbalance.nitrogen", "text", {
      heading: "N exception",
      hint: "Why nitrogen does not close, if that is meant",
    }),
  ],
};

export const COEFFICIENT = "stoichiometry.";

export const coefficientColumn = (component: string): Column =>
  column(COEFFICIENT + component, "expression", {
    heading: component,
    hint: 'A number or an expression. "?" is solved from continuity',
  });
