import type { EmissionReport, LoggedChange } from "../../inventory/report";
import type { RecordLog } from "../../inventory/totals/commands";
import type { Issue } from "../../inventory/totals/issued";
import { formatTime } from "../../measures/time-zone";
import type { TableView, View } from "../view";

const changeTable = (id: string, title: string, changes: LoggedChange[], zone: string): TableView => ({
  type: "table",
  id,
  title,
  columns: ["Change", "When", "By", "What", "Why"],
  rows: changes.map(({ change, at, by, text, reason, undone }) => [
    change,
    formatTime(at, zone),
    by,
    undone ? `Undone: ${text}` : text,
    reason,
  ]),
});

/** For an issued report that revises another: what has changed. */
export function revisionTables({ revises, timeZone }: Partial<Issue> & { timeZone: string }): TableView[] {
  if (!revises) return [];
  const differences: TableView = {
    type: "table",
    id: "differences",
    title: `Figures that differ from report ${revises.report}`,
    columns: ["Reactor", "Period", "Before, kg N2O-N", "Now, kg N2O-N"],
    rows: revises.differences.map(({ reactor, label, before, after }) => [reactor, label, before, after]),
  };
  return [changeTable("revision", `Changes since report ${revises.report}`, revises.changes, timeZone), differences];
}

export const auditTables = (report: EmissionReport): TableView[] => [
  ...revisionTables(report),
  changeTable("changes", "Settings and corrections", report.changes ?? [], report.timeZone),
];

export function recordLogViews({ changes, imports, reports, timeZone }: RecordLog): View[] {
  const tables: TableView[] = [
    changeTable("changes", "Settings and corrections", changes, timeZone),
    {
      type: "table",
      id: "imports",
      title: "Imports",
      columns: ["Import", "File", "Reactors", "When", "By", "Status", "SHA-256"],
      rows: imports.map((one) => [
        one.import,
        one.file,
        one.reactors.join(", "),
        formatTime(one.at, timeZone),
        one.by,
        one.status,
        one.sha256,
      ]),
    },
    {
      type: "table",
      id: "reports",
      title: "Issued reports",
      columns: ["Report", "Period", "When", "By", "SHA-256"],
      rows: reports.map(({ report, label, at, by, sha256 }) => [report, label, formatTime(at, timeZone), by, sha256]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
