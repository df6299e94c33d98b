// The history as a uPlot chart.
import uPlot from "uplot";
import type { History } from "../../../lib/inventory/totals/history";
import { toWall } from "../../../lib/measures/time-zone";
import { number } from "./format";

const COLOURS = { measured: "#1f6fc4", estimated: "#e8890c", band: "#1f6fc426", gap: "#8a96a3", excluded: "#c62828" };
const TEXT = { stroke: "#44525f", font: "12px system-ui, sans-serif", ticks: { show: false } };
const [SECOND, DAY] = [1000, 86_400_000];
const DATE = "\n{D} {MMM} {YYYY}";
/** For each spacing of ticks: their text, and what is added at a new year, month and day. */
const TICKS = [
  [365 * DAY, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * DAY, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [SECOND, "{HH}:{mm}", DATE, null, "\n{D} {MMM}", null, null, null, 1],
];

export interface PlotEvents {
  history(): History;
  onCursor(time: number | undefined): void;
  onRange(from: number, to: number): void;
}

/** Each step is two points, so that it is drawn level and a gap begins where the step ends. */
export function dataOf({ edges, measured, estimated, lower, upper }: History): uPlot.AlignedData {
  const rate = measured.map((own, at) => (own === null ? null : own + (estimated[at] ?? 0)));
  const twice = [upper, lower, rate, measured].map((values) => values.flatMap((value) => [value, value]));
  return [edges.slice(1).flatMap((end, at) => [edges[at], end]), ...twice];
}

function shade(plot: uPlot, from: number, to: number, colour: string, alpha: number, strip: "top" | "bottom"): void {
  const { ctx, bbox } = plot;
  const [left, right] = [from, to].map((time) =>
    Math.round(Math.min(Math.max(plot.valToPos(time, "x", true), bbox.left), bbox.left + bbox.width)),
  );
  const [width, thickness] = [Math.max(right - left, strip === "top" ? 2 : 0), 5 * devicePixelRatio];
  ctx.save();
  ctx.fillStyle = colour;
  ctx.globalAlpha = 0.18 * alpha;
  ctx.fillRect(left, bbox.top, width, bbox.height);
  ctx.globalAlpha = alpha;
  ctx.fillRect(left, strip === "top" ? bbox.top : bbox.top + bbox.height + 1, width, thickness);
  ctx.restore();
}

export function createPlot(parent: HTMLElement, zone: string, events: PlotEvents): uPlot {
  const area = (fill: string): uPlot.Series => ({ fill, width: 0, points: { show: false } });
  const bound: uPlot.Series = { stroke: "transparent", points: { show: false } };
  function drawMarks(plot: uPlot): void {
    const { edges, coverage, exclusions } = events.history();
    for (const [at, share] of coverage.entries()) {
      // However little is missing, it must be seen.
      if (share !== null && share < 0.99)
        shade(plot, edges[at], edges[at + 1], COLOURS.gap, 0.3 + 0.7 * (1 - share), "bottom");
    }
    for (const { from, to } of exclusions) shade(plot, from, to, COLOURS.excluded, 1, "top");
  }
  function select(plot: uPlot): void {
    const { left, width } = plot.select;
    if (width > 4) events.onRange(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }
  const options: uPlot.Options = {
    width: parent.clientWidth,
    height: parent.clientHeight,
    ms: 1,
    tzDate: (time) => uPlot.tzDate(new Date(toWall(time, zone)), "Etc/UTC"),
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false }, bind: { dblclick: () => null } },
    scales: {
      x: { range: () => [events.history().from, events.history().to] },
      y: { range: (_, least, most) => [Math.min(0, least ?? 0), 1.05 * Math.max(most ?? 1, 1e-3)] },
    },
    axes: [
      { ...TEXT, space: 64, size: 46, gap: 10, values: TICKS, grid: { stroke: "#e6ebf0", width: 1 } },
      { ...TEXT, size: 48, values: (_, ticks) => ticks.map(number), grid: { stroke: "#e6ebf0", width: 1 } },
    ],
    series: [{}, bound, bound, area(COLOURS.estimated), area(COLOURS.measured)],
    bands: [{ series: [1, 2], fill: COLOURS.band }],
    hooks: {
      draw: [drawMarks],
      setSelect: [select],
      setCursor: [
        (plot) => events.onCursor((plot.cursor.left ?? -1) < 0 ? undefined : plot.posToVal(plot.cursor.left ?? 0, "x")),
      ],
    },
  };
  return new uPlot(options, dataOf(events.history()), parent);
}
