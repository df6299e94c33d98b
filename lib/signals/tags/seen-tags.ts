// Remembers which tags have arrived and what they sent, mapped or not, so that the editor can list them.
import type { Entry, Row } from "../decode";
import { sparkplugTopic } from "../sparkplug";
import { readNumber } from "../values";

export const MOST_TAGS = 2000;
const MOST_VALUES = 64;
/** What a mapping row's topic and field can hold. */
const LONGEST_NAME = 300;
const HOUSEKEEPING = /^(bdSeq|(Node|Device) Control\/.*|alias \d+)$/;

export interface SeenTag {
  topic: string;
  field: string;
  /** Where the message states them. */
  reactor?: string;
  unit?: string;
  last: number | string;
  /** When it last arrived. */
  heard: number;
  /** Good numbers, evenly spread over all that came. */
  values: number[];
}

interface Kept extends SeenTag {
  count: number;
  stride: number;
}

/** A Sparkplug tag is the same one in a birth and in a data message. */
const commonTopic = (topic: string): string =>
  sparkplugTopic(topic) ? topic.replace(/^([^/]+\/[^/]+\/[ND])BIRTH/, "$1DATA") : topic;

export class SeenTags {
  /** Some tags came that there was no room for. */
  isFull = false;
  private readonly tags = new Map<string, Kept>();

  get all(): SeenTag[] {
    return [...this.tags.values()];
  }

  add({ topic: sent, reactor, entries }: Row, now: number): void {
    const topic = commonTopic(sent);
    for (const entry of entries) {
      const key = `${topic}\n${entry.field}\n${reactor ?? ""}`;
      const tag = this.tags.get(key) ?? this.admit(key, topic, entry.field, reactor);
      if (tag) note(tag, entry, now);
    }
  }

  private admit(key: string, topic: string, field: string, reactor: string | undefined): Kept | undefined {
    const longest = Math.max(topic.length, field.length);
    if (longest === 0 || longest > LONGEST_NAME || HOUSEKEEPING.test(field)) return undefined;
    if ((this.isFull ||= this.tags.size >= MOST_TAGS)) return undefined;
    const tag: Kept = { topic, field, reactor, last: "", heard: 0, values: [], count: 0, stride: 1 };
    this.tags.set(key, tag);
    return tag;
  }
}

/** A place that varies from turn to turn: a fixed one could meet a cycle at the same point every time. */
const oneOf = (places: number, turn: number): number => Math.floor(places * ((turn * Math.SQRT2) % 1));

function note(tag: Kept, entry: Entry, now: number): void {
  const { value, unit } = readNumber(entry.value);
  tag.heard = now;
  tag.unit = (entry.unit ?? unit)?.slice(0, 60) ?? tag.unit;
  if (entry.bad || !Number.isFinite(value)) {
    const isText = typeof entry.value === "string" || typeof entry.value === "boolean";
    tag.last = entry.bad ? "bad" : isText ? String(entry.value as string | boolean).slice(0, 40) : "none";
    return;
  }
  tag.last = value;
  const count = tag.count++;
  if (count % tag.stride !== oneOf(tag.stride, Math.floor(count / tag.stride))) return;
  if (tag.values.push(value) <= MOST_VALUES) return;
  tag.values = tag.values.filter((_, at) => at % 2 === oneOf(2, at >> 1));
  tag.stride *= 2;
}
