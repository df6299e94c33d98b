import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { root } from "./support/needs";

const read = (page) => readFileSync(join(root, page), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : [])),
];

it("runs the library's examples as printed", () => {
  const programs = [...read("docs/library.md").matchAll(/```js\n(.*?)```/gs)].map(([, program]) => program);
  const printed = programs.map((program) =>
    execFileSync(process.execPath, ["--input-type=module", "-e", program], { cwd: root, encoding: "utf8" }),
  );
  expect(printed).toEqual([expect.stringMatching(/^\[ 0, \d/), expect.stringContaining("L0"), "5\n"]);
});

it.each(pages)("has no dead link in %s", (page) => {
  const targets = [...read(page).matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)].map(([, target]) => decodeURI(target));
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

it.each(pages)("has no link to a missing heading in %s", (page) => {
  const dead = [...read(page).matchAll(/\]\(([^):#]*)#([^)]+)\)/g)].filter(([, file, anchor]) => {
    const headings = [...read(file ? join(dirname(page), file) : page).matchAll(/^#+ (.+)$/gm)];
    return !headings.some(([, heading]) => anchorOf(heading) === anchor);
  });
  expect(dead.map(([link]) => link)).toEqual([]);
});

it("lists every page in the README", () => {
  const readme = read("README.md");
  expect(pages.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
