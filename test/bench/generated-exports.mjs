// A reactor's year of generated one-minute readings, as a historian would export it.
import { appendFileSync, writeFileSync } from "node:fs";
import { strToU8, Zip, ZipDeflate } from "fflate";

const SENSORS = [
  ["Inflow (m3/h)", 500],
  ["NH4 load (kg/h)", 15],
  ["NH4 (mg/L)", 3],
  ["NO3 (mg/L)", 9],
  ["NO2 (mg/L)", 0.6],
  ["TSS (g/L)", 3],
  ["DO (mg/L)", 1.5],
  ["Air flow (m3/h)", 1800],
  ["Level (m)", 4.5],
  ["Temperature (°C)", 15],
  ["pH", 7],
  ["Off-gas O2 (%)", 19],
  ["Off-gas N2O (ppm)", 60],
  ["N2O emission (kg/h)", 0.15],
];
const HEADER = ["Time", ...SENSORS.map(([name]) => name)];
const START = Date.UTC(2023, 0, 1);

function* days(count) {
  let seed = 1;
  const noise = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647 - 0.5;
  for (let day = 0; day < count; day++) {
    yield Array.from({ length: 1440 }, (_, minute) => ({
      line: 1440 * day + minute + 2,
      time: START + (1440 * day + minute) * 60_000,
      values: SENSORS.map(([, mean]) => (mean * (1 + noise() / 5)).toPrecision(6)),
    }));
  }
}

export function writeCsv(path, dayCount) {
  writeFileSync(path, `${HEADER.join(",")}\r\n`);
  for (const rows of days(dayCount)) {
    const line = ({ time, values }) =>
      `${new Date(time).toISOString().slice(0, 19).replace("T", " ")},${values.join(",")}\r\n`;
    appendFileSync(path, rows.map(line).join(""));
  }
}

export function writeWorkbook(path, dayCount) {
  writeFileSync(path, "");
  const zip = new Zip((_error, chunk) => appendFileSync(path, chunk));
  const part = (name) => {
    const stream = new ZipDeflate(`xl/${name}`, { level: 3 });
    zip.add(stream);
    return (xml, isLast = true) => stream.push(strToU8(xml), isLast);
  };
  const schemas = "http://schemas.openxmlformats.org";
  const [main, relation] = [
    `xmlns="${schemas}/spreadsheetml/2006/main"`,
    `${schemas}/officeDocument/2006/relationships`,
  ];
  part("workbook.xml")(
    `<workbook ${main} xmlns:r="${relation}"><sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets></workbook>`,
  );
  part("_rels/workbook.xml.rels")(
    `<Relationships><Relationship Id="r1" Type="${relation}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="r2" Type="${relation}/styles" Target="styles.xml"/></Relationships>`,
  );
  part("styles.xml")(
    `<styleSheet ${main}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  );
  const sheet = part("worksheets/sheet1.xml");
  const letter = (column) => String.fromCharCode(65 + column);
  const names = HEADER.map((name, column) => `<c r="${letter(column)}1" t="inlineStr"><is><t>${name}</t></is></c>`);
  sheet(`<worksheet ${main}><sheetData><row r="1">${names.join("")}</row>`, false);
  const row = ({ line, time, values }) =>
    `<row r="${line}" spans="1:15"><c r="A${line}" s="1"><v>${time / 86_400_000 + 25_569}</v></c>` +
    `${values.map((value, k) => `<c r="${letter(k + 1)}${line}"><v>${value}</v></c>`).join("")}</row>`;
  for (const rows of days(dayCount)) sheet(rows.map(row).join(""), false);
  sheet("</sheetData></worksheet>");
  zip.end();
}
