// Pocquet et al. 2016, Table 1 and Figure 3.
import { figure, listed } from "../../lib/base/words";
import { POCQUET_BATCHES, POCQUET_TABLE } from "../../lib/calibration/pocquet-batches";
import type { Plot } from "../../lib/report/svg";
import { FIT_PLANS, makesNitricOxide } from "./aob-fits";
import { type Cause, type Chapter, type Comparison, extent, span, table } from "./page";
import { factorLimits, impliedKLa, PRINTED_ACID } from "./pocquet-limits";
import { atEnd } from "./run";

interface Factors {
  name: string;
  N2O: number[];
  NO: number[];
  ratio: number[];
}

function factorsOf(name: string, batches: readonly { EF_N2O: number; EF_NO: number }[]): Factors {
  const [N2O, NO] = [batches.map(({ EF_N2O }) => EF_N2O), batches.map(({ EF_NO }) => EF_NO)];
  return { name, N2O, NO, ratio: NO.map((value, batch) => value / N2O[batch]) };
}

const MEASURED = factorsOf("Measured", POCQUET_TABLE);
const UNCERTAINTY = { N2O: 0.1, NO: 0.2 };
const SINGLE_PATHWAY = ["aob-a", "aob-a1", "aob-b", "aob-b1", "aob-c", "aob-d"];
const BOTH_PATHWAYS = ["two-pathway", "aob-e", "aob-f", "ndha"];
/** The ratio counts as falling where the first batch has this many times that of the last. */
const FALL = 3;

const simulated = (id: string): Factors =>
  factorsOf(
    id,
    POCQUET_BATCHES.map((batch) => atEnd(id, batch, ["EF_N2O", "EF_NO"])),
  );
const fallOf = ({ ratio }: Factors): number => ratio[0] / ratio[ratio.length - 1];
const factorOff = (ours: number[], measured: number[]): number =>
  Math.exp(ours.reduce((sum, value, batch) => sum + Math.abs(Math.log(value / measured[batch])), 0) / ours.length);

function valuesOf(id: string): string {
  if (FIT_PLANS.has(id)) return "fitted here, to these batches";
  return id === "two-pathway" ? "published, fitted by its authors to these batches" : "from other sludge";
}

function plotOf(id: string, title: string, key: "N2O" | "ratio", models: Factors[]): Plot {
  const x = POCQUET_TABLE.map(({ nitrite }) => nitrite);
  return {
    type: "lines",
    id,
    title,
    x: { label: "Nitrite at the start", unit: "mgN/L" },
    y: key === "N2O" ? { label: "N2O emission factor", unit: "%" } : { label: "NO / N2O", unit: "gN/gN", scale: "log" },
    lines: [MEASURED, ...models].map((factors) => ({
      name: factors.name,
      style: factors === MEASURED ? "points" : SINGLE_PATHWAY.includes(factors.name) ? "dashed" : "line",
      x,
      y: factors[key],
    })),
  };
}

function nitrousOxideCause(limits: number[][]): Cause {
  const below = limits.flatMap(([least], batch) =>
    least > MEASURED.N2O[batch] * (1 + UNCERTAINTY.N2O) ? [batch] : [],
  );
  const each = (valueOf: (batch: number) => number): string => listed(below.map((batch) => figure(valueOf(batch))));
  return {
    isWithinReach: below.length === 0,
    evidence: `With DO held, the ND part of the factor depends on HNO2 alone: biomass, kLa and temperature cancel.
At the lowest HNO2 that the paper prints for batches ${each((batch) => batch + 1)}, the model already gives ${each((batch) => limits[batch][0])} %, against
${each((batch) => MEASURED.N2O[batch])} % measured. The other batches lie within their limits. These are measurements, and the authors note that
their own fit places the rise at too low an HNO2.`,
  };
}

function nitricOxideCause(ours: number[]): Cause {
  const kLa = impliedKLa();
  const scaled = ours.map((factor) => (factor * kLa) / 490);
  const least = Math.min(...MEASURED.NO) * (1 - UNCERTAINTY.NO);
  return {
    isWithinReach: Math.max(...scaled) >= least,
    evidence: `The factor is proportional to kLa over biomass, and the paper fixes that ratio: its constant air flow kept DO at
2 mg/L, so transfer matched uptake. For our biomass that is a kLa of ${figure(kLa)} /d for NO, which gives ${extent(scaled, " %")}.
The paper's own simulated NO/N2O without nitrite, 0.6, scales with the same ratio, and ours is a little above it. A ratio
high enough for the measured NO would miss both.`,
  };
}

export function pocquetBatches(): Chapter[] {
  const ours = simulated("two-pathway");
  const limits = factorLimits();
  const byBatch = (subject: string, key: "N2O" | "NO"): Comparison => {
    const near = ours[key].filter(
      (value, batch) => Math.abs(value / MEASURED[key][batch] - 1) <= UNCERTAINTY[key],
    ).length;
    return {
      subject,
      paper: extent(MEASURED[key], " %"),
      ours: `${extent(ours[key], " %")}; ${near} of 6 agree`,
      agrees: near === 6,
      cause: key === "N2O" ? nitrousOxideCause(limits) : nitricOxideCause(ours.NO),
    };
  };
  const all = [...BOTH_PATHWAYS, ...SINGLE_PATHWAY].map(simulated);
  const withNO = all.filter(({ name }) => makesNitricOxide(name));
  const single = withNO.filter(({ name }) => SINGLE_PATHWAY.includes(name)).map(fallOf);
  const shown = (...ids: string[]): Factors[] => all.filter(({ name }) => ids.includes(name));
  return [
    {
      title: "Pocquet's six batches",
      comparisons: [byBatch("Two-pathway model: N2O factors", "N2O"), byBatch("Two-pathway model: NO factors", "NO")],
      blocks: [
        `Pocquet et al. (2016, Table 1) oxidised 10.5 mgN/L of ammonium at 27.9 °C and DO 2 mg/L. Factors are in % of
that ammonium. \`two-pathway\` runs on the published values, which its authors fitted to these batches.`,
        `The paper prints no pH, biomass or kLa, and its nitrite column does not fit its nitrous acid columns. We work pH
and nitrite back from the latter, and assume 150 mgCOD/L of AOB, 60 minutes, and a kLa of 450 /d for N2O and 490 /d for
NO. At one pH a batch starts at its printed HNO2 but may end below it, so the table also gives the limits: the factor
with HNO2 held at the printed start, and at the printed end.`,
        table(
          ["Batch", ...POCQUET_TABLE.map((_, batch) => String(batch + 1))],
          [
            ["pH", ...POCQUET_TABLE.map(({ pH }) => pH)],
            ["Nitrite at the start, mgN/L", ...POCQUET_TABLE.map(({ nitrite }) => nitrite)],
            ["HNO2 as printed, µgN/L", ...PRINTED_ACID.map((acid) => span(acid))],
            ["N2O measured, % (±10 %)", ...MEASURED.N2O],
            ["N2O ours, %", ...ours.N2O],
            ["N2O limits, %", ...limits.map((pair) => span(pair))],
            ["NO measured, % (±20 %)", ...MEASURED.NO],
            ["NO ours, %", ...ours.NO],
          ],
        ),
        plotOf(
          "pocquet-n2o",
          "N2O in Pocquet's batches",
          "N2O",
          shown("two-pathway", "aob-e", "ndha", "aob-a", "aob-b", "aob-d"),
        ),
      ],
    },
    {
      title: "One pathway or two",
      comparisons: [
        {
          subject: "With two pathways, NO/N2O falls as nitrite rises",
          paper: `${figure(fallOf(MEASURED), 2)}-fold, measured`,
          ours: `${figure(fallOf(ours), 2)}-fold`,
          agrees: fallOf(ours) > FALL,
        },
        {
          subject: "Single-pathway models miss that fall",
          paper: "constant ratio",
          ours: `${extent(single)}-fold`,
          agrees: single.every((fall) => fall < FALL),
        },
      ],
      blocks: [
        `The same batches on every AOB model, at its defaults. A model that was fitted to them is scored here on its own
training data, so its errors show what its structure can do and validate nothing. An error is the geometric mean of the
factors by which the six batches are off: 1 is exact. The fall is NO/N2O of batch 1 over that of batch 6, and counts as
one above ${FALL}.`,
        table(
          ["Model", "Pathways", "Values", "N2O error", "NO error", "Fall in NO/N2O"],
          [
            ["Measured", "", "", "", "", fallOf(MEASURED)],
            ...all.map((model) => [
              `\`${model.name}\``,
              SINGLE_PATHWAY.includes(model.name) ? "one" : "two",
              valuesOf(model.name),
              factorOff(model.N2O, MEASURED.N2O),
              ...(withNO.includes(model) ? [factorOff(model.NO, MEASURED.NO), fallOf(model)] : ["makes no NO", ""]),
            ]),
          ],
        ),
        plotOf(
          "pocquet-ratio",
          "NO over N2O in Pocquet's batches",
          "ratio",
          shown("two-pathway", "aob-e", "ndha", "aob-a", "aob-b", "aob-d"),
        ),
        `Two pathways are not enough for the fall. In \`ndha\` both feed one NO pool that one enzyme drains, which ties NO
to N2O as a single pathway does.`,
      ],
    },
  ];
}
