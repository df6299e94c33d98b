import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import { defineTask } from "../../base/task";
import { readStudy, withResult } from "../../calibration/study";
import { formatTime } from "../../measures/time-zone";
import type { InventoryResult } from "../../inventory/estimator/result";
import type { EmissionReport } from "../../inventory/report";
import type { FinishedPeriod } from "../../inventory/results";
import { toCsv } from "../csv";
import { isLiveMessage } from "../live/board";
import { isResult } from "../present";
import { toXlsx } from "../xlsx";
import { type Content, textViews } from "./content";
import { emissionContent } from "./emission";
import { inventoryContent } from "./inventory";
import { pageHtml } from "./page";
import { studyContent } from "./study";

export interface ReportJob {
  /** As they came in the message, unchecked. */
  payload: unknown;
  study: unknown;
  /** Empty for one that names the subject. */
  title: string;
  notes: string;
  time: number;
  timeZone: string;
  /** By program. */
  versions: Record<string, string>;
}

export interface Report {
  /** For the files: safe on every system, without an ending. */
  name: string;
  html: string;
  /** Each `name` is to follow the report's. */
  csv: { name: string; text: string }[];
  /** The same tables as one workbook, for an inventory. */
  xlsx?: Uint8Array;
}

const isEmission = (result: Result): result is EmissionReport | FinishedPeriod =>
  result.kind === "emission-report" || result.kind === "emission-period";

function contentOf({ payload, study: given }: ReportJob): Content {
  if (isLiveMessage(payload)) {
    throw new InputError(
      "msg.payload",
      "is a live reading. For a period, wire the emission node's third output to this node.",
    );
  }
  const result = isResult(payload) ? payload : undefined;
  if (result && isEmission(result)) return emissionContent(result);
  if (result?.kind === "inventory") return inventoryContent(result as InventoryResult);
  const study = readStudy(given);
  if (result && result.kind !== study.results.at(-1)?.kind) return studyContent(withResult(study, result));
  if (study.results.length > 0) return studyContent(study);
  throw new InputError(
    "msg",
    "holds nothing to report. Wire an analysis node, or the emission node's third output, before this one.",
  );
}

const slug = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join("-")
    .slice(0, 60) ?? "report";

async function writeReport(job: ReportJob): Promise<Report> {
  const content = contentOf(job);
  const { closing, timeZone = job.timeZone } = content;
  const title = job.title || content.title;
  const versions = Object.entries(job.versions).map(([program, version]) => `${program} ${version}`);
  const html = pageHtml({
    title,
    subtitle: `${job.title && `${content.title}. `}Written on ${formatTime(job.time, timeZone)} (${timeZone}) by N2O Flow.`,
    opening: [...textViews("notes", "", job.notes.split("\n").filter(Boolean)), ...content.opening],
    sections: [
      ...content.sections,
      {
        ...closing,
        views: [
          ...closing.views,
          ...textViews("versions", closing.views.length > 0 ? "Versions" : "", [`${versions.join(", ")}.`]),
        ],
      },
    ],
    timeZone,
  });
  const names = content.sheets.map(({ name }) => slug(name));
  // Without the byte-order mark, Excel reads UTF-8 as the machine's code page.
  const csv = content.sheets.map(({ rows }, index) => ({
    name: names.indexOf(names[index]) < index ? `${names[index]}-${index + 1}` : names[index],
    text: `\ufeff${toCsv(rows)}`,
  }));
  const stamp = formatTime(job.time, timeZone, "second").replaceAll(":", "").replace(" ", "-");
  return {
    name: `${slug(title)}_${stamp}`,
    html,
    csv,
    ...(content.workbook && { xlsx: await toXlsx(content.sheets) }),
  };
}

export const reportTask = defineTask("report", writeReport);
