import { showNumber, withUnit } from "../../base/words";
import { TRADED } from "../../calibration/scenario/advice";
import type { Figure, ScenarioPoint, ScenarioResult } from "../../calibration/scenario/result";
import type { Line, View } from "../view";

const POINT_WARNINGS: Partial<Record<string, string>> = {
  washout: "washout",
  "settler-overloaded": "settler overloaded",
  "ran-out": "a component runs out",
};

export function noteOn({ fault, meetsLimit, unsettled, warnings = [] }: ScenarioPoint): string {
  const notes = [
    meetsLimit === false && "misses the limit",
    unsettled && "still changing",
    ...warnings.map(({ code }) => POINT_WARNINGS[code]),
  ];
  return fault ?? [...new Set(notes.filter(Boolean))].join(", ");
}

const tradedIn = ({ outputs }: ScenarioResult): ScenarioResult["outputs"] =>
  TRADED.flatMap((name) => outputs.find((output) => output.name === name) ?? []);

export function adviceViews(result: ScenarioResult): View[] {
  const { axes, best, recommended } = result;
  const point = recommended?.point ?? best;
  if (!point) return [];
  const saving = recommended?.saving ?? result.saving;
  const tile = (label: string, unit: string, { value, lower, upper }: Figure) => ({
    label,
    value,
    unit,
    ...(lower !== undefined && upper !== undefined && { note: `${showNumber(lower, 3)} to ${showNumber(upper, 3)}` }),
  });
  const figures = [
    ...axes.map(({ name, label, unit }) => tile(label, unit, { value: point.settings[name] })),
    ...(saving ? [tile("CO2e saved against today", "kg/d", saving)] : []),
    ...tradedIn(result).map(({ name, label, unit }) => tile(label, unit, point.figures[name])),
  ];
  const title = recommended ? "The recommended setting" : "The setting with the least CO2e, which is not recommended";
  return [{ type: "figures", id: "advice", title, figures }];
}

/** CO2e against each figure that it is traded with, and a table of the settings worth choosing between. */
export function tradeOffViews(result: ScenarioResult): View[] {
  const { axes, points, tradeOff, current, recommended } = result;
  if (!tradeOff) return [];
  const traded = tradedIn(result);
  const [co2e, ...others] = traded;
  const today = current && !current.fault ? [current] : [];
  const groups = Object.entries({
    "Meets the limits": points.filter(({ meetsLimit }) => meetsLimit),
    "Misses the limits": points.filter(({ meetsLimit }) => meetsLimit === false),
    Today: today,
    Recommended: recommended ? [recommended.point] : [],
  });
  const plots = others.map(({ name, label, unit }): View => {
    const valuesOf = (group: ScenarioPoint[], figure: string): number[] =>
      group.map(({ figures }) => figures[figure].value);
    const lines = groups.flatMap(([title, group]): Line[] =>
      group.length > 0 ? [{ name: title, style: "points", x: valuesOf(group, name), y: valuesOf(group, "co2e") }] : [],
    );
    return {
      type: "lines",
      id: "trade-off",
      title: `CO2e against ${label.toLowerCase()}`,
      x: { label, unit },
      y: { label: "CO2e", unit: co2e.unit },
      lines,
    };
  });
  const front = tradeOff.map((place) => points[place]).sort((a, b) => a.figures.co2e.value - b.figures.co2e.value);
  const permitted = front.filter(({ meetsLimit }) => meetsLimit);
  const rows = [...today, ...(permitted.length > 0 ? permitted : front)].map((point) => [
    ...axes.map(({ name }) => (point === current ? "today" : point.settings[name])),
    ...traded.map(({ name }) => point.figures[name].value),
    axes.every(({ name }) => point !== current && point.settings[name] === recommended?.point.settings[name])
      ? "recommended"
      : noteOn(point),
  ]);
  const columns = [...[...axes, ...traded].map(({ label, unit }) => withUnit(label, unit && `(${unit})`)), "Note"];
  return [
    ...plots,
    {
      type: "table",
      id: "choices",
      title: `Settings that ${permitted.length > 0 ? "meet the limits, and that " : ""}no other beats in all these figures`,
      columns,
      rows,
    },
  ];
}
