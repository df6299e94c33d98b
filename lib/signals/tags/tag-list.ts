// The tags seen, as the editor lists them: how each is read under a mapping, or else the row proposed for it.
import { reactorIn } from "../../measures/names";
import { pathOf } from "../gateways/tag-path";
import { findRoutes, reactorsOf } from "../routes";
import type { MappingRow, SignalSettings } from "../settings";
import { sparkplugTopic } from "../sparkplug";
import { isElsewhere, propose, type Proposal } from "./proposal";
import type { SeenTag } from "./seen-tags";

export interface ListedTag {
  /** As a mapping row needs them. */
  topic: string;
  field: string;
  /** Empty where the message names the reactor. */
  reactor: string;
  sentUnit?: string;
  sources: ({ reactor: string } & Pick<SeenTag, "last" | "heard" | "values">)[];
  state: "mapped" | "recognised" | "ignored" | "skipped";
  readAs?: { quantity: MappingRow["quantity"]; unit: string };
  proposal?: Proposal;
}

interface Judged extends Pick<ListedTag, "state" | "readAs" | "reactor"> {
  tag: SeenTag;
  /** The reactor that its readings go to, or would. */
  goesTo: string;
}

function judge(tag: SeenTag, settings: SignalSettings): Judged {
  const { topic, field, unit } = tag;
  const given = settings.reactor || tag.reactor;
  const routes = findRoutes(settings, topic, field, unit);
  const { place, levels } = pathOf(topic, field);
  // A mapping row does not look for a reactor within a tag's own name, as in "SBR1_AIT101".
  const inName = given || /\d/.test(place ?? "") ? undefined : tankIn(levels.at(-1) ?? "");
  const unread = { tag, reactor: inName ?? "", goesTo: given ?? inName ?? place ?? "reactor" };
  if (typeof routes === "string") return { ...unread, state: "skipped" };
  if (routes.length === 0) return { ...unread, state: "ignored" };
  const [route] = routes;
  return {
    ...unread,
    state: route.row ? "mapped" : "recognised",
    readAs: { quantity: route.quantity, unit: route.unit ?? "" },
    goesTo: reactorsOf(route, given, [], topic).join(", "),
  };
}

const tankIn = (name: string): string | undefined => {
  const tank = reactorIn(name);
  return tank === name ? undefined : tank;
};

/** The topic with + for its reactor, where a level of it is the reactor. */
function filterOf({ tag, goesTo }: Judged): string {
  const levels = tag.topic.split("/");
  if (sparkplugTopic(tag.topic)) return levels.with(2, "+").join("/");
  const at = levels.lastIndexOf(goesTo);
  return at < 0 || levels.length === 1 ? tag.topic : levels.with(at, "+").join("/");
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** One + row would read them all alike, so they must be alike. */
function areAlike(group: Judged[]): boolean {
  const kinds = group.map(({ state, readAs, tag, reactor }) => JSON.stringify([state, readAs, tag.unit, reactor]));
  return new Set(kinds).size === 1 && !group.some(({ goesTo }) => isElsewhere([goesTo]));
}

function proposalFor(group: Judged[]): Proposal {
  const proposal = propose(group.map(({ tag }) => tag));
  const own = group.map(({ tag }) => propose([tag])).filter(({ quantity }) => quantity !== undefined);
  if (own.every(({ quantity, unit }) => quantity === proposal.quantity && unit === proposal.unit)) return proposal;
  const confidence = proposal.quantity ? "guess" : "unknown";
  return { ...proposal, confidence, reason: `${proposal.reason} The reactors' values differ: is it the same on each?` };
}

function listed(group: Judged[]): ListedTag {
  const [{ tag, state, readAs, reactor }] = group;
  const isShared = group.some((other) => other.tag.topic !== tag.topic);
  return {
    topic: isShared || sparkplugTopic(tag.topic) ? filterOf(group[0]) : tag.topic,
    field: tag.field,
    reactor,
    sentUnit: tag.unit,
    sources: group.map(({ goesTo, tag: { last, heard, values } }) => ({ reactor: goesTo, last, heard, values })),
    state,
    readAs,
    ...(state === "skipped" && { proposal: proposalFor(group) }),
  };
}

/** `apart` holds the + topics whose tags the user wants listed reactor by reactor. */
export function listTags(tags: SeenTag[], settings: SignalSettings, apart: readonly string[] = []): ListedTag[] {
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const judged = tags.map((tag) => judge(tag, settings)).sort((a, b) => byName(a.goesTo, b.goesTo));
  return groupBy(judged, (one) => `${filterOf(one)}\n${one.tag.field}`)
    .flatMap((group) =>
      areAlike(group) && !apart.includes(filterOf(group[0])) ? [group] : groupBy(group, ({ tag }) => tag.topic),
    )
    .map(listed)
    .sort((a, b) => byName(`${a.topic} ${a.field}`, `${b.topic} ${b.field}`));
}
