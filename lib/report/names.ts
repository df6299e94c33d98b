import { plainName } from "../measures/plain-names";
import type { Pathway } from "../kinetics/definition";

export const PATHWAY_NAMES: Record<Pathway, string> = {
  NN: "Nitrifier nitrification (NN)",
  ND: "Nitrifier denitrification (ND)",
  HD: "Heterotrophic denitrification (HD)",
  abiotic: "Abiotic",
};

const SHARES = new Map(Object.entries(PATHWAY_NAMES).map(([pathway, label]) => [`share_${pathway}`, label]));

/** What a chart calls a quantity or an output. A name that it does not know stays as it is. */
export const nameOf = (name: string): string => SHARES.get(name) ?? plainName(name);
