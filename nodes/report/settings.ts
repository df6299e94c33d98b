import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { timeZoneField } from "../framework/time-fields";

export const settings = defineSettings({
  type: "n2o-report",
  group: "files",
  input: "study, or emission over a period",
  outputs: ["report"],
  fields: {
    title: field.text("Title", { placeholder: "the subject of the report" }),
    notes: field.text("Notes", { lines: 4, placeholder: "Plant, sludge, who ran the assays …" }),
    folder: field.text("Save in folder", {
      default: "n2o-reports",
      placeholder: "not saved",
      hint: "On the Node-RED machine, from its user directory. Empty to send the report without saving it.",
    }),
    plant: field.plantField({ hint: "For its time zone." }),
    timeZone: timeZoneField("For the date of the report. An emission report keeps the zone of its totals."),
  },
});
