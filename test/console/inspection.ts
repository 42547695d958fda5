import axe from "axe-core";
import { NARROW, WIDE } from "./browser.js";

const FIND = `axe.run(document, { resultTypes: ["violations"], preload: false }).then(({ violations }) => violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ": " + html.slice(0, 200))))`;
const OVERFLOW = "document.documentElement.scrollWidth - innerWidth";

/** What axe takes seriously on the page as it stands, wide and light and then narrow and dark, and whether it fits. */
export async function faultsOf(page): Promise<string[]> {
  await page.settled();
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const faults = [];
  for (const [viewport, colorScheme] of [
    [WIDE, "light"],
    [NARROW, "dark"],
  ]) {
    await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
    for (const fault of await page.evaluate(FIND)) faults.push(`${colorScheme}: ${fault}`);
    if ((await page.evaluate(OVERFLOW)) > 0) faults.push(`wider than ${viewport.width}`);
  }
  await page.setViewportSize(WIDE);
  return faults;
}
