import { compose } from "../../compose";
import type { ModelDefinition } from "../../definition";
import { type BuiltIn, ROLES } from "../kit/built-in";
import { closingCharge } from "../kit/charge";
import { components } from "../kit/components";
import { inorganicCarbonLimit } from "../kit/inorganic-carbon";
import { abiotic, ndhaAob } from "./aob";
import { decay } from "./decay";
import { aerobicHeterotrophs, ndhaDenitrification } from "./heterotrophs";
import { nob } from "./nob";
import { ENRICHED_SET, PAPER } from "./sources";

const parts: BuiltIn[] = [ndhaAob, nob, aerobicHeterotrophs, ndhaDenitrification, decay];

const withCarbon = (definition: ModelDefinition): ModelDefinition => ({
  ...definition,
  processes: definition.processes.map((row) => closingCharge("S_IC", row)),
});

export const ndha: BuiltIn = {
  roles: ROLES,
  definition: withCarbon({
    ...compose(parts.map((part) => part.definition)),
    id: "ndha",
    name: "NDHA",
    description: "N2O by nitrifier nitrification, nitrifier denitrification and heterotrophic denitrification.",
    source: PAPER,
    components: {
      ...components("S_O2", "S_NH", "S_NH2OH", "S_NO2", "S_NO3", "S_NO", "S_N2O", "S_N2", "S_S", "S_IC"),
      ...components("X_AOB", "X_NOB", "X_HB", "X_S", "X_I"),
    },
  }),
  parameterSets: {
    "aob-enriched": ENRICHED_SET,
    "mixed-liquor": {
      description: "Mixed liquor. Values that the thesis does not print stay those of AOB-enriched biomass",
      parameters: Object.fromEntries(
        parts.flatMap((part) => Object.entries(part.parameterSets?.["mixed-liquor"].parameters ?? {})),
      ),
    },
  },
  options: {
    abiotic: { ...abiotic, apply: (definition) => withCarbon(abiotic.apply(definition)) },
    "inorganic-carbon": inorganicCarbonLimit("AMO"),
    ...ndhaDenitrification.options,
  },
};
