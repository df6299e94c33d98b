// The plant's pages: their routes, and checks of what Chromium shows.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { screenshot } from "./browser";
import { root } from "./needs";
import { until } from "./wait";

/** The password of both is "test". */
const password = "$2b$04$f9PzkDsLoHLw1.wYb/GqNes9lxKNvT9mfXbRzJd529ob5288d/k0e";
export const ADMIN_AUTH = {
  type: "credentials",
  users: [
    { username: "ann", password, permissions: "*" },
    { username: "reader", password, permissions: "read" },
  ],
};

const post = (url, body, token?) =>
  fetch(url, {
    method: "POST",
    headers: {
      "content-type": typeof body === "string" ? "application/octet-stream" : "application/json",
      ...(token && { authorization: `Bearer ${token}` }),
    },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });

export async function tokenOf(url, username) {
  const login = { client_id: "node-red-editor", grant_type: "password", scope: "", username, password: "test" };
  return (await (await post(new URL("/auth/token", url), login)).json()).access_token;
}

/** A text is sent as a file. Rejects with the status, or with the problem that the page would show. */
export async function askPages(url, route, body = {}, token?) {
  const response = await post(new URL(`/n2o/dashboard/${route}`, url), body, token);
  if (!response.ok) throw new Error(String(response.status));
  const { answer, problem } = await response.json();
  if (problem) throw new Error(problem);
  return answer;
}

export const jobEnded = (url, job, token?) =>
  until(async () => {
    const state = await askPages(url, "job", { job }, token);
    return (state.result || state.problem) && state;
  }, "the job to end");

export const tileOf = (page, label) => page.locator(`[data-figure^="${label}"] b`).first();

const AXE = join(root, "node_modules/axe-core/axe.min.js");

/** At the page's own width and at 390 px: a screenshot, nothing that sticks out, and nothing serious for axe. */
export async function expectUsable(page, name) {
  const desktop = page.viewportSize();
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(readFileSync(AXE, "utf8"));
  for (const size of [desktop, { width: 390, height: 800 }]) {
    await page.setViewportSize(size);
    await screenshot(page, `${name}-${size.width}`, { fullPage: true });
    const { width, faults } = await page.evaluate(async () => {
      const { violations } = await axe.run({ resultTypes: ["violations"] });
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return {
        width: document.documentElement.scrollWidth,
        faults: serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`),
      };
    });
    expect.soft({ name, width, faults }).toEqual({ name, width: size.width, faults: [] });
  }
  await page.setViewportSize(desktop);
}
