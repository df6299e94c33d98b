import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { inventory } from "../../../lib";
import { csvOf, generatedPlant, massOf, rowsWhere, withAnalyser } from "../../support/generated-plant.mjs";
import { describeWith, sharedPath } from "../../support/needs";

const [first, second] = generatedPlant({ days: 6, minutes: 30 });
const file = (name, rows, reactor) => ({ name, content: csvOf(rows), reactor });
const warning = ({ codedWarnings }, code) => codedWarnings.find((one) => one.code === code)?.text;
const early = rowsWhere(first, (day) => day < 4);
const late = rowsWhere(first, (day) => day >= 2);
const scaled = (one, factor) => ({
  ...one,
  values: { ...one.values, emission: one.values.emission.map((value) => value * factor) },
});

describe("an inventory's files", () => {
  it("count their overlap once where they are one reactor's", async () => {
    const result = await inventory({ files: [file("a.csv", late, "R"), file("b.csv", early, "R")] });
    expect(result.plant.wholePeriod.value).toBeCloseTo(massOf(first), 4);
    expect(warning(result, "conflicting-files")).toBeUndefined();
  });

  it("let the finer count where they disagree", async () => {
    const coarse = scaled(
      rowsWhere(first, (_, row) => row % 4 === 0),
      2,
    );
    const result = await inventory({
      plant: { reactors: [{ name: "a", aliases: ["b"] }] },
      files: [file("a.csv", coarse), file("b.csv", early)],
    });
    expect(result.plant.wholePeriod.value).toBeCloseTo(
      massOf(
        early,
        rowsWhere(coarse, (day) => day >= 4),
      ),
      4,
    );
    expect(warning(result, "conflicting-files")).toContain("different readings");
  });

  it("are named where two reactors look like one", async () => {
    const overlapping = await inventory({ files: [file("a.csv", early), file("b.csv", late), file("c.csv", second)] });
    expect(overlapping.annual.reasons.filter((text) => text.includes("identical"))).toEqual([
      expect.stringContaining("a and b overlap"),
    ]);
    const inTurn = await inventory({
      files: [
        file("a.csv", early),
        file(
          "b.csv",
          rowsWhere(first, (day) => day >= 4),
        ),
      ],
    });
    expect(warning(inTurn, "same-reactor")).toContain("never have rows at the same time");
  });

  it("may differ in step", async () => {
    const fine = generatedPlant({ days: 6, minutes: 2 })[1];
    const [, shown] = withAnalyser([first, fine], (day) => day % 2 === 0);
    const { reactors } = await inventory({ files: [file("a.csv", first), file("b.csv", shown)] });
    expect([reactors.a.measured, reactors.b.measured]).toEqual(
      [massOf(first), massOf(shown)].map((mass) => expect.closeTo(mass, 4)),
    );
    expect(Math.abs(reactors.b.wholePeriod.value / massOf(fine) - 1)).toBeLessThan(0.15);
    expect(reactors.b.hours.estimated).toBeCloseTo(72, 6);
  });

  it("are refused where none has N2O, with the column that could not be used", async () => {
    await expect(inventory({ files: [file("a.csv", withAnalyser([first], () => false)[0])] })).rejects.toThrow(
      "no N2O reading of a",
    );
    const content = csvOf(first).replace("kgN/h", "furlongs");
    await expect(inventory({ files: [{ name: "a.csv", content }] })).rejects.toThrow('"furlongs" is not a known unit');
  });

  it.each([
    [1000, "too high"],
    [100, "too high for 100 m³/h of sewage"],
    [0.0001, "too low"],
  ])("give a total that is %f times the truth no support", async (factor, words) => {
    const files = [file("a.csv", scaled(first, factor))];
    expect(warning(await inventory({ files }), "implausible-total")).toContain(words);
  });

  it("give off-gas ppm as an emission", async () => {
    const content =
      "Time,Off-gas N2O [ppm],Air flow [Nm3/h]\n2025-01-01 00:00,100.335,1000\n2025-01-01 01:00,100.335,1000\n";
    // 0.2 Nm³ of N2O, at 22.414 L/mol and 28.014 gN/mol.
    expect((await inventory({ files: [{ name: "a.csv", content }] })).plant.measured).toBeCloseTo(0.25, 3);
  });

  it("give the factor on the reactors' part of the laboratory's load", async () => {
    const laboratory = (flow) => ({
      name: "lab.csv",
      content: `Date,Influent flow [m3/d],Influent total nitrogen [mg/L]\n2025-01-01,${flow},40\n2025-01-03,${flow},\n2025-01-06,${flow},40\n`,
    });
    const files = (flow) => [file("a.csv", first), laboratory(flow)];
    const part = await inventory({ files: files(9600) });
    // The reactor takes 2400 m³ a day.
    expect(part.plant.nitrogenLoad).toBeCloseTo(6 * 2400 * 0.04, 6);
    expect(warning(part, "part-of-plant")).toContain("25 %");
    const impossible = await inventory({ files: files(1000) });
    expect(impossible.plant.emissionFactor).toBeUndefined();
    expect(warning(impossible, "load-share")).toContain("2.4 times");
    expect((await inventory({ files: files(1000), loadShare: 0.5 })).plant.nitrogenLoad).toBeCloseTo(120, 6);
  });
});

describeWith(["shared"], "an inventory of unedited files", () => {
  const ownSum = (path, column) =>
    readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .reduce((sum, line) => sum + Number(line.split(",").at(column)), 0);

  it("has Uster's own sum", { timeout: 180_000 }, async () => {
    const path = sharedPath("data/uster/uster_2.csv");
    const { plant, reactors } = await inventory({ files: [path, sharedPath("data/uster/laboratory.csv")] });
    // The analyser checks keep a few readings out.
    expect(Math.abs(plant.whereRecorded.value / (ownSum(path, -1) / 3) - 1)).toBeLessThan(0.001);
    expect(plant.emissionFactor.value).toBeGreaterThan(1);
    expect(reactors.uster_2.kind).toBe("sbr");
  });

  it("doubts Lucerne's grams, takes it for a lane, and gives no pathways", { timeout: 180_000 }, async () => {
    const path = sharedPath("data/lucerne/lucerne_1.csv");
    const result = await inventory({ files: [path] });
    // The analyser checks keep a few readings out.
    expect(Math.abs((1000 * result.plant.measured) / (ownSum(path, 2) / 4) - 1)).toBeLessThan(0.001);
    expect(warning(result, "implausible-total")).toContain("too low");
    expect(result.reactors.lucerne_1).toMatchObject({
      kind: "continuous",
      sensors: expect.arrayContaining(["Ammonium", "Dissolved oxygen"]),
    });
    expect(result.reactors.lucerne_1.pathways).toBeUndefined();
  });
});
