import { formatTime, HOUR } from "../../measures/time-zone";
import { IPCC_FACTOR, type Period } from "../../inventory/period";
import type { EmissionReport } from "../../inventory/report";
import type { EmissionNow, FinishedPeriod } from "../../inventory/results";
import type { BarsView, TableView, TextView, View } from "../view";
import { auditTables } from "./record";

type Cell = TableView["rows"][number][number];
type Named = [reactor: string, period: Period];

const percent = (share: number | undefined): number | null => (share === undefined ? null : 100 * share);

const COLUMNS: [heading: string, cell: (period: Period) => Cell | undefined][] = [
  ["Period", ({ label, finished }) => (finished ? label : `${label} so far`)],
  ["N2O-N (kg)", ({ emitted }) => emitted?.value],
  ["Lower (kg)", ({ emitted }) => emitted?.lower],
  ["Upper (kg)", ({ emitted }) => emitted?.upper],
  ["CO2e (kg)", ({ co2e }) => co2e?.value],
  ["Coverage (%)", ({ coverage }) => percent(coverage)],
  ["Measured (% of covered time)", ({ shares }) => percent(shares.time?.measured)],
  ["Nitrogen load (kg)", ({ factor }) => factor?.nitrogen],
  ["Factor (%)", ({ factor }) => factor?.value],
  ["Factor relative to", ({ factor }) => factor?.relativeTo.replace(/^(the|a) /, "")],
  ["IPCC default, N2O-N (kg)", ({ ipcc }) => ipcc?.emitted],
];

function periodTable(id: string, title: string, periods: Named[]): TableView {
  const rows = periods.map(([reactor, period]) => [reactor, ...COLUMNS.map(([, cell]) => cell(period) ?? null)]);
  return { type: "table", id, title, columns: ["Reactor", ...COLUMNS.map(([heading]) => heading)], rows };
}

/** Every figure of one period, a row each. */
function totalTable([reactor, period]: Named): TableView {
  const { emitted, co2e, factor, ipcc, shares } = period;
  const plain = (name: string, unit: string, value: number | null | undefined): Cell[] => [
    name,
    unit,
    value ?? null,
    null,
    null,
  ];
  const bounded = (name: string, unit: string, interval: Period["emitted"]): Cell[] =>
    interval ? [name, unit, interval.value, interval.lower, interval.upper] : plain(name, unit, null);
  const rows = [
    bounded("N2O emitted in the covered time", "kg N2O-N", emitted),
    bounded("As CO2e", "kg", co2e),
    plain("Coverage", "% of the time", percent(period.coverage)),
    plain("Gaps", "h", period.gapHours),
    plain("N2O if the gaps emitted at the mean rate", "kg N2O-N", period.emittedWithGapsFilled),
    plain("Measured", "% of the covered time", percent(shares.time?.measured)),
    plain("Estimated", "% of the covered time", percent(shares.time?.estimated)),
    plain("Measured", "% of the N2O", percent(shares.mass?.measured)),
    plain("Estimated", "% of the N2O", percent(shares.mass?.estimated)),
    bounded("Emission factor", factor ? `% of ${factor.relativeTo}` : "%; no nitrogen load is known", factor),
    plain("Nitrogen load", "kg N", factor?.nitrogen),
    plain(`IPCC default, ${IPCC_FACTOR} % of that load`, "kg N2O-N", ipcc?.emitted),
    plain("IPCC default as CO2e", "kg", ipcc?.co2e),
  ];
  const title = `${reactor}, ${period.label}${period.finished ? "" : " so far"}`;
  return { type: "table", id: "total", title, columns: ["Figure", "Unit", "Value", "Lower 95 %", "Upper 95 %"], rows };
}

export const emissionViews = ({ reactor, cycle, day, month, year }: EmissionNow): View[] => [
  periodTable(
    "totals",
    "Running totals",
    [cycle ?? [], day, month, year].flat().map((period) => [reactor, period]),
  ),
];

export const emissionPeriodViews = (period: FinishedPeriod): View[] => [totalTable([period.reactor, period])];

/** More days than this are drawn as months, if they make up whole ones. */
const MOST_DAYS_DRAWN = 93;

function barsOf({ reactor, periods }: EmissionReport["reactors"][number]): BarsView[] {
  const of = (unit: Period["unit"]): Period[] => periods.filter((period) => period.unit === unit);
  const [days, months] = [of("day"), of("month")];
  const isInAMonth = (day: Period): boolean => months.some(({ label }) => day.label.startsWith(label));
  const byDay = days.length > 0 && (days.length <= MOST_DAYS_DRAWN || !days.every(isInAMonth));
  const unit = byDay ? "day" : "month";
  const drawn = of(unit);
  if (drawn.length < 2) return [];
  const each = (pick: (period: Period) => number | undefined): (number | null)[] =>
    drawn.map((one) => pick(one) ?? null);
  const emitted = {
    name: "N2O emitted",
    values: each((one) => one.emitted?.value),
    lower: each((one) => one.emitted?.lower),
    upper: each((one) => one.emitted?.upper),
  };
  const ipcc = { name: "IPCC default", values: each((one) => one.ipcc?.emitted) };
  const share = (source: "measured" | "estimated"): BarsView["groups"][number] => ({
    name: source === "measured" ? "Measured" : "Estimated",
    values: each(({ coverage, shares }) => 100 * coverage * (shares.time?.[source] ?? 0)),
  });
  const shares = [share("measured"), share("estimated")].filter(({ values }) => values.some(Boolean));
  const common = { type: "bars" as const, categories: drawn.map(({ label }) => label) };
  return [
    {
      ...common,
      id: "emitted",
      title: `${reactor}: N2O per ${unit}, with 95 % bounds`,
      y: { label: "N2O-N", unit: "kg" },
      groups: drawn.some((one) => one.ipcc) ? [emitted, ipcc] : [emitted],
    },
    {
      ...common,
      id: "coverage",
      title: `${reactor}: coverage per ${unit}${shares.length === 1 ? `, all ${shares[0].name.toLowerCase()}` : ""}`,
      y: { label: "Share of the time", unit: "%" },
      groups: shares,
      limits: [100],
    },
  ];
}

function gapTable({ reactors, timeZone }: EmissionReport): TableView {
  const rows = reactors.flatMap(({ reactor, total }) => {
    const listed = total.gaps.map(({ start, end }) => ({ start, end, hours: (end - start) / HOUR }));
    const rest = total.gapHours - listed.reduce((sum, { hours }) => sum + hours, 0);
    return [
      ...listed.map(({ start, end, hours }) => [
        reactor,
        formatTime(start, timeZone),
        formatTime(end, timeZone),
        hours,
      ]),
      ...(rest > 1e-6 ? [[reactor, "further gaps", null, rest]] : []),
    ];
  });
  return { type: "table", id: "gaps", title: "Gaps", columns: ["Reactor", "From", "To", "Hours"], rows };
}

const methodOf = ({ timeZone, gwp }: EmissionReport): TextView => ({
  type: "text",
  id: "method",
  title: "Method",
  paragraphs: [
    `Periods follow the clock in ${timeZone}. CO2e is N2O-N × 44/28 × ${gwp}.`,
    "Each sample's rate stands for the time since the sample before. A measured rate goes before an estimated one. " +
      "Time with neither is a gap: it is left out of the total, and never counted as zero.",
    "The bounds of a total are the sums of each moment's 95 % bounds, as for errors that do not cancel.",
    `The factor covers the time in which both emission and load are known. The IPCC's 2019 default, ${IPCC_FACTOR} % ` +
      "of influent total nitrogen, is applied to that same load.",
  ],
});

export function emissionReportViews(report: EmissionReport): View[] {
  const { reactors, plant } = report;
  const totals: Named[] = reactors.map(({ reactor, total }) => [reactor, total]);
  if (plant) totals.unshift(["All reactors", plant]);
  const listOf = (unit: Period["unit"], title: string): TableView => {
    const named = reactors.flatMap(({ reactor, periods }) =>
      periods.filter((period) => period.unit === unit).map((period): Named => [reactor, period]),
    );
    return periodTable(`${unit}s`, title, named);
  };
  const lists = [listOf("year", "Years"), listOf("month", "Months"), listOf("day", "Days"), listOf("cycle", "Cycles")];
  const tables = [...auditTables(report), gapTable(report), ...lists].filter(({ rows }) => rows.length > 0);
  return [...totals.map(totalTable), ...reactors.flatMap(barsOf), methodOf(report), ...tables];
}
