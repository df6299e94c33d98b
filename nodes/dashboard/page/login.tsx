import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { logIn, ROOT, takesPasswords } from "./api";
import { useAction } from "./hooks";
import { Field, FormDialog } from "./parts";

export function Login({ onDone, onClose }: { onDone: () => void; onClose: () => void }): VNode {
  const [hasForm, setHasForm] = useState(true);
  useEffect(() => void takesPasswords().then(setHasForm, () => {}), []);
  async function confirm(field: (name: string) => string): Promise<void> {
    if (hasForm) await logIn(field("username"), field("password"));
    onDone();
  }
  return (
    <FormDialog
      title="Log in"
      confirm={hasForm ? "Log in" : "Continue"}
      action={useAction()}
      onConfirm={confirm}
      onClose={onClose}
    >
      <p>It is the login of Node-RED's editor. Changes need write permission, and are logged under your name.</p>
      {hasForm ? (
        <>
          <Field label="Name">
            <input name="username" required autocomplete="username" />
          </Field>
          <Field label="Password">
            <input name="password" type="password" required autocomplete="current-password" />
          </Field>
        </>
      ) : (
        <p>
          <a href={`${ROOT}/`} target="_blank">
            Log in to the editor
          </a>
          , and then continue here.
        </p>
      )}
    </FormDialog>
  );
}
