import { InputError } from "../../lib/base/errors";
import { batchFields, checkPulses } from "../framework/batch-fields";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

const usesReactor = { when: { source: ["automatic", "reactor"] } };

const usesLane = { when: { source: "lane" } };

export const settings = defineSettings({
  type: "n2o-simulate",
  group: "analysis",
  input: "trigger, study or job",
  outputs: ["simulation"],
  fields: {
    model: field.modelField(),
    source: field.choice("Simulate", {
      automatic: "Incoming experiments, else the reactor, else the batch",
      batch: "The batch below",
      reactor: "The reactor's cycles",
      lane: "The lane",
      study: "The incoming experiments",
    }),
    reactor: field.reactorField(usesReactor),
    cycles: field.number("Cycles", { default: 3, min: 1, max: 200, whole: true, when: { reactor: true } }),
    lane: field.laneField({ ...usesLane, hint: "With no model chosen, it runs activated sludge with N2O." }),
    days: field.number("Run for", { default: 2, above: 0, max: 366, unit: "d", ...usesLane }),
    measuredIn: field.text("Readings are from", {
      default: "effluent",
      suggest: "tanks",
      required: true,
      hint: "A tank's name, or effluent. Used when a data node is wired before this one.",
      ...usesLane,
    }),
    ...batchFields({ source: ["automatic", "batch"] }),
    keep: field.outputs("Outputs", {
      section: "Advanced",
      empty: "None picked: all components and variables are sent, and the main ones are drawn.",
    }),
    method: field.choice(
      "Solver",
      { rosenbrock: "Rosenbrock (stiff)", odex: "odex (not stiff)" },
      { section: "Advanced" },
    ),
    rtol: field.number("Relative tolerance", { min: 1e-13, max: 0.1, placeholder: "automatic", section: "Advanced" }),
    compute: field.computeField(),
  },
  check({ source, lane, pulses, duration }) {
    if (source === "lane" && (lane === "" || lane === "_ADD_")) throw new InputError("lane", "is missing");
    checkPulses(pulses, duration);
  },
});
