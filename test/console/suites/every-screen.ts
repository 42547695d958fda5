import { expect, it } from "vitest";
import { faultsOf } from "../inspection.js";
import { OPERATOR_KEY } from "../stage.js";
import { VIEWS } from "../views.js";

export function everyScreen(stage) {
  it("has nothing serious for axe on any screen, wide and light or narrow and dark, and fits 390 pixels", async () => {
    const page = await stage.tab();
    const faults = [];
    const inspect = async (name) => faults.push(...(await faultsOf(page)).map((fault) => `${name}, ${fault}`));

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
