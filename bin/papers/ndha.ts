// Domingo-Félez et al. 2017, Figure 6.
import { figure } from "../../lib/base/words";
import type { Plot } from "../../lib/report/svg";
import { ALL_CONDITIONS, enrichedAt, OXYGEN, oxygenOfLeastNO, type Point } from "./ndha-runs";
import { type Chapter, compared, comparedShare, type Comparison, extent, isAmong, runs } from "./page";

const NITRITE = [0, 1, 4, 10, 20, 90, 340];

const overConditions = (oxygen: number, nitrite: number, output: keyof Point): number[] =>
  ALL_CONDITIONS.map((conditions) => enrichedAt(oxygen, nitrite, conditions)[output]);

/** The paper's factors at one DO, without nitrite and at 340 mgN/L. */
function factorsAt(oxygen: number, paperWithout: number, paperWith: number): Comparison[] {
  const [without, withNitrite] = [0, 340].map((nitrite) => overConditions(oxygen, nitrite, "EF_N2O_now"));
  const rises = withNitrite.map((factor, k) => factor / without[k]);
  const at = (nitrite: number, paper: number, isWithinReach: boolean, evidence: string): Comparison => ({
    ...compared(`N2O factor at DO ${oxygen}, nitrite ${nitrite}`, paper, enrichedAt(oxygen, nitrite).EF_N2O_now),
    cause: { isWithinReach, evidence },
  });
  return [
    at(
      0,
      paperWithout,
      isAmong(paperWithout, without),
      `The limit above is ${figure(100 * 1.5 * 0.000483 * (1 + 0.4 / oxygen))} %, and the runs give ${extent(without, " %")}.`,
    ),
    at(
      340,
      paperWith,
      isAmong(paperWith / paperWithout, rises),
      `Enough stripping of NO could give this value alone, but lowers the one without nitrite too. In the paper nitrite
raises the factor ${figure(paperWith / paperWithout)} times; in the runs ${extent(rises)} times.`,
    ),
  ];
}

function shareAt(pathway: "ND" | "HD", oxygen: number, paper: number, reason: string): Comparison {
  const output = `share_${pathway}_now` as const;
  const shares = overConditions(oxygen, 340, output).map((share) => 100 * share);
  return {
    ...comparedShare(`${pathway} share at DO ${oxygen}, nitrite 340`, paper, 100 * enrichedAt(oxygen, 340)[output]),
    cause: { isWithinReach: isAmong(paper, shares), evidence: `${reason} The runs give ${extent(shares, " %")}.` },
  };
}

function leastNitricOxide(): Comparison {
  const [ours, all] = [oxygenOfLeastNO(), ALL_CONDITIONS.map((conditions) => oxygenOfLeastNO(conditions))];
  return {
    subject: "DO of the least NO factor, nitrite 340",
    paper: "2 mg/L",
    ours: `${ours} mg/L`,
    agrees: ours === 2,
    cause: {
      isWithinReach: all.includes(2),
      evidence: `In the printed rates more oxygen slows the making of NO and speeds the oxidation of ammonium, so the factor keeps
falling. It is least at the highest DO in ${all.filter((oxygen) => oxygen === 5).length} of the ${all.length} runs.`,
    },
  };
}

export function ndhaMap(): Chapter {
  const grid = OXYGEN.map((oxygen) => NITRITE.map((nitrite) => enrichedAt(oxygen, nitrite)));
  const factors = grid.map((row) => row.map((point) => point.EF_N2O_now));
  const mapOf = (id: string, label: string, valueOf: (point: Point) => number): Plot => ({
    type: "heat-map",
    id,
    title: `NDHA on AOB-enriched biomass: ${label}`,
    x: { label: "Nitrite", unit: "mgN/L", ticks: NITRITE.map(String) },
    y: { label: "Dissolved oxygen", unit: "mg/L", ticks: OXYGEN.map(String) },
    value: { label, unit: "%" },
    rows: grid.map((row) => row.map(valueOf)),
  });
  const lowest = enrichedAt(0.1, 340);
  const rising = factors.filter((row) => runs(1, row)).length;
  const falling = NITRITE.filter((_, at) =>
    runs(
      -1,
      factors.map((row) => row[at]),
    ),
  ).length;
  return {
    title: "NDHA's map of DO and nitrite",
    comparisons: [
      {
        subject: "N2O factor rises with nitrite",
        paper: "at every DO",
        ours: `at ${rising} of 7`,
        agrees: rising === 7,
      },
      {
        subject: "N2O factor falls with DO",
        paper: "at every nitrite level",
        ours: `at ${falling} of 7`,
        agrees: falling === 7,
      },
      {
        subject: "N2O factor at DO 0.1, nitrite 340",
        paper: "above 20 %",
        ours: `${figure(lowest.EF_N2O_now)} %`,
        agrees: lowest.EF_N2O_now > 20,
      },
      ...factorsAt(0.3, 0.33, 5.4),
      ...factorsAt(5, 0.13, 0.28),
      comparedShare("ND share at DO 0.1, nitrite 340", 97.4, 100 * lowest.share_ND_now),
      shareAt("ND", 5, 53, "NN and ND feed one NO pool, so their ratio is set by the printed constants and DO."),
      shareAt("HD", 0.1, 0.2, "It follows the amount of heterotrophs, which the paper does not print."),
      comparedShare(
        "Largest HD share, as the thesis gives it",
        2,
        100 * Math.max(...grid.flat().map((point) => point.share_HD_now)),
      ),
      leastNitricOxide(),
    ],
    blocks: [
      `Domingo-Félez et al. (2017, Figure 6) ran their model at pH 7.5 with DO and nitrite held, both in mg/L. We run the
printed matrix and values at 20 °C, with ammonium held at 70 mgN/L, and read the factor after 2 hours. The paper prints
no biomass or kLa for this. We assume 200 mgCOD/L of AOB, 7 of NOB, 50 of heterotrophs and 5 of slow substrate, and a kLa
of 200 /d for N2O and 220 /d for NO. Nothing is fitted here.`,
      `To see whether those assumptions cause a miss, each missed point is run in all ${ALL_CONDITIONS.length} combinations of 20 and 25 °C, 2.4 and
70 mgN/L of ammonium, 50 to 2000 mgCOD/L of AOB, heterotrophs at 2.5 to 100 % of that, a kLa of 50 to 2000 /d, and 2 and 12 hours.`,
      `Without nitrite the printed matrix also sets a limit. A share ε of the hydroxylamine becomes NO, and each NO gives at
most 1.5 N2O-N, so the factor cannot pass 1.5 · ε · (DO + 0.4) / DO. The paper's two factors need an ε of at least
0.00094 and 0.00080. It prints 0.000483 as its estimate, and 0.001 as the value that it started from.`,
      mapOf("ndha-factor", "N2O emission factor", (point) => point.EF_N2O_now),
      mapOf("ndha-share", "ND share", (point) => 100 * point.share_ND_now),
    ],
  };
}
