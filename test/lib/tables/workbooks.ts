import { strToU8, zipSync } from "fflate";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;

function cellXml(cell, at) {
  if (cell instanceof Date) return `<c r="${at}" s="1"><v>${cell.getTime() / 86_400_000 + 25_569}</v></c>`;
  if (typeof cell === "number") return `<c r="${at}"><v>${cell}</v></c>`;
  return cell.startsWith("#")
    ? `<c r="${at}" t="e"><v>${cell}</v></c>`
    : `<c r="${at}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

const rowXml = (cells, row) =>
  `<row r="${row + 1}">${cells.map((cell, k) => cellXml(cell, `${String.fromCharCode(65 + k)}${row + 1}`)).join("")}</row>`;

/** An .xlsx file from rows by sheet name. A sheet with no rows is a chart. `edit` may change each sheet's XML. */
export function workbook(sheets, edit = (xml) => xml) {
  const each = (write) => Object.keys(sheets).map((name, k) => write(name, k + 1));
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets>${each((name, k) => `<sheet name="${name}" sheetId="${k}" r:id="r${k}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="s" Type="${RELATION}/styles" Target="styles.xml"/>${each((name, k) => `<Relationship Id="r${k}" Type="${RELATION}/${sheets[name].length > 0 ? "work" : "chart"}sheet" Target="worksheets/sheet${k}.xml"/>`).join("")}</Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="0.0%"/><numFmt numFmtId="165" formatCode="0&quot;%&quot;"/></numFmts><cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      each((name, k) => [
        `xl/worksheets/sheet${k}.xml`,
        edit(`<worksheet ${MAIN}><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`),
      ]),
    ),
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { mtime: "2024-01-01" });
}
