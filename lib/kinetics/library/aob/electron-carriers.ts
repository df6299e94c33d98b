// The two-pathway models that couple oxidation and reduction through electron carriers: E and F.
// Rates are in mmol/(L·d), so a coefficient is 14 per nitrogen atom and 32 per O2.
import type { ProcessDefinition } from "../../definition";
import type { BuiltIn } from "../kit/built-in";
import { type CarrierPool, carrierPool, intracellular, PER_VSS, SPECIFIC_RATE } from "../kit/carriers";
import { components } from "../kit/components";
import { inorganicCarbonLimit } from "../kit/inorganic-carbon";
import { around, constant, guessed, N, O2, type Parameters } from "../kit/parameters";
import { AOB_BIOMASS, AOB_COMPONENTS, aobModel, aobRate, HYDROXYLAMINE } from "./common";

type Intermediate = "NO" | "NOH";

const maximum = (value: number, reaction: string): Parameters[string] =>
  aobRate(value, `Maximum rate of ${reaction}`, SPECIFIC_RATE);

const parameters = (pool: CarrierPool, intermediate: Intermediate): Parameters => ({
  ...guessed({
    r_AOB_AMO: maximum(360, "ammonia oxidation"),
    r_AOB_HAO: maximum(552, "hydroxylamine oxidation"),
    r_AOB_HAO2: maximum(552, `${intermediate} oxidation`),
    r_AOB_NN: { ...maximum(0.384, `${intermediate} to N2O (NN pathway)`), min: 0.004, max: 40 },
    r_AOB_O2: maximum(1152, "oxygen reduction"),
    r_AOB_ND: { ...maximum(72, "nitrite reduction (ND pathway)"), ...around(72, 20) },
    K_AOB_O2_AMO: constant(0.608, O2, "Half-saturation of AMO for oxygen"),
    K_AOB_O2: constant(0.064, O2, "Half-saturation of oxygen reduction"),
    K_AOB_NH4: constant(2.38, N, "Half-saturation of AOB for ammonium"),
    K_AOB_NH2OH: constant(0.7, N, "Half-saturation of AOB for hydroxylamine"),
    [`K_AOB_${intermediate}_HAO`]: constant(0.0084, N, `Half-saturation for ${intermediate} in its oxidation`),
    [`K_AOB_${intermediate}_NN`]: constant(0.0084, N, `Half-saturation for ${intermediate} in the NN pathway`),
    K_AOB_NO2: constant(0.14, N, "Half-saturation of AOB for nitrite"),
    C_AOB_reserve: constant(0.01, PER_VSS, "Reduced carrier that only AMO can draw on, to start from rest"),
  }),
  ...pool.parameters,
});

// As printed, AMO needs the electrons that only its own product gives, so resting cells could never start.
// It may therefore overdraw the pool by a small reserve, which the other reactions do not see.
const withReserve = (pool: CarrierPool): CarrierPool => ({
  ...pool,
  component: { ...pool.component, signed: true },
  taking: (name) =>
    pool
      .taking(name)
      .replace(pool.reduced, `max(${pool.reduced}${name === "AMO" ? " + C_AOB_reserve * VSS_AOB" : ""}, 0)`),
});

/** The six rows that E and F share. `electronPairs` is what hydroxylamine gives in becoming the intermediate. */
function rows(pool: CarrierPool, intermediate: Intermediate, electronPairs: number): ProcessDefinition[] {
  const [between, carrier] = [`S_${intermediate}`, pool.reduced];
  const needsElectrons = intermediate === "NO";
  return [
    {
      id: "AMO",
      description: "Ammonia to hydroxylamine",
      rate: `r_AOB_AMO * monod(S_O2, K_AOB_O2_AMO) * monod(S_NH, K_AOB_NH4) * ${pool.taking("AMO")} * VSS_AOB`,
      stoichiometry: { S_O2: -32, S_NH: -14, S_NH2OH: 14, [carrier]: -1 },
    },
    {
      id: `HAO_${intermediate}`,
      description: `Hydroxylamine to ${intermediate}`,
      rate: `r_AOB_HAO * ${HYDROXYLAMINE} * ${pool.giving} * VSS_AOB`,
      stoichiometry: { S_NH2OH: -14, [between]: 14, [carrier]: electronPairs },
      ...(needsElectrons ? { pathway: "NN" } : {}),
    },
    {
      id: "HAO_NO2",
      description: `${intermediate} to nitrite`,
      rate: `r_AOB_HAO2 * monod(${between}, K_AOB_${intermediate}_HAO) * ${pool.giving} * VSS_AOB`,
      stoichiometry: { [between]: -14, S_NO2: 14, [carrier]: 2 - electronPairs },
    },
    {
      id: "NN",
      description: `${intermediate} to N2O`,
      rate: `r_AOB_NN * monod(${between}, K_AOB_${intermediate}_NN) * ${needsElectrons ? `${pool.taking("NN")} * ` : ""}VSS_AOB`,
      stoichiometry: { [between]: -14, S_N2O: 14, ...(needsElectrons ? { [carrier]: -0.5 } : {}) },
      ...(needsElectrons ? {} : { pathway: "NN" }),
    },
    {
      id: "AOB_O2",
      description: "Oxygen reduction",
      rate: `r_AOB_O2 * monod(S_O2, K_AOB_O2) * ${pool.taking("O2")} * VSS_AOB`,
      stoichiometry: { S_O2: -16, [carrier]: -1 },
    },
    {
      id: "ND",
      description: "Nitrite to N2O by AOB",
      rate: `r_AOB_ND * monod(S_NO2, K_AOB_NO2) * ${pool.taking("ND")} * VSS_AOB`,
      stoichiometry: { S_NO2: -14, S_N2O: 14, [carrier]: -1 },
      pathway: "ND",
    },
  ];
}

const poolE = withReserve(carrierPool("AOB", { AMO: 1e-5, NN: 1e-5, O2: 0.07, ND: 0.19 }));

export const aobE = aobModel({
  id: "aob-e",
  name: "AOB model E",
  description: "AOB only, without growth. Both pathways compete with oxygen for electron carriers.",
  source: "Ni et al. 2014",
  components: { ...AOB_COMPONENTS, [poolE.reduced]: poolE.component },
  variables: poolE.variables,
  parameters: { ...parameters(poolE, "NO"), i_NXB: AOB_BIOMASS.i_NXB },
  processes: rows(poolE, "NO", 1.5),
});

const poolF = withReserve(carrierPool("AOB", { AMO: 1e-5, O2: 0.07, ND: 0.19, growth: 1e-3 }));
const ATP_MADE = new Map([
  ["AMO", "2/3"],
  ["AOB_O2", "1/3"],
  ["ND", "1/3"],
]);

function makingAtp(row: ProcessDefinition): ProcessDefinition {
  const S_ATP = ATP_MADE.get(row.id);
  if (!S_ATP) return row;
  return {
    ...row,
    rate: `${row.rate} * monod(ADP, K_AOB_ADP * VSS_AOB)`,
    stoichiometry: { ...row.stoichiometry, S_ATP },
  };
}

export const aobF: BuiltIn = {
  ...aobModel({
    id: "aob-f",
    name: "AOB model F",
    description: "AOB only. Model E with ATP and carbon fixation, and nitrosyl in place of NO. It makes no NO.",
    source: "Peng et al. 2015",
    components: {
      ...AOB_COMPONENTS,
      ...components("S_NOH", "S_IC"),
      [poolF.reduced]: poolF.component,
      S_ATP: intracellular("ATP of AOB", 0),
    },
    variables: { ...poolF.variables, ADP: "max(C_ATP * VSS_AOB - S_ATP, 0)" },
    traced: [],
    parameters: {
      ...parameters(poolF, "NOH"),
      ...guessed({
        r_AOB_growth: maximum(72, "carbon fixation"),
        C_ATP: constant(0.03, PER_VSS, "ATP and ADP in all"),
        K_AOB_ADP: constant(0.0001, PER_VSS, "Half-saturation for ADP"),
        K_AOB_ATP: constant(0.004, PER_VSS, "Half-saturation of carbon fixation for ATP"),
      }),
      i_NXB: AOB_BIOMASS.i_NXB,
    },
    processes: [
      ...rows(poolF, "NOH", 1).map(makingAtp),
      {
        id: "AOB_growth",
        description: "Carbon fixation",
        rate: `r_AOB_growth * ${poolF.taking("growth")} * monod(S_ATP, K_AOB_ATP * VSS_AOB) * VSS_AOB`,
        stoichiometry: { S_NH: "-32 * i_NXB", S_IC: -1, [poolF.reduced]: -2, S_ATP: -15, X_AOB: 32 },
      },
    ],
  }),
  options: { "inorganic-carbon": inorganicCarbonLimit("AOB_growth") },
};
