import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../../lib/base/words";
import { formatTime } from "../../../lib/measures/time-zone";
import { ask, save } from "./api";
import { addDrafts, removeDraft, useDrafts, type Draft } from "./drafts";
import { useAction, useAnswer, useSession } from "./hooks";
import { JobView, useJob } from "./job";
import { Card, Cell, Problem, Table } from "./parts";
import { useLoadShare } from "./report";
import { Review } from "./review";
import { isGenerated, SAMPLE_NAME, sampleFile, TEMPLATE } from "./sample";

const STATUS = { accepted: "Counted", trial: "Trial, not counted", removed: "Removed" };
const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];

function DropZone({ onFiles }: { onFiles: (files: File[]) => void }): VNode {
  const { mostBytes } = useSession();
  const [isOver, setIsOver] = useState(false);
  function drag(event: DragEvent): void {
    event.preventDefault();
    setIsOver(event.type === "dragover");
    if (event.type === "drop") onFiles([...(event.dataTransfer?.files ?? [])]);
  }
  function choose(input: HTMLInputElement): void {
    onFiles([...(input.files ?? [])]);
    input.value = "";
  }
  return (
    <div class={`drop ${isOver ? "over" : ""}`} onDragOver={drag} onDragLeave={drag} onDrop={drag}>
      <b>Drop your historian's and laboratory's files here</b>
      <span class="quiet">
        CSV, text or XLSX, up to {mostBytes / 1e6} MB each. Nothing counts until you have seen how they are read.
      </span>
      <label class="button primary">
        Choose files
        <input type="file" multiple onChange={({ currentTarget }) => choose(currentTarget)} />
      </label>
      <div class="row">
        <button class="link" onClick={() => onFiles([new File([sampleFile()], SAMPLE_NAME)])}>
          Try a generated sample
        </button>
        <button class="link" onClick={() => save(SAMPLE_NAME, sampleFile())}>
          Download the sample
        </button>
        <button class="link" onClick={() => save("template.csv", TEMPLATE)}>
          Download a template
        </button>
      </div>
    </div>
  );
}

function Start({ drafts, onStarted }: { drafts: Draft[]; onStarted: (job: string) => void }): VNode {
  const action = useAction();
  const [isTrial, setIsTrial] = useState(false);
  const [loadShare, shareField] = useLoadShare();
  const hasSample = drafts.some(
    ({ preview, file }) => file.name === SAMPLE_NAME || preview?.reactors.some(isGenerated),
  );
  const hasLaboratory = drafts.some(({ preview }) =>
    preview?.columns.some(({ used, quantity }) => used && quantity?.startsWith("influent")),
  );
  const unread = drafts.filter(
    ({ error, preview }) => error !== undefined || preview?.columns.every(({ used }) => !used),
  );
  const warnings = drafts.flatMap(({ preview }) => preview?.warnings ?? []).length;
  const trial = isTrial || hasSample;
  async function start(): Promise<void> {
    const files = drafts.map(({ upload = "", file, options }) => ({ upload, name: file.name, options }));
    onStarted(await ask("import", { files, trial, loadShare }));
    for (const draft of drafts) removeDraft(draft, true);
  }
  function submit(event: Event): void {
    event.preventDefault();
    action.run(start);
  }
  return (
    <form class="card start" onSubmit={submit}>
      <Problem of={action.problem} />
      <div class="row controls">
        {(hasLaboratory || loadShare !== undefined) && shareField}
        <label class="check">
          <input
            type="checkbox"
            checked={trial}
            disabled={hasSample}
            onChange={({ currentTarget }) => setIsTrial(currentTarget.checked)}
          />
          {hasSample ? "Only a trial, since the sample is generated" : "Only a trial: report, but do not count"}
        </label>
        <span class="quiet grow" role="status">
          {unread.length > 0
            ? `Correct or remove ${unread[0].file.name} first.`
            : warnings > 0 && `${counted(warnings, "warning")} above`}
        </span>
        <button class="primary" disabled={unread.length > 0 || drafts.some(({ busy }) => busy)}>
          Import {counted(drafts.length, "file")}
        </button>
      </div>
    </form>
  );
}

function Imports(): VNode | null {
  const session = useSession();
  const imports = useAnswer("log", {}, { every: 10_000 }).answer?.imports.toReversed() ?? [];
  const action = useAction();
  if (imports.length === 0) return null;
  const button = (kind: "accept" | "remove", id: string, file: string): VNode => {
    const label = kind === "accept" ? "Accept" : "Remove";
    const change = (): Promise<void> =>
      ask("correct", { correction: { action: kind, import: id } }).then(() => session.changed());
    return (
      <button aria-label={`${label} the import of ${file}`} onClick={() => action.run(change)}>
        {label}
      </button>
    );
  };
  return (
    <Card title="Imports">
      <Problem of={action.problem} />
      <Table label="Imports" headings={["File", "Reactors", "State", "Imported", "Change#"]}>
        {imports.map(({ import: id, file, reactors, status, by, at }) => (
          <tr key={id}>
            <th scope="row">{file}</th>
            <Cell label="Reactors">{reactors.join(", ") || "Laboratory"}</Cell>
            <Cell label="State">
              <span class={`state ${status === "accepted" ? "good" : ""}`}>{STATUS[status]}</span>
            </Cell>
            <Cell label="Imported">
              <time>{formatTime(at, session.timeZone)}</time> <small>by {by}</small>
            </Cell>
            <Cell isNumber>
              {status !== "accepted" &&
                file !== SAMPLE_NAME &&
                !reactors.some(isGenerated) &&
                button("accept", id, file)}{" "}
              {status !== "removed" && button("remove", id, file)}
            </Cell>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export function ImportPage(): VNode {
  const { mostBytes, reactors } = useSession();
  const drafts = useDrafts();
  const [job, setJob] = useJob("import");
  function add(files: File[]): void {
    setJob(undefined);
    addDrafts(files, mostBytes);
  }
  function started(id: string): void {
    setJob(id);
    scrollTo(0, 0);
    document.querySelector("main")?.focus();
  }
  return (
    <>
      <h1>Import</h1>
      {job && <JobView key={job} job={job} />}
      <DropZone onFiles={add} />
      {drafts.map((draft) => (
        <Review key={draft.key} draft={draft} />
      ))}
      {drafts.length > 0 && <Start drafts={drafts} onStarted={started} />}
      <Imports />
      {Object.entries({ zones: ZONES, reactors }).map(([id, names]) => (
        <datalist key={id} id={id}>
          {names.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      ))}
    </>
  );
}
