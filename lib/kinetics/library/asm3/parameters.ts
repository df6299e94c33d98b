import { COD, N, O2, type Parameters, THETA } from "../kit/parameters";

type Row = [
  number: number | null,
  name: string,
  low: number,
  value: number,
  high: number,
  unit: string,
  description: string,
  theta?: number,
];

const CONTENT = "mgN/mgCOD";
const YIELD = "mgCOD/mgCOD";

// prettier-ignore
const TABLE_S4: Row[] = [
  [null, "i_NSI", 0.005, 0.01, 0.01, CONTENT, "Nitrogen content of inert soluble matter"],
  [1, "i_NSS", 0.01, 0.03, 0.05, CONTENT, "Nitrogen content of readily degradable substrate"],
  [2, "i_NXI", 0.01, 0.04, 0.07, CONTENT, "Nitrogen content of inert particulate matter"],
  [null, "i_NXS", 0.01, 0.03, 0.05, CONTENT, "Nitrogen content of slowly degradable substrate"],
  [3, "i_NBM", 0.03, 0.07, 0.11, CONTENT, "Nitrogen content of biomass"],
  [null, "f_SI", 0, 0, 0.02, "-", "Share of hydrolysed matter that is inert"],
  [4, "f_XI", 0.1, 0.2, 0.3, "-", "Share of decayed biomass that is inert"],
  [5, "Y_H_O2", 0.65, 0.8, 0.95, YIELD, "Yield of heterotrophs on oxygen"],
  [6, "Y_H_NO3", 0.5, 0.65, 0.8, YIELD, "Yield of heterotrophs on nitrate"],
  [7, "Y_H_NO2", 0.5, 0.65, 0.8, YIELD, "Yield of heterotrophs on nitrite"],
  [8, "Y_STO_O2", 0.2, 0.8, 1, YIELD, "Yield of storage on oxygen"],
  [9, "Y_STO_NO3", 0.2, 0.7, 1, YIELD, "Yield of storage on nitrate"],
  [10, "Y_STO_NO2", 0.2, 0.7, 1, YIELD, "Yield of storage on nitrite"],
  [11, "Y_AOB", 0.1, 0.18, 0.3, "mgCOD/mgN", "Yield of AOB"],
  [12, "Y_NOB", 0.02, 0.06, 0.1, "mgCOD/mgN", "Yield of NOB"],
  [13, "k_H", 4, 9, 15, "1/d", "Maximum rate of hydrolysis", THETA.hydrolysis],
  [14, "k_STO", 4, 12, 20, "1/d", "Maximum rate of storage", THETA.HB],
  [15, "mu_H", 1, 3, 6, "1/d", "Maximum growth rate of heterotrophs", THETA.HB],
  [16, "mu_AOB", 0.8, 0.9, 1.1, "1/d", "Maximum growth rate of AOB", THETA.AOB],
  [17, "mu_NOB", 0.5, 0.65, 1, "1/d", "Maximum growth rate of NOB", THETA.NOB],
  [18, "b_H_O2", 0.1, 0.3, 0.5, "1/d", "Endogenous respiration rate of heterotrophs", THETA.HB],
  [19, "b_STO_O2", 0.1, 0.3, 0.5, "1/d", "Respiration rate of stored matter"],
  [20, "b_AOB", 0.05, 0.15, 0.25, "1/d", "Decay rate of AOB", THETA.AOB],
  [21, "b_NOB", 0.1, 0.22, 0.34, "1/d", "Decay rate of NOB", THETA.NOB],
  [22, "eta_H_NO3", 0.1, 0.15, 1, "-", "Reduction factor for growth and storage on nitrate"],
  [23, "eta_H_NO2", 0.1, 0.25, 1, "-", "Reduction factor for growth and storage on nitrite"],
  [24, "eta_H_end_NO3", 0.25, 0.25, 1, "-", "Reduction factor for endogenous respiration on nitrate"],
  [25, "eta_H_end_NO2", 0.35, 0.7, 1, "-", "Reduction factor for endogenous respiration on nitrite"],
  [26, "eta_N_end", 0.1, 0.1, 1, "-", "Reduction factor for anoxic decay of AOB and NOB"],
  [27, "K_X", 0.2, 1, 2, YIELD, "Half-saturation of hydrolysis"],
  [28, "K_H_O2", 0.05, 0.2, 0.5, O2, "Half-saturation of heterotrophs for oxygen"],
  [29, "K_H_O2_inh", 0.05, 0.2, 5, O2, "Oxygen inhibition of denitrification"],
  [30, "K_H_SS", 5, 10, 20, COD, "Half-saturation of heterotrophs for substrate"],
  [31, "K_H_NH4", 0.001, 0.01, 0.1, N, "Half-saturation of heterotrophs for ammonium"],
  [32, "K_H_NO3", 0.1, 0.5, 10, N, "Half-saturation of heterotrophs for nitrate"],
  [33, "K_H_NO2", 0.1, 0.5, 10, N, "Half-saturation of heterotrophs for nitrite"],
  [34, "K_H_ALK", 0.01, 0.1, 1, "mmol/L", "Half-saturation of heterotrophs for alkalinity"],
  [35, "K_H_STO", 0.01, 0.1, 1, YIELD, "Half-saturation of heterotrophs for stored matter"],
  [36, "K_AOB_O2", 0.2, 0.8, 5, O2, "Half-saturation of AOB for oxygen"],
  [37, "K_NOB_O2", 0.2, 0.8, 5, O2, "Half-saturation of NOB for oxygen"],
  [38, "K_AOB_NH4", 0.05, 0.14, 0.5, N, "Half-saturation of AOB for ammonium"],
  [39, "K_NOB_NO2", 0.05, 0.28, 0.5, N, "Half-saturation of NOB for nitrite"],
  [40, "K_N_ALK", 0.1, 0.5, 1, "mmol/L", "Half-saturation of nitrifiers for alkalinity"],
];

/** The 40 parameters that Zhu et al. number and calibrate, in their order. */
export const ZHU_PARAMETERS: readonly string[] = TABLE_S4.flatMap(([number, name]) => (number ? [name] : []));

export const ASM3_PARAMETERS: Parameters = Object.fromEntries(
  TABLE_S4.map(([number, name, min, value, max, unit, description, theta]) => {
    const table = `Zhu et al. 2015, Table S4${number ? `, no. ${number}` : ""}`;
    // The table gives the reduction factors bounds but no values.
    const blank = name.startsWith("eta_");
    return [
      name,
      {
        value,
        unit,
        description,
        ...(theta ? { theta } : {}),
        min,
        max,
        uncertaintyClass: name.startsWith("K_") ? 3 : blank || unit === "1/d" ? 2 : 1,
        origin: blank ? "second-hand" : "published",
        source: blank ? `Kaelin et al. 2009, as quoted elsewhere; bounds from ${table}` : table,
      },
    ];
  }),
);
