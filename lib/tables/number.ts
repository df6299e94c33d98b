export type Mark = "." | ",";

export interface NumberText {
  /** With a lone mark taken as the decimal mark. */
  value: number;
  /** The decimal mark that the text shows, or that its thousands marks imply. */
  mark?: Mark;
  /** As in "1,234": the mark could also stand for thousands. */
  doubtful?: boolean;
}

const LONGEST_NUMBER = 60;
const SIMPLE = /^[+-]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][+-]?\d+)?$/;
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:([.,])(\d+))?$/;

function simple(text: string): NumberText | undefined {
  const match = SIMPLE.exec(text);
  if (!match) return undefined;
  const mark = (match[1] ?? match[2]) as Mark | undefined;
  if (!mark) return { value: Number(text) };
  return { value: Number(mark === "," ? text.replace(",", ".") : text), mark, doubtful: DOUBTFUL.test(text) };
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** As `readNumber`, for the usual "-12.5" or "12,5" alone, at several times the speed. */
export function plainNumber(text: string): NumberText | undefined {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let [whole, markAt] = [0, -1];
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) whole = whole * 10 + (code - 48);
    else if (markAt < 0 && at > start && (code === 46 || code === 44)) markAt = at;
    else return undefined;
  }
  if (text.length === start || text.length > LONGEST_NUMBER) return undefined;
  const decimals = markAt < 0 ? 0 : text.length - markAt - 1;
  // Both are exact up to 15 digits, so their quotient is rounded once, as it is by Number.
  const size =
    whole < 1e15 && decimals < 16 ? whole / POWERS_OF_TEN[decimals] : Math.abs(Number(text.replace(",", ".")));
  const mark = markAt < 0 ? undefined : text.charCodeAt(markAt) === 46 ? "." : ",";
  const doubtful = decimals === 3 && markAt - start <= 3 && text.charCodeAt(start) !== 48;
  return { value: start ? -size : size, mark, doubtful };
}

/** A number with either decimal mark, thousands marks, typographic signs or a trailing minus. */
export function readNumber(text: string): NumberText | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const found = simple(text);
  if (found || /[a-df-z:/]/i.test(text)) return found;
  // Full-width forms and narrow spaces become plain; "m²" and "10³" must not.
  const plain = text
    .replace(/[\uff00-\uff5e\s]/g, (letter) => letter.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .replace(/^(\d[\d.,' ]*)-$/, "-$1")
    .replace(/^([+-]) +/, "$1");
  const grouped = simple(plain) ? null : GROUPED.exec(plain);
  if (!grouped) return simple(plain);
  const [, whole, thousands, mark, fraction] = grouped;
  if (mark === thousands) return undefined;
  const implied = thousands === "." ? "," : thousands === "," ? "." : undefined;
  return { value: Number(`${whole.replaceAll(thousands, "")}.${fraction ?? 0}`), mark: (mark as Mark) ?? implied };
}
