import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The stored jobs of one kind, such as "simulate", with their answers from SciPy. */
export function casesOf(kind, subfolder = ".") {
  const folder = new URL(`../cases/${subfolder}/`, import.meta.url);
  return readdirSync(folder)
    .filter((file) => file.endsWith(`.${kind}.json`))
    .map((file) => fileURLToPath(new URL(file, folder)))
    .map((path) => ({ name: /([\w-]+)\.\w+\.json$/.exec(path)[1], path, ...JSON.parse(readFileSync(path, "utf8")) }));
}

/** The contract's measure: the worst error of any component, as a share of its own peak. */
export function worstError(series, expected) {
  const errors = Object.entries(expected).map(([name, values]) => {
    const peak = Math.max(1e-9, ...values.map(Math.abs));
    return Math.max(...values.map((value, i) => Math.abs(series[name][i] - value))) / peak;
  });
  return Math.max(...errors);
}
