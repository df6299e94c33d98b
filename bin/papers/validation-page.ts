import { drawView } from "../../lib/report/svg";
import { anoxicHydroxylamine } from "./anoxia";
import { electronCompetition } from "./electrons";
import { mixedLiquor } from "./mixed-liquor";
import { ndhaMap } from "./ndha";
import { AGREEMENT, type Chapter, table } from "./page";
import { pocquetBatches } from "./pocquet-batches";
import { pocquetTrends } from "./pocquet-trends";

export const PLOT_FOLDER = "validation";

const OUT_OF_REACH = "out of reach";
const UNPRINTED = "undecided";

export const validationChapters = (): Chapter[] => [
  ...pocquetBatches(),
  pocquetTrends(),
  ndhaMap(),
  mixedLiquor(),
  anoxicHydroxylamine(),
  electronCompetition(),
];

const anchorOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

/** The text of each file, by its path under docs/. */
export function validationFiles(chapters: Chapter[]): Map<string, string> {
  const files = new Map<string, string>();
  const sections = chapters.flatMap(({ title, blocks, comparisons }) => [
    `## ${title}`,
    ...blocks.map((block) => {
      if (typeof block === "string") return block;
      const path = `${PLOT_FOLDER}/${block.id}.svg`;
      files.set(path, `${drawView(block, { standalone: true })}\n`);
      return `![${block.title}](${path})`;
    }),
    table(
      ["Check", "Paper", "Ours", "Result"],
      comparisons.map(({ subject, paper, ours, agrees }) => [subject, paper, ours, agrees ? "agrees" : "**missed**"]),
    ),
    ...comparisons.flatMap(({ subject, agrees, cause }) =>
      agrees || !cause ? [] : `**${subject}: ${cause.isWithinReach ? UNPRINTED : OUT_OF_REACH}.** ${cause.evidence}`,
    ),
  ]);
  const overview = chapters.map(({ title, comparisons }) => {
    const missed = comparisons.filter(({ agrees }) => !agrees);
    const open = missed.filter(({ cause }) => cause?.isWithinReach ?? true).length;
    return [`[${title}](#${anchorOf(title)})`, comparisons.length - missed.length, missed.length - open, open];
  });
  const page = [
    "# Validation",
    `Our results beside those of the papers that the [models](models.md) come from. \`npm run validate\` computes and
writes this page. A value agrees if it is within the uncertainty that the paper states. Where it states none, the limit
is ${100 * AGREEMENT.relative} % of the value, and for a pathway's share at most ${AGREEMENT.points} points. A trend agrees if it runs the same way throughout.
Agreement with a paper says nothing of your plant: calibrate first.`,
    `Each miss has its evidence under its table. It is **${OUT_OF_REACH}** where the paper's printed equations and values cannot
give its figure, and **${UNPRINTED}** where the figure rests on something that the paper does not print. No default is tuned to close a gap.`,
    table(["Subject", "Agree", `Missed: ${OUT_OF_REACH}`, `Missed: ${UNPRINTED}`], overview),
    ...sections,
  ];
  return files.set("validation.md", `${page.join("\n\n")}\n`);
}
