// The method and the back-test, in an auditor's words.
import { counted, figure, listed } from "../../../base/words";
import type { BackTest, InventoryResult } from "../../../inventory/estimator/result";
import { backTestWords, range } from "../../../inventory/estimator/summary";

const HIDDEN: Record<BackTest["hidden"], string> = {
  "plant-period": "In the real gaps no reactor was measured, so each period was hidden on all reactors at once.",
  "reactor-period":
    "In the real gaps another reactor was mostly measured, so periods were hidden one reactor at a time.",
  reactor:
    "Most of the real gaps are reactors that were never measured, so each measured reactor was hidden altogether.",
};

export function backTestParagraphs({ backTest, reactors }: InventoryResult): string[] {
  if (!backTest)
    return ["Too little was measured to hide one part and learn from another. The interval rests on assumed errors."];
  const { hidden, realGapDays, testedGapDays, dailyNse } = backTest;
  const isUntested = hidden !== "reactor" && Object.values(reactors).some(({ hours }) => hours.measured === 0);
  return [
    backTestWords(backTest),
    `Each was estimated by a model that had not seen it. ${HIDDEN[hidden]} ` +
      (realGapDays > 0 ? `A real gap usually lasts ${counted(realGapDays, "day")}, and one` : "A gap") +
      ` in the test ${counted(testedGapDays, "day")}.` +
      (realGapDays > 0 && testedGapDays > realGapDays
        ? " Hiding a period joins the gaps around it, so the test is harder than the real task."
        : ""),
    `An efficiency of 1 is perfect, and 0 is no better than the mean.${dailyNse === null ? "" : ` For daily sums it is ${dailyNse.toFixed(2)}.`} ` +
      "The width of the intervals was set by these same errors, so the part that lay within them is no independent check.",
    ...(isUntested
      ? [
          "The test does not show how well a reactor is estimated that was never measured. That part of the interval is assumed.",
        ]
      : []),
  ];
}

export function methodParagraphs({
  plant,
  reactors,
  timeZone,
  gwp,
  instrumentUncertainty,
  nitrogenBasis,
}: InventoryResult): string[] {
  const unsplit = Object.entries(reactors).flatMap(([name, { pathways }]) => (pathways ? [] : [name]));
  return [
    `Measured: each row with an N2O reading counts as it stands, for its file's usual step. Days, months and years are those of ${timeZone}.`,
    "Estimated: a row with other sensors but no N2O. The NDHA process model is run on each reactor's sensors. Its rates by pathway, the sensors " +
      "and their means before and after are the inputs of gradient-boosted trees, fitted on the measured rows of all reactors. A Gaussian process " +
      "follows the level of N2O from day to day, both what the reactors share and each one's own departure.",
    "Filled: time with no reading of any sensor. It takes the daily emission that the reactor's own days on either side, and the other reactors, make likely. " +
      `Without the time that has no rows, the total is ${figure(plant.whereRecorded.value)} kg N2O-N (${range(plant.whereRecorded)}).`,
    "The 95 % interval comes from simulated errors that last for days or weeks, are partly shared between reactors, and grow with the distance " +
      "from a measurement. Their size is set by the back-test's errors. For a season or a reactor that was never measured, an assumed error is added. The bounds of reactors and months therefore do not add up to the plant's.",
    `The analyser's own error of ±${figure(instrumentUncertainty)} % is a setting, not a finding. It covers calibration, the air flow and how well the hood ` +
      "stands for the tank. The estimates are fitted to the analyser, so it applies to the whole total.",
    `CO2e is N2O-N × 44/28 × ${gwp}. ` +
      (nitrogenBasis
        ? `The emission factor is relative to ${nitrogenBasis}. Its interval leaves out the error of that load. The IPCC's 2019 default is for the same load.`
        : "There is no emission factor, and no figure by the IPCC's default, since the total nitrogen load of these reactors is not known. Add the laboratory's file or a daily load."),
    "Pathway shares are the process model's, with published kinetics and an assumed sludge. The N2O readings do not test them." +
      (unsplit.length > 0
        ? ` There are none for ${listed(unsplit)}: telling pathways apart needs oxygen, ammonium, nitrite and nitrate sensors.`
        : ""),
  ];
}
