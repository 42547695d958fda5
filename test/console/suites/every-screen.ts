import axe from "axe-core";
import { expect, it } from "vitest";
import { NARROW, WIDE } from "../browser.js";
import { OPERATOR_KEY } from "../stage.js";
import { VIEWS } from "../views.js";

const FIND = `axe.run(document, { resultTypes: ["violations"], preload: false }).then(({ violations }) => violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ": " + html.slice(0, 200))))`;
const OVERFLOW = "document.documentElement.scrollWidth - innerWidth";

export function everyScreen(stage) {
  it("has nothing serious for axe on any screen, wide and light or narrow and dark, and fits 390 pixels", async () => {
    const page = await stage.tab();
    await page.addInitScript(axe.source);
    const faults = [];
    async function inspect(name) {
      await page.settled();
      for (const [viewport, colorScheme] of [
        [WIDE, "light"],
        [NARROW, "dark"],
      ]) {
        await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
        for (const fault of await page.evaluate(FIND)) faults.push(`${name}, ${colorScheme}: ${fault}`);
        if ((await page.evaluate(OVERFLOW)) > 0) faults.push(`${name} is wider than ${viewport.width}`);
      }
      await page.setViewportSize(WIDE);
    }

    await page.goto(stage.url);
    await inspect("sign-in");
    await page.getByLabel("Key", { exact: true }).fill(OPERATOR_KEY);
    await page.getByText("More options").click();
    await page.getByLabel("Tenant").fill(stage.company.id);
    await page.press("Sign in with a key");
    await page.getByRole("button", { name: "Gus Sample" }).waitFor();
    await inspect("people");

    let user;
    for (const { name, as, at, then } of VIEWS) {
      if (as !== user) await page.become((user = as));
      await page.show(at);
      await then?.(page);
      await inspect(name);
      if (!then) expect(await page.getByRole("alert").allInnerTexts(), name).toEqual([]);
    }
    expect(faults).toEqual([]);
  });
}
