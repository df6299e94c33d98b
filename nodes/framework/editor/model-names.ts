import { LIVE_MODEL } from "../../../lib/reactor/tank";
import type { Catalogue } from "../catalogue";
import type { Stored } from "../settings";
import { textOf } from "./dom";
import { askRuntime, editor } from "./red";
import type { Form } from "./widget";

const TYPING_PAUSE_MS = 250;

/** The settings of the model that the node would run: its own, the nearest one upstream, or the default. */
function modelSettings(form: Form, fallback: Stored): Stored {
  const stored = form.stored();
  if (form.node.type === "n2o-model") return stored;
  const upstream = "wires" in form.node || "x" in form.node ? editor.nodes.getAllUpstreamNodes(form.node) : [];
  const model = [stored, ...upstream.filter(({ id }) => id !== form.node.id)]
    .map((user) => editor.nodes.node(textOf(user.model)))
    .find((node) => node?.type === "n2o-model");
  const keys = Object.keys(editor.nodes.getType("n2o-model")?.defaults ?? {});
  return model ? Object.fromEntries(keys.map((key) => [key, model[key]])) : fallback;
}

/** Makes a form's `onCatalogue`. The runtime is asked only once a widget listens, and only when the model differs. */
export function watchCatalogue(form: Form, isLive: boolean): Form["onCatalogue"] {
  const listeners: Parameters<Form["onCatalogue"]>[0][] = [];
  let latest: Catalogue | Error | undefined;
  let asked: string | undefined;
  let timer: number | undefined;

  async function ask(settings: Stored, question: string): Promise<void> {
    const answer = await askRuntime<Catalogue>("model/catalogue", settings).catch((error: Error) => error);
    // A model node's own half-typed override must not empty the list that it was picked from.
    const isPassing = answer instanceof Error && latest !== undefined && form.node.type === "n2o-model";
    if (question !== asked || isPassing) return;
    latest = answer;
    for (const listener of listeners) listener(answer);
  }

  function refresh(): void {
    if (listeners.length === 0) return;
    const settings = modelSettings(form, isLive ? { model: LIVE_MODEL } : {});
    const question = JSON.stringify(settings);
    if (question === asked) return;
    window.clearTimeout(timer);
    timer = window.setTimeout(() => void ask(settings, question), asked === undefined ? 0 : TYPING_PAUSE_MS);
    asked = question;
  }

  form.onChange(refresh);
  return (listener) => {
    listeners.push(listener);
    if (latest) listener(latest);
  };
}
