// Tells by a key's name what it says about a reading.

/**
 * - quality: a code, word or boolean that is always about the reading. status-code: the same, in OPC UA's codes.
 * - status: the same, unless it is the state of a machine.
 * - good, bad: a yes or no.
 * - like-quality, like-unit: only resembles one.
 */
export type Role = "quality" | "status-code" | "status" | "good" | "bad" | "like-quality" | "unit" | "like-unit";

const ROLES: [RegExp, Role][] = [
  [
    /^((opc(da|ua)?|data|tag|value|signal|item)?quality(code|flag|name|string|text)?|qual|qlty|qc|qualit[aä]e?t)$/,
    "quality",
  ],
  [/^((opc|opcua|ua)status|(opc|opcua|ua)?statuscode)$/, "status-code"],
  [/^(q|(sensor|value|data|tag)?(status|state)|validity|health)$/, "status"],
  [/^(is)?(good|valid|ok|healthy)(quality)?$|^quality(good|ok)$/, "good"],
  [/^(is|has)?(bad|invalid|questionable|uncertain|stale|error|err|fault|faulty|failed|failure)(quality)?$/, "bad"],
  [/^(eng(ineering)?|value|measure(ment)?)?units?(ofmeasure(ment)?|abbreviation|symbol|name)?$/, "unit"],
  [/^(uom|eu|egu|einheit|unit[eé]|enhed|eenheid)$/, "unit"],
  [/qual|status|valid|fault(?<!default)|error|flag|health|confidence/, "like-quality"],
  [/^unit(?!ed)|units?$|uom/, "like-unit"],
];

const MOST_KEYS = 10_000;
const LONGEST_KEY = 500;

/** The same few keys come with every message. Longer ones than any gateway's get the answer for no key. */
export function cached<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, { answer: T }>();
  return (sent) => {
    const key = sent.length > LONGEST_KEY ? "" : sent;
    let entry = known.get(key);
    if (entry) return entry.answer;
    if (known.size >= MOST_KEYS) known.clear();
    known.set(key, (entry = { answer: compute(key) }));
    return entry.answer;
  };
}

function findRole(key: string): Role | undefined {
  const plain = key.toLowerCase().replace(/[ _.-]/g, "");
  return key.length > 60 ? undefined : ROLES.find(([pattern]) => pattern.test(plain))?.[1];
}

export const roleOf = cached(findRole);

/** Each way to read a key as a field and an annotation of it, as in "DO_1_quality" or "DOUnit". The longest field is first. */
export const splitsOf = cached((key) =>
  [...key.matchAll(/(?<=.)(?:[ _./-]+|(?=[A-Z][a-z]))/g)].toReversed().flatMap(({ index, 0: separator }) => {
    const role = findRole(key.slice(index + separator.length));
    return role ? [{ field: key.slice(0, index), role }] : [];
  }),
);

/** A member by its name in any case, since gateways differ in that. `name` is in lower case. */
export function member(object: Record<string, unknown>, name: string): unknown {
  for (const key in object) if (key.length === name.length && key.toLowerCase() === name) return object[key];
  return undefined;
}

const VALUE_KEYS = ["value", "Value", "val", "v", "VALUE", "Val"];

export const valueKeyOf = (object: Record<string, unknown>): string | undefined =>
  VALUE_KEYS.find((key) => Object.hasOwn(object, key));
