import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FIT_PLANS, fitAobModel } from "../../bin/papers/aob-fits";
import { defaultsPage } from "../../bin/papers/defaults-page";
import { ALL_CONDITIONS, enrichedAt } from "../../bin/papers/ndha-runs";
import { factorLimits } from "../../bin/papers/pocquet-limits";
import { validationChapters, validationFiles } from "../../bin/papers/validation-page";
import { describeModel, simulate } from "../../lib";
import { root } from "../support/needs";

/** The formatter pads tables. */
const unpadded = (markdown) => markdown.replace(/-{3,}/g, "---").replace(/\s+/g, " ");
const published = (path) => readFileSync(join(root, "docs", path), "utf8");

it.each([...FIT_PLANS])("fitting %s again gives its defaults", async (id, plan) => {
  const { estimates } = await fitAobModel(id, plan);
  const { parameters } = describeModel(id).matrix;
  const labelled = Object.keys(parameters).filter((name) => parameters[name].origin === "fitted here");
  expect(labelled.toSorted()).toEqual(plan.fit.toSorted());
  for (const name of plan.fit) expect(Math.abs(estimates[name].value / parameters[name].value - 1)).toBeLessThan(0.01);
  for (const [name, value] of Object.entries(plan.held))
    expect(parameters[name]).toMatchObject({ value, origin: "assumed" });
});

it.each([
  [0.1, 340, 31.0],
  [0.3, 0, 0.164],
  [0.3, 340, 9.1],
  [5, 0, 0.076],
  [5, 340, 0.428],
])("NDHA at DO %d and nitrite %d gives the %d percent of a SciPy transcription", (oxygen, nitrite, factor) => {
  expect(enrichedAt(oxygen, nitrite).EF_N2O_now / factor).toBeCloseTo(1, 2);
});

describe("the limits that the printed equations set", () => {
  const oxygenEffect = (S) => S / (0.5 + (1 - 2 * Math.sqrt(0.5 / 0.8)) * S + S ** 2 / 0.8);

  it.each([0.3, 5])("hold NDHA without nitrite at DO %d just under 1.5 ε over the oxygen term", (oxygen) => {
    const most = Math.max(...ALL_CONDITIONS.map((conditions) => enrichedAt(oxygen, 0, conditions).EF_N2O_now));
    const limit = (150 * 0.000483 * (oxygen + 0.4)) / oxygen;
    expect(most).toBeLessThan(limit);
    expect(most).toBeGreaterThan(0.98 * limit);
  });

  it("give Pocquet's batch 3 the factor of the ND rate over the HAO rate, and a little NN", () => {
    const byHand = (100 * 2 * 0.25 * oxygenEffect(2) * (0.15 / 4.15)) / (2 / 2.6);
    expect(factorLimits()[2][0] - byHand).toBeGreaterThan(0);
    expect(factorLimits()[2][0] - byHand).toBeLessThan(0.05);
  });

  it("put the two-pathway model's highest factor at DO 0.42", () => {
    const factors = [0.38, 0.42, 0.46].map((S_O2) => {
      const hold = { S_O2, S_NH: 10, S_NO2: 80 };
      const experiment = { timeUnit: "h", time: [0, 2], initial: { X_AOB: 150 }, inputs: { pH: 8.4 }, hold };
      return simulate({ model: "two-pathway", experiment, outputs: ["EF_N2O_now"] }).series.EF_N2O_now[1];
    });
    expect(Math.max(...factors)).toBe(factors[1]);
  });
});

describe("the validation page", () => {
  const chapters = validationChapters();

  it.each(["One pathway or two", "Hydroxylamine under anoxia", "Competition for electrons"])(
    "has what the papers find in: %s",
    (wanted) => {
      const { comparisons } = chapters.find(({ title }) => title === wanted);
      expect(new Set(comparisons.map(({ agrees }) => agrees))).toEqual(new Set([true]));
    },
  );

  it("gives a cause for every miss", () => {
    const missed = chapters.flatMap(({ comparisons }) => comparisons).filter(({ agrees }) => !agrees);
    expect(missed.filter(({ cause }) => !cause)).toEqual([]);
  });

  it("reports today's agreements and misses, and has its plots (else: npm run validate)", () => {
    const files = validationFiles(chapters);
    const verdicts = (page) => page.match(/\| (agrees|\*\*missed\*\*)|: (out of reach|undecided)\./g);
    expect(verdicts(published("validation.md"))).toEqual(verdicts(files.get("validation.md")));
    for (const path of [...files.keys()].filter((name) => name.endsWith(".svg")))
      expect(published(path)).toMatch(/^<svg/);
  });
});

it("the docs list today's defaults (else: npm run validate)", () => {
  expect(unpadded(published("model-defaults.md"))).toBe(unpadded(defaultsPage()));
});
