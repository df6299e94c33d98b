// The names that text fields offer: from the model, the running plant, the flow, or the node's own editor.
import type { Entry } from "../catalogue";
import type { NameList } from "../fields";
import type { KnownReactor } from "../known-reactors";
import { nameKey } from "../../../lib/plant/names";
import { rowsIn, textOf } from "./dom";
import { askRuntime, editor } from "./red";
import type { Form } from "./widget";

type Listener = (entries: Entry[]) => void;

const asked = new WeakMap<Form, Promise<KnownReactor[]>>();
const offered = new WeakMap<Form, Listener[]>();

/** The reactors in the records of all running plants. */
export function knownReactors(form: Form): Promise<KnownReactor[]> {
  const answer = asked.get(form) ?? askRuntime<KnownReactor[]>("plant/reactors", {}).catch(() => []);
  asked.set(form, answer);
  return answer;
}

/** For a node's editor that finds names itself, as the data node finds a file's columns. */
export function offerNames(form: Form, entries: Entry[]): void {
  for (const listener of offered.get(form) ?? []) listener(entries);
}

/** Those that the chosen plant lists, and those in its record. With no plant chosen, those of any. */
export function reactorsFor(form: Form, known: KnownReactor[]): Entry[] {
  const isPlant = form.node.type === "n2o-plant";
  const plant = isPlant ? form.stored() : editor.nodes.node(textOf(form.stored().plant));
  const own = known.filter((one) => !plant || nameKey(one.plant) === nameKey(textOf(plant.plantName)));
  const listed = isPlant ? [] : rowsIn(plant?.reactors).map(({ name }) => ({ name: textOf(name) }));
  const found = (isPlant && own.length === 0 ? known : own).filter(({ simulated }) => !(isPlant && simulated));
  return [...listed, ...found.map(({ name, simulated }) => ({ name, ...(simulated && { description: "simulated" }) }))];
}

function tanksFor(form: Form): Entry[] {
  const stored = form.stored();
  const lane = form.node.type === "n2o-lane" ? stored : editor.nodes.node(textOf(stored.lane));
  const initial = editor.nodes.getType("n2o-lane")?.defaults.tanks as { value: unknown } | undefined;
  return lane ? rowsIn(lane.tanks ?? initial?.value).map(({ name }) => ({ name: textOf(name) })) : [];
}

/** Calls `listener` with the list, and again whenever it differs. */
export function watchNames(list: NameList, form: Form, listener: Listener): void {
  let last = "";
  const tell: Listener = (entries) => {
    const once = entries.filter(({ name }, at) => name !== "" && entries.findIndex((one) => one.name === name) === at);
    const text = JSON.stringify(once);
    if (text !== last) listener(once);
    last = text;
  };
  if (list === "own") offered.set(form, [...(offered.get(form) ?? []), tell]);
  else if (list === "tanks") form.onChange(() => tell(tanksFor(form)));
  else if (list === "reactors") {
    void knownReactors(form).then((known) => {
      const update = (): void => tell(reactorsFor(form, known));
      form.onChange(update);
      update();
    });
  } else form.onCatalogue((catalogue) => tell(catalogue instanceof Error ? [] : catalogue[list]));
}
