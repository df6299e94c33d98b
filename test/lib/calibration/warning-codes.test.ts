import { describe, expect, it } from "vitest";
import { diagnose } from "../../../lib/calibration/diagnose/diagnose";
import { estimate } from "../../../lib/calibration/estimate/estimate";
import { withInheritedWarnings } from "../../../lib/calibration/estimate/inherited-warnings";
import { withoutSupersededWarnings } from "../../../lib/calibration/estimate/outdated";
import { allowsForAutocorrelation } from "../../../lib/calibration/estimate/warnings";
import { readStudy } from "../../../lib/calibration/study";
import { studyContent } from "../../../lib/report/document/study";
import { viewHtml } from "../../../lib/report/view-html";
import stored from "../../fixtures/warnings-0.1.0.json";
import { decayExperiment, decayModel } from "./estimate/decay";

const BAND = { kind: "monte-carlo", summary: [], warnings: ["Its own."] };
const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);
const valueOf = ({ estimates }) => ({ names: Object.keys(estimates), values: [Object.values(estimates)[0].value] });

describe("three stages whose warnings release 0.1.0 wrote as text", () => {
  const study = readStudy({ format: 1, results: stored });

  it("get their codes, keep their text, and read the same a second time", () => {
    expect(study.results.map(codesOf)).toEqual([
      ["too-short-to-thin", "beyond-sigma"],
      ["at-bound", "beyond-sigma", "autocorrelated", "outdated-stage"],
      ["still-autocorrelated", "outdated-stage"],
    ]);
    expect(study.results.map(({ warnings }) => warnings)).toEqual(stored.map(({ warnings }) => warnings));
    expect(readStudy(JSON.parse(JSON.stringify(study)))).toEqual(study);
  });

  it.each([0, 1, 2])("hand the warnings of stage %i on to a band", (stage) => {
    expect(withInheritedWarnings(BAND, study, valueOf(stored[stage])).warnings).toEqual([
      "Its own.",
      ...stored[stage].warnings.map((text) => `This rests on a fit that warned: ${text}`),
    ]);
  });

  it("say only in the last stage what is out of date, and whether autocorrelation is left", () => {
    expect(withoutSupersededWarnings(study.results).map(({ warnings }) => warnings.length)).toEqual([2, 3, 2]);
    expect(study.results.map(allowsForAutocorrelation)).toEqual([true, false, false]);
  });
});

it("reports a diagnosis that release 0.1.0 stored, which has no bias and no advice", () => {
  const { series, ...rest } = diagnose({ observed: [1, 2, 3, 5], simulated: [4, 8, 12, 21] });
  const old = { ...rest, codedWarnings: undefined, series: series.map(({ bias: _bias, nse: _nse, ...one }) => one) };
  const study = readStudy({ format: 1, model: decayModel, experiments: [decayExperiment()], results: [old] });
  const { opening, sections } = studyContent(study);
  const html = [...opening, ...sections.flatMap(({ views }) => views)].map((view) => viewHtml(view)).join();
  expect(html).toContain("The model misses the readings");
  expect(html).not.toMatch(/NaN|undefined/);
});

it("goes by a warning's code, however it is worded", async () => {
  const fit = await estimate({
    model: decayModel,
    experiments: [decayExperiment()],
    fit: { k: { min: 0.1, max: 0.3 } },
  });
  expect(codesOf(fit)).toContain("at-bound");
  const codedWarnings = [
    { code: "at-bound", text: "Reworded." },
    { code: "constant-series", text: "At a bound: too narrow." },
  ];
  const reworded = { ...fit, codedWarnings, warnings: codedWarnings.map(({ text }) => text) };
  const { warnings } = withInheritedWarnings(BAND, readStudy({ format: 1, results: [reworded] }), valueOf(fit));
  expect(warnings).toEqual(["Its own.", "This rests on a fit that warned: Reworded."]);
});

it("repeats beside a band that the cycles' sludge is assumed, if the band rests on a fit", () => {
  const text = "The sludge and the influent's COD are the reactor node's, not measured.";
  const study = readStudy({ format: 1, results: [{ kind: "cycle", summary: [], warnings: [text] }, stored[0]] });
  expect(withInheritedWarnings(BAND, study, valueOf(stored[0])).warnings).toContain(text);
  expect(withInheritedWarnings(BAND, study).warnings).toEqual(["Its own."]);
});
