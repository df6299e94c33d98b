import { cited, ratio } from "../kit/parameters";

export const PAPER = "Domingo-Félez et al. 2017";
export const THESIS = "Domingo-Félez 2017, thesis";

export const ESTIMATED = `${PAPER}, S10, estimated on AOB-enriched biomass`;
export const after = (authors: string): string => `${PAPER}, S10, after ${authors}`;
export const HIATT = after("Hiatt and Grady 2008");
export const GUO = after("Guo and Vanrolleghem 2014");
export const PARK = after("Park et al. 2010");

export const BIOMASS_NITROGEN = cited("published", HIATT, {
  i_NXB: ratio(0.086, "mgN/mgCOD", "Nitrogen content of biomass"),
});

export const ENRICHED_SET = { description: "AOB-enriched biomass", parameters: {} };
export const MIXED_LIQUOR = `${THESIS}, Tables 4.2 and 5.1, estimated on mixed liquor`;
