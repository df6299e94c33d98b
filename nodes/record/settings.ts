import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

export const settings = defineSettings({
  type: "n2o-record",
  group: "live",
  input: "a correction, a request, or a file",
  outputs: ["result"],
  fields: { plant: field.plantField() },
});
