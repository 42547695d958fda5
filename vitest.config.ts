import { defineConfig } from "vitest/config";

export default defineConfig({
  // Without the alias vitest loads graphql twice, as ESM and as CommonJS, and `instanceof` fails.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
