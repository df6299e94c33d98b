import { carrierPool, SPECIFIC_RATE } from "../kit/carriers";
import { cited, COD, constant, factor, guessed, rate, THETA } from "../kit/parameters";
import { denitrificationModel } from "./common";
import {
  acceptorConstants,
  ASMN_CONSTANTS,
  asmnSwitches,
  growthOn,
  OXYGEN_INHIBITION,
  oxygenInhibition,
  perStep,
  stepRow,
  STEPS,
  Y_HB,
} from "./steps";

export const ohoA = denitrificationModel({
  id: "oho-a",
  name: "Denitrification model OHO-A (ASMN)",
  description: "Heterotrophs only. Four steps that do not compete for electrons.",
  source: "Hiatt and Grady 2008",
  parameters: cited("second-hand", "Hiatt and Grady 2008, as implemented in WaterTAP", {
    mu_HB: rate(6.25, "Maximum growth rate of heterotrophs", THETA.HB),
    Y_HB,
    eta_Y: { ...factor(0.9, "Reduction factor for the anoxic yield"), min: 0.6, uncertaintyClass: 1 },
    ...perStep(({ enzyme, name }, index) => ({
      [`eta_${enzyme}_HB`]: factor([0.28, 0.16, 0.35, 0.35][index], `Reduction factor for growth on ${name}`, 2),
    })),
    ...ASMN_CONSTANTS,
  }),
  processes: STEPS.map((step) =>
    stepRow(step, `mu_HB * eta_${step.enzyme}_HB * ${asmnSwitches(step)} * X_HB`, growthOn(step, "(Y_HB * eta_Y)")),
  ),
});

const pool = carrierPool("HB", { NAR: 0.0046, NIR: 0.0004, NOR: 1e-5, NOS: 0.003 });

// Rates are in mmol/(L·d). A mole of substrate is one of electron pairs, 16 g COD; a mole of N2O has two nitrogen atoms.
export const ohoB = denitrificationModel({
  id: "oho-b",
  name: "Denitrification model OHO-B (ASM-ICE)",
  description: "Heterotrophs only. Four steps that compete for electron carriers.",
  source: "Pan et al. 2013",
  components: { [pool.reduced]: pool.component },
  variables: pool.variables,
  parameters: guessed({
    r_HB_S: rate(204, "Maximum rate of substrate oxidation", THETA.HB, SPECIFIC_RATE),
    ...perStep(({ enzyme, name }, index) => ({
      [`r_HB_${enzyme}`]: rate(
        [96, 127.2, 1200, 480][index],
        `Maximum rate of ${name} reduction`,
        THETA.HB,
        SPECIFIC_RATE,
      ),
    })),
    Y_HB,
    K_HB_S_anoxic: constant(1.6, COD, "Half-saturation for substrate in denitrification"),
    ...acceptorConstants([0.252, 0.056, 0.00014, 0.07]),
    ...OXYGEN_INHIBITION,
    ...pool.parameters,
  }),
  processes: [
    {
      id: "HB_substrate",
      description: "Substrate oxidation, which reduces the carrier",
      rate: `r_HB_S * monod(S_S, K_HB_S_anoxic) * ${pool.giving} * VSS_HB`,
      stoichiometry: { S_S: -16, [pool.reduced]: "1 - Y_HB", X_HB: "16 * Y_HB" },
    },
    ...STEPS.map((step) => {
      const { enzyme, from, to, electrons } = step;
      const atoms = from === "N2O" ? 2 : 1;
      return stepRow(
        step,
        `r_HB_${enzyme} * monod(S_${from}, K_HB_${from}) * ${pool.taking(enzyme)} * ${oxygenInhibition(step)} * VSS_HB`,
        { [`S_${from}`]: -14 * atoms, [`S_${to}`]: 14 * atoms, [pool.reduced]: (-electrons * atoms) / 2 },
      );
    }),
  ],
});
