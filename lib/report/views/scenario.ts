import { showNumber, withUnit } from "../../base/words";
import type { Figure, ScenarioPoint, ScenarioResult } from "../../calibration/scenario/result";
import { nameOf } from "../names";
import type { Axis, View } from "../view";
import { adviceViews, noteOn, tradeOffViews } from "./trade-off";

type Output = ScenarioResult["outputs"][number];
type Read = (point: ScenarioPoint) => Partial<Figure> | undefined;

/** Past this many combinations of the third and fourth axes, only the table holds the rest. */
const MOST_SLICES = 6;

const axisOf = ({ label, unit }: Axis): Axis => ({ label, ...(unit && { unit }) });
const headed = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);
const figureIn = (point: ScenarioPoint, name: string): Figure | undefined => point.figures[name];

function chunks<Entry>(list: Entry[], size: number): Entry[][] {
  return Array.from({ length: list.length / size }, (_, i) => list.slice(i * size, (i + 1) * size));
}

/** A map over the first two axes for each value of the others; where one setting is advised, the map through it. */
function mapsOf(
  { axes, points, best: least, recommended }: ScenarioResult,
  id: string,
  title: string,
  value: Axis,
  read: Read,
): View[] {
  const best = recommended?.point ?? least;
  const [x, y, ...others] = axes;
  if (axes.length === 1) {
    const part = (key: keyof Figure): (number | null)[] => points.map((point) => read(point)?.[key] ?? null);
    const band = part("lower").some((one) => one !== null) ? { lower: part("lower"), upper: part("upper") } : undefined;
    const line = { name: value.label, style: "line", x: x.values, y: part("value"), band } as const;
    return [{ type: "lines", id, title, x: axisOf(x), y: axisOf(value), lines: [line] }];
  }
  const ticked = (axis: typeof x): Axis & { ticks: string[] } => ({
    ...axisOf(axis),
    ticks: axis.values.map((one) => showNumber(one)),
  });
  return chunks(points, x.values.length * y.values.length)
    .filter(([{ settings }]) => !best || others.every(({ name }) => settings[name] === best.settings[name]))
    .slice(0, MOST_SLICES)
    .map((slice) => {
      const fixed = others.map(
        ({ name, label, unit }) => `${label} ${withUnit(showNumber(slice[0].settings[name]), unit)}`,
      );
      const rows = chunks(slice, x.values.length).map((row) => row.map((point) => read(point)?.value ?? null));
      return {
        type: "heat-map",
        id,
        title: [title, ...fixed].join(", "),
        x: ticked(x),
        y: ticked(y),
        value: axisOf(value),
        rows,
      };
    });
}

function uncertaintyViews(result: ScenarioResult, main: Output): View[] {
  if (result.samples === 0) return [];
  // A single axis is drawn as a line, which has its band.
  const ends = (result.axes.length > 1 ? (["lower", "upper"] as const) : []).flatMap((end) =>
    mapsOf(result, "uncertainty", `${main.label}: ${end} end of the 95 % interval`, main, (point) => ({
      value: figureIn(point, main.name)?.[end],
    })),
  );
  if (result.mode === "conditions") return ends;
  const meeting = { label: "Samples that meet the limits", unit: "%" };
  return [
    ...ends,
    ...mapsOf(result, "chance", meeting.label, meeting, ({ chance }) => ({ value: chance && 100 * chance })),
  ];
}

function tableOf({ axes, outputs, points, samples }: ScenarioResult): View {
  const keys = samples > 0 ? (["value", "lower", "upper"] as const) : (["value"] as const);
  const heads = outputs.flatMap((output) =>
    keys.map((key) => (key === "value" ? headed(output) : `${output.name} ${key}`)),
  );
  const rows = points.map((point) => [
    ...axes.map(({ name }) => point.settings[name]),
    ...outputs.flatMap(({ name }) => keys.map((key) => figureIn(point, name)?.[key] ?? null)),
    noteOn(point),
  ]);
  return { type: "table", id: "points", title: "All points", columns: [...axes.map(headed), ...heads, "Note"], rows };
}

export function scenarioViews(result: ScenarioResult): View[] {
  const [main = [], ...others] = result.outputs.map((output) => {
    const { name, label } = output;
    const [id, title] = name.startsWith("share_") ? ["shares", nameOf(name)] : [name, label];
    return mapsOf(result, id, title, output, (point) => figureIn(point, name));
  });
  const uncertainty = result.outputs.slice(0, 1).flatMap((output) => uncertaintyViews(result, output));
  return [...adviceViews(result), ...tradeOffViews(result), ...main, ...uncertainty, ...others.flat(), tableOf(result)];
}
