// False alarms of the analyser checks on the Uster and Lucerne records, and detection of faults put into them.
// Usage: npm run analysers -- DATA_FOLDER [--totals]
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const built = (path) => createRequire(import.meta.url)(`../../dist/lib/${path}.js`);
const { screened, driftAmong } = built("inventory/files/screened");
const { offGasPpm, offGasEmission } = built("measures/off-gas");
if (!process.argv[2]) throw new Error("Give the folder that holds uster/ and lucerne/.");
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const [HOUR, DAY] = [3_600_000, 86_400_000];
const PLANTS = {
  uster: {
    count: 3,
    columns: { S_NH: 4, S_O2: 8, airFlow: 9, T: 11, offGasO2: 13, emission: 14 },
    timeOf: (text) => Date.parse(`${text.replace(/(\d+)\/(\d+)\/(\d+) /, "$3-$2-$1T")}Z`),
  },
  lucerne: { count: 2, columns: { emission: 2, S_NH: 4, S_O2: 6 }, timeOf: (text) => Date.parse(`${text} UTC`) },
};

function read(plant, number) {
  const { columns, timeOf } = PLANTS[plant];
  const path = join(folder, plant, `${plant}_${number}.csv`);
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const rows = lines.slice(1).map((line) => line.split(","));
  const column = (place) => Float64Array.from(rows, (row) => parseFloat(row[place]));
  const values = Object.fromEntries(Object.entries(columns).map(([name, place]) => [name, column(place)]));
  return { plant, path, name: `${plant}_${number}`, time: Float64Array.from(rows, (row) => timeOf(row[1])), values };
}

const sum = (list) => list.reduce((total, value) => total + (value > 0 ? value : 0), 0);
const percent = (part, whole) => `${((100 * part) / whole).toFixed(3)} %`;
const keptOut = (reactor) => {
  const { values } = screened(reactor);
  return Array.from(values.offGasN2O ?? values.emission, Number.isNaN);
};
const without = (reactor, name) => ({ ...reactor, values: { ...reactor.values, [name]: undefined } });
const defined = (reactor) => ({
  ...reactor,
  values: Object.fromEntries(Object.entries(reactor.values).filter(([, list]) => list)),
});
const reactors = Object.entries(PLANTS).flatMap(([plant, { count }]) =>
  Array.from({ length: count }, (_, index) => read(plant, index + 1)),
);
const [uster, lucerne] = ["uster", "lucerne"].map((name) => reactors.filter(({ plant }) => plant === name));

/** The off-gas concentration that the emission and the air flow imply. */
function asPpm(reactor) {
  const { emission, airFlow } = reactor.values;
  const offGasN2O = emission.map((value, row) => (airFlow[row] > 50 ? offGasPpm(value, airFlow[row], 15) : 0.335));
  return { ...reactor, values: { ...reactor.values, emission: undefined, offGasN2O } };
}
const SETS = {
  "Uster as it is": uster,
  "Uster without off-gas oxygen": uster.map((one) => defined(without(one, "offGasO2"))),
  "Uster in ppm": uster.map((one) => defined(asPpm(one))),
  Lucerne: lucerne,
};
const truthOf = ({ name }) => reactors.find((one) => one.name === name).values.emission;

console.log("False alarms: time and mass kept out, per reactor");
for (const [title, set] of Object.entries(SETS)) {
  const figures = set.map((reactor) => {
    const [out, truth] = [keptOut(reactor), truthOf(reactor)];
    const time = percent(out.filter((is, row) => is && !Number.isNaN(truth[row])).length, out.length);
    const codes = screened(reactor).warnings.map(({ code }) => code);
    return `${time}, ${percent(sum(truth.filter((_, row) => out[row])), sum(truth))} (${codes.join(" ")})`;
  });
  console.log(`  ${title}: ${figures.join("; ")}`);
}
for (const set of [uster, lucerne]) {
  const found = driftAmong(set.map((one) => ({ ...one, measured: one.values.emission })));
  console.log(`  Drift warnings among ${set[0].plant}'s reactors: ${found.length}`);
}

/** Each gives the ppm that a row reads instead, or undefined. */
const FAULTS = {
  "dead pump, 2 days in 10": (time, row) =>
    time % (10 * DAY) < 2 * DAY + 7 * HOUR && time % (10 * DAY) >= 7 * HOUR
      ? 0.33 + 0.07 * Math.sin(row * 2.4)
      : undefined,
  "daily zero, one row": (time, _, step) => (time % DAY >= 10 * HOUR && time % DAY < 10 * HOUR + step ? 0 : undefined),
  "daily span of 500 ppm, one row": (time, _, step) =>
    time % DAY >= 10 * HOUR && time % DAY < 10 * HOUR + step ? 500 : undefined,
};

console.log("Detection: the share of the fault's error in mass that is kept out");
for (const [fault, ppmAt] of Object.entries(FAULTS)) {
  for (const [title, set] of Object.entries(SETS)) {
    let [error, caught] = [0, 0];
    for (const reactor of set) {
      const { time } = reactor;
      const values = Object.fromEntries(Object.entries(reactor.values).map(([name, list]) => [name, list.slice()]));
      const truth = truthOf(reactor);
      const errors = time.map((at, row) => {
        const ppm = ppmAt(at, row, time[1] - time[0]);
        if (ppm === undefined) return 0;
        const read = offGasEmission(ppm, values.airFlow?.[row] ?? 1000, 15);
        if (values.offGasN2O) values.offGasN2O[row] = ppm;
        else values.emission[row] = read;
        if (values.offGasO2) values.offGasO2[row] = 20.9;
        return Math.abs(read - truth[row]);
      });
      const out = keptOut({ ...reactor, values });
      error += sum(errors);
      caught += sum(errors.filter((_, row) => out[row]));
    }
    console.log(`  ${fault}, ${title}: ${percent(caught, error)}`);
  }
}

let [tried, warned] = [0, 0];
for (const set of [uster, lucerne]) {
  for (let start = set[0].time[0] + 10 * DAY; start < set[0].time.at(-1) - 10 * DAY; start += 14 * DAY) {
    const parts = set.map(({ name, time, values: { emission } }, index) => {
      const [from, to] = [time.findIndex((at) => at >= start), time.findIndex((at) => at >= start + 7 * DAY)];
      const gain = (row) => (index === 0 ? 1 - (0.05 * (time[from + row] - start)) / DAY : 1);
      return {
        name,
        time: time.subarray(from, to),
        measured: emission.subarray(from, to).map((value, row) => value * gain(row)),
      };
    });
    tried++;
    if (driftAmong(parts).length > 0) warned++;
  }
}
console.log(`  drift of 5 % a day for a week, against the neighbours: ${warned} of ${tried}`);

if (process.argv.includes("--totals")) {
  const { openRecord, inventory } = built("index");
  const userDirectory = mkdtempSync(join(tmpdir(), "n2o-trial-"));
  const record = await openRecord({ userDirectory, by: "the trial" });
  const files = uster.map(({ path }) => path);
  const result = await inventory({ files });
  console.log("Measured kgN against the file's own sum");
  for (const { name, path, values } of uster) {
    const own = sum(values.emission) / 3;
    const { import: id } = await record.importFile(readFileSync(path), { name: `${name}.csv` });
    const [{ total }] = (await record.report({ period: "all", import: id })).reactors;
    const [stored, estimated] = [total.emitted.value, result.reactors[name].measured];
    console.log(
      `  ${name}: ${own.toFixed(1)}; record ${percent(stored - own, own)}, inventory ${percent(estimated - own, own)}`,
    );
  }
  await record.close();
  rmSync(userDirectory, { recursive: true });
}
