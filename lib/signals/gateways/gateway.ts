// What every gateway's decoder is given, and what it returns.
import type { Entry } from "../decode";
import type { Declarations } from "../sparkplug";

/** One message's sender, and what is found out while it is read. */
export interface Source {
  topic: string;
  timeField: string;
  declarations: Declarations;
  /** Text by key. */
  warnings: Map<string, string>;
  /** The message showed for the first time what its sender means by a quality of 0. */
  hasLearned: boolean;
}

export interface Reading extends Entry {
  topic?: string;
  reactor?: string;
}

/** What an object says of all the readings within it. */
export interface Annotations extends Omit<Reading, "field" | "value"> {
  /** The key under which a quality of 0 came, from a sender that has not shown whether that is good or bad. */
  zeroQuality?: string;
}

export interface Decoded {
  readings: Reading[];
  /** The shape has a place for several sensors. */
  whole: boolean;
}

/** Undefined where the object is not of this gateway's shape. */
export type Gateway = (object: Record<string, unknown>, outer: Annotations, source: Source) => Decoded | undefined;

const MOST_DECLARATIONS = 50_000;

/** Remembers `value` if there is one, and returns what is now known. */
export function declare({ declarations }: Source, key: string, value?: string): string | undefined {
  if (value !== undefined && (declarations.size < MOST_DECLARATIONS || declarations.has(key))) {
    declarations.set(key, value);
  }
  return value ?? declarations.get(key);
}

/** Drops what a sender declared, before it declares anew. */
export function forget({ declarations }: Source, prefix: string): void {
  for (const key of declarations.keys()) if (key.startsWith(prefix)) declarations.delete(key);
}

/** Warns once of each `subject`, whatever the topic: a gateway makes the same slip on all its tags. */
export function report({ topic, warnings }: Source, subject: string, text: string): void {
  const key = `gateway ${subject.slice(0, 100)}`;
  if (!warnings.has(key)) warnings.set(key, topic === "" ? text : `${topic.slice(0, 200)}: ${text}`);
}
