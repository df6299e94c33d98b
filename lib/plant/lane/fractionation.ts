// From what a laboratory reports to a model's components. COD and TKN are kept.
import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { figure, listed, percent } from "../../base/words";
import { evaluatorAt } from "../../kinetics/continuity/point";
import type { Model } from "../../kinetics/model";
import { nitrateOf } from "./composition";
import { ALKALINITY, FRACTIONS } from "./defaults";
import type { Influent, LaneSignal } from "./lane";
import { timesOf, valueAt } from "./series";

type Laboratory = NonNullable<Influent["laboratory"]>;
type Analysis = { [Key in keyof Laboratory]: number };
type Fractions = Record<keyof typeof FRACTIONS, number>;

const HETEROTROPHS = ["X_BH", "X_HB", "X_H"];
const FRACTION_WORDS: Record<keyof Fractions, string> = {
  solubleInert: "of the COD is soluble and inert",
  particulate: "of the COD is particulate",
  particulateInert: "of the particulate COD is inert",
  biomass: "of the particulate COD is heterotrophs",
  solubleOrganicNitrogen: "of the degradable organic nitrogen is soluble",
};

/** Also refuses an analysis that no water can have. `solidsPerCod` is g TSS per g particulate COD. */
function particulateCod(
  { COD, TKN, ammonium, TSS }: Analysis,
  fractions: Fractions,
  solidsPerCod: number,
  refuse: (reason: string) => never,
): number {
  if (ammonium > TKN)
    refuse(`ammonium of ${figure(ammonium)} is above the TKN of ${figure(TKN)} mgN/L, which includes it`);
  const particulate = TSS === undefined ? fractions.particulate * COD : TSS / solidsPerCod;
  if (particulate > (1 - fractions.solubleInert) * COD * (1 + 1e-12)) {
    refuse(
      `the solids stand for ${figure(particulate)} mg/L of COD, which with the soluble inert part is more than the COD of ${figure(COD)}. ` +
        "Give the volatile solids in place of TSS, or lower the soluble inert fraction",
    );
  }
  return particulate;
}

function split(
  model: Model,
  analysis: Analysis,
  particulate: number,
  fractions: Fractions,
  nitrogenOf: (name: string) => number,
): Map<string, number> {
  const { COD, TKN, ammonium, nitrate = 0, alkalinity = ALKALINITY } = analysis;
  const has = (name: string): boolean => model.components.has(name);
  const found = new Map<string, number>();
  const add = (names: (string | undefined)[], amount: number): void => {
    const name = names.find((one) => one !== undefined && has(one));
    if (name) found.set(name, (found.get(name) ?? 0) + amount);
  };
  add(["S_I"], fractions.solubleInert * COD);
  add(["S_S"], Math.max(0, (1 - fractions.solubleInert) * COD - particulate));
  add(["X_I"], fractions.particulateInert * particulate);
  add([...HETEROTROPHS, "X_S", "S_S"], fractions.biomass * particulate);
  add(["X_S", "S_S"], (1 - fractions.particulateInert - fractions.biomass) * particulate);
  // Organic nitrogen that the model has no place for becomes ammonium, as it soon would in the tank.
  const free = TKN - ammonium - [...found].reduce((bound, [name, amount]) => bound + amount * nitrogenOf(name), 0);
  add(["S_NH"], ammonium + Math.min(free, 0));
  add(["S_ND", "S_NH"], fractions.solubleOrganicNitrogen * Math.max(free, 0));
  add(["X_ND", "S_ND", "S_NH"], (1 - fractions.solubleOrganicNitrogen) * Math.max(free, 0));
  add([nitrateOf(model)], nitrate);
  add(["S_ALK", "S_IC"], alkalinity);
  return found;
}

function assumptionsOf(model: Model, { laboratory, fractions = {} }: Influent): Warning[] {
  const unused = [
    laboratory?.TSS !== undefined && "particulate",
    !model.components.has("S_ND") && "solubleOrganicNitrogen",
  ];
  const keys = (Object.keys(FRACTIONS) as (keyof Fractions)[]).filter(
    (key) => fractions[key] === undefined && !unused.includes(key),
  );
  const assumed = keys.map((key) => `${percent(FRACTIONS[key])} ${FRACTION_WORDS[key]}`);
  if (laboratory?.alkalinity === undefined) assumed.push(`alkalinity is ${ALKALINITY} mmol/L`);
  const warnings: Warning[] = [];
  if (assumed.length > 0)
    warnings.push({
      code: "assumed-fractions",
      text: `Assumed for the influent, as in the IWA benchmark: ${listed(assumed)}.`,
    });
  const lacking = ["S_I", "S_S", "X_I"].filter((name) => !model.components.has(name));
  if (lacking.length > 0) {
    warnings.push({
      code: "cod-left-out",
      text: `The model has no ${listed(lacking)}, so that part of the influent's COD is left out, in the effluent too.`,
    });
  }
  return warnings;
}

/** The laboratory's values as components. The values have been checked to be signals that are not negative. */
export function fractionate(
  model: Model,
  parameters: Record<string, number>,
  influent: Influent,
  solidsPerCod: number,
  field: string,
): { concentrations: Map<string, LaneSignal>; warnings: Warning[] } {
  if (!influent.laboratory) return { concentrations: new Map(), warnings: [] };
  if (!model.components.has("S_NH") && !model.components.has("S_S")) {
    throw new InputError(
      `${field}.laboratory`,
      "the model has neither S_NH nor S_S. Give its components' concentrations instead",
    );
  }
  const given = Object.entries<number | undefined>(influent.fractions ?? {}).filter(([, value]) => value !== undefined);
  const fractions: Fractions = { ...FRACTIONS, ...Object.fromEntries(given) };
  if (fractions.particulateInert + fractions.biomass > 1)
    throw new InputError(`${field}.fractions`, "the inert share and the biomass are more than all particulate COD");
  const at = evaluatorAt(model, parameters);
  const nitrogen = new Map(
    [...model.components].map(([name, component]) => [name, component.nitrogen ? at(component.nitrogen) : 0]),
  );
  const signals = Object.entries<LaneSignal | undefined>(influent.laboratory).flatMap(([key, signal]) =>
    signal === undefined ? [] : [{ key, signal }],
  );
  const stepped = new Set(
    signals.flatMap(({ signal }) => (typeof signal === "object" ? signal.interpolation === "step" : [])),
  );
  if (stepped.size > 1) throw new InputError(`${field}.laboratory`, "its series must all have the same interpolation");

  const time = timesOf(signals.map(({ signal }) => signal));
  const warnings = assumptionsOf(model, influent);
  let shortfall = 0;
  const rows = (time.length > 0 ? time : [0]).map((when) => {
    const refuse = (reason: string): never => {
      throw new InputError(`${field}.laboratory`, time.length > 0 ? `at time ${figure(when, 6)}, ${reason}` : reason);
    };
    const analysis = Object.fromEntries(signals.map(({ key, signal }) => [key, valueAt(signal, when)])) as Analysis;
    const row = split(
      model,
      analysis,
      particulateCod(analysis, fractions, solidsPerCod, refuse),
      fractions,
      (name) => nitrogen.get(name) ?? 0,
    );
    const ammonium = row.get("S_NH") ?? analysis.ammonium;
    if (ammonium < 0)
      refuse(`the model's organic matter alone holds more nitrogen than the TKN of ${figure(analysis.TKN)} mgN/L`);
    shortfall = Math.max(shortfall, analysis.ammonium - ammonium);
    return row;
  });
  if (shortfall > 1e-9) {
    const text = `The model's organic matter holds more nitrogen than the laboratory found. To keep the TKN, the influent's ammonium is up to ${figure(shortfall)} mgN/L lower than given.`;
    warnings.push({ code: "ammonium-lowered", text });
  }
  const interpolation = stepped.has(true) ? "step" : "linear";
  const concentrations = [...rows[0]].map(([name, first]): [string, LaneSignal] => {
    const values = rows.map((row) => row.get(name) ?? 0);
    return [name, values.every((value) => value === first) ? first : { time, values, interpolation }];
  });
  return { concentrations: new Map(concentrations), warnings };
}
