import type { ProcessDefinition } from "../../definition";
import { type BuiltIn, ROLES } from "../kit/built-in";
import { closingCharge } from "../kit/charge";
import { components, organic } from "../kit/components";
import { ASM3_PARAMETERS } from "./parameters";

type Stoichiometry = ProcessDefinition["stoichiometry"];

interface Acceptor {
  id: "O2" | "NO3" | "NO2";
  name: string;
  switches: string;
  /** What taking up `cod` of electrons does to the acceptor and its product. */
  respire(cod: string): Stoichiometry;
}

const reduces = (from: string, to: string, codPerNitrogen: string) => (cod: string) => ({
  [from]: `-(${cod}) / (${codPerNitrogen})`,
  [to]: `(${cod}) / (${codPerNitrogen})`,
});

const anoxic = (species: string): string => `inhibit(S_O2, K_H_O2_inh) * monod(S_${species}, K_H_${species})`;

const OXYGEN: Acceptor = {
  id: "O2",
  name: "oxygen",
  switches: "monod(S_O2, K_H_O2)",
  respire: (cod) => ({ S_O2: `-(${cod})` }),
};
const NITRATE: Acceptor = {
  id: "NO3",
  name: "nitrate",
  switches: anoxic("NO3"),
  respire: reduces("S_NO3", "S_NO2", "8/7"),
};
const NITRITE: Acceptor = {
  id: "NO2",
  name: "nitrite",
  switches: anoxic("NO2"),
  respire: reduces("S_NO2", "S_N2", "12/7"),
};
const ACCEPTORS = [OXYGEN, NITRATE, NITRITE];

/** The acceptor's switches, with the reduction factor `eta` where it is not oxygen. */
const on = (acceptor: Acceptor, eta: string): string =>
  acceptor === OXYGEN ? acceptor.switches : `${eta} * ${acceptor.switches}`;

const storage = (acceptor: Acceptor): ProcessDefinition => ({
  id: `storage_${acceptor.id}`,
  description: `Storage on ${acceptor.name}`,
  rate: `k_STO * monod(S_S, K_H_SS) * X_H * ${on(acceptor, `eta_H_${acceptor.id}`)}`,
  stoichiometry: {
    S_S: -1,
    S_NH: "i_NSS",
    X_STO: `Y_STO_${acceptor.id}`,
    ...acceptor.respire(`1 - Y_STO_${acceptor.id}`),
  },
});

const growth = (acceptor: Acceptor): ProcessDefinition => ({
  id: `growth_${acceptor.id}`,
  description: `Growth of heterotrophs on ${acceptor.name}`,
  rate: `mu_H * monod(S_NH, K_H_NH4) * monod(S_ALK, K_H_ALK) * monod(X_STO, K_H_STO * X_H) * X_H * ${on(acceptor, `eta_H_${acceptor.id}`)}`,
  stoichiometry: {
    S_NH: "-i_NBM",
    X_H: 1,
    X_STO: `-1/Y_H_${acceptor.id}`,
    ...acceptor.respire(`1/Y_H_${acceptor.id} - 1`),
  },
});

const decay = (group: string, rate: string, eta: string, acceptor: Acceptor): ProcessDefinition => ({
  id: `decay_${group}_${acceptor.id}`,
  description: `Endogenous respiration of X_${group} on ${acceptor.name}`,
  rate: `${rate} * ${on(acceptor, eta)} * X_${group}`,
  stoichiometry:
    group === "STO"
      ? { X_STO: -1, ...acceptor.respire("1") }
      : { S_NH: "i_NBM - f_XI * i_NXI", X_I: "f_XI", [`X_${group}`]: -1, ...acceptor.respire("1 - f_XI") },
});

const nitrifierDecay = (group: string): ProcessDefinition[] =>
  [OXYGEN, { ...NITRATE, respire: reduces("S_NO3", "S_N2", "20/7") }].map((acceptor) =>
    decay(group, `b_${group}`, "eta_N_end", acceptor),
  );

const processes: ProcessDefinition[] = [
  {
    id: "hydrolysis",
    description: "Hydrolysis",
    rate: "k_H * monod(X_S, K_X * X_H) * X_H",
    stoichiometry: { S_S: "1 - f_SI", S_I: "f_SI", X_S: -1, S_NH: "i_NXS - f_SI * i_NSI - (1 - f_SI) * i_NSS" },
  },
  ...ACCEPTORS.map(storage),
  ...ACCEPTORS.map(growth),
  ...ACCEPTORS.map((acceptor) => decay("H", "b_H_O2", `eta_H_end_${acceptor.id}`, acceptor)),
  ...ACCEPTORS.map((acceptor) => decay("STO", "b_STO_O2", `eta_H_end_${acceptor.id}`, acceptor)),
  {
    id: "AOB",
    description: "Ammonium to nitrite",
    rate: "mu_AOB * monod(S_O2, K_AOB_O2) * monod(S_NH, K_AOB_NH4) * monod(S_ALK, K_N_ALK) * X_AOB",
    stoichiometry: { S_O2: "1 - 24/7/Y_AOB", S_NH: "-1/Y_AOB - i_NBM", S_NO2: "1/Y_AOB", X_AOB: 1 },
  },
  ...nitrifierDecay("AOB"),
  {
    id: "NOB",
    description: "Nitrite to nitrate",
    rate: "mu_NOB * monod(S_O2, K_NOB_O2) * monod(S_NH, K_H_NH4) * monod(S_NO2, K_NOB_NO2) * monod(S_ALK, K_N_ALK) * X_NOB",
    stoichiometry: { S_O2: "1 - 8/7/Y_NOB", S_NH: "-i_NBM", S_NO2: "-1/Y_NOB", S_NO3: "1/Y_NOB", X_NOB: 1 },
  },
  ...nitrifierDecay("NOB"),
];

export const asm3TwoStep: BuiltIn = {
  roles: ROLES,
  definition: {
    format: 1,
    id: "asm3-two-step",
    name: "Two-step ASM3",
    description: "ASM3 with nitrite as an intermediate of nitrification and denitrification. It has no N2O.",
    source: "Zhu et al. 2015, supplement",
    components: {
      ...components("S_O2", "S_NH", "S_NO2", "S_NO3", "S_N2"),
      S_S: organic("Readily degradable substrate", "i_NSS"),
      S_ALK: { unit: "mmol/L", description: "Alkalinity", cod: 0, nitrogen: 0 },
      S_I: organic("Inert soluble matter", "i_NSI"),
      ...components("X_I"),
      X_H: organic("Heterotrophic bacteria", "i_NBM"),
      ...components("X_S"),
      X_STO: organic("Matter stored by heterotrophs"),
      X_AOB: organic("Ammonia-oxidising bacteria (AOB)", "i_NBM"),
      X_NOB: organic("Nitrite-oxidising bacteria (NOB)", "i_NBM"),
    },
    parameters: ASM3_PARAMETERS,
    processes: processes.map((row) => closingCharge("S_ALK", row)),
  },
};
