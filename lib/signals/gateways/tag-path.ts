// Splits a topic and a tag, in any gateway's notation, into the levels that name a sensor and its reactor.
import { matchName, splitUnit } from "../../measures/names";
import { sparkplugTopic } from "../sparkplug";
import { cached } from "./keys";

export const OWN_TOPIC = /^n2o\/([^/]+)\/sensors(?:\/(.+))?$/;
export const PHASE_NAME = /^(sbr|cycle)?[ _-]?phase([ _-][a-z]*\d+)?$/i;
export const TANK = /^(sbr?|r|reactor|reaktor|tank|lane|line|basin|zone|train|becken)[ _-]?\d+[a-z]?$/i;
export const NODE_ID = /^(?:ns=\d+;|nsu=[^;]*;)?([isgb])=(.*?)(?:;datatype=\w+)?$/;

/** Topic levels that name neither a reactor nor a quantity. */
const FILLER = /^(sensors?|data|telemetry|measurements?|readings?|values?|pv|row|json|lab|)$/i;
const MEDIUM = /^(off-?gas|liquid|dissolved)$/i;
/** Ignition's tag provider, and PI's server. */
const ORIGIN = /^\[[^\]]*\](?=.)|^\\\\[^\\]*\\/;
/** "#series|field": the series tells sensors apart, but is no path. Only some of its words say anything. */
const SERIES = /^#([^|]*)\|(.*)$/;
const ELSEWHERE = /^(effl|infl|outlet|inlet|set_?point)/i;

/** A topic or tag with / between its levels, and none of its gateway's notation. */
function plainPath(text: string): string {
  const series = SERIES.exec(text);
  if (series) {
    const words = series[1].split(/[,=;./"\]]/);
    const telling = [TANK, MEDIUM, ELSEWHERE].flatMap((kind) => words.filter((word) => kind.test(word)));
    return [...telling, plainPath(series[2])].join("/");
  }
  const [, kind, id] = NODE_ID.exec(text) ?? [];
  const path = kind === undefined ? text : kind === "s" ? id.replaceAll('"', "") : "";
  const [, above, name] = /^(.*)\|(.*)$/.exec(path) ?? [];
  if (name !== undefined) return `${plainPath(above)}/${plainPath(name)}`;
  return path.replace(ORIGIN, "").replaceAll("\\", "/");
}

const levelsOf = (path: string): string[] => path.split(/\/|\.(?=\w\w)/).filter((level) => !FILLER.test(level));

/** Whether the last level of a topic or tag is the name of something measured. */
export const namesQuantity = cached((text) => {
  const last = levelsOf(splitUnit(plainPath(text)).name).at(-1) ?? "";
  return matchName(last) !== undefined || PHASE_NAME.test(last);
});

/** The last level that could be a reactor's name. One with a number goes first, and in a tag one called a tank. */
function placeIn(levels: string[], isTag: boolean): string | undefined {
  const names = levels.filter((level) => !MEDIUM.test(level) && !PHASE_NAME.test(level) && !matchName(level));
  const likely = isTag ? names.filter((level) => !/^Channel\d+$/.test(level)) : names;
  const tank = isTag ? likely.findLast((level) => TANK.test(level)) : undefined;
  return tank ?? likely.findLast((level) => /\d/.test(level)) ?? likely.at(-1);
}

/** The levels of topic and field that name the sensor, the reactor that they point to, and whether it is a gateway's tag. */
export function pathOf(topic: string, field: string): { levels: string[]; place?: string; isTag: boolean } {
  const own = OWN_TOPIC.exec(topic);
  const sender = sparkplugTopic(topic)?.sender;
  const [inTopic, inField] = [own ? (own[2] ?? "") : plainPath(sender ?? topic), plainPath(field)];
  const isTag = sender !== undefined || NODE_ID.test(topic) || inField !== field || /\..+\./.test(field);
  const { name, unit } = splitUnit(inField === "" || inTopic === "" ? inTopic + inField : `${inTopic}/${inField}`);
  const levels = levelsOf(name);
  // A topic that ends in the sensor's name would hide the level before it, as in "effluent/NH4/NH4".
  const [before = "", last] = levels.slice(-2);
  if (field !== "" && last !== undefined && (before === last || (NODE_ID.test(topic) && matchName(before)))) {
    levels.splice(-2, 1);
  }
  const place = own?.[1] ?? placeIn(levels.slice(0, matchName(levels.at(-2) ?? "") ? undefined : -1), isTag);
  const withUnit = levels.map((level, i) => (unit && i === levels.length - 1 ? `${level} [${unit}]` : level));
  return { levels: withUnit, place, isTag };
}

/** Whether the topic has this one value only, so that a mapping row needs no field. */
export function isOnlyValueOf(topic: string, field: string): boolean {
  return NODE_ID.test(topic) || (field !== "" && topic.split("/").at(-1) === field.split(/[/.|\]]/).at(-1));
}

/** What else a mapping row may call a tag: without its series, element, provider or server, or by its node id. */
export function shortNamesOf(topic: string, field: string): string[] {
  const starts = [...field.matchAll(/[|\\]|^\[[^\]]*\]/g)].map((match) => match.index + match[0].length);
  const names = [field, ...starts.map((start) => field.slice(start))];
  const ids = [topic, ...names].flatMap((name) => NODE_ID.exec(name)?.filter((_, i) => i !== 1) ?? []);
  return [...names, ...names.map((name) => splitUnit(name).name), ...ids];
}
