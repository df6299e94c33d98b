// One column's label as a name and a unit.
import { looksLikeUnit } from "./cells";
import type { Heading } from "./table";

export function heading(name: string, unit?: string): Heading {
  return unit && !/^(?:-|none)$/i.test(unit) ? { name, unit } : { name };
}

/** A pair of brackets, which may hold one more pair. */
const BRACKETS = /\[(?:[^[\]]|\[[^[\]]*])*]|\((?:[^()]|\([^()]*\))*\)|\{[^{}]*}|<[^<>]+>/g;
const STATISTIC = String.raw`avg|average|mean|mittel(?:wert)?|inst(?:antaneous)?|\d+ ?(?:min|h)(?: avg| mean)?`;
const BESIDE_UNIT = new RegExp(`^(?:${STATISTIC})[,;] ?|[,;] ?(?:${STATISTIC})$|^(?:in|unit:?|einheit:?) `, "gi");
/** Square brackets are believed to hold a unit, unless they name a channel or a place. */
const NO_UNIT = new RegExp(
  String.raw`^(?:(?:ch(?:an(?:nel)?)?|kanal|sensor|probe|tank|reactor|sbr?|lane|line|zone|basin|becken|r|#)[. ]*(?:\d+|[a-h]\b)|` +
    String.raw`[a-d] ch\.? ?\d|\d+|${STATISTIC})(?: main| compt)?$`,
  "i",
);

/** A unit as it stands in brackets or in a row of units, without the words around it. */
export const bareUnit = (text: string): string => text.trim().replace(BESIDE_UNIT, "");

const tidy = (name: string): string => name.replace(/\s+/g, " ").replace(/^[\s_]+|[\s_:]+$/g, "");

/** Round brackets hold remarks as well as units: "NH4 (effluent)" keeps its own. */
function inBrackets(label: string): Heading | undefined {
  const pairs = [...label.matchAll(BRACKETS)]
    .filter(({ index }) => index > 0)
    .map(({ 0: text, index }) => ({
      text,
      index,
      inner: bareUnit(text.slice(1, -1)),
      isLast: index + text.length === label.length,
    }));
  // Of "(mg/L) (A)" or "(ppm) (min)", the first is the unit.
  const unit =
    pairs.findLast(({ inner }) => /[/%°]|^pp/.test(inner) && looksLikeUnit(inner)) ??
    pairs.findLast(({ inner, isLast }) => (inner === "" ? isLast : looksLikeUnit(inner))) ??
    pairs.find(({ text, inner, isLast }) => isLast && text.startsWith("[") && !NO_UNIT.test(inner) && inner !== "");
  if (!unit) return undefined;
  return heading(tidy(label.slice(0, unit.index).trimEnd() + label.slice(unit.index + unit.text.length)), unit.inner);
}

const AMOUNT = String.raw`[mµμuk]?(?:g|mol)(?:_?(?:n|o2|n2o(?:_?n)?|cod))?|n?m[3³]|l`;
const PER = "l|m[3³]|h|hr|d|day|s|min";
/** Where a name may hold only letters, digits and underscores: NH4_mg_L, Q_m3h, N2O_kg_per_h, Temp_degC. */
const SPELLED_RATIO = new RegExp(`^(.+?)[ _.](${AMOUNT})(?:[_.]?per[_.]?|[_.])?(${PER})(?:[_.]1|\\.)?$`, "i");
const SPELLED_WORD = /^(.+?)[ _.](?:(pct|percent)(?:_?(sat))?|deg(?:rees)?[_ ]?([cf]))$/i;
const SPELLED_SINGLE = /^(.*(?:temp[a-z]*|^t)\d*)[ _]([cfk])$|^(.*level\d*)[ _](m|cm|mm|ft)$/i;

function spelledOut(label: string): Heading | undefined {
  const ratio = SPELLED_RATIO.exec(label);
  // "LS" and "GL" are as likely to be part of a tag.
  if (ratio && !/^[ _.][lg][a-z]$/i.test(label.slice(ratio[1].length))) {
    return heading(tidy(ratio[1].replace(/\.$/, "")), `${ratio[2].replaceAll("_", "")}/${ratio[3]}`);
  }
  const word: (string | undefined)[] | null = SPELLED_WORD.exec(label);
  if (word) return heading(word[1] ?? "", word[4] ? `°${word[4].toUpperCase()}` : word[3] ? "% sat" : "%");
  const [name, unit] = SPELLED_SINGLE.exec(label)?.slice(1).filter(Boolean) ?? [];
  return name ? heading(name, unit) : undefined;
}

function afterName(label: string): Heading | undefined {
  const after = /^(.+?)(?:, | \/ | in |: | - | ?\| ?)(.+)$/.exec(label);
  if (after && looksLikeUnit(after[2]) && (after[2].length > 1 || !/[:|-]/.test(label) || after[2] === "%")) {
    return heading(after[1], after[2]);
  }
  const bare =
    /^(.+?)[ _]((?:[mµμuk]?(?:g|mol)|n?m[3³]|l)(?:\w{0,4}| [\w-]{1,6})\/\S+(?: as \w+)?|(?:vol.?)?[%°].*|pp[mb]v?|mgd|gpm|[as]?cfm)$/i.exec(
      label,
    );
  if (bare) return heading(bare[1], bare[2]);
  // As in "oxygen/µmol/L", but not "Date/Time", "C/N" or "mg/L".
  const slashed = /^([^/]+)\/(.{2,}|%)$/.exec(label);
  const isUnit = slashed && looksLikeUnit(slashed[2]) && !/^(?:date|time|ph|ts)$/i.test(slashed[2]);
  return isUnit && (!looksLikeUnit(slashed[1]) || /^time$/i.test(slashed[1]))
    ? heading(slashed[1], slashed[2])
    : spelledOut(label);
}

export function splitLabel(label: string): Heading {
  const plain = (text: string): string =>
    text.replace(/\[([^[\]]*)]/g, (pair, inner: string, at: number) =>
      at === 0 && pair === text ? pair : ` ${inner} `,
    );
  const { name, unit } = inBrackets(label) ?? afterName(label) ?? { name: label };
  // Square brackets that are left would be taken for a unit later.
  return heading(name.includes("[") ? tidy(plain(name)) : name, unit);
}
