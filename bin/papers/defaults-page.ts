import type { ParameterDefinition } from "../../lib/kinetics/definition";
import { resolveModel } from "../../lib/kinetics/library";
import type { BuiltIn } from "../../lib/kinetics/library/kit/built-in";
import { LIBRARY } from "../../lib/kinetics/library/library";
import { table } from "./page";

/** Their parameters are those of `ndha`. */
const PARTS_OF_NDHA = ["ndha-aob", "ndha-denitrification", "nob", "aerobic-heterotrophs", "decay"];

function sectionFor(builtIn: string, { parameterSets = {}, options = {} }: BuiltIn): string[] {
  const sources: string[] = [];
  const originOf = ({ origin, source = "" }: ParameterDefinition): string => {
    // Zhu's table numbers its rows, which would make a source of each.
    const shared = source.replace(/, no\. \d+/, "");
    if (!sources.includes(shared)) sources.push(shared);
    return `${origin} (${sources.indexOf(shared) + 1})`;
  };
  const { parameters } = resolveModel({ builtIn, options: Object.keys(options) });
  const rows = [...parameters].map(([name, parameter]) => {
    const { description = "", value, unit = "", theta = "" } = parameter;
    return [`\`${name}\``, description, String(value), unit, String(theta), originOf(parameter)];
  });
  const sets = Object.keys(parameterSets)
    .slice(1)
    .map((parameterSet) => {
      const changed = [...resolveModel({ builtIn, parameterSet, options: Object.keys(options) }).parameters].filter(
        ([name, { value, source }]) => value !== parameters.get(name)?.value || source !== parameters.get(name)?.source,
      );
      const values = changed.map(([name, { value }]) => `\`${name}\` ${value}`).join(", ");
      const origins = new Set(changed.map(([, parameter]) => originOf(parameter)));
      return `The set \`${parameterSet}\` has ${values}: ${[...origins].join(", ")}.`;
    });
  return [
    `## ${builtIn}`,
    table(["Name", "Meaning", "Value", "Unit", "theta", "Origin"], rows),
    ...sets,
    sources.map((source, index) => `${index + 1}. ${source}`).join("\n"),
  ];
}

export function defaultsPage(): string {
  const page = [
    "# Default parameter values",
    `Every default of the built-in [models](models.md) at 20 °C, those of their options included, and where it comes from.
\`npm run validate\` writes this page. The origin is that of the value: for theta and the bounds, see
[the models](models.md#where-the-values-come-from). The parts of NDHA that go into combinations have the values of \`ndha\`.`,
    ...[...LIBRARY].filter(([id]) => !PARTS_OF_NDHA.includes(id)).flatMap(([id, builtIn]) => sectionFor(id, builtIn)),
  ];
  return `${page.join("\n\n")}\n`;
}
