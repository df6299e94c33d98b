// A tank's sludge and influent from what a plant knows: its loads and its MLSS. All that comes of it is assumed.
import { InputError } from "../base/errors";
import type { Warning } from "../base/warning";
import { ndha } from "../kinetics/library/ndha";
import { type SludgeKinetics, steadySludge } from "./steady-sludge";
import { cycleMinutes, DEFAULT_TANK, type Tank } from "./tank";

export interface PlantFigures {
  /** kg/d to this tank. Without them, the flow brings the default influent. */
  codLoad?: number;
  nitrogenLoad?: number;
  /** g/L in the full tank. Without it, the solids are those that the load gives. */
  mlss?: number;
}

export interface DerivedContents extends Pick<Tank, "sludge" | "influent"> {
  /** m³/d. */
  flow: number;
  /** In the influent, mg/L. */
  cod: number;
  nitrogen: number;
  /** g/L that the load and the sludge age give. */
  expectedMlss: number;
  warnings: Warning[];
}

/** Assumed: three quarters of the solids are volatile, at 1.42 gCOD per gVSS. */
const COD_PER_SOLIDS = 0.75 * 1.42;
const MLSS_TOLERANCE = 2;
/** Days of aerated sludge age, at 20 °C and below which nitrifiers are at risk, and its rise per degree less. Assumed. */
const LEAST_AEROBIC_AGE = { days: 2.5, perDegree: 1.1 };
const USUAL_NITROGEN = { least: 10, most: 150 };

/** NDHA's own values, so that a run of the live nodes' model starts near where it would settle. */
function valueOf(name: string, celsius = 20): number {
  const parameter = ndha.definition.parameters?.[name];
  if (!parameter) throw new Error(`NDHA has no parameter ${name}`);
  return parameter.value * Math.exp((parameter.theta ?? 0) * (celsius - 20));
}

function aeratedShare(tank: Tank): number {
  if (tank.kind === "continuous") return 1;
  return cycleMinutes({ phases: tank.phases.filter(({ oxygenSetPoint }) => oxygenSetPoint) }) / cycleMinutes(tank);
}

function kineticsIn(tank: Tank): SludgeKinetics {
  const aerated = aeratedShare(tank);
  const decayOf = (group: string): number =>
    valueOf(`b_${group}`, tank.temperature) * (aerated + (1 - aerated) * valueOf("eta_b"));
  // In NDHA heterotrophs grow again on those that died. Endogenous decay is the net loss.
  const lost = 1 - valueOf("Y_HB") * (1 - valueOf("f_XI"));
  return {
    heterotrophs: { yield: valueOf("Y_HB"), decay: decayOf("HB") * lost },
    nitrifiers: ["AOB", "NOB"].map((group) => ({ yield: valueOf(`Y_${group}`), decay: decayOf(group) })),
    debris: valueOf("f_XI") / lost,
    nitrogenContent: valueOf("i_NXB"),
  };
}

const dailyFlow = (tank: Tank): number =>
  tank.kind === "continuous"
    ? 24 * tank.flow
    : (tank.area * (tank.maxLevel - tank.minLevel) * 1440) / cycleMinutes(tank);

const short = (value: number): number => Number(value.toPrecision(3));
const boundNitrogen = (X_S: number, X_I: number): number => valueOf("i_NXS") * X_S + valueOf("i_NXI") * X_I;

/** COD is split as in the default influent. Nitrogen that is not bound in particles is ammonium. */
function influentOf(
  flow: number,
  { codLoad, nitrogenLoad }: PlantFigures,
): Pick<DerivedContents, "influent" | "cod" | "nitrogen"> {
  const usual = DEFAULT_TANK.influent;
  const usualCod = usual.S_S + usual.X_S + usual.X_I;
  const usualNitrogen = usual.S_NH + boundNitrogen(usual.X_S, usual.X_I);
  const cod = codLoad === undefined ? usualCod : (1000 * codLoad) / flow;
  const nitrogen = nitrogenLoad === undefined ? usualNitrogen : (1000 * nitrogenLoad) / flow;
  const [S_S, X_S, X_I] = [usual.S_S, usual.X_S, usual.X_I].map((part) => (part * cod) / usualCod);
  const S_NH = nitrogen - boundNitrogen(X_S, X_I);
  if (S_NH <= 0) {
    const found = `${short(nitrogen)} mgN/L in ${short(flow)} m³/d`;
    throw new InputError("nitrogenLoad", `gives ${found}, too little for ${short(cod)} mg/L of COD. Check both loads.`);
  }
  // Alkalinity is taken to suffice.
  const S_ALK = usual.S_ALK * Math.max(1, S_NH / usual.S_NH);
  return { influent: { S_NH, S_S, X_S, X_I, S_ALK, S_IC: S_ALK }, cod, nitrogen };
}

function warningsOf(
  tank: Tank,
  { mlss }: PlantFigures,
  { expectedMlss, nitrogen }: Omit<DerivedContents, "warnings">,
): Warning[] {
  const warnings: Warning[] = [];
  if (mlss !== undefined && Math.max(mlss / expectedMlss, expectedMlss / mlss) > MLSS_TOLERANCE) {
    const text = `This load and sludge age give an MLSS of about ${short(expectedMlss)} g/L, not ${mlss}. Check all three.`;
    warnings.push({ code: "mlss-mismatch", text });
  }
  if (nitrogen < USUAL_NITROGEN.least || nitrogen > USUAL_NITROGEN.most) {
    const text = `${short(nitrogen)} mgN/L is unusual for sewage. Is the load that of this one tank, and the flow right?`;
    warnings.push({ code: "unusual-influent", text });
  }
  if (
    tank.sludgeAge * aeratedShare(tank) <
    LEAST_AEROBIC_AGE.days * LEAST_AEROBIC_AGE.perDegree ** (20 - tank.temperature)
  ) {
    const text =
      "The method assumes full nitrification, but nitrifiers may wash out at this sludge age and temperature.";
    warnings.push({ code: "washout", text });
  }
  return warnings;
}

/** The tank's own sludge and influent are not read. */
export function contentsFromLoad(tank: Tank, figures: PlantFigures): DerivedContents {
  const flow = dailyFlow(tank);
  const { influent, cod, nitrogen } = influentOf(flow, figures);
  const exchanges = flow / (tank.area * tank.maxLevel);
  const load = { cod: exchanges * (influent.S_S + influent.X_S), nitrogen: exchanges * nitrogen };
  const { heterotrophs: X_HB, nitrifiers, debris } = steadySludge(load, tank.sludgeAge, kineticsIn(tank));
  const [X_AOB, X_NOB] = nitrifiers;
  const X_S = (X_HB * DEFAULT_TANK.sludge.X_S) / DEFAULT_TANK.sludge.X_HB;
  const active = X_AOB + X_NOB + X_HB + X_S;
  const expectedMlss = (active + debris + exchanges * influent.X_I * tank.sludgeAge) / COD_PER_SOLIDS / 1000;
  const X_I = 1000 * COD_PER_SOLIDS * (figures.mlss ?? expectedMlss) - active;
  if (X_I < 0) {
    const least = short(active / COD_PER_SOLIDS / 1000);
    throw new InputError(
      "mlss",
      `is less than the ${least} g/L of biomass that this load and sludge age give. Check all three.`,
    );
  }
  const sludge = { ...DEFAULT_TANK.sludge, X_AOB, X_NOB, X_HB, X_S, X_I };
  const derived = { sludge, influent, flow, cod, nitrogen, expectedMlss };
  return { ...derived, warnings: warningsOf(tank, figures, derived) };
}
