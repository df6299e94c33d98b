import { counted } from "../../lib/base/words";
import { defineSettings } from "../framework/settings";
import { fields } from "./fields";
import { plantOf } from "./plant";

export const settings = defineSettings({
  type: "n2o-lane",
  group: "config",
  fields,
  check: (values) => void plantOf(values),
  describe: ({ tanks }) =>
    `Lane of ${counted(tanks.length, "tank")}, ${Math.round(tanks.reduce((all, { volume }) => all + volume, 0))} m³`,
});
