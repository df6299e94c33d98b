import { defineConfig } from "vitest/config";

// These need the npm registry, and packing rebuilds dist/, so they run apart: npm run test:package, test:gateways.
const APART = { package: "test/package/*.test.ts", gateways: "test/gateways/*.test.ts" };

export default defineConfig(({ mode }) => ({
  test: {
    include: [APART[mode] ?? "test/**/*.test.{ts,mjs}"],
    exclude: mode in APART ? [] : Object.values(APART),
    maxWorkers: mode in APART ? 1 : 2,
    // Generous limits: they catch a hang, and never judge speed.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
}));
