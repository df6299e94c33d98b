import { counted, figure, listed, percent, withUnit } from "../../base/words";
import { plainName } from "../../measures/plain-names";
import { type PossibleWarning, warning } from "../warning-codes";
import type { DesignResult, Knowledge } from "./job";

/** An assay that leaves more than this share of a standard deviation has taught next to nothing. */
const HARDLY_NARROWED = 0.9;
/** Beyond this CV a straight line is a poor stand-in for the model. */
const ROUGH_CV = 0.5;

const BY: Record<DesignResult["criterion"], string> = {
  prediction: "how far they narrow the prediction",
  D: "D, the joint precision of the parameters",
  E: "E, the precision of the least known combination of parameters",
  modE: "modE, how evenly the parameters would be known",
};

export function summaryOf({ ranking, now, predicted, criterion }: DesignResult): string[] {
  const [best] = ranking;
  const worst = ranking[ranking.length - 1];
  const lines = [`Best assay: ${best.assay}. Sensors: ${best.sensors}.`];
  if (predicted) {
    const { output, experiment, value, unit } = predicted;
    const told = ({ prediction = 0 }: Knowledge): string =>
      withUnit(figure(prediction, 2), unit === "%" ? "percentage points" : unit);
    lines.push(
      `${plainName(output)} in ${experiment} is predicted at ${withUnit(figure(value), unit)}. The assay would narrow its standard ` +
        `deviation from ${told(now)} to ${told(best)}${worst === best ? "" : `; the last in the ranking, to ${told(worst)}`}.`,
    );
  }
  const changes = Object.entries(best.cv).map(
    ([name, cv]) => `${name} from ${percent(now.cv[name])} to ${percent(cv)}`,
  );
  return [
    ...lines,
    `It would narrow the CV of ${listed(changes)}.`,
    `Ranked ${counted(ranking.length, "candidate")} by ${BY[criterion]}.`,
    "The figures are a linear forecast at the present values, for independent noise and exactly known start values.",
  ];
}

export function warningsOn({ ranking, now, predicted, criterion }: DesignResult): PossibleWarning[] {
  const [best] = ranking;
  const unlearnt = Object.keys(now.cv).filter((name) => best.cv[name] > HARDLY_NARROWED * now.cv[name]);
  const isFutile = (best.prediction ?? 0) > HARDLY_NARROWED * (now.prediction ?? Infinity);
  return [
    criterion === "prediction" &&
      isFutile &&
      warning(
        "futile-design",
        "No candidate narrows the prediction by a tenth. Try other pulses, conditions or sensors.",
      ),
    criterion !== "prediction" &&
      unlearnt.length > 0 &&
      warning(
        "futile-design",
        `The best candidate teaches next to nothing of ${listed(unlearnt)}.` +
          (criterion === "modE"
            ? " modE looks at balance only, so it can favour an assay that teaches little: check D."
            : ""),
      ),
    predicted &&
      (now.prediction ?? 0) > ROUGH_CV * Math.abs(predicted.value) &&
      warning(
        "rough-forecast",
        "The prediction is still so uncertain that a linear forecast is rough. Rank again after the next fit.",
      ),
  ];
}
