import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatTime } from "../../../lib/measures/time-zone";
import { ask } from "./api";
import { useAction, useAnswer, useSession } from "./hooks";
import { JobView, useJob } from "./job";
import { Card, Cell, Choice, Field, FormDialog, Problem, Table } from "./parts";

const DAYS = "days";

/** The reactors' share of the plant's nitrogen load, in %, as last typed in this browser. */
export function useLoadShare(): [share: number | undefined, field: VNode] {
  const key = `n2o ${useSession().plant} load share`;
  const [typed, setTyped] = useState(localStorage.getItem(key) ?? "");
  function keep(text: string): void {
    localStorage.setItem(key, text);
    setTyped(text);
  }
  const field = (
    <Field label="Share of the plant's load that these reactors treat, %">
      <input
        type="number"
        min={0.1}
        max={100}
        step="any"
        placeholder="By their inflow, or else 100"
        value={typed}
        onInput={({ currentTarget }) => keep(currentTarget.value)}
      />
    </Field>
  );
  return [typed === "" ? undefined : Number(typed) / 100, field];
}

export function ReportPage(): VNode {
  const { timeZone } = useSession();
  const years = useAnswer("overview", {}).answer?.years ?? [];
  const reports = useAnswer("log", {}).answer?.reports.toReversed() ?? [];
  const [chosen, setChosen] = useState("all");
  const [days, setDays] = useState({ "First day": "", "Last day": "" });
  const [loadShare, shareField] = useLoadShare();
  const [job, setJob] = useJob("report");
  const [isIssuing, setIsIssuing] = useState(false);
  const [action, issuing] = [useAction(), useAction()];
  const terms = { period: chosen === DAYS ? Object.values(days).join(" to ") : chosen, loadShare };
  const periods = [
    ["all", "All readings"],
    ...years.map((year) => [year, year] as const),
    [DAYS, "Other days"],
  ] as const;
  function calculate(event: Event): void {
    event.preventDefault();
    action.run(() => ask("report", terms).then(setJob));
  }
  return (
    <>
      <h1>Annual report</h1>
      <Card title="Period">
        <p class="quiet">Unlike the overview's sums, the report also estimates the time that has no N2O reading.</p>
        <form class="row controls" onSubmit={calculate}>
          <Field label="Report on">
            <Choice value={chosen} choices={[...periods]} onChoose={setChosen} />
          </Field>
          {Object.entries(chosen === DAYS ? days : {}).map(([label, day]) => (
            <Field key={label} label={label}>
              <input
                type="date"
                required
                value={day as string}
                onChange={({ currentTarget }) => setDays({ ...days, [label]: currentTarget.value })}
              />
            </Field>
          ))}
          {shareField}
          <button class="primary">Calculate</button>
          <button
            type="button"
            onClick={({ currentTarget }) => setIsIssuing(currentTarget.form?.reportValidity() ?? false)}
          >
            Issue…
          </button>
        </form>
        <Problem of={action.problem} />
      </Card>
      {isIssuing && (
        <FormDialog
          title={`Issue the report on ${chosen === "all" ? "all readings" : terms.period}`}
          confirm="Issue"
          action={issuing}
          onConfirm={(field) => ask("issue", { ...terms, reason: field("reason") }).then(setJob)}
          onClose={() => setIsIssuing(false)}
        >
          <p>An issued report is kept in the record as it is. A later one on the same period lists what has changed.</p>
          <Field label="Reason, if any">
            <input name="reason" maxLength={2000} />
          </Field>
        </FormDialog>
      )}
      {job && <JobView key={job} job={job} />}
      {reports.length > 0 && (
        <Card title="Issued reports">
          <Table label="Issued reports" headings={["Report", "By", "When", "Open#"]}>
            {reports.map(({ report, label, by, at }) => (
              <tr key={report}>
                <th scope="row">{`${report}. ${label}`}</th>
                <Cell label="By">{by}</Cell>
                <Cell label="When">{formatTime(at, timeZone)}</Cell>
                <Cell isNumber>
                  <button
                    aria-label={`Open report ${report}`}
                    onClick={() => action.run(() => ask("issued", { report }).then(setJob))}
                  >
                    Open
                  </button>
                </Cell>
              </tr>
            ))}
          </Table>
        </Card>
      )}
    </>
  );
}
