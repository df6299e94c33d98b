// Messages to totals by the record's own computation, without a database.
import { computeDays } from "../../lib/inventory/totals/compute-days";
import { RowWriter } from "../../lib/record/layout";
import { ALWAYS } from "../../lib/record/rules";
import { Signals } from "../../lib/signals/signals";

const [HOUR, DAY] = [3_600_000, 86_400_000];

/** A message may state `now`, its time of arrival. Each reactor gets its kgN and hours, and its warnings' codes. */
export function totalsOf(messages, { settings = {}, tank } = {}) {
  const [writer, layouts, stored] = [new RowWriter(1000), new Map(), new Map()];
  const record = ({ reactor }, frame) => {
    const [{ id, layout }, cells] = writer.ofFrame(frame, false);
    layouts.set(id, layout);
    if (!stored.has(reactor)) stored.set(reactor, []);
    stored.get(reactor).push({ day: Math.floor(frame.time / DAY), text: `[${frame.time},${id},0,${cells}]` });
    return frame;
  };
  const signals = new Signals(settings, { record });
  const samples = [...messages.flatMap(({ now, ...message }) => signals.push(message, now)), ...signals.flush()];
  const common = { timeZone: "UTC", measuredUncertainty: 25, service: ALWAYS, kind: "continuous", tank };
  const rules = [{ from: ALWAYS[0], settings: common, corrections: [], basis: "" }];
  const reactors = [...stored].map(([reactor, rows]) => {
    const days = [...new Set(rows.map(({ day }) => day))]
      .sort((a, b) => a - b)
      .map((day) => {
        const readings = rows.flatMap((row) => (row.day === day ? row.text : [])).join();
        return { day, inputs: "", texts: [{ readings, estimates: "" }] };
      });
    const computed = computeDays({ named: { reactor }, members: [{}], layouts, rules, replays: [], days }).days;
    const periods = computed.flatMap(({ record_computed: [{ periods: text }] }) => JSON.parse(text));
    const last = [...new Map(periods.map((period) => [period.label, period])).values()];
    const sum = (of) => last.reduce((total, period) => total + of(period), 0);
    const warnings = [...new Set(last.flatMap((period) => period.warnings))];
    return [
      reactor,
      { mass: sum(({ emitted }) => emitted.value), hours: sum(({ measured }) => measured / HOUR), warnings },
    ];
  });
  return { reactors: Object.fromEntries(reactors), samples, health: signals.health() };
}
