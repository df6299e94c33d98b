// The record's log, with an Undo for each change that can be undone.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatTime } from "../../../lib/measures/time-zone";
import { ask } from "./api";
import { useAction, useAnswer, useSession } from "./hooks";
import { Card, Cell, Problem, Table } from "./parts";

const AT_FIRST = 10;

export function Changes(): VNode {
  const session = useSession();
  const { answer, error } = useAnswer("log", {}, { every: 30_000 });
  const [count, setCount] = useState(AT_FIRST);
  const action = useAction();
  const changes = answer?.changes.toReversed() ?? [];
  const undo = (change: number): void =>
    action.run(() => ask("correct", { correction: { action: "undo", change } }).then(() => session.changed()));
  return (
    <Card title="Changes to the record">
      <Problem of={action.problem ?? error} />
      <Table label="Changes" headings={["Change", "Reason", "By", "When", "Undo#"]}>
        {changes.slice(0, count).map(({ change, text, reason, by, at, action: kind, undone }) => (
          <tr key={change} class={undone ? "undone" : undefined}>
            <th scope="row">{`${change}. ${text}`}</th>
            <Cell label={reason ? "Reason" : undefined}>{reason}</Cell>
            <Cell label="By">{by}</Cell>
            <Cell label="When">
              <time>{formatTime(at, session.timeZone)}</time>
            </Cell>
            <Cell isNumber>
              {undone && "Undone"}
              {!undone && kind !== "settings" && kind !== "undo" && (
                <button aria-label={`Undo change ${change}`} onClick={() => undo(change)}>
                  Undo
                </button>
              )}
            </Cell>
          </tr>
        ))}
      </Table>
      {changes.length > count && <button onClick={() => setCount(10 * count)}>Show earlier changes</button>}
    </Card>
  );
}
