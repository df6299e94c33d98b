import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

export const settings = defineSettings({
  type: "n2o-chart",
  group: "files",
  input: "any result, or live messages",
  outputs: ["for a dashboard widget"],
  fields: {
    widget: field.choice("Widget", {
      template: "ui-template: plots with bands, maps, tables and text",
      chart: "ui-chart: one line or bar chart",
      table: "ui-table: one table",
    }),
    views: field.text("Views", {
      placeholder: "all",
      suggest: "own",
      several: true,
      hint: "In order, with commas between them. Once the node has drawn something, its views are offered here.",
    }),
    whole: field.checkbox("Draw every result in the study, not only the last"),
    plant: field.plantField({ hint: "For its time zone." }),
    timeZone: timeZoneField("For the times on the plots."),
    hours: field.number("Look back", { default: 24, min: 0.1, max: 8784, unit: "h", section: "Live data" }),
    reactorName: field.text("Reactor name", {
      placeholder: "the first real one",
      suggest: "reactors",
      section: "Live data",
    }),
  },
});
