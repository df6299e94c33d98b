// A laboratory's daily values for the plant's influent, which an emission factor needs.
import type { Quantity } from "../../measures/quantity";
import { findConversion } from "../../measures/units";
import type { Heading } from "../../tables/table";

/** Each converts as the quantity it is `like`, times `scale`. Outside `usual`, a mean is doubted. */
export const LABORATORY_QUANTITIES = {
  influentFlow: { label: "Influent flow", unit: "m³/d", like: "inflow", scale: 24, usual: [0, 1e7] },
  influentNitrogen: { label: "Influent total nitrogen", unit: "gN/m³", like: "S_NH", scale: 1, usual: [2, 8000] },
  influentAmmonium: { label: "Influent ammonium", unit: "gN/m³", like: "S_NH", scale: 1, usual: [1, 8000] },
  influentCOD: { label: "Influent COD", unit: "gCOD/m³", like: "S_S", scale: 1, usual: [10, 100_000] },
  influentNitrogenLoad: {
    label: "Influent nitrogen load",
    unit: "kgN/d",
    like: "nitrogenLoad",
    scale: 24,
    usual: [0, 3e5],
  },
  effluentNitrogen: { label: "Effluent total nitrogen", unit: "gN/m³", like: "S_NH", scale: 1, usual: [0.2, 2000] },
} as const satisfies Record<
  string,
  { label: string; unit: string; like: Quantity; scale: number; usual: [number, number] }
>;

export type LaboratoryQuantity = keyof typeof LABORATORY_QUANTITIES;

export const isLaboratoryQuantity = (name: string): name is LaboratoryQuantity =>
  Object.hasOwn(LABORATORY_QUANTITIES, name);

/** From `unit` to the quantity's own, or undefined where the unit does not fit. */
export function laboratoryFactor(quantity: LaboratoryQuantity, unit: string): number | undefined {
  if (unit === "") return 1;
  const { like, scale } = LABORATORY_QUANTITIES[quantity];
  const conversion = findConversion(like, unit.replace(/T[KN]?N|N_?tot|N_?ges/i, "N").replace(/CSB/, "COD"));
  return conversion && conversion.convert(1) * scale;
}

const word = (words: string): RegExp => new RegExp(`(?<![a-z])(?:${words})(?![a-z])`, "i");
const INFLUENT = word("in|inf|infl|influent|inlet|inflow|qin|raw|feed|zulauf|zufluss|zu|indløb|tilløb");
const EFFLUENT = word("out|eff|effl|effluent|outlet|ablauf|ab|udløb|afløb");
const NITROGEN = word(
  "tn|tkn|n[ _-]?(?:tot(?:al)?|ges)|tot(?:al)?[ _-]?n|nitrogen|gesamt[ _-]?n|(?:gesamt)?stickstoff|n(?=[ _-]load)",
);
const OTHER_NITROGEN = word("no[23x]|n2o|nitr[ai]te?|org|organic");
const AMMONIUM = word("nh[34]n?|ammoni(?:um|a)");
const FLOW = word("q|flow|volume|menge");

/**
 * What a column of influent or effluent values holds. `isDaily` says that the file is a laboratory's: then a flow is the
 * plant's, and total nitrogen that names no side may be the influent's.
 */
export function matchLaboratoryName(
  { name, unit = "" }: Heading,
  isDaily: boolean,
): { quantity: LaboratoryQuantity; sure: boolean } | undefined {
  const isNitrogen = NITROGEN.test(name) && !AMMONIUM.test(name) && !OTHER_NITROGEN.test(name);
  const isInfluent = INFLUENT.test(name);
  const found = (quantity: LaboratoryQuantity, sure = isInfluent): ReturnType<typeof matchLaboratoryName> =>
    laboratoryFactor(quantity, unit) === undefined ? undefined : { quantity, sure };
  if (EFFLUENT.test(name)) return isNitrogen ? found("effluentNitrogen", true) : undefined;
  const isLoad = /load|fracht/i.test(name) || (unit !== "" && findConversion("nitrogenLoad", unit) !== undefined);
  if (isNitrogen && isLoad) return isDaily ? found("influentNitrogenLoad", unit !== "") : undefined;
  if (isLoad || (!isInfluent && !isDaily)) return undefined;
  if (isNitrogen) return found("influentNitrogen");
  if (AMMONIUM.test(name)) return isInfluent ? found("influentAmmonium") : undefined;
  if (word("cod|csb").test(name)) return found("influentCOD");
  const isFlow = FLOW.test(name) || (isInfluent && (unit !== "" || /inflow|qin/i.test(name)));
  const isOther = word("air|luft|sludge|ras|was|return|bypass|gas|max|min|peak").test(name);
  return isDaily && isFlow && !isOther ? found("influentFlow", unit !== "") : undefined;
}
