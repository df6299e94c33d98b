import { InputError } from "../../lib/base/errors";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

export const settings = defineSettings({
  type: "n2o-dashboard",
  group: "live",
  input: "emission, estimates and sensor health",
  fields: {
    plant: field.plantField({ hint: "Its pages are at n2o/ after the editor's address." }),
    pages: field.table(
      "More pages",
      {
        label: field.text("Label", { required: true }),
        address: field.text("Address", {
          required: true,
          placeholder: "/dashboard/calibration",
          check(address) {
            if (!/^(\/|https?:\/\/)/.test(address)) throw new InputError("", "must begin with / or http");
          },
        }),
      },
      { hint: "Links in the menu, such as to pages of Dashboard 2." },
    ),
  },
});
