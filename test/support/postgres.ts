// A PostgreSQL server of its own on loopback. Use it inside `describeWith(["postgres"], …)`.
import { execFileSync, spawn } from "node:child_process";
import { chownSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import pg from "pg";
import { found } from "./needs";
import { endProcess, freePort, until } from "./wait";

export async function query(url, text) {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  return client
    .query(text)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "n2o-postgres-"));
  // The server refuses to run as root.
  const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: "ignore" };
  execFileSync(
    join(dirname(found.postgres), "initdb"),
    ["-D", folder, "-U", "n2o", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"],
    options,
  );
  const port = await freePort();
  const urlOf = (name) => `postgres://n2o@127.0.0.1:${port}/${name}`;
  let child;
  let count = 0;
  async function resume() {
    child = spawn(found.postgres, ["-D", folder, "-h", "127.0.0.1", "-p", String(port), "-k", ""], options);
    await until(() => query(urlOf("postgres"), "select 1").catch(() => false), "PostgreSQL to start");
  }
  const pause = () => endProcess(child, "SIGINT");
  await resume();
  return {
    /** The URL of a new, empty database. */
    async database() {
      const name = `test${count++}`;
      await query(urlOf("postgres"), `create database ${name}`);
      return urlOf(name);
    },
    pause,
    resume,
    stop: () => pause().then(() => rmSync(folder, { recursive: true, force: true })),
  };
}
