// Read-only views for Grafana and the like; docs/storage.md lists their columns. They are made anew with each migration.
import type { Engine } from "./schema";

export const VIEW_NAMES = [
  "n2o_readings",
  "n2o_flags",
  "n2o_hours",
  "n2o_periods",
  "n2o_changes",
  "n2o_reports",
] as const;

export function viewsOf(engine: Engine): Record<(typeof VIEW_NAMES)[number], string> {
  const cell =
    engine === "sqlite"
      ? "case when json_type(f.cells, '$[' || s.place || ']') in ('integer', 'real') then f.cells ->> s.place end"
      : "case when json_typeof(f.cells::json -> s.place) = 'number' then (f.cells::json ->> s.place)::double precision end";
  const names = "p.name as plant, m.name as reactor, m.kind";
  const ofReactor =
    "join record_plant p on p.plant = f.plant join record_member m on m.plant = f.plant and m.member = f.reactor";
  const sums = (of: (column: string) => string): string => {
    const mass = (column: string): string =>
      `case when ${of("measured_time")} + ${of("estimated_time")} > 0 then ${of(column)} end`;
    return `${mass("emitted")} as emitted_kg, ${mass("emitted_lower")} as lower_kg, ${mass("emitted_upper")} as upper_kg,
      ${mass("measured_mass")} as measured_kg, ${of("measured_time")} / 3600000 as measured_hours,
      ${of("estimated_time")} / 3600000 as estimated_hours, ${of("excluded_time")} / 3600000 as excluded_hours`;
  };
  return {
    n2o_readings: `select ${names}, f.time as time_ms, s.quantity, ${cell} as value, s.unit, s.tag, o.origin,
        coalesce(i.name, o.name) as source, i.sha256
      from record_reading f ${ofReactor}
      join record_reactor r on r.plant = f.plant and r.reactor = f.reactor
      join record_source o on o.plant = f.plant and o.source = f.source
      join record_sensor s on s.plant = f.plant and s.source = f.source
      left join record_import i on i.plant = f.plant and i.import = r.trial`,
    n2o_flags: `select ${names}, f.start_time as time_ms, f.end_time as end_ms, f.quantity, f.flag from record_flag f ${ofReactor}`,
    n2o_hours: `select ${names}, f.start_time as time_ms, ${sums((column) => `sum(f.${column})`)}
      from record_hour f ${ofReactor} group by p.name, m.name, m.kind, m.member, f.start_time`,
    n2o_periods: `select ${names}, f.unit, f.label, f.start_time as time_ms, f.end_time as end_ms, f.finished,
        ${sums((column) => `f.${column}`)}, f.warnings
      from record_period f ${ofReactor}
      where f.finished = 1 or f.day = (select max(c.day) from record_computed c where c.plant = f.plant and c.reactor = f.reactor)`,
    n2o_changes: `select p.name as plant, f.change, f.made_at as time_ms, f.made_by, f.action, f.reason, f.detail
      from record_change f join record_plant p on p.plant = f.plant`,
    n2o_reports: `select p.name as plant, f.report, f.made_at as time_ms, f.made_by, f.label, f.sha256
      from record_report f join record_plant p on p.plant = f.plant`,
  };
}
