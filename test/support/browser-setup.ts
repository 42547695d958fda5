import type { TestProject } from "vitest/node";
import { findChromium } from "../console/browser.js";

declare module "vitest" {
  interface ProvidedContext {
    chromium: string | undefined;
  }
}

/** Finds the browser for the console's tests, or says that they were skipped. */
export default function setup(project: TestProject) {
  const chromium = findChromium();
  project.provide("chromium", chromium);
  if (chromium) return undefined;
  const { CI, LOCUM_TEST_CHROMIUM } = process.env;
  const why = LOCUM_TEST_CHROMIUM
    ? "LOCUM_TEST_CHROMIUM is off."
    : "Install Chromium, or give its path in LOCUM_TEST_CHROMIUM.";
  if (CI && !["false", "0"].includes(CI))
    throw new Error(`Under CI the tests that need a browser may not be skipped. ${why}`);
  return () => {
    const modules = project.vitest.state.getTestModules();
    const skipped = modules.filter(({ relativeModuleId }) => relativeModuleId.endsWith("in-browser.test.ts"));
    const count = skipped.flatMap(({ children }) => [...children.allTests("skipped")]).length;
    if (count > 0) console.warn(`The ${count} tests that need a browser were skipped. ${why}`);
  };
}
