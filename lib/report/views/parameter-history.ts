import { showNumber } from "../../base/words";
import type { HoldOutTest } from "../../calibration/parameter-sets/hold-out-test";
import type { ParameterHistory } from "../../calibration/parameter-sets/register";
import { formatTime } from "../../measures/time-zone";
import { nameOf } from "../names";
import type { View } from "../view";

function holdOutViews({ candidate, active }: HoldOutTest): View[] {
  if (!candidate) return [];
  const rows = candidate.quantities.map(({ name, unit, rmse }, i) => [
    nameOf(name),
    unit,
    active?.quantities[i].rmse ?? null,
    rmse,
  ]);
  const columns = ["Quantity", "Unit", "Set before", "New set"];
  return [{ type: "table", id: "validation", title: "Error on the validation data (RMSE)", columns, rows }];
}

export function parameterHistoryViews({ sets, contest, log = [] }: ParameterHistory): View[] {
  const rows = sets.map((set) => [
    set.version,
    [set.inUse && "in use", !set.contest.better && "forced", set.generated && "generated data"]
      .filter(Boolean)
      .join(", "),
    formatTime(set.date, "UTC"),
    set.reactor ?? "all",
    set.contest.candidate?.error ?? null,
    set.verdict ?? "",
    Object.entries(set.parameters)
      .map(([name, value]) => `${name} ${showNumber(value)}`)
      .join(", "),
  ]);
  const columns = ["Version", "State", "Promoted (UTC)", "Reactor", "Validation error", "Diagnosis", "Values"];
  const versions: View = { type: "table", id: "versions", title: "Parameter sets", columns, rows };
  const entries = log.toReversed().map(({ at, by, text }) => [formatTime(at, "UTC"), by, text]);
  const signed: View = {
    type: "table",
    id: "log",
    title: "Changes",
    columns: ["When (UTC)", "By", "Change"],
    rows: entries,
  };
  return [
    ...(contest ? holdOutViews(contest) : []),
    ...(rows.length > 0 ? [versions] : []),
    ...(log.length > 0 ? [signed] : []),
  ];
}
