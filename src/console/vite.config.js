import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the console works behind a proxy that adds a prefix.
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../../dist/console",
    emptyOutDir: true,
    // The content security policy allows no data: address.
    assetsInlineLimit: 0,
    license: { fileName: "LICENSES.md" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 700,
    // Libraries mark their modules "use client", which means nothing in a page that no server renders.
    rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
  },
});
