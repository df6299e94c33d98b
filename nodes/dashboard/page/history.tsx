import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { History } from "../../../lib/inventory/totals/history";
import { QUANTITIES } from "../../../lib/measures/quantity";
import { DAY, fromWall, HOUR, MINUTE } from "../../../lib/measures/time-zone";
import { ask } from "./api";
import { Changes } from "./changes";
import { Chart } from "./chart";
import { bounds, fieldTime, number, percent } from "./format";
import { useAction, useAnswer, useSession } from "./hooks";
import { Card, Choice, Field, FormDialog, Problem, Tile } from "./parts";

interface View {
  reactor?: string;
  from?: number;
  to?: number;
}

const SPANS = { Hour: HOUR, Day: DAY, Week: 7 * DAY, Month: 31 * DAY, Year: 365 * DAY };
const SIGNS: Partial<Record<string, string>> = { Earlier: "←", Later: "→", "Zoom in": "+", "Zoom out": "−" };
const SHORTEST = 10 * MINUTE;
const SENSORS = Object.entries(QUANTITIES).map(([name, { label }]) => [name, label] as const);

/** The view is in the address, so that Back undoes a zoom, and a range can be sent to someone. */
export function historyAddress({ reactor, from, to }: View): string {
  const query = new URLSearchParams(reactor ? { reactor } : {});
  if (from !== undefined && to !== undefined) {
    const start = Math.round(Math.max(from, Date.UTC(1971, 0)) / MINUTE) * MINUTE;
    query.set("from", String(start));
    query.set("to", String(Math.max(Math.round(to / MINUTE) * MINUTE, start + SHORTEST)));
  }
  return `#history?${query}`;
}

function MarkDialog({ history, onClose }: { history: History; onClose: () => void }): VNode {
  const session = useSession();
  const whole = history.simulated ? [] : [["*", "All reactors"] as const];
  const reactors = [...session.reactors.map((name) => [name, name] as const), ...whole];
  const [chosen, setChosen] = useState(history.reactor ?? (history.simulated ? session.reactors[0] : "*"));
  // To exclude a sensor that the reactor lacks would look like a correction, and change nothing.
  const present: string[] = useAnswer("sensors", { reactor: chosen, from: history.from, to: history.to }).answer ?? [];
  const sensors = SENSORS.filter(([name]) => present.includes(name));
  async function mark(field: (name: string) => string): Promise<void> {
    const [reactor, reason, quantity] = [field("reactor"), field("reason"), field("quantity") || undefined];
    const [from, to] = ["from", "to"].map((name) => field(name).replace("T", " "));
    await ask("correct", { correction: { action: "exclude", reactor, quantity, from, to, reason } });
    session.changed();
  }
  return (
    <FormDialog title="Mark as bad" confirm="Mark as bad" action={useAction()} onConfirm={mark} onClose={onClose}>
      <p>
        The readings stay in the record but no longer count. Their time is estimated, or else a gap. It can be undone.
      </p>
      <div class="row">
        <Field label="Reactor">
          <Choice name="reactor" value={chosen} choices={reactors} onChoose={setChosen} />
        </Field>
        <Field label="Sensor">
          <Choice key={chosen} name="quantity" value="" choices={[["", "Every sensor"], ...sensors]} />
        </Field>
      </div>
      <div class="row">
        {(["from", "to"] as const).map((end) => (
          <Field key={end} label={end === "from" ? "From" : "To"}>
            <input type="datetime-local" name={end} required defaultValue={fieldTime(history[end], session.timeZone)} />
          </Field>
        ))}
      </div>
      <Field label="Reason">
        <input
          name="reason"
          required
          pattern=".*\S.*"
          maxLength={2000}
          placeholder="The analyser was being calibrated"
        />
      </Field>
    </FormDialog>
  );
}

function Controls({ history, view, show }: { history: History; view: View; show: (view: View) => void }): VNode {
  const { timeZone, reactors } = useSession();
  const { from = history.from, to = history.to } = view;
  const span = to - from;
  const moves = {
    Earlier: { from: from - span / 2, to: to - span / 2 },
    Later: { from: from + span / 2, to: to + span / 2 },
    "Zoom in": { from: from + span / 4, to: to - span / 4 },
    "Zoom out": { from: from - span / 2, to: to + span / 2 },
  };
  const end = Math.min(to, history.extent?.last ?? to);
  const ranges = Object.entries(SPANS).map(([name, length]) => [name, { from: end - length, to: end }] as const);
  const buttons = (label: string, views: (readonly [string, View])[]): VNode => (
    <div class="buttons" role="group" aria-label={label}>
      {views.map(([name, range]) => (
        <button key={name} aria-label={name} title={name} onClick={() => show(range)}>
          {SIGNS[name] ?? name}
        </button>
      ))}
    </div>
  );
  function type(side: "from" | "to", text: string): void {
    const typed = { from, to, [side]: fromWall(Date.parse(`${text}Z`) || 0, timeZone) };
    // A year is typed digit by digit.
    if (typed[side] < Date.UTC(1971, 0)) return;
    if (typed.to > typed.from) show(typed);
    else show(side === "from" ? { from: typed.from, to: typed.from + span } : { from: typed.to - span, to: typed.to });
  }
  return (
    <div class="row controls">
      <Field label="Reactor">
        <Choice
          value={view.reactor ?? ""}
          choices={[["", "All reactors"], ...reactors.map((name) => [name, name] as const)]}
          onChoose={(reactor) => show({ reactor })}
        />
      </Field>
      {(["from", "to"] as const).map((side) => (
        <Field key={side} label={side === "from" ? "From" : "To"}>
          <input
            type="datetime-local"
            value={fieldTime({ from, to }[side], timeZone)}
            onChange={({ currentTarget }) => type(side, currentTarget.value)}
          />
        </Field>
      ))}
      {buttons("Length", [...ranges, ["All", { from: undefined, to: undefined }]])}
      {buttons("Move", Object.entries(moves))}
    </div>
  );
}

export function HistoryPage({ query }: { query: URLSearchParams }): VNode {
  const [from, to] = ["from", "to"].map((name) => Number(query.get(name)) || undefined);
  const view = { reactor: query.get("reactor") ?? undefined, from, to };
  const { answer: history, error, isStale } = useAnswer("history", view, { every: 30_000 });
  const [marked, setMarked] = useState<History | undefined>(undefined);
  const show = (change: View): void => location.assign(historyAddress({ ...view, ...change }));
  const total = history?.total;
  return (
    <>
      <h1>History</h1>
      <Problem of={error} />
      {history && (
        <Card
          title={history.reactor ?? "All reactors"}
          aside={<button onClick={() => setMarked(history)}>Mark this range as bad…</button>}
        >
          <Controls history={history} view={view} show={show} />
          <div aria-busy={isStale}>
            <Chart history={history} onRange={(start, end) => show({ from: start, to: end })} />
            <div class="tiles">
              <Tile label="N2O-N in this range" value={number(total?.value)} unit="kg">
                {total ? `95 %: ${bounds(total)}` : "No data"}
              </Tile>
              <Tile label="Measured" value={number(total?.measured)} unit="kg" />
              <Tile label="Estimated" value={number(total && total.value - total.measured)} unit="kg" />
              <Tile label="Coverage" value={percent(total?.coverage ?? 0).slice(0, -2)} unit="%">
                Gaps are not in the total
              </Tile>
            </div>
          </div>
        </Card>
      )}
      {marked && <MarkDialog history={marked} onClose={() => setMarked(undefined)} />}
      <Changes />
    </>
  );
}
