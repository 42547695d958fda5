import { expect, it } from "vitest";
import { must } from "../../support/stores.js";
import { pickByKeys, reach } from "../keyboard.js";
import { can, expectText } from "../stage.js";

const OFFICE = {
  permissions: { read: { name: "Read invoices" }, approve: { name: "Approve invoices" } },
  roles: {
    manager: { name: "Manager", permissions: ["read", "approve"] },
    controller: { name: "Controller" },
  },
  users: {
    ana: { name: "Ana Example", roles: ["manager"] },
    ben: { name: "Ben Example" },
    cai: { name: "Cai Example" },
    dee: { name: "Dee Example", roles: ["controller"] },
  },
  delegationRules: { cover: { from: "manager", approver: "controller", maxDepth: 2, maxDuration: "P30D" } },
};

const button = (page, name) => page.getByRole("button", { name, exact: true });
const link = (page, name) => page.getByRole("link", { name }).first();
const region = (page, name) => page.getByRole("region", { name });

export function lending(stage) {
  it("lends, approves, passes on, explains and revokes, by keyboard alone", async () => {
    const office = await stage.newTenant();
    await must(office, null, "applyPolicy", { document: OFFICE });
    const [ana, ben, dee] = await Promise.all([stage.tab(), stage.tab(), stage.tab()]);
    await Promise.all([ana.become("ana", office), ben.become("ben", office), dee.become("dee", office)]);
    await reach(link(dee, "Inbox"), "Enter");
    await dee.getByText("Nothing is waiting for you").waitFor();
    const loads = [];
    dee.on("load", () => loads.push(dee.url()));

    await reach(link(ana, "Lend access"), "Enter");
    await pickByKeys(ana, "Who", "ben", "Ben Example");
    await reach(ana.getByRole("radio", { name: "As long as allowed" }), "ArrowLeft");
    await reach(ana.getByLabel("Reason"));
    await ana.keyboard.type("Holiday");
    await reach(ana.getByLabel("They may pass it on"), "Space");
    await expectText(
      region(ana, "What will happen"),
      /Once it is approved \(by Controller\), Ben Example will have “Manager” until .*, and may pass it on once\./,
    );
    await reach(button(ana, "Delegate"), "Enter");
    await expectText(region(ana, "What I have lent"), "Waiting for approval by Controller");
    const [{ periods, reason }] = office
      .snapshot()
      .state.grants.all()
      .filter(({ kind }) => kind === "delegation");
    expect([periods[0].until - periods[0].from, reason]).toEqual([14 * 86_400_000, "Holiday"]);

    await expectText(
      dee.getByRole("main"),
      /Ana Example wants to lend “Manager” to Ben Example[^]*Holiday[^]*Can be passed on once/,
    );
    expect(can(office, "ben", "approve")).toBe(false);
    await reach(button(dee, "Approve"), "Enter");

    await reach(link(ben, "Pass on"), "Enter");
    await pickByKeys(ben, "Who", "cai", "Cai Example");
    await reach(ben.getByLabel("Only a part of it"), "Space");
    await reach(ben.getByLabel("Approve invoices"), "Space");
    await expectText(region(ben, "What will happen"), "Cai Example will have “Approve invoices” until");
    await reach(button(ben, "Delegate"), "Enter");
    await dee.getByText("Ben Example wants to lend “Approve invoices” to Cai Example").waitFor();
    await reach(button(dee, "Approve"), "Enter");
    await dee.getByText("Nothing is waiting for you").waitFor();
    expect(loads).toEqual([]);
    expect([can(office, "cai", "approve"), can(office, "cai", "read")]).toEqual([true, false]);

    const cai = dee;
    await cai.become("cai", office);
    await reach(link(cai, "Why?"), "Enter");
    await pickByKeys(cai, "Permission", "appr", "Approve invoices");
    await expectText(
      region(cai, "The answer"),
      /Yes, you can use “Approve invoices”[^]*Ana Example is assigned “Manager”[^]*Ana Example lent “Manager” to Ben Example[^]*Ben Example lent “Approve invoices” to Cai Example/,
    );

    await reach(region(ana, "What I have lent").getByRole("link", { name: "Manager", exact: true }), "Enter");
    await reach(ana.getByRole("button", { name: /^Cai Example/ }), "Enter");
    await expectText(region(ana, "The chosen grant"), /From\s+Ben Example/);
    await reach(ana.getByRole("button", { name: /^Ben Example/ }), "Enter");
    await reach(button(ana, "Revoke"), "Enter");
    await expectText(region(ana, "Preview"), /Ben Example\s+Loses “Manager”/);
    await expectText(region(ana, "Preview"), /Cai Example\s+Loses “Approve invoices”/);
    expect(await ana.locator(".box.lost strong").allInnerTexts()).toEqual(["Ben Example", "Cai Example"]);
    expect(can(office, "cai", "approve")).toBe(true);
    await reach(button(ana, "Revoke now"), "Enter");
    await expectText(region(ana, "The chosen grant"), "Revoked");
    expect([can(office, "ben", "approve"), can(office, "cai", "approve")]).toEqual([false, false]);
    await expectText(region(cai, "The answer"), "No, you cannot");
  });

  it("explains a refusal beside the field at fault, and sends the finer terms", async () => {
    const page = await stage.tab();
    await page.become("ana");
    await page.show("/delegate");
    const noteOf = async (field) => {
      await expect.poll(() => field.getAttribute("aria-invalid"), { timeout: 20_000 }).toBe("true");
      const ids = (await field.getAttribute("aria-describedby")).split(" ");
      return (await page.locator(ids.map((id) => `[id="${id}"]`).join()).allInnerTexts()).join();
    };

    await page.pick("Who", "Dee");
    expect(await noteOf(page.getByRole("combobox", { name: "Who" }))).toMatch(
      /Dee Example would end up with[^]*four-eyes/,
    );
    expect(await button(page, "Delegate").isDisabled()).toBe(true);

    await page.pick("Who", "Ben");
    await page.getByRole("radio", { name: "Pick dates" }).check();
    await page.getByLabel("Until", { exact: true }).fill("2099-01-01T09:00");
    expect(await noteOf(page.getByLabel("Until", { exact: true }))).toMatch(
      "longer, or further ahead, than is allowed",
    );

    await page.getByRole("radio", { name: "1 week" }).check();
    await page.getByText("More options").click();
    await page.getByLabel("Only if").fill("resource.attrs.amount <=");
    expect(await noteOf(page.getByLabel("Only if"))).toMatch(/expression/i);

    await page.getByLabel("Only if").fill("resource.attrs.amount <= 5000");
    await page.getByLabel("Only in").fill("eu/berlin");
    await page.pick("Hold back", "Approve");
    await page.getByLabel("Only at certain hours").check();
    await page.getByLabel("As a ticket").check();
    await expectText(
      region(page, "What will happen"),
      /in eu\/berlin until .*Weekdays, from 09:00 to 17:00 \(Europe\/Berlin\)/,
    );
    await page.press("Delegate");
    await region(page, "What I have lent").getByRole("link").first().click();
    await expectText(
      region(page, "The chosen grant"),
      /Weekdays[^]*eu\/berlin[^]*amount <= 5000[^]*Held back\s+Approve invoices[^]*At most 1 time/,
    );
  });

  it("accepts, declines and gives up, and revokes while keeping deputies", async () => {
    const { company } = stage;
    const page = await stage.tab();
    await page.become("lou");
    await page.show("/inbox");
    await page.press("Accept");
    await page.getByText("Nothing is waiting for you").waitFor();
    expect(can(company, "lou", "ticket:assign")).toBe(true);
    await page.show("/tree?grant=kim-away");
    await page.press("Give up");
    await page.press("Give up now");
    await expectText(region(page, "The chosen grant"), "Given up");
    expect(can(company, "lou", "ticket:assign")).toBe(false);

    await page.become("oli");
    await page.show("/inbox");
    await page.press("Decline");
    await page.getByText("Nothing is waiting for you").waitFor();
    expect(company.snapshot().state.grants.get("ivy-on-call")).toBeUndefined();

    await page.become("gus");
    await page.show("/delegate?source=no-longer-held");
    await page.pick("Who", "Hal");
    await expectText(region(page, "What will happen"), "no longer yours to lend");
    expect(await button(page, "Delegate").isDisabled()).toBe(true);

    await page.show("/tree?grant=gus-roadmap");
    // Gus may read the top of his own path, though not by its id.
    await page.getByRole("button", { name: /^Fay Sample/ }).click();
    await expectText(region(page, "The chosen grant"), /Fay Sample[^]*Engineering lead/);
    await page.getByRole("button", { name: /^Jo Sample/ }).click();
    await page.press("Revoke but keep their deputies");
    await expectText(page.locator(".box.lost strong"), /^Jo Sample$/);
    await page.press("Revoke now");
    await expectText(region(page, "The chosen grant"), "Revoked");
    expect([can(company, "jo", "roadmap:edit"), can(company, "docs-agent", "roadmap:edit")]).toEqual([false, true]);
  });
}
