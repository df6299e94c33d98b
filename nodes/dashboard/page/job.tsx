// A job's progress, and then its result with the files to download.
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ask, save } from "./api";
import { useAction, useAnswer, useSession } from "./hooks";
import { Card, Problem } from "./parts";

/** The page's last job, which a reload does not lose. */
export function useJob(page: string): [string | undefined, (job?: string) => void] {
  const key = `n2o ${useSession().plant} ${page}`;
  const [job, setJob] = useState(sessionStorage.getItem(key) || undefined);
  function keep(next?: string): void {
    sessionStorage.setItem(key, next ?? "");
    setJob(next);
  }
  return [job, keep];
}

export function Progress({ label, value }: { label: string; value?: number }): VNode {
  return (
    <label class="progress">
      <span>{label}…</span>
      {value === undefined ? <progress /> : <progress value={value} />}
    </label>
  );
}

/** Give it the job as its key. */
export function JobView({ job }: { job: string }): VNode {
  const session = useSession();
  const [isOver, setIsOver] = useState(false);
  const { answer, error } = useAnswer("job", isOver ? undefined : { job }, { every: 400 });
  const action = useAction();
  const { result, problem, done = [], label = "Starting", progress } = answer ?? {};
  useEffect(() => {
    if (!result && problem === undefined) return;
    setIsOver(true);
    session.changed();
  }, [Boolean(result), problem]);

  const download = (filename: string, text: string, kind?: string): VNode => {
    const fetchIt = async (): Promise<void> =>
      save(
        filename,
        Uint8Array.from(atob(await ask("download", { job, filename })), (letter) => letter.charCodeAt(0)),
      );
    return (
      <button key={filename} class={kind} onClick={() => action.run(fetchIt)}>
        {text}
      </button>
    );
  };
  const [page = "", ...tables] = result?.files ?? [];
  return (
    <Card title="Result">
      <div role="status">
        {done.map((text) => (
          <p key={text} class="note good">
            {text}
          </p>
        ))}
      </div>
      <Problem of={problem ?? error ?? action.problem} />
      {!result && problem === undefined && !error && <Progress label={label} value={progress} />}
      {result && (
        <>
          <div class="row downloads">
            {download(page, "Download the report", "primary")}
            {tables.filter((name) => name.endsWith(".xlsx")).map((name) => download(name, "Download the workbook"))}
            <details>
              <summary>Tables as CSV</summary>
              <div class="row">
                {tables
                  .filter((name) => name.endsWith(".csv"))
                  .map((name) => download(name, name.slice(page.length - 4)))}
              </div>
            </details>
            {done.length > 0 && <a href="#report">Report on another period</a>}
          </div>
          {/* The runtime draws it, with all text escaped. */}
          <div dangerouslySetInnerHTML={{ __html: result.html }} />
        </>
      )}
    </Card>
  );
}
