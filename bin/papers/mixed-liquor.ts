// Domingo-Félez 2017 (thesis), sections 4.2 and 5.2.
import { OUTPUTS, type Point, steady } from "./ndha-runs";
import { type Chapter, compared, extent, isAmong, table } from "./page";
import { atEnd } from "./run";

const MIXED_LIQUOR = { builtIn: "ndha", parameterSet: "mixed-liquor", options: ["ph-effect"] };
const SLUDGE = { X_AOB: 90, X_NOB: 30, X_HB: 1500, X_S: 50 };
/** Where the paper estimated a value on enriched biomass, what it started from (its section S10). */
const LITERATURE = { K_AOB_HNO2: 0.0001, K_AOB_NH2OH_ND: 0.3, K_AOB_O2_AMO: 0.4, eta_HD: 0.2, k_H: 2.21 };

interface Variant {
  sludge?: Record<string, number>;
  hold?: Record<string, number>;
  parameters?: Record<string, number>;
}

const liquorAt = (S_O2: number, { sludge, hold, parameters }: Variant = {}): Point =>
  atEnd(MIXED_LIQUOR, steady(7.2, { ...SLUDGE, ...sludge }, { S_NH: 30, S_O2, ...hold }), [...OUTPUTS], parameters);

export function mixedLiquor(): Chapter {
  const variants: [string, Variant][] = [
    ["As above", {}],
    ["Nitrite held at 0", { hold: { S_NO2: 0 } }],
    ["Nitrite held at 1.4 mgN/L, the top of the thesis's map", { hold: { S_NO2: 1.4 } }],
    ["Half the nitrifiers", { sludge: { X_AOB: SLUDGE.X_AOB / 2, X_NOB: SLUDGE.X_NOB / 2 } }],
    ["Twice the nitrifiers", { sludge: { X_AOB: SLUDGE.X_AOB * 2, X_NOB: SLUDGE.X_NOB * 2 } }],
    ["Literature values where the thesis prints none", { parameters: LITERATURE }],
  ];
  const rows = variants.map(([name, variant]) => ({ name, low: liquorAt(0.5, variant), high: liquorAt(2, variant) }));
  const lows = rows.map(({ low }) => low.EF_N2O_now);
  const highs = rows.map(({ high }) => high.EF_N2O_now);
  const oxygen = [0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 4];
  return {
    title: "NDHA on mixed liquor",
    comparisons: [
      compared("N2O factor at DO 0.5 mg/L", 4.6, rows[0].low.EF_N2O_now, " %", 0.6),
      {
        ...compared("N2O factor at DO 2 mg/L", 1.2, rows[0].high.EF_N2O_now, " %", 0.1),
        cause: {
          isWithinReach: isAmong(1.2, highs),
          evidence: `The thesis prints 11 of its 17 estimates, and neither the nitrite nor the biomass of this run. The assumptions in
the table give ${extent(highs, " %")}.`,
        },
      },
    ],
    blocks: [
      `The thesis (Domingo-Félez 2017, 4.2 and 5.2) gives 4.6 ± 0.6 % and 1.2 ± 0.1 % with ammonium in excess. It prints
only some of its 17 estimates, and no biomass or nitrite for these runs. We use the \`mixed-liquor\` set with
\`ph-effect\`, at pH 7.2 and 20 °C for 2 hours. We assume ammonium held at 30 mgN/L, nitrite free to build up from 0,
90 mgCOD/L of AOB, 30 of NOB (the thesis's 3 to 1), 1500 of heterotrophs and 50 of slow substrate, and kLa as above.`,
      `Nothing is fitted here, but any agreement is weak evidence: the assumptions below give
${extent(lows, " %")} at the lower DO. Our nitrite there is also above the range that the thesis maps.`,
      table(
        ["Assumption", "N2O at DO 0.5, %", "Nitrite, mgN/L", "N2O at DO 2, %", "Nitrite, mgN/L"],
        rows.map(({ name, low, high }) => [name, low.EF_N2O_now, low.S_NO2, high.EF_N2O_now, high.S_NO2]),
      ),
      {
        type: "lines",
        id: "ndha-mixed-liquor",
        title: "NDHA on mixed liquor",
        x: { label: "Dissolved oxygen", unit: "mg/L" },
        y: { label: "N2O emission factor", unit: "%" },
        lines: [
          { name: "Thesis", style: "points", x: [0.5, 2], y: [4.6, 1.2] },
          ...["Nitrite free", "Nitrite 0", "Nitrite 1.4 mgN/L"].map((name, at) => ({
            name,
            style: at === 0 ? ("line" as const) : ("dashed" as const),
            x: oxygen,
            y: oxygen.map((level) => liquorAt(level, variants[at][1]).EF_N2O_now),
          })),
        ],
      },
    ],
  };
}
