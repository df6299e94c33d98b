/** kg CO2e per kg N2O over 100 years, as in the IPCC's AR6. */
export const DEFAULT_GWP = 273;

/** kg CO2e per kg of N2O nitrogen. */
export const co2ePerNitrogen = (gwp: number): number => (44 / 28) * gwp;

/** ± %, at 95 %, of an emission that rests on a measured signal. Assumed. */
export const DEFAULT_MEASURED_UNCERTAINTY = 25;
