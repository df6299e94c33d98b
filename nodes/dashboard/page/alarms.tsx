import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatTime } from "../../../lib/measures/time-zone";
import { ask, type AnswerOf } from "./api";
import { useAction, useAnswer, useSession } from "./hooks";
import { Card, Cell, Field, FormDialog, Problem, Table } from "./parts";

type OpenAlarm = AnswerOf<"alarms">["open"][number];
const AT_FIRST = 20;

function Acknowledge({
  alarm: { node, alarm, title, reactor },
  onClose,
}: {
  alarm: OpenAlarm;
  onClose: () => void;
}): VNode {
  const session = useSession();
  const confirm = (field: (name: string) => string): Promise<void> =>
    ask("acknowledge", { node, alarm, note: field("note") }).then(() => session.changed());
  return (
    <FormDialog
      title={`${title}, ${reactor}`}
      confirm="Acknowledge"
      action={useAction()}
      onConfirm={confirm}
      onClose={onClose}
    >
      <Field label="Note, if any">
        <input name="note" maxLength={2000} />
      </Field>
    </FormDialog>
  );
}

export function OpenAlarms({ alarms }: { alarms: OpenAlarm[] }): VNode {
  const { timeZone } = useSession();
  const [chosen, setChosen] = useState<OpenAlarm | undefined>(undefined);
  return (
    <>
      {alarms.length === 0 && <p class="quiet">None.</p>}
      <ul class="notices">
        {alarms.map((one) => {
          const { title, reactor, text, raised, cleared, acknowledged, count } = one;
          const story = [
            `Raised ${formatTime(raised, timeZone)}${count > 1 ? `, ${count} times since` : ""}`,
            cleared === undefined ? "still active" : `cleared ${formatTime(cleared, timeZone)}`,
            acknowledged && `acknowledged by ${acknowledged.by}`,
          ];
          return (
            <li key={`${one.node} ${one.alarm}`} class={`note alarm ${cleared === undefined ? "bad" : ""}`}>
              <div>
                <b>{`${title}, ${reactor}`}</b> <span>{text}</span> <small>{story.filter(Boolean).join(" · ")}</small>
              </div>
              {!acknowledged && (
                <button aria-label={`Acknowledge ${title}, ${reactor}`} onClick={() => setChosen(one)}>
                  Acknowledge
                </button>
              )}
            </li>
          );
        })}
      </ul>
      {chosen && <Acknowledge alarm={chosen} onClose={() => setChosen(undefined)} />}
    </>
  );
}

export function AlarmsPage(): VNode {
  const { timeZone } = useSession();
  const [count, setCount] = useState(AT_FIRST);
  const { answer, error } = useAnswer("alarms", { count }, { every: 2000 });
  const when = (time: number | undefined): VNode => <time>{time === undefined ? "" : formatTime(time, timeZone)}</time>;
  return (
    <>
      <h1>Alarms</h1>
      <Problem of={error} />
      {answer?.isWatched === false && (
        <p class="note">Nothing is watched. Add an alarm node for this plant in the editor.</p>
      )}
      {answer && (
        <>
          <Card title="Open" aside={<span class="quiet">Limits and delays are set in the alarm node.</span>}>
            <OpenAlarms alarms={answer.open} />
          </Card>
          <Card title="Closed">
            {answer.closed.length === 0 ? (
              <p class="quiet">None yet. An alarm closes once it has cleared and is acknowledged.</p>
            ) : (
              <Table label="Closed alarms" headings={["Alarm", "Reactor", "Raised", "Cleared", "Acknowledged"]}>
                {answer.closed.map(({ alarm, title, text, reactor, raised, cleared, acknowledged, count: times }) => (
                  <tr key={`${alarm} ${raised}`}>
                    <th scope="row">
                      {title} <small>{text}</small>
                    </th>
                    <Cell label="Reactor">{reactor}</Cell>
                    <Cell label="Raised">
                      {when(raised)} <small>{times > 1 && `${times} times`}</small>
                    </Cell>
                    <Cell label="Cleared">{when(cleared)}</Cell>
                    <Cell label="Acknowledged">
                      {when(acknowledged?.at)}{" "}
                      <small>{[acknowledged?.by, acknowledged?.note].filter(Boolean).join(": ")}</small>
                    </Cell>
                  </tr>
                ))}
              </Table>
            )}
            {answer.closedCount > count && <button onClick={() => setCount(5 * count)}>Show earlier alarms</button>}
          </Card>
        </>
      )}
    </>
  );
}
