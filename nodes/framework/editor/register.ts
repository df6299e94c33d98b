import { credentialsOf, formatOf, type NodeSettings } from "../settings";
import { buildForm, closeForm, inspectInEditor, isNative } from "./form";
import { editor, type EditorNode } from "./red";
import type { Form, NodeEditor } from "./widget";

const GROUPS = {
  config: { category: "config" },
  files: { category: "N2O analysis", color: "#e9d8a6" },
  analysis: { category: "N2O analysis", color: "#a9cce8" },
  live: { category: "N2O live", color: "#9fd8c5" },
};

function defaultsOf(settings: NodeSettings): Record<string, object> {
  // All fields are judged together, as the runtime judges them. Node-RED shows a reason only from a two-argument validator.
  function validate(this: EditorNode, _format: unknown, _options: unknown): true | string[] {
    const { problems } = inspectInEditor(settings, this);
    const reasons = [...problems].map(([key, reason]) => (key ? `${settings.fields[key].label}: ${reason}` : reason));
    return reasons.length === 0 || reasons;
  }
  const defaults: Record<string, object> = { name: { value: "" }, format: { value: formatOf(settings), validate } };
  for (const [key, { control, initial, label }] of Object.entries(settings.fields)) {
    if (control.kind === "config") defaults[key] = { value: "", type: control.type, required: false, label };
    else if (control.kind !== "credential") defaults[key] = { value: initial };
  }
  for (const key of settings.migrations?.flatMap(({ retires = [] }) => retires) ?? [])
    defaults[key] ??= { value: undefined };
  return defaults;
}

export function registerNode(settings: NodeSettings, custom: NodeEditor = {}): void {
  const paletteLabel = settings.type.slice("n2o-".length).replaceAll("-", " ");
  const credentials = credentialsOf(settings);
  let form: Form | undefined;
  editor.nodes.registerType(settings.type, {
    ...GROUPS[settings.group],
    icon: `${settings.type}.svg`,
    paletteLabel,
    defaults: defaultsOf(settings),
    ...(Object.keys(credentials).length > 0 && { credentials }),
    ...(settings.group !== "config" && {
      inputs: settings.input === undefined ? 0 : 1,
      outputs: settings.outputs?.length ?? 0,
      inputLabels: settings.input,
      outputLabels: settings.outputs,
    }),
    label(this: EditorNode) {
      if (this.name || !settings.describe) return this.name || paletteLabel;
      // A faulty setting reads as its default, which is not what the node would run.
      const { values, problems } = inspectInEditor(settings, this);
      return problems.size > 0 ? paletteLabel : settings.describe(values);
    },
    labelStyle(this: EditorNode) {
      return this.name ? "node_label_italic" : "";
    },
    oneditprepare(this: EditorNode) {
      form = undefined;
      form = buildForm(settings, custom, this);
    },
    oneditcancel: () => closeForm(form),
    oneditdelete: () => closeForm(form),
    oneditsave(this: EditorNode) {
      if (!form) return;
      closeForm(form);
      const stored = form.stored();
      this.format = stored.format ?? 1;
      for (const key of settings.migrations?.flatMap(({ retires = [] }) => retires) ?? []) this[key] = undefined;
      for (const [key, field] of Object.entries(settings.fields)) if (!isNative(field)) this[key] = stored[key];
    },
  });
}
