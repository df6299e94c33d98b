// An inventory's tables. Numbers stay numbers, so that the same tables serve the CSV and XLSX files.
import type {
  BackTest,
  InventoryPeriod,
  InventoryResult,
  InventoryTotal,
  InventoryTotals,
} from "../../../inventory/estimator/result";
import { spanWords } from "../../../inventory/estimator/summary";
import { formatTime } from "../../../measures/time-zone";
import { PATHWAY_NAMES } from "../../names";
import type { TableView } from "../../view";

type Cell = TableView["rows"][number][number];
type Column<Row> = [heading: string, cellOf: (row: Row) => Cell | undefined];

/** A column with nothing in it is left out. */
function tableOf<Row>(id: string, title: string, rows: readonly Row[], columns: Column<Row>[]): TableView[] {
  const filled = columns.filter(([, cellOf]) => rows.some((row) => cellOf(row) !== undefined));
  if (rows.length === 0) return [];
  return [
    {
      type: "table",
      id,
      title,
      columns: filled.map(([heading]) => heading),
      rows: rows.map((row) => filled.map(([, cellOf]) => cellOf(row) ?? null)),
    },
  ];
}

const TOTAL: Column<InventoryTotal>[] = [
  ["N2O-N (kg)", ({ wholePeriod }) => wholePeriod.value],
  ["Lower 95% (kg)", ({ wholePeriod }) => wholePeriod.lower],
  ["Upper 95% (kg)", ({ wholePeriod }) => wholePeriod.upper],
  ["Measured (kg)", ({ measured }) => measured],
  ["Estimated (kg)", ({ estimated }) => estimated],
  ["Filled (kg)", ({ filled }) => filled],
  ["CO2e (t)", ({ co2e }) => co2e.value / 1000],
  ["Total N load (kg)", ({ nitrogenLoad }) => nitrogenLoad],
  ["Factor (%)", ({ emissionFactor }) => emissionFactor?.value],
  ["IPCC default (kg)", ({ ipcc }) => ipcc?.emitted],
];

const named = <Total>(entries: [string, Total][]): (Total & { name: string })[] =>
  entries.map(([name, total]) => ({ ...total, name }));
const everyone = ({ plant, reactors }: InventoryResult) =>
  named<InventoryTotals>([...Object.entries(reactors), ["All reactors", plant]]);
const labelOf = ({ label, complete }: InventoryPeriod): string => (complete ? label : `${label} (part)`);
const REACTOR: Column<{ name: string }> = ["Reactor", ({ name }) => name];

export function totalTables(result: InventoryResult): TableView[] {
  const { months, years } = result.plant;
  return [
    ...tableOf("reactors", "By reactor", everyone(result), [REACTOR, ...TOTAL]),
    ...tableOf("years", "By calendar year", years, [["Year", labelOf], ...TOTAL]),
    ...tableOf("months", "By month", months, [["Month", labelOf], ...TOTAL]),
  ];
}

/** Too long to read, but what an auditor adds up. */
export function detailTables(result: InventoryResult): TableView[] {
  const all = everyone(result);
  const periods = (key: "months" | "years") =>
    all.flatMap((one) => one[key].map((period) => ({ ...period, name: one.name })));
  const days = all.flatMap(({ name, daily }) => result.days.map((time, day) => ({ name, daily, time, day })));
  return [
    ...tableOf("reactor-years", "Each reactor by year", periods("years"), [REACTOR, ["Year", labelOf], ...TOTAL]),
    ...tableOf("reactor-months", "Each reactor by month", periods("months"), [REACTOR, ["Month", labelOf], ...TOTAL]),
    ...tableOf("days", "Each reactor by day", days, [
      REACTOR,
      ["Day", ({ time }) => formatTime(time, result.timeZone, "day")],
      ["N2O-N (kg)", ({ daily, day }) => daily.value[day]],
      ["Lower 95% (kg)", ({ daily, day }) => daily.lower[day]],
      ["Upper 95% (kg)", ({ daily, day }) => daily.upper[day]],
      ["Measured (% of time)", ({ daily, day }) => 100 * daily.measuredShare[day]],
    ]),
  ];
}

export function coverageTables({ reactors }: InventoryResult): TableView[] {
  const all = named(Object.entries(reactors));
  const share =
    (source: "measured" | "estimated" | "filled") =>
    ({ hours }: InventoryTotal) =>
      Math.round((1000 * hours[source]) / (hours.measured + hours.estimated + hours.filled)) / 10 || 0;
  return [
    ...tableOf("coverage", "What each reactor's time rests on", all, [
      REACTOR,
      ["Measured (%)", share("measured")],
      ["Estimated (%)", share("estimated")],
      ["Filled (%)", share("filled")],
      ["Longest gap (days)", ({ longestGapDays }) => longestGapDays],
      ["Step (min)", ({ stepMinutes }) => stepMinutes],
    ]),
    ...tableOf("kinds", "Kind of reactor, and its sensors", all, [
      REACTOR,
      ["Kind", ({ kindReason }) => kindReason],
      ["Sensors", ({ sensors }) => sensors.join(", ") || "None"],
    ]),
  ];
}

export function pathwayTables({ reactors }: InventoryResult): TableView[] {
  const rows = Object.entries(reactors).flatMap(([name, { pathways }]) =>
    pathways ? (["NN", "ND", "HD"] as const).map((pathway) => ({ name, pathway, ...pathways[pathway] })) : [],
  );
  return tableOf("pathways", "Pathways, by the process model", rows, [
    REACTOR,
    ["Pathway", ({ pathway }) => PATHWAY_NAMES[pathway]],
    ["Share (%)", ({ value }) => Math.round(100 * value)],
    ["Lower 95%", ({ lower }) => Math.floor(100 * lower)],
    ["Upper 95%", ({ upper }) => Math.ceil(100 * upper)],
  ]);
}

export const backTestTables = ({ periods }: BackTest, zone: string): TableView[] =>
  tableOf("hidden-periods", "Each hidden period", periods, [
    ["Period", (period) => spanWords(period, zone)],
    ["Reactors", ({ reactors }) => reactors.join(", ")],
    ["Measured (kg)", ({ measured }) => measured],
    ["Recovered (kg)", ({ estimate }) => estimate.value],
    ["Lower 95% (kg)", ({ estimate }) => estimate.lower],
    ["Upper 95% (kg)", ({ estimate }) => estimate.upper],
  ]);

export const adviceTables = ({ advice, timeZone }: InventoryResult): TableView[] =>
  tableOf(
    "advice",
    `Where to measure as well. The interval's width is now ${Math.round(advice.widthPercent)} % of the recorded total`,
    advice.campaigns,
    [
      ["Reactor", ({ reactor }) => reactor],
      ["When", (campaign) => spanWords(campaign, timeZone)],
      ["Width with this and those above (%)", ({ widthPercent }) => Math.round(10 * widthPercent) / 10],
    ],
  );

export function dataTables({ exclusions, sources, timeZone }: InventoryResult): TableView[] {
  const moment = (time?: number): string | undefined => (time === undefined ? undefined : formatTime(time, timeZone));
  return [
    ...tableOf("exclusions", "Exclusions and corrections", exclusions, [
      ["Reactor", ({ reactor }) => reactor],
      ["From", ({ from }) => moment(from)],
      ["To", ({ to }) => moment(to)],
      ["What", ({ text }) => text],
    ]),
    ...tableOf("sources", "Files", sources, [
      ["File", ({ name }) => name],
      ["Used for", ({ use }) => use],
      ["Bytes", ({ bytes }) => String(bytes)],
      ["SHA-256", ({ sha256 }) => sha256],
    ]),
  ];
}
