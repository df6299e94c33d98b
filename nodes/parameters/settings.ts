import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

export const settings = defineSettings({
  type: "n2o-parameters",
  group: "live",
  input: 'a fitted study, "rollback" or "history"',
  outputs: ["the set in use, for soft-sensor", "decisions and history"],
  fields: {
    plant: field.plantField(),
    model: field.modelField({
      hint: "The soft sensor's model: the first set must beat it. With none, NDHA for mixed liquor.",
    }),
    margin: field.number("Must be better by", {
      default: 5,
      min: 0,
      max: 90,
      unit: "%",
      hint: "Of the validation error. A margin keeps noise from promoting one set after another.",
    }),
    compute: field.computeField(),
  },
});
