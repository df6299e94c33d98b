// What a lane achieves and costs, as means over a period.
import { type Pathway, PATHWAYS } from "../../kinetics/definition";
import { co2ePerNitrogen } from "../../measures/co2e";
import { emissionBy } from "./equations/outputs";
import { type Quality, QUALITY_UNITS } from "./equations/quality";
import type { Lane } from "./lane";

/** The benchmark's weights in its effluent quality index. Oxidised nitrogen is total nitrogen less TKN, and weighs 10. */
const QUALITY_WEIGHTS = { TSS: 2, COD: 1, BOD5: 2, TKN: 30 - 10, totalNitrogen: 10 } as const;
const QUALITIES = Object.keys(QUALITY_UNITS) as Quality[];
const BALANCE_RATES = ["influent", "effluent", "waste", "air", "declared", "settling"] as const;

export interface Emission {
  /** kgN/d of N2O to the air. */
  emitted: number;
  /** Fractions of that, by the pathway that made it, in whichever tank. */
  shares: Partial<Record<Pathway, number>>;
}

export interface LanePerformance {
  /** Flow-weighted means in mg/L, of what the model has. */
  effluent: Partial<Record<Quality, number>>;
  /** The IWA benchmark's effluent quality index, in kg/d. */
  qualityIndex?: number;
  /** kWh/d. */
  energy: Record<"aeration" | "pumping" | "mixing" | "total", number>;
  /** Absent for a model without N2O. The factors are of `emitted`, in %. */
  n2o?: Emission & {
    /** kgN/d, dissolved in the effluent. */
    discharged: number;
    ofInfluentNitrogen?: number;
    ofAmmoniumOxidised?: number;
    tanks: Record<string, Emission>;
  };
  /** kg/d. Without N2O in the model there is only `power`. */
  co2e: { power: number; n2o?: number; total?: number };
  /** kg/d of solids. */
  wasteSludge: number;
}

/** kg/d. Oxygen counts as negative COD, so the oxygen that a lane takes up is COD to the air. */
export interface LaneBalance {
  influent: number;
  effluent: number;
  waste: number;
  /** With the dinitrogen that leaves dissolved. */
  air: number;
  /** Lost in rows that the model declares open, such as ASM1's dinitrogen. */
  declared: number;
  stored: number;
  /** Nitrogen that the settler loses by giving the solids it holds the composition of its feed. */
  settlerRule: number;
  /** The influent less all of the above, as a fraction of the influent. */
  residual: number;
}

/** The change of an output over the period, per day. Undefined for one that the run lacks. */
export type Rise = (output: string) => number | undefined;

const N2O_RATES = ["emission_N2O", ...PATHWAYS.map(emissionBy)];

/** The outputs that `performanceOf` reads, where they exist. */
export const performanceOutputs = (tanks: Lane["tanks"]): string[] =>
  [
    ...QUALITIES.map((name) => `load.effluent.${name}`),
    "load.influent.totalNitrogen",
    "effluent.flow",
    ...["aeration", "pumping", "mixing"].map((name) => `energy.${name}`),
    "wasteSludge",
    "ammonium_oxidation",
    ...N2O_RATES,
    ...tanks.flatMap(({ name }) => N2O_RATES.map((rate) => `${name}.${rate}`)),
  ].map((name) => `total.${name}`);

export const BALANCE_OUTPUTS = ["nitrogen", "cod"].flatMap((balance) => [
  ...BALANCE_RATES.map((name) => `total.balance.${balance}.${name}`),
  `balance.${balance}.held`,
  `balance.${balance}.settled`,
]);

function emissionOf(rise: Rise, prefix: string): Emission {
  const made = PATHWAYS.flatMap((pathway) => {
    const amount = rise(`total.${prefix}${emissionBy(pathway)}`);
    return amount === undefined ? [] : [[pathway, Math.max(0, amount)] as const];
  });
  const all = made.reduce((total, [, amount]) => total + amount, 0);
  const shares = all > 1e-12 ? Object.fromEntries(made.map(([pathway, amount]) => [pathway, amount / all])) : {};
  return { emitted: rise(`total.${prefix}emission_N2O`) ?? 0, shares };
}

function n2oOf(rise: Rise, tanks: Lane["tanks"]): LanePerformance["n2o"] {
  if (rise("total.emission_N2O") === undefined) return undefined;
  const whole = emissionOf(rise, "");
  const [fed = 0, oxidised = 0] = [rise("total.load.influent.totalNitrogen"), rise("total.ammonium_oxidation")];
  return {
    ...whole,
    discharged: rise("total.load.effluent.N2O") ?? 0,
    ...(fed > 0 && { ofInfluentNitrogen: (100 * whole.emitted) / fed }),
    ...(oxidised > 1e-6 && { ofAmmoniumOxidised: (100 * whole.emitted) / oxidised }),
    tanks: Object.fromEntries(tanks.map(({ name }) => [name, emissionOf(rise, `${name}.`)])),
  };
}

export function performanceOf(
  rise: Rise,
  tanks: Lane["tanks"],
  factors: { gwp: number; gridIntensity: number },
): LanePerformance {
  const mean = (name: string): number => rise(`total.${name}`) ?? 0;
  const flow = mean("effluent.flow");
  const measured = QUALITIES.filter((name) => flow > 0 && rise(`total.load.effluent.${name}`) !== undefined);
  const [aeration, pumping, mixing] = ["aeration", "pumping", "mixing"].map((name) => mean(`energy.${name}`));
  const total = aeration + pumping + mixing;
  const power = total * factors.gridIntensity;
  const n2o = n2oOf(rise, tanks);
  // N2O that leaves dissolved escapes downstream.
  const fromN2O = n2o && (n2o.emitted + n2o.discharged) * co2ePerNitrogen(factors.gwp);
  const index = Object.entries(QUALITY_WEIGHTS).reduce(
    (sum, [name, weight]) => sum + weight * mean(`load.effluent.${name}`),
    0,
  );
  return {
    effluent: Object.fromEntries(measured.map((name) => [name, (1000 * mean(`load.effluent.${name}`)) / flow])),
    ...(measured.includes("TKN") && { qualityIndex: index }),
    energy: { aeration, pumping, mixing, total },
    ...(n2o && { n2o }),
    co2e: fromN2O === undefined ? { power } : { power, n2o: fromN2O, total: power + fromN2O },
    wasteSludge: mean("wasteSludge"),
  };
}

export function balancesOf(rise: Rise, { settler }: Lane): Partial<Record<"nitrogen" | "cod", LaneBalance>> {
  const balances = ["nitrogen", "cod"].flatMap((balance) => {
    const stored = rise(`balance.${balance}.held`);
    if (stored === undefined) return [];
    const [influent, effluent, waste, air, declared, settling] = BALANCE_RATES.map(
      (name) => rise(`total.balance.${balance}.${name}`) ?? 0,
    );
    // Solids are counted by their COD, so the rule cannot lose any of that.
    const hasRule = balance === "nitrogen" && settler.type !== "ideal" && settler.composition !== "layers";
    const settlerRule = hasRule ? settling - (rise(`balance.${balance}.settled`) ?? 0) : 0;
    const residual = (influent - effluent - waste - air - declared - stored - settlerRule) / (Math.abs(influent) || 1);
    return [[balance, { influent, effluent, waste, air, declared, stored, settlerRule, residual }] as const];
  });
  return Object.fromEntries(balances);
}
