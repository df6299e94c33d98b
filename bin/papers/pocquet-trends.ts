// Pocquet et al. 2016, Figure 6.
import { figure } from "../../lib/base/words";
import { POCQUET_BATCHES } from "../../lib/calibration/pocquet-batches";
import type { Plot } from "../../lib/report/svg";
import type { Axis } from "../../lib/report/view";
import { type Chapter, compared, comparedShare, type Comparison, runs, span, table } from "./page";
import { cycleShare, nitriteFor } from "./pocquet-limits";
import { atEnd } from "./run";

const MODEL = "two-pathway";
const [BATCH] = POCQUET_BATCHES;
/** µgN/L */
const NITROUS_ACID = [0.02, 0.05, 0.1, 0.15, 0.24, 0.35, 0.5, 0.7, 0.92];
const OXYGEN = [0.2, 0.3, 0.4, 0.5, 0.63, 0.8, 1, 1.5, 2, 3, 4, 5, 6];

/** The SBR's least and largest feed in mgN/L, with the HNO2 and the ND share at the ends of the paper's Figure 4d. */
const CYCLES = [
  { ammonium: 39, acid: 0.24, share: 80 },
  { ammonium: 62, acid: 0.92, share: 99 },
];
const CYCLE_OXYGEN = [1, 2, 3.5, 6];

type Point = Record<"N2O" | "NO" | "ratio" | "ND", number>;

function pointAt(S_O2: number, nitrousAcid: number): Point {
  const hold = { S_O2, S_NO2: nitriteFor(nitrousAcid, BATCH) };
  // Long enough for the ammonium to go at the lowest DO too.
  const { EF_N2O, EF_NO, share_ND } = atEnd(MODEL, { ...BATCH, time: [0, 180], hold }, ["EF_N2O", "EF_NO", "share_ND"]);
  return { N2O: EF_N2O, NO: EF_NO, ratio: EF_NO / EF_N2O, ND: 100 * share_ND };
}

function plotOf(id: string, title: string, axis: Axis, x: number[], points: Point[]): Plot {
  const line = (name: string, valueOf: (point: Point) => number) =>
    ({ name, style: "line", x, y: points.map(valueOf) }) as const;
  return {
    type: "lines",
    id,
    title,
    x: axis,
    y: { label: "Factor, share or ratio", unit: "%", scale: "log" },
    lines: [
      line("N2O factor", ({ N2O }) => N2O),
      line("NO factor", ({ NO }) => NO),
      line("NO / N2O", ({ ratio }) => 100 * ratio),
      line("ND share", ({ ND }) => ND),
    ],
  };
}

function trend(subject: string, direction: 1 | -1, points: Point[], key: keyof Point): Comparison {
  const values = points.map((point) => point[key]);
  const paper = direction > 0 ? "rises" : "falls";
  return { subject, paper, ours: span(values, key === "ratio" ? "" : " %"), agrees: runs(direction, values) };
}

export function pocquetTrends(): Chapter {
  const byAcid = NITROUS_ACID.map((acid) => pointAt(2, acid));
  const byOxygen = OXYGEN.map((oxygen) => pointAt(oxygen, 0.7));
  const aerated = byOxygen.slice(OXYGEN.indexOf(1));
  const factors = byOxygen.map(({ N2O }) => N2O);
  const peak = OXYGEN[factors.indexOf(Math.max(...factors))];
  return {
    title: "Pocquet's Figure 6",
    comparisons: [
      trend("N2O factor as HNO2 rises", 1, byAcid, "N2O"),
      trend("ND share as HNO2 rises", 1, byAcid, "ND"),
      trend("NO/N2O as HNO2 rises", -1, byAcid, "ratio"),
      trend("N2O factor as DO rises from 1 mg/L", -1, aerated, "N2O"),
      trend("ND share as DO rises from 1 mg/L", -1, aerated, "ND"),
      trend("NO/N2O as DO rises from 1 mg/L", 1, aerated, "ratio"),
      {
        subject: "DO of the highest N2O factor",
        paper: "0.5 to 1 mg/L",
        ours: `${figure(peak)} mg/L`,
        agrees: peak >= 0.5 && peak <= 1,
        cause: {
          isWithinReach: false,
          evidence: `The factor is the ND rate over the rate of hydroxylamine oxidation, so it goes as f(O2) · (DO + 0.6) / DO. With the
printed constants that peaks at 0.42 mg/L, whatever the biomass, pH or HNO2. The ND rate itself peaks at 0.63 mg/L,
inside the paper's range. The peak is flat: the factor at 0.5 mg/L is ${figure((100 * factors[OXYGEN.indexOf(0.5)]) / Math.max(...factors))} % of it.`,
        },
      },
      ...CYCLES.map(({ ammonium, acid, share }) =>
        comparedShare(`ND share of a cycle up to ${acid} µgN/L of HNO2`, share, cycleShare(ammonium, acid, 3.5)),
      ),
      compared("NO/N2O without nitrite", 0.6, pointAt(2, 0).ratio, ""),
    ],
    blocks: [
      `Batch 1 on \`two-pathway\` for 3 hours, with nitrous acid and DO held. We have the paper's text but not its plots,
so the comparison is with the trends and values that the text gives.`,
      plotOf(
        "pocquet-nitrous-acid",
        "Two-pathway model at DO 2 mg/L",
        { label: "Free nitrous acid", unit: "µgN/L" },
        NITROUS_ACID,
        byAcid,
      ),
      plotOf(
        "pocquet-oxygen",
        "Two-pathway model at 0.7 µgN/L of HNO2",
        { label: "Dissolved oxygen", unit: "mg/L" },
        OXYGEN,
        byOxygen,
      ),
      `The paper's ND shares are of whole SBR cycles, set against the highest HNO2 of each. So our cycles start without
nitrite, take the paper's least or largest feed, and end when the ammonium is gone. Its DO ran from 1 to 6 mg/L and is
not given by cycle. We compare at 3.5 mg/L, the middle. The lower share depends much on that choice, so its agreement is weak evidence.`,
      table(
        ["Cycle", ...CYCLE_OXYGEN.map((oxygen) => `ND share at DO ${oxygen}, %`)],
        CYCLES.map(({ ammonium, acid }) => [
          `${ammonium} mgN/L, up to ${acid} µgN/L of HNO2`,
          ...CYCLE_OXYGEN.map((oxygen) => cycleShare(ammonium, acid, oxygen)),
        ]),
      ),
    ],
  };
}
