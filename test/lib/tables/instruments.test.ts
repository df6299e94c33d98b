// Made-up readings, laid out after the exports of common meters, historians and spreadsheets. None is a vendor's own file.
import { describe, expect, it } from "vitest";
import { readTable } from "../../../lib/tables/read-table";

const TIMES = [0, 10, 20].map((minute) => Date.UTC(2024, 2, 14, 8, minute));
/** Each file holds these; the last is missing or marked bad. */
const READINGS = [12.5, 11.25, null];

/** `row` is written thrice: @ is the minutes, and each of `fills` replaces a $ with its next entry. */
function file(head, row, ...fills) {
  const rows = ["00", "10", "20"].map((minute, k) =>
    fills.reduce((text, fill) => text.replace("$", fill.split("|")[k]), row.replaceAll("@", minute)),
  );
  return `${[...head, ...rows].join("\r\n")}\r\n`;
}
const [POINTS, COMMAS] = ["12.5|11.25|0", "12,5|11,25|0"];
const ISO = "2024-03-14 08:@:00";

// oxfmt-ignore
const FILES = [
  ["WTW", "Value", "mg/l", file(["Device;ID;Date/Time;Value;Unit;Mode;Value2;Unit2"], "Multi 3630;1;14.03.2024 08:@:00;$;mg/l;Ox;14,2;°C", "12,5|11,25|OFL"), '"OFL"'],
  ["Hach controller", "DO", "ppm", file(["LDO2 Datalog", "Serial Number,1234567", "", "TIME,DO,UNITS,TEMP,UNITS"], "03/14/2024 08:@:00,$,ppm,14.2,°C", "12.5|11.25|****")],
  ["Hach meter, two probes", "Primary Reading Value", "mg/L", file(["Type,Date,Time,Primary Reading Value,Primary Reading Units,Supp Reading 1,Supp Units 1"], "RD,14-03-2024,08:@:00,$,14.2,ºC", "12.5,mg/L|11.25,mg/L|7.1,pH")],
  ["Unisense", "Sensor 1 - N2O", "μmol/L", file(["Time (YYYY-MM-DD hh:mm:ss)\tTime (ms)\tSensor 1 - N2O (μmol/L)\tCal. ID"], `${ISO}\t0\t$\t1`, "12,5|11,25|")],
  ["YSI", "ODO", "mg/L", Buffer.from(file(["\ufeffsep=,", "FILE CREATED:,3/15/2024 10:00", "", ",,MEAN VALUE:,11.9,14.2", "", "Date (MM/DD/YYYY),Time (HH:mm:ss),Site Name,ODO mg/L,Temp °C"], "03/14/2024,08:@:00,Tank,$,14.200", "12.5|11.25|NA"), "utf16le")],
  ["PI in Excel", "NH4.PV", undefined, file(["\tNH4.PV"], "14-Mar-24 08:@:00\t$", "12.5|11.25|[-11059] No Good Data For Calculation")],
  ["PI with Good", "NH4", undefined, file(["Tag,Timestamp,Value,Good"], "NH4,2024-03-14T08:@:00Z,$,$", POINTS, "True|True|False"), "marked bad"],
  ["PI with Questionable", "NH4", undefined, file(["Tag,Timestamp,Value,Questionable"], `NH4,${ISO},$,$`, POINTS, "False|False|True"), "marked bad"],
  ["Ignition chart", "SBR1/NH4", undefined, file(['"t_stamp","SBR1/NH4"'], '"Thu Mar 14 09:@:00 CET 2024","$"', "12.5|11.25|null")],
  ["Ignition dataset", "NH4", undefined, file(['"#NAMES"', '"t_stamp","NH4"', '"#TYPES"', '"date","D"', '"#ROWS","3"'], `"${ISO}.000","$"`, "12.5|11.25|")],
  ["Ignition database", "7", undefined, file(["tagid,intvalue,floatvalue,dataintegrity,t_stamp"], "7,,$,$,$", POINTS, "192|192|0", TIMES.join("|")), "marked bad"],
  ["WinCC panel", "NH4", undefined, `${file(['"VarName";"TimeString";"VarValue";"Validity"'], '"NH4";"14.03.2024 08:@:00";$;$', COMMAS, "1|1|0")}"$RT_OFF$";"14.03.2024 08:25:00";0;2\r\n`, "marked bad"],
  ["WinCC archive", "7", undefined, file(["ValueID;Timestamp;RealValue;Quality;Flags"], `7;${ISO}.000;$;$;8392704`, COMMAS, "128|128|24"), "marked bad"],
  ["Wonderware", "NH4", undefined, file(["DateTime,TagName,Value,Quality,OPCQuality"], `${ISO},NH4,$,$`, POINTS, "0,192|0,192|1,24"), "marked bad"],
  ["OPC UA codes", "NH4", undefined, file(["Time,NH4,Quality"], `${ISO},$,$`, POINTS, "0|0|2147483648"), "marked bad"],
  ["OPC UA words", "NH4", undefined, file(["Time,NH4,StatusCode"], `${ISO},$,$`, POINTS, "Good|Good|BadSensorFailure"), "marked bad"],
  ["laboratory", "NH4", "mg/L", file(["Sample date,Parameter,Qualifier,Result,Unit"], `${ISO},NH4,$,$,mg/L`, "||<", "12.5|11.25|0.02"), "past a limit"],
  ["German Excel", "NH4-N", "mg/l", Buffer.from(file(["Becken 2;;;", ";;;", "Datum;Uhrzeit;NH4-N [mg/l];Luft [Nm³/h]"], "14.03.2024;08:@;$;1.310,5", "12,5|11,25|#NV"), "latin1")],
  ["Danish Excel", "Ammonium", "mg/l", file(["Tidspunkt;Ammonium (mg/l)"], "14-03-2024 08.@;$", "12,5|11,25|#I/T")],
  ["Danish Excel, time apart", "NH4", undefined, file(["Dato;Kl.;NH4"], "14-03-2024;08.@;$", "12,5|11,25|"), "time of day"],
  ["Danish historian", "NH4", "mg/l", file(["Tid;Målepunkt;Værdi;Enhed;Kvalitet"], "14-03-2024 08:@;NH4;$;mg/l;$", COMMAS, "God|God|Dårlig"), "marked bad"],
];

describe("other instruments' layouts", () => {
  it.each(FILES)("reads %s", async (_, name, unit, content, warning?) => {
    const { time, columns, warnings } = await readTable(content);
    const column = columns.find((one) => one.name === name);
    expect({ time, unit: column?.unit, values: column?.values }).toEqual({ time: TIMES, unit, values: READINGS });
    expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
  });

  it.each([
    ["marks of unknown meaning", file(["Time,Tagname,Value,Status"], `${ISO},NH4,$,$`, POINTS, "||E")],
    ["no unit beside them", file(["Time,Value,Unit"], `${ISO},$`, "12.5,mg/l|7.1,|11.25,mg/l")],
    ["was taken to name", file(["Zeit;Bezeichnung;Zahl"], "14.03.2024 08:@;$", "NH4;12,5|O2;1,5|NH4;11")],
  ])("warns: %s", async (warning, content) => {
    expect((await readTable(content)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ["Set the decimal mark", file(["Zeit\tLuft"], "14.03.2024 08:@\t1.2@")],
    [
      "a second table starts at line 6",
      ["NH4", "DO"].map((tag) => file([`Tag: ${tag}`, "Time,Value"], `${ISO},1`)).join(""),
    ],
  ])("stops: %s", async (reason, content) => {
    await expect(readTable(content)).rejects.toThrow(reason);
  });
});
