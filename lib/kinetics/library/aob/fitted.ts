// Written by `npm run fit-models`. To change it, edit bin/papers/aob-fits.ts.
export const FITTED = new Map<string, Record<"held" | "fitted", Record<string, number>>>([
  ["aob-a", { held: { K_AOB_NO2: 282, K_AOB_O2_i: 0.8 }, fitted: { eta_ND: 0.413, K_AOB_NO: 0.0029 } }],
  ["aob-a1", { held: { K_AOB_HNO2: 0.004 }, fitted: { eta_ND: 0.17, K_AOB_NO: 0.0049 } }],
  ["aob-b", { held: { K_AOB_HNO2: 0.004 }, fitted: { eta_ND: 0.103, K_AOB_NO: 0.00478 } }],
  ["aob-c", { held: {}, fitted: { k_NOH: 3.62 } }],
  ["aob-d", { held: {}, fitted: { eta_NN: 0.0127, K_AOB_NO: 0.00351 } }],
  ["aob-e", { held: { K_AOB_NO2: 282 }, fitted: { r_AOB_ND: 204, K_AOB_NO_HAO: 0.000403 } }],
  ["aob-f", { held: { K_AOB_NO2: 282, K_AOB_NOH_HAO: 0.0003 }, fitted: { r_AOB_ND: 248 } }],
]);
