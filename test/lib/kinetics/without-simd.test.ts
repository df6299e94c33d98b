import { expect, it, vi } from "vitest";
import { simulate } from "../../../lib/reactor/simulate";
import { casesOf } from "../../support/cases.mjs";

it("gives the same numbers on a processor without SIMD", async () => {
  const validate = vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
  vi.resetModules();
  const scalar = await import("../../../lib/reactor/simulate");
  expect(validate).toHaveBeenCalledOnce();
  validate.mockRestore();
  for (const { job } of casesOf("simulate")) expect(scalar.simulate(job)).toEqual(simulate(job));
});
