import { z } from "zod";
import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { compose } from "../compose";
import type { ModelDefinition, ProcessDefinition } from "../definition";
import { builtInOf, choiceSchema, chosenDefinition } from "./choice";
import { ROLES } from "./kit/built-in";
import { components } from "./kit/components";
import { AMMONIUM_UPTAKE } from "./ndha/heterotrophs";

export const combinationSchema = z.strictObject({
  combine: z
    .array(z.union([z.string(), choiceSchema]))
    .min(1)
    .max(ROLES.length),
});

/** Built-ins that describe different organisms, joined into one model. */
export type Combination = z.infer<typeof combinationSchema>;

function takingAmmonium(row: ProcessDefinition): ProcessDefinition {
  const grown = row.stoichiometry.X_HB;
  if (grown === undefined) return row;
  const S_NH = grown === 1 ? "-i_NXB" : `-i_NXB * ${grown}`;
  return { ...row, rate: `${row.rate} * monod(S_NH, K_HB_NH4)`, stoichiometry: { ...row.stoichiometry, S_NH } };
}

/** Beside a model that has ammonium, denitrifiers hold nitrogen like all biomass, and take it up to grow. */
function withBiomassNitrogen(part: ModelDefinition): ModelDefinition {
  if (part.components.X_HB?.nitrogen !== 0) return part;
  return {
    ...part,
    components: { ...part.components, ...components("X_HB") },
    parameters: { ...part.parameters, ...AMMONIUM_UPTAKE },
    processes: part.processes.map(takingAmmonium),
  };
}

export function combinedDefinition({ combine }: Combination, field: string): ModelDefinition {
  const describedBy = new Map<string, string>();
  const parts = combine.map((choice, index) => {
    const at = fieldOf(field, `combine[${index}]`);
    const { roles, definition, parameterSets } = builtInOf(choice, at);
    for (const role of roles) {
      const other = describedBy.get(role);
      if (other) throw new InputError(at, `"${definition.id}" and "${other}" both describe ${role}: keep one of them`);
      describedBy.set(role, definition.id);
    }
    const chosen = chosenDefinition(choice, at);
    const asked = typeof choice === "string" ? undefined : choice.parameterSet;
    const names = Object.keys(asked === undefined ? {} : (parameterSets?.[asked].parameters ?? {}));
    const askedFor = Object.entries(chosen.parameters ?? {}).filter(([name]) => names.includes(name));
    return { definition: chosen, askedFor, rank: ROLES.indexOf(roles[0]) };
  });
  // A shared parameter comes from a set that was asked for by name, or else from the first part. Sorting makes that the
  // same part in whatever order they are listed.
  const ordered = parts.toSorted((a, b) => a.rank - b.rank).map(({ definition }) => definition);
  if (ordered.length === 1) return ordered[0];
  const whole = compose(ordered.map(withBiomassNitrogen));
  const askedFor = Object.fromEntries(parts.flatMap((part) => part.askedFor));
  return { ...whole, parameters: { ...whole.parameters, ...askedFor } };
}
