// What the printed values of Pocquet et al. 2016 allow, whatever we assume for the rest.
import { type Experiment, simulate } from "../../lib";
import { POCQUET_BATCHES } from "../../lib/calibration/pocquet-batches";
import { gasTransfer, kLaRatio } from "../../lib/reactor/gas-transfer";
import { atEnd } from "./run";

const MODEL = "two-pathway";
const [BATCH] = POCQUET_BATCHES;
const T = 27.9;

/** Table 1's nitrous acid at the start and the end of each batch, in µgN/L. */
export const PRINTED_ACID = [
  [0, 0.15],
  [0, 0.16],
  [0.15, 0.22],
  [0.2, 0.28],
  [0.34, 0.57],
  [0.61, 0.95],
];

/** The nitrite, in mgN/L, that gives `acid` µgN/L of HNO2 at the batch's pH. */
export const nitriteFor = (acid: number, batch: Experiment): number =>
  acid / 1000 / atEnd(MODEL, { ...batch, hold: { S_NO2: 1 } }, ["HNO2"]).HNO2;

/** Each batch's N2O factor with its HNO2 held at the printed start, and at the printed end. */
export const factorLimits = (): number[][] =>
  POCQUET_BATCHES.map((batch, k) =>
    PRINTED_ACID[k].map(
      (acid) => atEnd(MODEL, { ...batch, hold: { S_O2: 2, S_NO2: nitriteFor(acid, batch) } }, ["EF_N2O"]).EF_N2O,
    ),
  );

/** The kLa of NO, per day, at the air flow that keeps DO at 2 mg/L while batch 1 nitrifies fastest. */
export function impliedKLa(): number {
  const transfer = { S_O2: { kLa: 1e6, saturation: 2 } };
  const experiment = { ...BATCH, hold: {}, initial: { ...BATCH.initial, S_O2: 2 }, transfer };
  const uptake = -Math.min(...simulate({ model: MODEL, experiment, outputs: ["emission_S_O2"] }).series.emission_S_O2);
  const { gain, loss } = gasTransfer("S_O2", { T, airFlow: 1, volume: 1, area: 1 });
  return ((uptake / (gain / loss - 2)) * kLaRatio("S_NO")) / kLaRatio("S_O2");
}

/**
 * The ND share, in %, of an SBR cycle that turns `ammonium` mgN/L into nitrite and so ends near `acid` µgN/L of HNO2.
 * The aeration stops when the ammonium is gone.
 */
export function cycleShare(ammonium: number, acid: number, S_O2: number): number {
  const pH = 8.3 + Math.log10(ammonium / nitriteFor(acid, { ...BATCH, inputs: { T, pH: 8.3 } }));
  const time = Array.from({ length: 601 }, (_, k) => k / 2);
  const experiment = { ...BATCH, time, initial: { S_NH: ammonium, X_AOB: 150 }, inputs: { T, pH }, hold: { S_O2 } };
  const { S_NH, share_ND } = simulate({ model: MODEL, experiment, outputs: ["S_NH", "share_ND"] }).series;
  return 100 * share_ND[S_NH.findIndex((left) => left < 0.1)];
}
