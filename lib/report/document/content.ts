import type { TextView, View } from "../view";
import type { Section } from "./page";
import type { Sheet } from "./sheets";

/** What a report says, before it is given its heading and its versions. */
export interface Content {
  title: string;
  opening: View[];
  sections: Section[];
  sheets: Sheet[];
  /** The last section, which the versions are added to. */
  closing: Section;
  /** Where the result has one of its own. */
  timeZone?: string;
  /** The sheets are also wanted as one XLSX file. */
  workbook?: boolean;
}

/** No view at all where there is nothing to say. */
export const textViews = (id: string, title: string, paragraphs: string[], tone?: TextView["tone"]): View[] =>
  paragraphs.length > 0 ? [{ type: "text", id, title, paragraphs, tone }] : [];
