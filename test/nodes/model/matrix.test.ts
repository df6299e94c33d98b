import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/base/errors";
import { describeModel, listModels } from "../../../lib/kinetics/library/describe";
import { cellsIn, importMatrix, matrixCsv } from "../../../nodes/model/matrix/files";
import { faultInWords, finishedMatrix, inspect } from "../../../nodes/model/matrix/inspect";
import { paste } from "../../../nodes/model/matrix/paste";
import { addRow, moveRowUp, removeRow, tablesOf } from "../../../nodes/model/matrix/tables";

const SHEET = `component,unit,COD,nitrogen
S_O2,mgO2/L,-1,0
S_NO2,mgN/L,-24/7,1
S_NO3,mgN/L,-32/7,1

parameter,value,origin
k,2,assumed
K,0.5,

process,S_O2,S_NO2,S_NO3,rate
oxidation,?,-1,?,"k * monod(S_NO2, K)"
`;

const imported = (text, encoding = "utf8") => importMatrix(Buffer.from(text, encoding));
const faultsOf = (tables) => inspect(tables).faults.map((fault) => faultInWords(tables, fault));
const corner = (section, row = 0, column = 0) => ({ section, row, column });
/** A table does not tell the number 1 from the text "1", nor an empty list from none. */
const plain = (matrix) =>
  JSON.parse(JSON.stringify({ variables: {}, traced: [], ...matrix }, (_, v) => (typeof v === "number" ? `${v}` : v)));

describe.each(listModels().map(({ id }) => id))("a copy of %s", (id) => {
  it("comes back unchanged from the tables, from CSV and from JSON", () => {
    const { matrix } = describeModel(id);
    const tables = tablesOf(matrix);
    for (const copy of [tables, imported(matrixCsv(tables)), imported(JSON.stringify(matrix))])
      expect(plain(inspect(copy).matrix)).toEqual(plain(matrix));
  });
});

describe("inspecting", () => {
  it("solves ? from continuity, and stores it as typed", () => {
    const { matrix, processes } = inspect(imported(SHEET));
    expect(matrix.processes[0].stoichiometry).toEqual({ S_O2: "?", S_NO2: -1, S_NO3: "?" });
    const { solved, cod, nitrogen } = processes.get(0);
    expect(solved.get(1).value).toBeCloseTo(-8 / 7, 12);
    expect(solved.get(3).value).toBeCloseTo(1, 12);
    expect([cod.state, nitrogen.state]).toEqual(["closed", "closed"]);
  });

  it("warns of a row that does not close", () => {
    const { warnings, processes } = inspect(imported(SHEET.replace("?,-1,?", "-1,-1,1")));
    expect(processes.get(0)).toMatchObject({ cod: { state: "open" }, nitrogen: { state: "closed" } });
    expect(warnings).toEqual([expect.stringContaining("loses 0.143")]);
  });

  it.each([
    ["monod(S_NO2", "monod(S_N02", 'process "oxidation", rate: unknown name "S_N02". Did you mean "S_NO2"?'],
    ["monod(", "mond(", 'process "oxidation", rate: unknown function "mond". Did you mean "monod"?'],
    ["?,-1,?", "?,?,?", 'process "oxidation", S_NO3: "?" cannot be solved'],
    ["?,-1,?", "08/07/2026,-1,?", 'process "oxidation", S_O2: "08/07/2026" looks like a fraction'],
    ["k,2,", "k,two,", 'parameter "k", value: must be a number, not "two"'],
    ["k,2,", 'k,"1,500",', "can be read in two ways"],
    ["assumed", "guessed", 'parameter "k", origin: must be empty or one of published'],
    ["K,0.5", "k,0.5", 'parameter in row 2: "k" is already a name among the parameters'],
    ["K,0.5", "__proto__,0.5", 'parameter in row 2: "__proto__" is a reserved name'],
    ["-24/7", "-24/", 'component "S_NO2", COD: expected a number'],
    ["oxidation,", ",", "process in row 1: needs a name"],
  ])("points at the cell when %s becomes %s", (from, to, message) => {
    const tables = imported(SHEET.replace(from, to));
    expect(faultsOf(tables)[0]).toContain(message);
    expect(() => finishedMatrix(tables)).toThrow(message);
  });

  it("finds several faults at once, and still judges the other rows", () => {
    const tables = imported(`${SHEET},,,,\nsecond,,-1,1,kk\nthird,,-1,zz,k`);
    tables.processes.unshift(tables.processes[0].map(() => ""));
    const { faults, processes, matrix } = inspect(tables);
    expect(faults.map(({ cell }) => cell)).toEqual([corner("processes", 2, 4), corner("processes", 3, 3)]);
    expect([[...processes.keys()], matrix]).toEqual([[1], undefined]);
  });
});

it("keeps coefficients with their component as components are moved, added, renamed and removed", () => {
  const tables = imported(SHEET.replace("?,-1,?", "3,-1,5"));
  moveRowUp(tables, "components", 2);
  addRow(tables, "components")[0] = "X";
  tables.components[1][0] = "nitrate";
  removeRow(tables, "components", 0);
  expect(inspect(tables).matrix.processes[0].stoichiometry).toEqual({ nitrate: 5, S_NO2: -1 });
});

describe("pasting", () => {
  const pasted = (text, at) => {
    const tables = imported(SHEET);
    const remarks = paste(tables, cellsIn(text, "\t"), at);
    return { ...inspect(tables).matrix, remarks };
  };

  it("goes by position, adds rows, and reads decimal commas", () => {
    const { parameters } = pasted("K\t0,25\tmgN/L\r\nb\t1e-3\t1/d\r\n", corner("parameters", 1));
    expect(parameters).toMatchObject({ k: { value: 2 }, K: { value: 0.25, unit: "mgN/L" }, b: { value: 0.001 } });
  });

  it("goes by name under headings, in any order, and says which components are new", () => {
    const { processes, remarks } = pasted("\tRate\tS_N03\tS_NO2\nback\tk\t−1\t1", corner("processes"));
    expect(processes[1]).toEqual({ id: "back", rate: "k", stoichiometry: { S_N03: -1, S_NO2: 1 } });
    expect(remarks).toEqual(["S_N03 is a new component (or did you mean S_NO3?)."]);
    expect(pasted("Name\tValue\nK\t7", corner("parameters")).parameters).toMatchObject({
      k: { value: 2 },
      K: { value: 7 },
    });
  });

  it.each([
    ["a\tb\tc", corner("variables"), "room for 2 columns"],
    ["parameter\tvalue\tunits\nK\t1\tx", corner("parameters"), 'unknown column "units". Did you mean "unit"?'],
    ["parameter\tvalue\tValue\nK\t1\t2", corner("parameters"), "stands twice"],
    ["parameter\tvalue\nK\t1\t2", corner("parameters"), "has no heading"],
    ["p\t1\n".repeat(401), corner("parameters"), "at most 400 rows"],
  ])("refuses what has no place (%#)", (text, at, message) => {
    expect(() => pasted(text, at)).toThrow(message);
  });
});

describe("files", () => {
  it("reads semicolons, decimal commas, UTF-16 and the Windows code page", () => {
    const text = "sep=;\r\nparameter;value;unit\r\nk;0,5;µg/L\r\n;;\r\nprocess;A;rate\r\np;-1,25;k*A\r\n";
    for (const tables of [imported(text), imported(text, "latin1"), imported(`\uFEFF${text}`, "utf16le")]) {
      expect(inspect(tables).matrix).toMatchObject({
        parameters: { k: { value: 0.5, unit: "µg/L" } },
        processes: [{ stoichiometry: { A: -1.25 } }],
      });
    }
  });

  it("keeps text as text in a spreadsheet, and reads it back", () => {
    const tables = imported(SHEET.replace("?,-1,?", "-k/7,-1,8/7"));
    tables.model[0].splice(1, 3, '=HYPERLINK("x")', "'quoted", "@a;b");
    const csv = matrixCsv(tables);
    for (const cell of [`"'=HYPERLINK(""x"")"`, `"'@a;b"`, `"'-k/7",-1,'8/7`]) expect(csv).toContain(cell);
    expect(imported(csv)).toEqual(tables);
  });

  it.each([
    [SHEET.replace("process,S_O2", "process,S_02"), 'unknown column "S_02". Did you mean "S_O2"?'],
    ["1,2\n3,4", "must start with headings"],
    ["", "empty"],
    ["{ nope", "not valid JSON"],
    ['{"format":2}', "matrix.format: must be 1"],
    ["PK\u0003\u0004", "Save the sheet as CSV"],
    ["x".repeat(2_000_001), "larger than 2 MB"],
  ])("refuses a file that is no matrix (%#)", (text, message) => {
    expect(() => imported(text)).toThrow(message);
  });

  it("gives tables or a clear error for a damaged file", () => {
    const piece = fc.constantFrom(
      ",",
      "\n",
      '"',
      "?",
      ".",
      "",
      "process",
      "constructor",
      "__proto__",
      "S_O2",
      "-",
      "1e999",
    );
    const edits = fc.array(fc.tuple(fc.nat(SHEET.length), fc.nat(6), piece), { maxLength: 4 });
    const property = fc.property(edits, (list) => {
      const text = list.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), SHEET);
      let tables;
      try {
        tables = imported(text);
      } catch (error) {
        return error instanceof InputError;
      }
      const { matrix, faults } = inspect(tables);
      return (matrix === undefined) === faults.length > 0;
    });
    fc.assert(property, { seed: 5, numRuns: 1500 });
  });
});
