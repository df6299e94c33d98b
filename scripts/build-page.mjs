// Writes the plant's pages as one file, so that they need nothing from the internet.
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const BUNDLED = ["preact", "uplot"];
const ICON = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#12344d"/><path d="M2 12h3l1-8 3 6 5 2" fill="none" stroke="#fff" stroke-width="1.5"/></svg>')}`;

const bundle = (entry) =>
  buildSync({
    entryPoints: [`nodes/dashboard/page/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    charset: "utf8",
    target: "es2022",
    jsx: "automatic",
    jsxImportSource: "preact",
  }).outputFiles[0].text;

export function buildPage() {
  const licences = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync(
    "dist/nodes/dashboard/page.html",
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>N2O Flow</title>
<link rel="icon" href="${ICON}">
<style>${bundle("style.css")}</style>
</head>
<body><div id="app"></div><script>${bundle("main.tsx")}</script></body>
</html>
<!-- This page holds these libraries:\n\n${licences.join("\n")}-->
`,
  );
}
