import { LIVE_MODEL } from "../../../lib/reactor/tank";
import type { Catalogue } from "../catalogue";
import type { Stored } from "../settings";
import { textOf } from "./dom";
import { askRuntime, editor } from "./red";
import type { Form } from "./widget";

const TYPING_PAUSE_MS = 250;

/** With no model and no data, these run a cycle of a plant, and so the live nodes' model. */
const RUN_A_PLANT = new Set(["n2o-sensitivity", "n2o-monte-carlo", "n2o-design"]);
/** These bring experiments of their own, for which the default is NDHA's enriched biomass. */
const BRING_ASSAYS = new Set(["n2o-data", "n2o-simulate"]);

function defaultModel(type: string, upstream: readonly { type: string }[], isLive: boolean): Stored {
  const runsPlant = RUN_A_PLANT.has(type) && !upstream.some((node) => BRING_ASSAYS.has(node.type));
  const fitsCycles = upstream.some((node) => node.type === "n2o-cycle");
  return isLive || runsPlant || fitsCycles ? { model: LIVE_MODEL } : {};
}

/** The settings of the model that the node would run: its own, the nearest one upstream, or the default. */
function modelSettings(form: Form, isLive: boolean): Stored {
  const stored = form.stored();
  if (form.node.type === "n2o-model") return stored;
  const upstream = "wires" in form.node || "x" in form.node ? editor.nodes.getAllUpstreamNodes(form.node) : [];
  const model = [stored, ...upstream.filter(({ id }) => id !== form.node.id)]
    .map((user) => editor.nodes.node(textOf(user.model)))
    .find((node) => node?.type === "n2o-model");
  const keys = Object.keys(editor.nodes.getType("n2o-model")?.defaults ?? {});
  return model
    ? Object.fromEntries(keys.map((key) => [key, model[key]]))
    : defaultModel(form.node.type, upstream, isLive);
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
    const settings = modelSettings(form, isLive);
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
