// How each column of a file was read, correctable in place.
import type { VNode } from "preact";
import type { ColumnReport } from "../../../lib/calibration/data/column-report";
import { LABORATORY_QUANTITIES } from "../../../lib/calibration/data/laboratory";
import type { ColumnCorrection } from "../../../lib/calibration/data/plant-columns";
import { QUANTITIES } from "../../../lib/measures/quantity";
import { readDraft, type Draft } from "./drafts";
import { number, percent } from "./format";
import { Cell, Choice, Table } from "./parts";

const CHOICES = Object.entries({ ...QUANTITIES, ...LABORATORY_QUANTITIES }).map(
  ([name, { label }]) => [name, label] as const,
);
const [WIDTH, HEIGHT] = [150, 30];

function Sparkline({ report: { preview, range, column } }: { report: ColumnReport }): VNode | null {
  if (!range) return null;
  const [first, last] = [Math.min(...preview.time), Math.max(...preview.time)];
  const points = preview.values.map((value, at) => {
    const x = (WIDTH * (preview.time[at] - first)) / (last - first || 1);
    // Time with no rows is left blank.
    const isAfterGap =
      at === 0 || preview.time[at] - preview.time[at - 1] > (last - first) * Math.max(0.07, 4 / preview.time.length);
    return `${isAfterGap ? "M" : "L"}${x.toFixed(1)},${(HEIGHT - 1 - ((HEIGHT - 2) * (value - range.min)) / (range.max - range.min || 1)).toFixed(1)}`;
  });
  return (
    <svg class="spark" width={WIDTH} height={HEIGHT} role="img" aria-label={`${column} over time`}>
      <path d={points.join("")} />
    </svg>
  );
}

/** It shows what is typed until the field is left, and then what the file is read with. */
export function TextInput(props: {
  label?: string;
  value: string;
  placeholder?: string;
  list?: string;
  onCommit: (text: string) => void;
}): VNode {
  const { label, value, placeholder, list } = props;
  return (
    <input
      ref={(input) => {
        if (input && input !== document.activeElement) input.value = value;
      }}
      aria-label={label}
      placeholder={placeholder}
      list={list}
      maxLength={200}
      onChange={({ currentTarget }) => props.onCommit(currentTarget.value.trim())}
    />
  );
}

function Column({ draft: { key, options, preview }, report }: { draft: Draft; report: ColumnReport }): VNode {
  const { column, used, range, readings, missing, bad, warnings } = report;
  const own = options.columns?.find((one) => one.column === column);
  const quantity = own?.ignore ? "" : (own?.quantity ?? (used ? report.quantity : "") ?? "");
  function correct(change: Partial<ColumnCorrection>): void {
    void readDraft(key, ({ columns = [], ...rest }) => {
      const changed = { column, ...columns.find((one) => one.column === column), ...change };
      return { ...rest, columns: [...columns.filter((one) => one.column !== column), changed] };
    });
  }
  const choose = (chosen: string): void =>
    correct({ quantity: chosen || undefined, ignore: chosen ? undefined : true });
  return (
    <>
      <tr class={`${used ? "" : "unused"} ${warnings.length > 0 ? "doubted" : ""}`} data-column={column}>
        <th scope="row">{column}</th>
        <Cell label="Quantity">
          <Choice
            label={`Quantity of ${column}`}
            value={quantity}
            choices={[["", "Not used"], ...CHOICES]}
            onChoose={choose}
          />
        </Cell>
        <Cell label="Unit">
          <TextInput
            label={`Unit of ${column}`}
            value={own?.unit ?? report.unit}
            onCommit={(unit) => correct({ unit: unit || undefined })}
          />
        </Cell>
        <Cell label="Reactor">
          {preview?.reactorColumn ? (
            <span class="quiet">By row</span>
          ) : (
            <TextInput
              label={`Reactor of ${column}`}
              value={own?.reactor ?? report.reactor ?? ""}
              placeholder={used ? "Whole plant" : ""}
              list="reactors"
              onCommit={(reactor) => correct({ reactor: reactor || undefined })}
            />
          )}
        </Cell>
        <Cell label="Range" isNumber>
          {range ? `${number(range.min)} to ${number(range.max)}` : "Empty"}
          <small>{`${percent(readings / (readings + missing + bad || 1))} filled${bad > 0 ? `, ${number(bad)} bad` : ""}`}</small>
        </Cell>
        <Cell>
          <Sparkline report={report} />
        </Cell>
      </tr>
      {warnings.map(({ code, text, likelyUnit }) => (
        <tr key={text} class="warning">
          <td colSpan={6}>
            <p class="note alarm" data-code={code}>
              <span>{text}</span>
              {likelyUnit && <button onClick={() => correct({ unit: likelyUnit })}>Read it as {likelyUnit}</button>}
              {code === "unsure-quantity" && report.quantity && (
                <button onClick={() => choose(report.quantity ?? "")}>Use it so</button>
              )}
            </p>
          </td>
        </tr>
      ))}
    </>
  );
}

export function Columns({ draft }: { draft: Draft }): VNode {
  return (
    <Table
      label={`Columns of ${draft.file.name}`}
      headings={["Column", "Quantity", "Unit", "Reactor", "Range#", "Over time"]}
    >
      {draft.preview?.columns.map((report) => (
        <Column key={report.column} draft={draft} report={report} />
      ))}
    </Table>
  );
}
