import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { NodeAPI } from "node-red";

async function loadPage(): Promise<{ html: string; policy: string }> {
  const html = await readFile(join(__dirname, "page.html"), "utf8");
  const script = html.slice(html.indexOf("<script>") + "<script>".length, html.lastIndexOf("</script>"));
  const hash = createHash("sha256").update(script).digest("base64");
  const rules = [`script-src 'sha256-${hash}'`, "style-src 'unsafe-inline'", "img-src data:", "connect-src 'self'"];
  return { html, policy: ["default-src 'none'", ...rules, "frame-ancestors 'self'"].join("; ") };
}

/** The page itself needs no login, as the editor's does not: it holds no data, and has the login form. */
export function servePage(RED: NodeAPI): void {
  let page: ReturnType<typeof loadPage> | undefined;
  RED.httpAdmin.get("/n2o", (_request, response, next) => {
    (page ??= loadPage())
      .then(({ html, policy }) => response.set("Content-Security-Policy", policy).type("html").send(html))
      .catch(next);
  });
}
