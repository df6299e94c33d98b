// Chooses a built-in's parameter set and options, and one built-in per role for a combination.
import type { Choice } from "../../../lib/kinetics/library/choice";
import type { Combination } from "../../../lib/kinetics/library/combination";
import { type BuiltIn, type Role, ROLES } from "../../../lib/kinetics/library/kit/built-in";
import { LIBRARY } from "../../../lib/kinetics/library/library";
import { el } from "../../framework/editor/dom";

export interface Part<Value> {
  element: HTMLElement;
  get(): Value;
}

export const idOf = (choice: string | Choice): string => (typeof choice === "string" ? choice : choice.builtIn);

/** Options for the built-ins that describe just `role`, or for those that describe everything. */
export function optionsFor(role?: Role): HTMLOptionElement[] {
  const fits = ({ roles }: BuiltIn): boolean => (role ? roles.join() === role : roles.length === ROLES.length);
  return [...LIBRARY].flatMap(([value, builtIn]) =>
    fits(builtIn) ? [el("option", { value }, builtIn.definition.name)] : [],
  );
}

export function settingsOf(choice: string | Choice): Part<string | Choice> {
  const builtIn = idOf(choice);
  const { parameterSet, options: chosen = [] } = typeof choice === "string" ? {} : choice;
  const { definition, parameterSets = {}, options = {} } = LIBRARY.get(builtIn) ?? {};
  const sets = el(
    "select",
    { ariaLabel: "Parameter set" },
    ...Object.entries(parameterSets).map(([value, set]) =>
      el("option", { value, selected: value === parameterSet }, set.description),
    ),
  );
  const boxes = Object.keys(options).map((value) =>
    el("input", { type: "checkbox", value, checked: chosen.includes(value) }),
  );
  return {
    element: el(
      "div",
      { className: "n2o-model-settings" },
      definition && el("div", { className: "n2o-hint" }, `${definition.description} (${definition.source})`),
      sets.length > 1 && sets,
      ...boxes.map((box) => el("label", {}, box, el("span", {}, options[box.value].description))),
    ),
    get() {
      const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
      const settings = {
        ...(sets.selectedIndex > 0 && { parameterSet: sets.value }),
        ...(ticked.length > 0 && { options: ticked }),
      };
      return Object.keys(settings).length > 0 ? { builtIn, ...settings } : builtIn;
    },
  };
}

function partFor(role: Role, choice: string | Choice): Part<string | Choice> {
  let settings = settingsOf(choice);
  const select = el("select", { ariaLabel: role }, ...optionsFor(role), el("option", { value: "" }, "None"));
  select.value = idOf(choice);
  select.oninput = () => {
    const { element } = settings;
    settings = settingsOf(select.value);
    element.replaceWith(settings.element);
  };
  const caption = el("label", {}, role[0].toUpperCase() + role.slice(1));
  return {
    element: el("div", { className: "n2o-row n2o-model-part" }, caption, el("div", {}, select, settings.element)),
    get: () => settings.get(),
  };
}

export const USUAL_COMBINATION: Combination = {
  combine: ["two-pathway", "oho-a", "nob", "aerobic-heterotrophs", "decay"],
};

export function combinationOf({ combine }: Combination): Part<Combination> {
  const placeOf = (role: Role): number =>
    combine.findIndex((choice) => LIBRARY.get(idOf(choice))?.roles.includes(role));
  const parts = ROLES.map((role) => partFor(role, combine[placeOf(role)] ?? ""));
  return {
    element: el("div", {}, ...parts.map(({ element }) => element)),
    get: () => ({ combine: parts.map((part) => part.get()).filter((choice) => choice !== "") }),
  };
}
