import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { History } from "../../../lib/inventory/totals/history";
import { DAY, formatTime } from "../../../lib/measures/time-zone";
import { bounds, number, percent, stepName } from "./format";
import { useSession } from "./hooks";
import { createPlot, dataOf } from "./plot";

const KEY = { measured: "Measured", estimated: "Estimated", band: "95 % interval", gap: "Gap", excluded: "Excluded" };
const MOVES: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, PageUp: -20, PageDown: 20 };

function stepInWords(history: History, at: number, zone: string): string {
  const when = formatTime(history.edges[at], zone, history.step === DAY ? "day" : "minute");
  const [measured, estimated] = [history.measured[at], history.estimated[at] ?? 0];
  if (measured === null) return `${when}: no data`;
  const interval = bounds({ lower: history.lower[at] ?? NaN, upper: history.upper[at] ?? NaN });
  const parts = `${number(measured)} measured, ${number(estimated)} estimated`;
  return `${when}: ${number(measured + estimated)} kgN/h (${interval}); ${parts}; ${percent(history.coverage[at] ?? 0)} covered`;
}

/** Dragging across it chooses a range. The arrow keys read it out step by step. */
export function Chart(props: { history: History; onRange: (from: number, to: number) => void }): VNode {
  const { history } = props;
  const { timeZone } = useSession();
  const [box, plot, latest] = [useRef<HTMLDivElement>(null), useRef<uPlot | null>(null), useRef(props)];
  const [time, setTime] = useState<number | undefined>(undefined);
  latest.current = props;
  useLayoutEffect(() => {
    const parent = box.current as HTMLDivElement;
    const own = (plot.current = createPlot(parent, timeZone, {
      history: () => latest.current.history,
      onCursor: setTime,
      onRange: (from, to) => latest.current.onRange(from, to),
    }));
    const observer = new ResizeObserver(() => own.setSize({ width: parent.clientWidth, height: parent.clientHeight }));
    observer.observe(parent);
    return () => {
      observer.disconnect();
      own.destroy();
    };
  }, [timeZone]);
  useLayoutEffect(() => plot.current?.setData(dataOf(history)), [history]);

  const { edges } = history;
  const at =
    time === undefined
      ? -1
      : Math.min(
          edges.findLastIndex((edge) => edge <= time),
          edges.length - 2,
        );
  function move(event: KeyboardEvent): void {
    const by = MOVES[event.key];
    if (by === undefined || !plot.current) return;
    event.preventDefault();
    const next = Math.min(Math.max(at + by, 0), edges.length - 2);
    const middle = (edges[next] + edges[next + 1]) / 2;
    plot.current.setCursor({ left: Math.max(0, plot.current.valToPos(middle, "x")), top: 1 });
    setTime(middle);
  }
  const what = `${stepName(history.step)} means of N2O emission${history.simulated ? " (simulated)" : ""}, in kgN/h`;
  return (
    <figure class="chart" data-steps={edges.length - 1}>
      <figcaption>
        <span>{what}</span>
        {Object.entries(KEY).map(([name, label]) => (
          <span key={name} class={`key ${name}`}>
            {label}
          </span>
        ))}
      </figcaption>
      <div
        ref={box}
        class="plot"
        role="img"
        tabIndex={0}
        aria-label={`${what}. The arrow keys read each step.`}
        onKeyDown={move}
      />
      <p class="readout" role="status">
        {at < 0 ? `Times are in ${timeZone}. Drag across the chart to zoom in.` : stepInWords(history, at, timeZone)}
      </p>
    </figure>
  );
}
