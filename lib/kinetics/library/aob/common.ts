import type { ModelDefinition, ProcessDefinition } from "../../definition";
import type { BuiltIn } from "../kit/built-in";
import { components, SPECIATION } from "../kit/components";
import { around, cited, type Parameters, rate, ratio } from "../kit/parameters";
import { FITTED } from "./fitted";

/** Every AOB model has all of these, used or not, so that one experiment runs on each. */
export const AOB_COMPONENTS = components("S_O2", "S_NH", "S_NH2OH", "S_NO2", "S_NO", "S_N2O", "X_AOB");

/** Pocquet et al. 2016, Table 5. */
export const AOB_THETA = 0.094;

export const AOB_BIOMASS = cited("assumed", "As in Pocquet et al. 2016, Table 5", {
  Y_AOB: ratio(0.15, "mgCOD/mgN", "Yield of AOB"),
  i_NXB: ratio(0.07, "mgN/mgCOD", "Nitrogen content of biomass"),
});

/** Rises to 1 at a low oxygen level and falls beyond it (Guo and Vanrolleghem 2014). */
export const OXYGEN_PEAK =
  "S_O2 / (K_AOB_O2_ND + (1 - 2 * sqrt(K_AOB_O2_ND / K_AOB_O2_i)) * S_O2 + S_O2^2 / K_AOB_O2_i)";

export const HYDROXYLAMINE = "monod(S_NH2OH, K_AOB_NH2OH)";

export const aobRate = (value: number, description: string, unit?: string): Parameters[string] =>
  rate(value, description, AOB_THETA, unit);

export const ammoniaOxidation = (rate: string): ProcessDefinition => ({
  id: "AMO",
  description: "Ammonia to hydroxylamine",
  rate,
  stoichiometry: { S_O2: "-8/7", S_NH: -1, S_NH2OH: 1 },
});

/** Growth on hydroxylamine, which takes `oxygen` per nitrogen to become `product`. */
export const growthOnHydroxylamine = (product: string, oxygen: string): ProcessDefinition["stoichiometry"] => ({
  S_O2: `-(${oxygen} - Y_AOB)/Y_AOB`,
  S_NH: "-i_NXB",
  S_NH2OH: "-1/Y_AOB",
  [product]: "1/Y_AOB",
  X_AOB: 1,
});

export const noOxidation = (rate: string): ProcessDefinition => ({
  id: "HAO_NO2",
  description: "NO to nitrite",
  rate,
  stoichiometry: { S_O2: "-4/7", S_NO2: 1, S_NO: -1 },
});

export const noReduction = (id: string, rate: string): ProcessDefinition => ({
  id,
  description: "NO to N2O by AOB",
  rate,
  stoichiometry: { S_NH2OH: -1, S_NO2: 1, S_NO: -4, S_N2O: 4 },
});

/** `parameter` with another value, and with bounds around that. */
function movedTo(value: number, parameter: Parameters[string]): Parameters[string] {
  const bounds = around(value, 20);
  return { ...parameter, value, ...bounds, ...(parameter.unit === "-" && { max: Math.min(bounds.max, 1) }) };
}

/** An AOB model. Where `npm run fit-models` has given it values, those are its default set. */
export function aobModel(matrix: Omit<ModelDefinition, "format" | "components"> & Partial<ModelDefinition>): BuiltIn {
  const definition: ModelDefinition = {
    format: 1,
    components: AOB_COMPONENTS,
    variables: SPECIATION,
    traced: ["S_NO"],
    ...matrix,
  };
  const fit = FITTED.get(definition.id);
  if (!fit) return { roles: ["AOB"], definition };
  const moved = (numbers: Record<string, number>): Parameters =>
    Object.fromEntries(
      Object.entries(definition.parameters ?? {}).flatMap(([name, parameter]) =>
        name in numbers ? [[name, movedTo(numbers[name], parameter)]] : [],
      ),
    );
  return {
    roles: ["AOB"],
    definition,
    parameterSets: {
      "pocquet-batches": {
        description: "Fitted to six laboratory batches at pH 8.5, 28 °C and DO 2 mg/L",
        parameters: {
          ...cited("assumed", "Held in the fit, after the two-pathway model of Pocquet et al. 2016", moved(fit.held)),
          ...cited(
            "fitted here",
            "The batches of Pocquet et al. 2016, with biomass and kLa assumed",
            moved(fit.fitted),
          ),
        },
      },
      unfitted: { description: "The starting guesses of that fit", parameters: {} },
    },
  };
}
