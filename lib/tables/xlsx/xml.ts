// The little of XML that a workbook's parts need. A general parser takes several times as long over a large sheet.

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Text without XML's entities, or the _x000D_ in which workbooks hide control characters. */
export function unescaped(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));|_x([\dA-Fa-f]{4})_|<!\[CDATA\[([^]*?)]]>/g,
    (_, name?: string, code?: string, hex?: string, raw?: string) =>
      raw ?? (name ? ENTITIES[name] : String.fromCodePoint(Number(code ? `0${code}` : `0x${hex}`))),
  );
}

/** The opening tags of this name, with any namespace prefix. */
export const tagsNamed = (xml: string, name: string): string[] =>
  xml.match(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])(?:[^<>"']|"[^"<]*"|'[^'<]*')*>`, "g")) ?? [];

export function attribute(tag: string, name: string): string | undefined {
  const value = new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
  return value && unescaped(value);
}

const PHONETIC = /<(?:\w+:)?rPh\b[^]*?<\/(?:\w+:)?rPh>/g;
const RUN = /<(?:\w+:)?t(?:\s[^<>]*)?(?<!\/)>((?:<!\[CDATA\[[^]*?]]>|[^<])*)/g;

/** The text of a string item, whose runs may each have a font of their own. */
export function textIn(item: string): string {
  let text = "";
  for (const run of item.replace(PHONETIC, "").matchAll(RUN)) text += run[1];
  return unescaped(text);
}
