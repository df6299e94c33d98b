import { PATHWAYS } from "../../kinetics/definition";
import { mean } from "../../numerics/summary";
import type { LaneResult } from "../../plant/lane/simulate";
import { PATHWAY_NAMES } from "../names";
import type { Figure, Line, View } from "../view";

// Charts use a lane's own names for what it holds, never a model's: S_NO is nitrate in some models and nitric oxide in others.
const NITROGEN = { ammonium: "Ammonium", nitrite: "Nitrite", nitrate: "Nitrate", totalNitrogen: "Total nitrogen" };
const BALANCE_ROWS = {
  influent: "Influent",
  effluent: "Effluent",
  waste: "Waste sludge",
  air: "To the air",
  declared: "Lost in rows that the model declares open",
  stored: "Stored",
  settlerRule: "Lost by the settler's rule for composition",
} as const;

function headlines({ performance: { n2o, co2e, effluent, energy }, series }: LaneResult): View {
  const figures: (Omit<Figure, "value"> & { value?: number })[] = [
    { label: "N2O to the air", value: n2o?.emitted, unit: "kgN/d" },
    { label: "N2O factor", value: n2o?.ofInfluentNitrogen, unit: "%", note: "of influent nitrogen" },
    { label: n2o ? "CO2e of N2O and power" : "CO2e of power alone", value: co2e.total ?? co2e.power, unit: "kg/d" },
    { label: "Effluent ammonium", value: effluent.ammonium, unit: "mgN/L" },
    { label: "Effluent total nitrogen", value: effluent.totalNitrogen, unit: "mgN/L" },
    { label: "Energy", value: energy.total, unit: "kWh/d" },
    { label: "Sludge age", value: series.sludgeAge[0], unit: "d" },
  ];
  const known = figures.flatMap(({ value, ...rest }) => (value === undefined ? [] : [{ ...rest, value }]));
  return { type: "figures", id: "performance", title: "The lane", figures: known };
}

function profile({ tanks }: LaneResult): View {
  const all = Object.values(tanks);
  const groups = Object.entries({ ...NITROGEN, S_O2: "Oxygen" }).flatMap(([key, name]) =>
    key in all[0] ? [{ name, values: all.map((tank) => mean(tank[key])) }] : [],
  );
  return {
    type: "bars",
    id: "profile",
    title: "Along the lane",
    categories: Object.keys(tanks),
    y: { label: "Mean concentration", unit: "mg/L" },
    groups,
  };
}

function emissionViews({ performance: { n2o } }: LaneResult): View[] {
  if (!n2o) return [];
  const [categories, tanks] = [Object.keys(n2o.tanks), Object.values(n2o.tanks)];
  const emitted = [{ name: "N2O to the air", values: tanks.map((tank) => tank.emitted) }];
  const shares = PATHWAYS.filter((pathway) => pathway in n2o.shares).map((pathway) => ({
    name: PATHWAY_NAMES[pathway],
    values: tanks.map((tank) => 100 * (tank.shares[pathway] ?? 0)),
  }));
  const views: View[] = [
    {
      type: "bars",
      id: "emission",
      title: "N2O to the air, by tank",
      categories,
      y: { label: "N2O", unit: "kgN/d" },
      groups: emitted,
    },
    {
      type: "bars",
      id: "pathways",
      title: "N2O emitted from each tank, by pathway",
      categories,
      y: { label: "Share", unit: "%" },
      groups: shares,
    },
  ];
  return views.slice(0, shares.length > 0 ? 2 : 1);
}

function overTime({ time, timeUnit, effluent, series, statistics }: LaneResult): View[] {
  if (statistics.steps === 0 || time.length < 2) return [];
  const plot = (title: string, unit: string, columns: LaneResult["series"], names: Record<string, string>): View[] => {
    const lines = Object.entries(names).flatMap(([key, name]): Line[] =>
      key in columns ? [{ name, style: "line", x: time, y: columns[key] }] : [],
    );
    return lines.length === 0
      ? []
      : [
          {
            type: "lines",
            id: "series",
            title,
            x: { label: "Time", unit: timeUnit },
            y: { label: title, unit },
            lines,
          },
        ];
  };
  return [
    ...plot("Effluent", "mgN/L", effluent, NITROGEN),
    ...plot("N2O to the air", "kgN/d", series, { emission_N2O: "All tanks" }),
  ];
}

function balanceViews({ balances: { nitrogen, cod } }: LaneResult): View[] {
  if (!nitrogen && !cod) return [];
  const keys = Object.keys(BALANCE_ROWS) as (keyof typeof BALANCE_ROWS)[];
  const rows = keys.map((key) => [BALANCE_ROWS[key], nitrogen?.[key] ?? null, cod?.[key] ?? null]);
  const unexplained = [
    "Unexplained",
    ...[nitrogen, cod].map((one) => (one ? Number((one.residual * one.influent).toFixed(6)) : null)),
  ];
  return [
    {
      type: "table",
      id: "balances",
      title: "Balances",
      columns: ["", "Nitrogen (kg/d)", "COD, less oxygen (kg/d)"],
      rows: [...rows, unexplained],
    },
  ];
}

export function laneViews(result: LaneResult): View[] {
  return [headlines(result), profile(result), ...emissionViews(result), ...overTime(result), ...balanceViews(result)];
}
