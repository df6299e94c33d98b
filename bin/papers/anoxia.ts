// Domingo-Félez et al. 2017, 3.2 and 4.2: hydroxylamine under anoxia.
import type { Experiment } from "../../lib";
import { listed } from "../../lib/base/words";
import { LIBRARY } from "../../lib/kinetics/library/library";
import type { Chapter } from "./page";
import { atEnd } from "./run";

/** µgN/L. Less counts as none. */
const TRACE = 0.01;

const PULSE: Experiment = {
  timeUnit: "min",
  time: [0, 30],
  inputs: { pH: 7.5 },
  initial: { S_NH2OH: 2, S_NH: 5, X_AOB: 200 },
};

export function anoxicHydroxylamine(): Chapter {
  const ids = [...LIBRARY].filter(([id, { roles }]) => roles.join() === "AOB" && id !== "ndha-aob").map(([id]) => id);
  const made = ["ndha", ...ids].map((id) => {
    const { S_N2O, S_NO2 } = atEnd(id, PULSE, ["S_N2O", "S_NO2"]);
    return { id, N2O: 1000 * S_N2O, nitrite: 1000 * S_NO2 };
  });
  const makers = (withNitrite: boolean): string[] =>
    made.filter(({ N2O, nitrite }) => N2O > TRACE && nitrite > TRACE === withNitrite).map(({ id }) => id);
  const named = (list: string[]): string => listed(list.map((id) => `\`${id}\``)) || "none";
  return {
    title: "Hydroxylamine under anoxia",
    comparisons: [
      {
        subject: "Models that make N2O and no nitrite",
        paper: "only NDHA",
        ours: named(makers(false)),
        agrees: makers(false).join() === "ndha",
      },
      {
        subject: "Models that make both",
        paper: "model E; F is not tried",
        ours: named(makers(true)),
        agrees: makers(true).includes("aob-e"),
      },
    ],
    blocks: [
      `Domingo-Félez et al. (2017, 3.2 and 4.2) saw a pulse of hydroxylamine turn into N2O without oxygen, and found no
nitrite after it. Here 2 mgN/L meets 200 mgCOD/L of AOB and 5 mgN/L of ammonium in a sealed vessel, at pH 7.5 for 30
minutes. Less than ${TRACE} µgN/L counts as none. The paper's text gives no amount to compare with.`,
      {
        type: "bars",
        id: "anoxic-hydroxylamine",
        title: "Made from hydroxylamine without oxygen",
        categories: made.map(({ id }) => id),
        y: { label: "After 30 minutes", unit: "µgN/L" },
        groups: [
          { name: "N2O", values: made.map(({ N2O }) => N2O) },
          { name: "Nitrite", values: made.map(({ nitrite }) => nitrite) },
        ],
      },
    ],
  };
}
