// PI Web API: a value { Timestamp, Value, UnitsAbbreviation, Good, Questionable }, a stream's Items, a stream set's or
// channel's Items of streams, summaries, and the answers of a batch.
import { InputError } from "../../base/errors";
import { isRecord, recordsIn, textOf } from "../values";
import { annotate, reportOverride, tagReading } from "./annotations";
import { report, type Annotations, type Gateway, type Reading, type Source } from "./gateway";

type Json = Record<string, unknown>;

const DEEPEST = 5;

const ENVELOPE = new Set(["Items", "Links", "Errors", "UnitsAbbreviation", "Name", "Path"]);

function isPi(object: unknown, depth = 0): boolean {
  if (!isRecord(object) || depth > DEEPEST) return false;
  if ("WebId" in object) return true;
  // With selectedFields, an item may have nothing but its time and value.
  if ("Timestamp" in object)
    return "Value" in object && (depth > 0 || "Good" in object || "UnitsAbbreviation" in object);
  const { Items, Value, Errors } = object;
  if (Array.isArray(Items) && Items.length > 0) return Items.some((item) => isPi(item, depth + 1));
  if (Array.isArray(Items ?? Errors)) return Object.keys(object).every((key) => ENVELOPE.has(key) || key === "_msgid");
  return (depth > 0 || "Path" in object) && isPi(Value, depth + 1);
}

const isAnswer = (item: unknown): item is Json => isRecord(item) && "Content" in item && "Status" in item;

/** An attribute's name is the same in each tank, so it needs its element. */
function nameOf({ Path, Name, name, tag }: Json): string | undefined {
  const path = textOf(Path);
  return path?.includes("|") ? path : (textOf(Name ?? name ?? tag) ?? path);
}

function readingsOf(object: Json, above: string, outer: Annotations, source: Source, depth = 0): Reading[] {
  const field = nameOf(object) ?? above;
  const { Items, Value, Type, Errors, Exception, ...rest } = object;
  const hasFailed = (Array.isArray(Errors) && Errors.length > 0) || isRecord(Exception);
  if (hasFailed && !("Timestamp" in object)) {
    const [first] = [isRecord(Exception) ? Exception.Errors : Errors].flat();
    const text = `an error from PI Web API: ${textOf(first) ?? "no reason given"}`;
    if (depth === 0) throw new InputError("payload", `is ${text}`);
    report(source, `PI ${field}`, `"${field}" is ${text}`);
    return [];
  }
  if (isRecord(Value) && "Timestamp" in Value && Type !== undefined && Type !== "Average") {
    report(
      source,
      "PI summary",
      `PI's summary "${textOf(Type)}" is skipped. Ask for recorded values, or for averages.`,
    );
    return [];
  }
  const about = annotate(rest, outer, source);
  if (Array.isArray(Items) || (isRecord(Value) && "Timestamp" in Value)) {
    const inner = depth > DEEPEST ? [] : recordsIn(Items ?? Value);
    return inner.flatMap((item) => readingsOf(item, field, about, source, depth + 1));
  }
  if (!("Value" in object) && !hasFailed) return [];
  if (object.Substituted === true) reportOverride(source);
  // A digital state's number is no reading. The system's states, such as "I/O Timeout", stand for a missing one.
  if (hasFailed || (isRecord(Value) && Value.IsSystem === true)) about.bad = true;
  return [tagReading(field, isRecord(Value) ? Value.Name : Value, about, source)];
}

export const piWebApi: Gateway = (object, outer, source) => {
  // PI keeps a value only when it has changed enough.
  const about = { ...outer, onChange: true };
  if (isPi(object)) return { readings: readingsOf(object, "", about, source), whole: "Items" in object };
  for (const key in object) if (!isAnswer(object[key])) return undefined;
  const readings = Object.entries(object).flatMap(([name, answer]) =>
    recordsIn(isAnswer(answer) && answer.Content).flatMap((content) => readingsOf(content, name, about, source, 1)),
  );
  return { readings, whole: true };
};
