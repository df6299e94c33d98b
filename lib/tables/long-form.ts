// Long tables: a row per reading, with one column that names the sensor and one that holds the value.
import { listed } from "../base/words";
import { matchName } from "../measures/names";
import { isDescriptive, type Readings } from "./attributes";
import { countNumbers, countTexts, holdsReadings, labelAt, type RawColumn } from "./column";
import { isMostly, isTimeHeading } from "./elapsed";
import { type Notes, quoted, warn } from "./table";

const VALUE =
  /^_?(?:(?:\w+[ _]|var|float|real|tag)?values?|val|(?:mess|ist)?wert|v[æä]rd[ie]|valeur|valor|valore|waarde|reading|result|measurement|state|pv|v)$/i;
const TAG =
  /^_?(?:(?:tag|sensor|param(?:eter)?|var(?:iable)?|signal|point|item|channel|series|metric|entity)[ _]?(?:name|id|path)?|name|(?:value)?id|field|key|topic|quantity|analyte|determinand|messstelle|målepunkt|messgr(?:ö|oe)(?:ß|ss)e)$/i;
export const PLACE =
  /^(?:site|station|location|reactor|reaktor|sbr|tank|lane|basin|becken|train|device)(?:[ _]?(?:name|id|n[or]\.?|number))?$/i;
const REMARK = /comment|remark|note|kommentar|bemerkung|phase|event|user|operator/i;
/** What historians add to each row for their own use. */
const BOOKKEEPING = /^(?:|id|table|ms|msec|millitm|flags|v?value|ww\w+|qualitydetail)$/i;

const varies = (column: RawColumn): boolean =>
  column.numbers.some((_, row) => labelAt(column, row) !== labelAt(column, 0));

const isLabel = (column: RawColumn): boolean =>
  !holdsReadings(column) && !isMostly("date", column) && !isMostly("clock", column);

/** Whatever its heading, a column that lists "NH4" and "O2" says what each row holds. */
const namesQuantities = (column: RawColumn): boolean =>
  [...countTexts(column, 50).keys()].filter((text) => matchName(text)).length > 1;

export function findLongForm(columns: readonly RawColumn[], notes: Notes): Readings | undefined {
  const rest = columns.filter((column) => !isDescriptive(column) && !isTimeHeading(column));
  const named = rest.filter((column) =>
    TAG.test(column.name)
      ? isLabel(column) || !/^id$/i.test(column.name)
      : namesQuantities(column) && !REMARK.test(column.name),
  );
  const numeric = rest.filter(
    (column) =>
      !/^(?:|id)$/i.test(column.name) &&
      !named.includes(column) &&
      !PLACE.test(column.name) &&
      holdsReadings(column) &&
      countNumbers(column) > 0,
  );
  const generic = numeric.find(({ name }) => VALUE.test(name));
  const column = numeric.length === 1 ? numeric[0] : generic;
  // A column named for a quantity is one sensor's, whoever took the sample.
  if (!column || matchName(column.name, column.unit)) return undefined;
  const others = numeric.filter((other) => other !== column && !BOOKKEEPING.test(other.name));
  const labels = named.filter(isLabel);
  const isFilled = (label: RawColumn): boolean => label.numbers.every((_, row) => labelAt(label, row) !== "");
  const unnamed =
    numeric.length > 1 ? [] : rest.filter((one) => isLabel(one) && !REMARK.test(one.name) && isFilled(one));
  const tags = labels.length > 0 ? labels : named.length > 0 ? named : unnamed.slice(0, 1);
  const isLong = generic ? others.length === 0 || tags.some(varies) : labels.some(varies);
  if (tags.length === 0 || !isLong) return undefined;
  if (others.length > 0) {
    const names = listed(others.map(({ name }) => quoted(name)));
    warn(
      notes,
      "columns-left-out",
      `Each row is one reading, in ${quoted(column.name)}. The numbers in ${names} were left out.`,
    );
  }
  if (!generic && !tags.some(({ name }) => TAG.test(name))) {
    warn(
      notes,
      "assumed-tag-column",
      `${quoted(tags[0].name)} was taken to name what ${quoted(column.name)} holds in each row.`,
    );
  }
  const places = rest.filter((place) => PLACE.test(place.name) && !tags.includes(place) && varies(place));
  return { column, tags: [...places, ...tags], places };
}
