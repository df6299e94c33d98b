import { compose } from "../compose";
import { twoPathway } from "./aob/two-pathway";
import { type BuiltIn, ROLES } from "./kit/built-in";
import { closingCharge } from "./kit/charge";
import { organic } from "./kit/components";
import { cited, type Parameters } from "./kit/parameters";
import { ndhaAob } from "./ndha/aob";
import { decay } from "./ndha/decay";
import { aerobicHeterotrophs, ndhaDenitrification } from "./ndha/heterotrophs";
import { nob } from "./ndha/nob";

const whole = compose(
  [twoPathway, nob, aerobicHeterotrophs, ndhaDenitrification, decay].map((part) => part.definition),
);
const own = whole.parameters ?? {};

function inMixedLiquor({ definition, parameterSets }: BuiltIn, names: readonly string[]): Parameters {
  const set = parameterSets?.["mixed-liquor"].parameters;
  return Object.fromEntries(
    names.map((name) => [name, { ...definition.parameters?.[name], ...set?.[name] }] as const),
  ) as Parameters;
}

export const asmN2o: BuiltIn = {
  roles: ROLES,
  definition: {
    ...whole,
    id: "asm-n2o",
    name: "Activated sludge with N2O",
    description:
      "A whole sludge for lanes: two-pathway AOB, NOB, heterotrophs that denitrify in four steps, decay and hydrolysis.",
    components: {
      ...whole.components,
      S_I: organic("Inert soluble matter"),
      S_ALK: { unit: "mmol/L", description: "Alkalinity", cod: 0, nitrogen: 0, signed: true },
    },
    parameters: {
      ...own,
      // The two-pathway model's own constants come from a sludge fed on strong liquor, which washes out of a municipal plant.
      ...inMixedLiquor(ndhaAob, ["K_AOB_NH3", "K_AOB_NH2OH", "K_AOB_HNO2", "Y_AOB", "i_NXB"]),
      ...inMixedLiquor(nob, ["mu_NOB", "K_NOB_HNO2"]),
      // NDHA's hydrolysis was estimated on nitrifiers, and leaves an anoxic tank without substrate.
      ...cited("second-hand", "ASM1 in the IWA benchmarks (Alex et al. 2008), at 20 °C", {
        k_H: { ...own.k_H, value: 3.6 },
        K_X: { ...own.K_X, value: 0.1 },
        eta_anox: { ...own.eta_anox, value: 0.8 },
      }),
      eta_HD: { ...own.eta_HD, value: 1, origin: "assumed", source: "No reduction, as in Hiatt and Grady's ASMN" },
    },
    processes: whole.processes.map((row) => closingCharge("S_ALK", row)),
  },
};
