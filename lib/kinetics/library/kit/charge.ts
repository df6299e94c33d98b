import type { ProcessDefinition } from "../../definition";

/** `row` with the coefficient, in mmol/L, that closes its charge balance against ammonium, nitrite and nitrate. */
export function closingCharge(component: string, row: ProcessDefinition): ProcessDefinition {
  const { S_NH, S_NO2, S_NO3 } = row.stoichiometry;
  const cancel = `-${S_NO2}` === `${S_NO3}` || `${S_NO2}` === `-${S_NO3}`;
  const anions = (cancel ? [] : [S_NO2, S_NO3]).filter((anion) => anion !== undefined);
  if (S_NH === undefined && anions.length === 0) return row;
  const charge = [S_NH ?? "", ...anions.map((anion) => `- (${anion})`)].join(" ").trim();
  return { ...row, stoichiometry: { ...row.stoichiometry, [component]: `(${charge}) / 14` } };
}
