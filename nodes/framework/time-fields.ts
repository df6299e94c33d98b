import { checkTimeZone } from "../../lib/measures/time-zone";
import * as field from "./fields";

export const timeZoneField = (
  hint: string,
  layout: field.Layout & { placeholder?: string } = {},
): field.Field<string> =>
  field.text("Time zone", {
    placeholder: "the plant's, or UTC",
    suggest: Intl.supportedValuesOf("timeZone"),
    check: (zone) => checkTimeZone(zone, ""),
    hint,
    ...layout,
  });
