import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatTime, MINUTE } from "../../../lib/measures/time-zone";
import { OpenAlarms } from "./alarms";
import type { AnswerOf } from "./api";
import { Chart } from "./chart";
import { bounds, number, percent } from "./format";
import { historyAddress } from "./history";
import { useAnswer, useSession } from "./hooks";
import { Card, Cell, Choice, Problem, Table, Tile } from "./parts";

type Overview = AnswerOf<"overview">;
const MOST_NOTICES = 5;

/** The chart is asked for again only once it has grown by something that can be seen. */
function steadied({ from, to }: { from: number; to: number }): { from: number; to: number } {
  const grain = MINUTE * 2 ** Math.max(0, Math.floor(Math.log2((to - from) / MINUTE / 200)));
  return { from, to: Math.max(Math.floor(to / grain) * grain, from + grain) };
}

function Tiles({ overview: { now, total, year } }: { overview: Overview }): VNode {
  const { emitted, co2e, factor, shares, coverage = 0 } = total ?? {};
  const scale = (co2e?.value ?? 0) >= 1000 ? 1e-3 : 1;
  const period = total?.finished ? year : `${year} to date`;
  return (
    <div class="tiles">
      <Tile label="Emission now" value={number(now?.value)} unit="kgN/h">
        {now ? `95 %: ${bounds(now)}` : "No live readings"}
        {now && now.reporting < now.inService && (
          <strong>{`Only ${now.reporting} of ${now.inService} reactors`}</strong>
        )}
      </Tile>
      <Tile label={`N2O-N, ${period}`} value={number(emitted?.value)} unit="kg">
        {emitted ? `95 %: ${bounds(emitted)}` : "No data"}
        {emitted && coverage < 0.99 && <strong>Without the gaps</strong>}
      </Tile>
      <Tile label={`CO2e, ${period}`} value={number(co2e && co2e.value * scale)} unit={scale < 1 ? "t" : "kg"}>
        {co2e ? `95 %: ${bounds(co2e, scale)}` : "No data"}
      </Tile>
      <Tile label="Emission factor" value={number(factor?.value)} unit="%">
        {factor ? `95 %: ${bounds(factor)}\nof ${factor.relativeTo}` : "Needs a nitrogen load"}
      </Tile>
      <Tile label="Coverage" value={percent(coverage).slice(0, -2)} unit="%">
        {`of ${period}${shares?.time ? `\n${percent(shares.time.measured)} of it measured` : ""}`}
      </Tile>
    </div>
  );
}

function Reactors({ overview: { reactors, alarms, year, now, total } }: { overview: Overview }): VNode {
  const { timeZone } = useSession();
  const figures = (rate: Overview["now"] | Overview["reactors"][number]["now"], sums: Overview["total"]): VNode => (
    <>
      <Cell label="Now, kgN/h" isNumber>
        {number(rate?.value)} <small>{rate && bounds(rate)}</small>
      </Cell>
      <Cell label={`${year}, kg N2O-N`} isNumber>
        {number(sums?.emitted?.value)} <small>{sums?.emitted && bounds(sums.emitted)}</small>
      </Cell>
      <Cell label="Coverage" isNumber>
        {sums ? percent(sums.coverage) : "–"}{" "}
        <small>{sums?.shares.time && `${percent(sums.shares.time.measured)} measured`}</small>
      </Cell>
    </>
  );
  return (
    <Table
      label="Reactors"
      headings={["Reactor", "Now, kgN/h#", `${year}, kg N2O-N#`, "Coverage#", "Readings", "Open alarms#"]}
    >
      {reactors.map(({ reactor, now: rate, total: sums, last, sensors, inService }) => (
        <tr key={reactor}>
          <th scope="row">
            <a href={historyAddress({ reactor })}>{reactor}</a>
          </th>
          {figures(rate, sums)}
          <Cell label="Readings">
            <span class={`state ${rate ? "good" : ""}`}>
              {rate
                ? `Live, ${rate.source}`
                : !inService
                  ? "Out of service"
                  : last
                    ? `Last on ${formatTime(last, timeZone)}`
                    : "None yet"}
            </span>
            <small>{sensors && `${sensors.good} of ${sensors.all} sensors good`}</small>
          </Cell>
          <Cell label="Open alarms" isNumber>
            {alarms.filter((alarm) => alarm.reactor === reactor).length}
          </Cell>
        </tr>
      ))}
      {reactors.length > 1 && (
        <tr class="sum">
          <th scope="row">All reactors</th>
          {figures(now, total)}
          <Cell />
          <Cell label="Open alarms" isNumber>
            {alarms.length}
          </Cell>
        </tr>
      )}
    </Table>
  );
}

function Notices({ notices }: Pick<Overview, "notices">): VNode {
  const { timeZone } = useSession();
  const [showsAll, setShowsAll] = useState(false);
  if (notices.length === 0) return <p class="quiet">Nothing.</p>;
  return (
    <>
      <ul class="notices">
        {notices.slice(0, showsAll ? undefined : MOST_NOTICES).map(({ code, text, count = 1, last = 0 }) => (
          <li key={text} class="note" data-code={code}>
            {text}{" "}
            {count > 1 && <small>{`${number(count)} times, last at ${formatTime(last, timeZone).slice(11)}`}</small>}
          </li>
        ))}
      </ul>
      {notices.length > MOST_NOTICES && (
        <button onClick={() => setShowsAll(!showsAll)}>{showsAll ? "Show fewer" : `Show all ${notices.length}`}</button>
      )}
    </>
  );
}

export function OverviewPage(): VNode {
  const { plant } = useSession();
  const [year, setYear] = useState<string | undefined>(undefined);
  const { answer: overview, error } = useAnswer("overview", { year }, { every: 2000 });
  const { answer: history } = useAnswer("history", overview?.range && steadied(overview.range));
  const years = overview?.years.map((one) => [one, one] as const) ?? [];
  return (
    <>
      <div class="row title">
        <h1>{plant}</h1>
        {years.length > 1 && <Choice label="Year" value={overview?.year} choices={years} onChoose={setYear} />}
        <a class="button" href="#report">
          Annual report
        </a>
      </div>
      <Problem
        of={
          error &&
          new Error(`${(error as Error).message}${overview ? " These figures are the last that were known." : ""}`)
        }
      />
      {!overview && !error && <p class="quiet">Summing the readings…</p>}
      {overview && (overview.simulated || overview.reactors.length === 0) && (
        <p class="note info">
          <b>{overview.simulated ? "These figures are simulated." : "This plant has no readings yet."}</b>{" "}
          <a href="#import">Import your files</a>, or connect your plant in the editor, and yours are shown here.
        </p>
      )}
      {overview && (
        <>
          <Tiles overview={overview} />
          {history && overview.range && (
            <Card title={`Emission in ${overview.year}`}>
              <Chart history={history} onRange={(from, to) => location.assign(historyAddress({ from, to }))} />
            </Card>
          )}
          {overview.reactors.length > 0 && (
            <Card title="Reactors">
              <Reactors overview={overview} />
            </Card>
          )}
          <div class="halves">
            <Card title="Needs action">
              <Notices notices={overview.notices} />
            </Card>
            <Card title="Open alarms" aside={<a href="#alarms">All alarms</a>}>
              <OpenAlarms alarms={overview.alarms} />
            </Card>
          </div>
        </>
      )}
    </>
  );
}
