// Denitrification as an electric circuit (Domingo-Félez 2017, thesis, 3.3.2). Each step is a resistor R (S + K) / S, and
// its current is the electrons that it takes. Written with conductances, which stay finite when a substrate runs out.
import type { BuiltIn, ParameterSet } from "../kit/built-in";
import { VSS_CONTENT, volatileSolids } from "../kit/carriers";
import { cited, COD, constant, guessed, type Parameters, rate, THETA, values } from "../kit/parameters";
import { THESIS } from "../ndha/sources";
import { denitrificationModel } from "./common";
import { acceptorConstants, OXYGEN_INHIBITION, oxygenInhibition, type Step, stepRow, STEPS, Y_HB } from "./steps";

const TABLE = `${THESIS}, Table 3.2. It prints no potential to go with them, so only their ratios are published`;

const resistance = (value: number, of: string): Parameters[string] => ({
  ...rate(value, `Least resistance of ${of}`, 0, "-"),
  min: 0.01,
  max: 500,
});

const carbonSource = (description: string, R_NAR: number, R_NIR: number, R_NOS: number): ParameterSet => ({
  description,
  parameters: values({ R_NAR, R_NIR, R_NOS }),
});

const parameterSets = {
  methanol: carbonSource("Methanol", 5.6, 5, 0.6),
  acetate: carbonSource("Acetate", 11.8, 9.2, 15),
  ethanol: carbonSource("Ethanol", 8.2, 44.3, 7.6),
  "carbon-mix": carbonSource("A mixture of carbon sources", 8.9, 25.9, 11.1),
};

const { methanol } = parameterSets;

const PARAMETERS: Parameters = {
  ...cited("published", TABLE, {
    R_NAR: resistance(methanol.parameters.R_NAR.value, "nitrate reduction"),
    R_NIR: resistance(methanol.parameters.R_NIR.value, "nitrite reduction"),
    R_NOS: resistance(methanol.parameters.R_NOS.value, "N2O reduction"),
  }),
  ...guessed({
    E_HB: rate(960, "Potential: the flow of electrons through a resistance of 1", THETA.HB, "mmol/(gVSS·d)"),
    R_COD: resistance(2, "substrate oxidation"),
    R_NOR: resistance(0.1, "NO reduction"),
    Y_HB,
    K_HB_S_anoxic: constant(20, COD, "Half-saturation for substrate in denitrification"),
    ...acceptorConstants([0.2, 0.2, 0.05, 0.05]),
    ...OXYGEN_INHIBITION,
    ...VSS_CONTENT,
  }),
};

const CONDUCTANCES = {
  ...volatileSolids("HB"),
  G_COD: "monod(S_S, K_HB_S_anoxic) / R_COD",
  ...Object.fromEntries(
    STEPS.map((step) => [
      `G_${step.enzyme}`,
      `monod(S_${step.from}, K_HB_${step.from}) * ${oxygenInhibition(step)} / R_${step.enzyme}`,
    ]),
  ),
};

/** A mmol of electrons is 8 mg COD. */
const rows = (potentialAt: (step: Step) => string): BuiltIn["definition"]["processes"] =>
  STEPS.map((step) =>
    stepRow(step, `${potentialAt(step)} * G_${step.enzyme} * VSS_HB`, {
      S_S: "-8 / (1 - Y_HB)",
      [`S_${step.from}`]: -14 / step.electrons,
      [`S_${step.to}`]: 14 / step.electrons,
      X_HB: "8 * Y_HB / (1 - Y_HB)",
    }),
  );

export const circuitM1: BuiltIn = {
  ...denitrificationModel({
    id: "circuit-m1",
    name: "Denitrification circuit M1",
    description: "Heterotrophs only. Four parallel resistors behind that of substrate oxidation.",
    source: THESIS,
    parameters: PARAMETERS,
    variables: { ...CONDUCTANCES, U_quinone: "E_HB * monod(G_COD, G_NAR + G_NIR + G_NOR + G_NOS)" },
    processes: rows(() => "U_quinone"),
  }),
  parameterSets,
};

export const circuitM2: BuiltIn = {
  ...denitrificationModel({
    id: "circuit-m2",
    name: "Denitrification circuit M2",
    description: "Heterotrophs only. As M1, but nitrite, NO and N2O reduction sit behind one more resistor.",
    source: THESIS,
    parameters: { ...PARAMETERS, ...guessed({ R_cytochrome: resistance(0.5, "the second branch") }) },
    variables: {
      ...CONDUCTANCES,
      G_branch: "G_NIR + G_NOR + G_NOS",
      U_quinone: "E_HB * monod(G_COD, G_NAR + G_branch / (1 + R_cytochrome * G_branch))",
      U_cytochrome: "U_quinone / (1 + R_cytochrome * G_branch)",
    },
    processes: rows(({ enzyme }) => (enzyme === "NAR" ? "U_quinone" : "U_cytochrome")),
  }),
  parameterSets,
};
