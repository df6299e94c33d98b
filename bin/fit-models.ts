// `npm run fit-models`: writes the defaults that are "fitted here".
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { figure } from "../lib/base/words";
import { FIT_PLANS, fitAobModel } from "./papers/aob-fits";

async function main(): Promise<void> {
  const rows: string[] = [];
  for (const [id, plan] of FIT_PLANS) {
    const { estimates, cost, search } = await fitAobModel(id, plan);
    const found = Object.entries(estimates);
    if (!search.converged || found.some(([, { atBound, identifiable }]) => atBound || !identifiable)) {
      throw new Error(`The batches do not settle ${plan.fit.join(" and ")} of ${id}. Nothing was written.`);
    }
    const fitted = Object.fromEntries(found.map(([name, { value }]) => [name, Number(value.toPrecision(3))]));
    rows.push(`  ${JSON.stringify([id, { held: plan.held, fitted }])},`);
    console.log(`${id}: ${JSON.stringify(fitted)}, weighted squares ${figure(cost.after)}`);
  }
  const lines = [
    "// Written by `npm run fit-models`. To change it, edit bin/papers/aob-fits.ts.",
    'export const FITTED = new Map<string, Record<"held" | "fitted", Record<string, number>>>([',
    ...rows,
    "]);\n",
  ];
  writeFileSync(join(__dirname, "../../lib/kinetics/library/aob/fitted.ts"), lines.join("\n"));
}

void main();
