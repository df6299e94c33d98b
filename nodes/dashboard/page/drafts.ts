// The files under review. They are kept here, so that a look at another page does not lose them.
import { useEffect, useState } from "preact/hooks";
import type { PlantFileOptions } from "../../../lib/calibration/data/plant-file";
import { ask, upload, type AnswerOf } from "./api";

export interface Draft {
  key: number;
  file: File;
  upload?: string;
  options: PlantFileOptions;
  /** While it is sent or read. */
  busy?: { label: string; value?: number };
  /** The last reading that succeeded. It stays beside an `error`, so that a bad correction can be taken back. */
  preview?: AnswerOf<"preview">;
  error?: unknown;
}

let drafts: Draft[] = [];
let made = 0;
const listeners = new Set<(drafts: Draft[]) => void>();

function publish(next: Draft[]): void {
  drafts = next;
  for (const listener of listeners) listener(drafts);
}

const current = (key: number): Draft | undefined => drafts.find((one) => one.key === key);
const update = (key: number, change: Partial<Draft>): void =>
  publish(drafts.map((one) => (one.key === key ? { ...one, ...change } : one)));

export function useDrafts(): Draft[] {
  const [own, setOwn] = useState(drafts);
  useEffect(() => {
    listeners.add(setOwn);
    setOwn(drafts);
    return () => void listeners.delete(setOwn);
  }, []);
  return own;
}

/** Sends the file if that is still to do, and reads it with the options as `change` leaves them. */
export async function readDraft(
  key: number,
  change: (options: PlantFileOptions) => PlantFileOptions = (same) => same,
): Promise<void> {
  const draft = current(key);
  if (!draft) return;
  const options = change(draft.options);
  const sending = (value: number): void => update(key, { busy: { label: "Sending", value } });
  update(key, { options, error: undefined, busy: { label: "Reading" } });
  let outcome: Partial<Draft>;
  try {
    const id = draft.upload ?? (await upload(draft.file, sending));
    update(key, { upload: id, busy: { label: "Reading" } });
    outcome = { preview: await ask("preview", { upload: id, name: draft.file.name, options }) };
  } catch (error) {
    outcome = { error };
  }
  // A later correction may have overtaken this one.
  if (current(key)?.options === options) update(key, { ...outcome, busy: undefined });
}

export function addDrafts(files: Iterable<File>, mostBytes: number): void {
  for (const file of files) {
    const key = ++made;
    const error = new Error(`The file is larger than ${mostBytes / 1e6} MB. Export it in parts, such as by quarter.`);
    publish([...drafts, { key, file, options: {}, ...(file.size > mostBytes && { error }) }]);
    if (file.size <= mostBytes) void readDraft(key);
  }
}

export function removeDraft({ key, upload: id }: Draft, isImported = false): void {
  publish(drafts.filter((one) => one.key !== key));
  if (id && !isImported) ask("discard", { upload: id }).catch(() => {});
}
