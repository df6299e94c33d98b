import { createRequire } from "node:module";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { root } from "../support/needs";
import { startNodeRed } from "../support/node-red";
import { ADMIN_AUTH, tokenOf } from "../support/pages";

const require = createRequire(join(root, "package.json"));

/** Every call that loading the nodes makes on either of Node-RED's web servers. */
function addedRoutes() {
  const routes = [];
  const recording = (server) =>
    new Proxy({}, { get: (_, method) => (path) => routes.push({ server, method: method.toUpperCase(), path }) });
  require("./dist/nodes/index.js")({
    httpAdmin: recording("admin"),
    httpNode: recording("public"),
    auth: { needsPermission: () => {} },
    settings: {},
    nodes: { registerType: () => {} },
  });
  return routes;
}

describe("with adminAuth on", () => {
  it("every route refuses an anonymous caller and answers the administrator; a reader cannot preview files", async () => {
    const red = await startNodeRed({ flow: [], settings: { adminAuth: ADMIN_AUTH } });
    onTestFinished(() => red.stop());
    const call = ({ method, path }, token?, body = {}) =>
      fetch(red.url + path, {
        method,
        headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
        body: JSON.stringify(body),
      });
    const [admin, reader] = await Promise.all(ADMIN_AUTH.users.map(({ username }) => tokenOf(red.url, username)));

    // The one open address is the page with the login form, which holds no data.
    const page = { server: "admin", method: "GET", path: "/n2o" };
    const routes = addedRoutes().filter((route) => !isDeepStrictEqual(route, page));
    expect(routes.map(({ path }) => path)).toContain("/n2o/model/catalogue");
    for (const route of routes) {
      const [anonymous, administrator] = [(await call(route)).status, (await call(route, admin)).status];
      expect({ ...route, anonymous, administrator }).toEqual({
        ...route,
        server: "admin",
        anonymous: 401,
        administrator: 200,
      });
    }
    const forReaders = [];
    for (const route of routes.filter(({ path }) => path.startsWith("/n2o/dashboard/")))
      if ((await call(route, reader)).status !== 401) forReaders.push(route.path.split("/").at(-1));
    expect(forReaders.map(String).sort().join(" ")).toBe(
      "alarms download history issued job log overview report sensors session",
    );
    expect((await call({ method: "POST", path: "/n2o/model/catalogue" }, reader)).status).toBe(200);
    expect((await call({ method: "POST", path: "/n2o/data/preview" }, reader)).status).toBe(401);
  });
});
