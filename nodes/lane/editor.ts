// Draws the lane as it is typed, whether or not it is valid yet.
import { el, textOf } from "../framework/editor/dom";
import { rowsIn } from "../framework/editor/table";
import type { NodeEditor } from "../framework/editor/widget";
import type { Stored } from "../framework/settings";

/** Sizes in the drawing's pixels. */
const TANK = { width: 76, height: 62, gap: 16 };
const MARGIN = { left: 58, right: 150 };
const LEVEL = 17;
const LONGEST_NAME = 12;

function svg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

const label = (x: number, y: number, text: string, kind = ""): SVGElement => svg("text", { x, y, class: kind }, text);
const pipe = (d: string, kind: string): SVGElement =>
  svg("path", { d, class: `n2o-pipe ${kind}`, "marker-end": "url(#n2o-lane-arrow)" });
const leftOf = (index: number): number => MARGIN.left + index * (TANK.width + TANK.gap);

function tankShapes(tank: Stored, index: number, top: number): SVGElement[] {
  const [left, name, aeration] = [leftOf(index), textOf(tank.name), textOf(tank.aeration) || "none"];
  const middle = left + TANK.width / 2;
  const notes = [
    textOf(tank.oxygenSetPoint) && `O2 ${textOf(tank.oxygenSetPoint)}`,
    textOf(tank.on) && `${textOf(tank.on)}/${textOf(tank.off)}`,
  ];
  const bubbles = [0.2, 0.4, 0.6, 0.8].map((part, k) =>
    svg("circle", { cx: left + part * TANK.width, cy: top + TANK.height - 6 - 3 * (k % 2), r: 2.5 }),
  );
  const aerator = svg("path", { d: `M${middle} ${top - 5}v6m-11 3l11 -3l11 3`, class: "n2o-pipe" });
  return [
    svg(
      "rect",
      {
        x: left,
        y: top,
        width: TANK.width,
        height: TANK.height,
        rx: 3,
        class: aeration === "none" ? "n2o-unaerated" : "n2o-aerated",
      },
      svg("title", {}, name),
    ),
    label(middle, top + 17, name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name, "n2o-strong"),
    label(middle, top + 31, `${textOf(tank.volume) || "?"} m³`),
    label(middle, top + 45, notes.filter(Boolean).join(", ")),
    ...(aeration === "none" ? [] : aeration === "power" ? [aerator] : bubbles),
    pipe(`M${left + TANK.width} ${top + 20}h${TANK.gap - 1}`, ""),
  ];
}

function settlerShapes(stored: Stored, left: number, top: number, bottom: number): SVGElement[] {
  const middle = left + 40;
  return [
    svg("path", { d: `M${left} ${top}h80v32l-40 30l-40 -30z`, class: "n2o-settler" }),
    label(middle, top + 17, "Settler", "n2o-strong"),
    label(middle, top + 31, stored.settlerType === "ideal" ? "ideal" : `${textOf(stored.settlerArea)} m²`),
    pipe(`M${left + 80} ${top + 20}h60`, ""),
    label(left + 112, top + 13, "Effluent"),
    pipe(`M${middle} ${top + TANK.height}V${bottom}H${leftOf(0) + 12}V${top + TANK.height + 1}`, "n2o-sludge"),
    label((middle + leftOf(0)) / 2, bottom + 13, `Return ${textOf(stored.returnFlow)} m³/d`),
    pipe(`M${middle} ${bottom}h100`, "n2o-sludge"),
    label(middle + 55, bottom + 13, `Waste ${textOf(stored.wasteFlow)} m³/d`),
  ];
}

function drawing(stored: Stored): SVGElement {
  const tanks = rowsIn(stored.tanks);
  const placeOf = (name: unknown): number =>
    tanks.findIndex((tank) => textOf(tank.name).trim() === textOf(name).trim());
  const recycles = rowsIn(stored.recycles).filter(({ from, to }) => placeOf(from) >= 0 && placeOf(to) >= 0);
  const top = 30;
  const floor = top + TANK.height;
  const bottom = floor + LEVEL * (recycles.length + 1);
  const feeds = tanks.flatMap(({ feed }, index) =>
    index > 0 && Number(feed) > 0
      ? [
          pipe(`M20 ${top + 20}V8H${leftOf(index) + 12}V${top - 1}`, "n2o-feed"),
          label(leftOf(index) + 34, top - 8, `${textOf(feed)} %`),
        ]
      : [],
  );
  const loops = recycles.flatMap(({ from, to, flow }, k) => {
    const [start, end, y] = [
      leftOf(placeOf(from)) + 60 - 4 * k,
      leftOf(placeOf(to)) + 28 + 4 * k,
      floor + LEVEL * (k + 1),
    ];
    return [
      pipe(`M${start} ${floor}V${y}H${end}V${floor + 1}`, "n2o-recycle"),
      label((start + end) / 2, y - 3, `${textOf(flow)} m³/d`),
    ];
  });
  const [width, height] = [leftOf(tanks.length) + MARGIN.right, bottom + 20];
  const arrow = svg(
    "marker",
    { id: "n2o-lane-arrow", viewBox: "0 0 6 6", refX: 6, refY: 3, markerWidth: 4, markerHeight: 4, orient: "auto" },
    svg("path", { d: "M0 0l6 3l-6 3z" }),
  );
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": `The lane: ${tanks.map(({ name }) => textOf(name)).join(", ")}, then the settler`,
    },
    arrow,
    pipe(`M2 ${top + 20}H${MARGIN.left - 1}`, "n2o-feed"),
    label(27, top + 35, "Influent"),
    ...feeds,
    ...tanks.flatMap((tank, index) => tankShapes(tank, index, top)),
    ...loops,
    ...settlerShapes(stored, leftOf(tanks.length), top, bottom),
  );
  // A long lane scrolls, so that its text stays readable.
  Object.assign(picture.style, { minWidth: `${0.75 * width}px`, maxWidth: `${1.2 * width}px` });
  return picture;
}

const editor: NodeEditor = {
  prepare(form) {
    const frame = el("div", { className: "n2o-lane-drawing" });
    form.row("tanks").before(frame);
    form.onChange(() => frame.replaceChildren(drawing(form.stored())));
  },
};

export default editor;
