// One file under review.
import type { VNode } from "preact";
import { counted } from "../../../lib/base/words";
import type { PlantFileOptions } from "../../../lib/calibration/data/plant-file";
import { LoginNeeded } from "./api";
import { Columns, TextInput } from "./columns";
import { readDraft, removeDraft, type Draft } from "./drafts";
import { useSession } from "./hooks";
import { Progress } from "./job";
import { Card, Choice, Field, Problem } from "./parts";

const CHOSEN = {
  dateOrder: ["Dates", { dmy: "Day first", mdy: "Month first", ymd: "Year first" }],
  decimal: ["Decimal sign", { ".": "Point", ",": "Comma" }],
  separator: ["Separator", { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Space" }],
} as const;
const TYPED = {
  timeColumn: "Time column",
  headerLine: "Line of the headings",
  sheet: "Sheet",
  encoding: "Encoding",
} as const;

function Format({ draft: { key, options, error } }: { draft: Draft }): VNode {
  function set(name: keyof PlantFileOptions, text: string): void {
    const isNumber = (name === "headerLine" || name === "sheet") && /^\d+$/.test(text);
    void readDraft(key, (before) => ({ ...before, [name]: isNumber ? Number(text) : text || undefined }));
  }
  return (
    <details open={error !== undefined || undefined}>
      <summary>Time zone, dates and format</summary>
      <div class="row controls">
        <Field label="Time zone">
          <TextInput
            value={options.timeZone ?? ""}
            placeholder={useSession().timeZone}
            list="zones"
            onCommit={(text) => set("timeZone", text)}
          />
        </Field>
        {(Object.keys(CHOSEN) as (keyof typeof CHOSEN)[]).map((name) => (
          <Field key={name} label={CHOSEN[name][0]}>
            <Choice
              value={options[name] ?? ""}
              choices={[["", "Automatic"], ...Object.entries(CHOSEN[name][1])]}
              onChoose={(text) => set(name, text)}
            />
          </Field>
        ))}
        {(Object.keys(TYPED) as (keyof typeof TYPED)[]).map((name) => (
          <Field key={name} label={TYPED[name]}>
            <TextInput
              value={String(options[name] ?? "")}
              placeholder="Automatic"
              onCommit={(text) => set(name, text)}
            />
          </Field>
        ))}
      </div>
    </details>
  );
}

/** Renames a reactor however the file came by its name: from its headings, its rows, or its file name. */
function renamed(options: PlantFileOptions, from: string, to: string): PlantFileOptions {
  const names = Object.entries(options.reactorNames ?? {});
  const own = names.find(([, name]) => name === from)?.[0] ?? from;
  return {
    ...options,
    reactorNames: Object.fromEntries([...names.filter(([name]) => name !== own), ...(to ? [[own, to] as const] : [])]),
  };
}

export function Review({ draft }: { draft: Draft }): VNode {
  const session = useSession();
  const { key, file, preview, error, busy, options } = draft;
  const ofFile = preview?.codedWarnings?.filter(
    ({ text }) => !preview.columns.some(({ warnings }) => warnings.some((one) => one.text === text)),
  );
  const isUnnamed = options.reactor !== undefined || ofFile?.some(({ code }) => code === "assumed-reactor");
  const rename = (from: string, to: string): void =>
    void readDraft(key, (before) => (isUnnamed ? { ...before, reactor: to || undefined } : renamed(before, from, to)));
  const remove = (
    <button aria-label={`Remove ${file.name}`} onClick={() => removeDraft(draft)}>
      Remove
    </button>
  );
  return (
    <Card title={file.name} aside={remove}>
      {busy && !preview && <Progress {...busy} />}
      <Problem of={error} />
      {error !== undefined && !draft.upload && file.size <= session.mostBytes && (
        <div class="row">
          {error instanceof LoginNeeded && <button onClick={() => session.askForLogin()}>Log in</button>}
          <button onClick={() => void readDraft(key)}>Try again</button>
        </div>
      )}
      {preview && (
        <>
          <p>{`${preview.summary.join(" ")} It uses ${preview.columns.filter(({ used }) => used).length} of ${counted(preview.columns.length, "column")}.`}</p>
          {preview.isCounted && (
            <p class="note">
              This file counts already. If it is to be read otherwise, first remove it under Imports, or the earlier
              reading wins.
            </p>
          )}
          {ofFile?.map(({ code, text }) => (
            <p key={text} class="note" data-code={code}>
              {text}
            </p>
          ))}
          <div class="row controls">
            {preview.reactors.map((reactor, index) => (
              <Field
                key={index}
                label={preview.reactors.length > 1 ? `Name of reactor ${index + 1}` : "Name of the reactor"}
              >
                <TextInput value={reactor} list="reactors" onCommit={(name) => rename(reactor, name)} />
              </Field>
            ))}
          </div>
        </>
      )}
      {draft.upload && (preview ?? error) !== undefined && <Format draft={draft} />}
      {preview && (
        <div class="columns" aria-busy={busy !== undefined}>
          <Columns draft={draft} />
        </div>
      )}
    </Card>
  );
}
