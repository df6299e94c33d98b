// Lists the tags that the running node has seen. A proposal becomes a mapping row only by the user's click.
import { messageOf } from "../../../lib/base/errors";
import { button, el } from "../../framework/editor/dom";
import { askRuntime } from "../../framework/editor/red";
import { rowsIn } from "../../framework/editor/table";
import type { Form } from "../../framework/editor/widget";
import type { Stored } from "../../framework/settings";
import type { TagsAnswer } from "../tags-route";
import { type TagRow, tagRow } from "./tag-row";

const ASK_EVERY_MS = 2000;
const MOST_SHOWN = 200;

function summaryOf({ isRunning, isFull, tags }: TagsAnswer): string {
  if (!isRunning) return "Deploy this node with its input wired. The tags that arrive are then listed here.";
  if (tags.length === 0) return "Nothing has arrived yet. Check that the node before this one is connected.";
  const skipped = tags.filter(({ state }) => state === "skipped").length;
  return [
    skipped > 0
      ? `${skipped} of ${tags.length} are skipped until you accept them. Check each guess against the plant's tag list.`
      : "No tag is skipped.",
    tags.length > MOST_SHOWN && `${MOST_SHOWN} are shown: search for the others.`,
    isFull && "More tags came than can be listed. Subscribe to fewer topics.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function seenTagsPanel(form: Form): HTMLElement {
  const rows = new Map<string, TagRow>();
  const apart: string[] = [];
  let asked = 0;
  const body = el("tbody");
  const headings = ["Tag", "Reactor and last value", "Read as", ""].map((words) => el("th", {}, words));
  const table = el("table", { className: "n2o-table" }, el("thead", {}, el("tr", {}, ...headings)), body);
  const list = el("div", { className: "n2o-tag-list", hidden: true }, table);
  const summary = el("span", { className: "n2o-hint", role: "status" });
  const search = el("input", { type: "text", placeholder: "Search", ariaLabel: "Search the tags", hidden: true });
  const likely = (): Stored[] => [...rows.values()].map((row) => row.likely()).filter((row) => row !== undefined);
  const acceptLikely = button("check", "Accept the likely ones", () => accept(likely()));
  acceptLikely.hidden = true;
  const element = el(
    "div",
    { className: "n2o-row n2o-wide n2o-tags" },
    el("label", {}, "Tags seen"),
    list,
    el("div", { className: "n2o-actions" }, search, acceptLikely, summary),
  );

  /** A row for the same tag gives way: two would read it twice. */
  function accept(added: Stored[]): void {
    const isReplaced = (row: Stored): boolean =>
      added.some(({ topic, field }) => row.topic === topic && row.field === field);
    form.set("mapping", [...rowsIn(form.stored().mapping).filter((row) => !isReplaced(row)), ...added]);
  }

  function split(topic: string): void {
    apart.push(topic);
    void ask();
  }

  function draw(answer: TagsAnswer): void {
    const wanted = search.value.trim().toLowerCase();
    const found = answer.tags.filter(({ topic, field }) => `${topic} ${field}`.toLowerCase().includes(wanted));
    const shown = new Map(found.slice(0, MOST_SHOWN).map((tag) => [`${tag.topic}\n${tag.field}`, tag]));
    for (const [key, row] of rows) if (!shown.has(key) && rows.delete(key)) row.element.remove();
    let previous: HTMLElement | undefined;
    for (const [key, tag] of shown) {
      const row = rows.get(key) ?? tagRow(tag, form, { accept, split });
      if (!rows.has(key)) body.insertBefore(row.element, previous ? previous.nextSibling : body.firstChild);
      rows.set(key, row);
      row.update(tag, answer.now, row.element.matches(":hover, :focus-within") || acceptLikely.matches(":hover"));
      previous = row.element;
    }
    list.hidden = shown.size === 0;
    search.hidden = answer.tags.length <= 12 && wanted === "";
    acceptLikely.hidden = likely().length === 0;
    const words = summaryOf(answer);
    if (summary.textContent !== words) summary.textContent = words;
  }

  function question(): Stored {
    const { mapping, recogniseNames, reactorName } = form.stored();
    return { id: form.node.id, mapping, recogniseNames, reactorName, apart, search: search.value };
  }

  async function ask(): Promise<void> {
    const turn = ++asked;
    try {
      const answer = await askRuntime<TagsAnswer>("signals/tags", question());
      if (turn === asked) draw(answer);
    } catch (error) {
      summary.textContent = messageOf(error);
    }
  }

  async function keepAsking(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS));
    if (!form.isOpen()) return;
    if (element.isConnected) await ask();
    void keepAsking();
  }

  let last = "";
  form.onChange(() => {
    const now = JSON.stringify(question());
    if (now !== last) void ask();
    last = now;
  });
  void keepAsking();
  return element;
}
