import type { OfferedView } from "../../lib/report/dashboard/chart";
import { offerNames } from "../framework/editor/name-lists";
import { askRuntime } from "../framework/editor/red";
import type { Form, NodeEditor } from "../framework/editor/widget";

async function offerViews(form: Form): Promise<void> {
  const views = await askRuntime<OfferedView[]>("chart/views", { id: form.node.id }).catch(() => []);
  offerNames(
    form,
    views.map(({ id, title }) => ({ name: id, description: title })),
  );
}

export default { prepare: (form) => void offerViews(form) } satisfies NodeEditor;
