import { expect, it } from "vitest";
import { must } from "../../support/stores.js";
import { NARROW } from "../browser.js";
import { faultsOf } from "../inspection.js";
import { can, expectText } from "../stage.js";

const DAY = 86_400_000;
const region = (page, name) => page.getByRole("region", { name });
const button = (page, name) => page.getByRole("button", { name });

/** Asking, breaking glass, allowances, templates and offboarding, on the example company. */
export function extensions(stage) {
  async function open(user: string, view: string) {
    const page = await stage.tab();
    await page.become(user);
    await page.show(view);
    return page;
  }
  const lentTo = (user: string) =>
    stage.company
      .snapshot()
      .state.grants.all()
      .filter(({ kind, holder }) => kind === "delegation" && holder.id === user);

  it("asks for access, withdraws a request, and answers one in the inbox", async () => {
    const page = await open("ivy", "/why?permission=roadmap:edit");
    await page.getByRole("link", { name: "Ask for it" }).click();
    await page.pick("Whom to ask", "Fay");
    await page.getByLabel("Reason").fill("Planning week");
    await expectText(
      region(page, "What will happen"),
      "If Fay Sample agrees, you will have “Edit the roadmap” for 7 days",
    );
    expect(await faultsOf(page)).toEqual([]);
    await page.press("Ask");
    await expectText(region(page, "What I have asked for"), /Edit the roadmap\s+Asked of Fay Sample/);

    await page.show("/ask");
    await page.pick("Whom to ask", "Fay");
    await page.pick("What you need", "Pay invoices");
    await expectText(page.getByRole("alert"), "rules do not allow that");
    await page.press("Remove Pay invoices");
    await page.pick("What you need", "Tester");
    await expectText(region(page, "What will happen"), "you will have “Tester”");
    await page.press("Ask");
    await page.getByRole("link", { name: "Tester" }).click();
    await expectText(region(page, "The chosen grant"), /Waiting for\s+Fay Sample to agree/);
    await page.show("/");
    await button(page, "Withdraw Tester").click();
    await expectText(page.getByRole("status"), "is withdrawn");
    expect(can(stage.company, "ivy", "roadmap:edit")).toBe(false);

    await page.become("fay");
    await page.show("/inbox");
    await expectText(
      page.getByRole("main"),
      /Ivy Sample asks you for “Edit the roadmap”[^]*Planning week[^]*If you approve\s+Ivy Sample will have “Edit the roadmap” until/,
    );
    expect(await faultsOf(page)).toEqual([]);
    await page.press("Approve");
    await page.getByText("Nothing is waiting for you").waitFor();
    expect(can(stage.company, "ivy", "roadmap:edit")).toBe(true);
    const { periods } = lentTo("ivy").find(({ reason }) => reason === "Planning week");
    expect(periods[0].until - periods[0].from).toBe(7 * DAY);
    await page.show("/log");
    await expectText(
      page.locator(".log"),
      /Fay Sample approved “Edit the roadmap” for Ivy[^]*Ivy Sample withdrew a request[^]*Ivy Sample asked Fay Sample for/,
    );
  });

  it("breaks glass with a reason, and switches it off again", async () => {
    const page = await open("hal", "/");
    const repairs = () => can(stage.company, "hal", "database:repair");
    await button(page, "Break glass").click();
    await expectText(page.getByRole("dialog"), "for up to 1 hour");
    await page.press("Break glass now");
    await expectText(page.getByRole("alert"), "Give a reason");
    expect([repairs(), await faultsOf(page)]).toEqual([false, []]);

    await page.getByLabel("Why do you need it?").fill("The index is corrupt");
    await page.press("Break glass now");
    await expectText(region(page, "Only when I need it"), /On until .* · The index is corrupt/);
    expect(repairs()).toBe(true);
    await button(page, "Switch off").click();
    await expectText(region(page, "Only when I need it"), "For emergencies");
    expect(repairs()).toBe(false);

    await page.become("sam");
    await page.show("/log?command=activate");
    await expectText(page.locator(".log"), "The index is corrupt");
  });

  it("sets an allowance and a purpose, shows them to whoever consents, and tells what is left", async () => {
    const { company } = stage;
    const page = await open("kim", "/delegate");
    await page.pick("Who", "Nia");
    await page.getByLabel("They may pass it on").check();
    await page.getByLabel("Set an allowance").check();
    await page.getByLabel("At most this many uses").fill("3");
    await page.getByLabel("At most this amount").fill("1,000");
    await expectText(region(page, "What will happen"), "amount in digits");
    await page.getByLabel("At most this amount").fill("1000");
    await page.getByText("More options").click();
    await page.pick("Only for", "Refunds");
    await page.getByLabel("Detail").selectOption("HIGH");
    await expectText(region(page, "What will happen"), "at most 3 uses and an amount of 1,000; only for refunds");
    expect(await faultsOf(page)).toEqual([]);
    await page.press("Delegate");
    await region(page, "What I have lent").waitFor();

    await page.become("nia");
    await page.show("/inbox");
    await expectText(page.getByRole("main"), /Only for\s+refunds[^]*very rough[^]*3 of 3[^]*1,000 of 1,000/);
    await page.press("Accept");
    await page.getByText("Nothing is waiting for you").waitFor();
    const { id: source } = lentTo("nia").find(({ allowance }) => allowance);
    await must(company, "nia", "delegate", { id: "onward", source, to: [{ user: "rex" }], abilities: ["refund"] });
    await must(company, "rex", "accept", { id: "onward" });
    const refund = (id, amount) =>
      must(company, null, "startUse", { id, user: "rex", permission: "refund:issue", purpose: "refunds", amount });

    await page.show("/tree?grant=onward");
    await refund("first", 249.5);
    await page.reload();
    await expectText(region(page, "The chosen grant"), /2 of 3[^]*750.5 of 1,000\s+Set further up/);
    expect(await faultsOf(page)).toEqual([]);
    await refund("second", 750.5);
    await page.become("rex");
    await page.show("/");
    await expectText(region(page, "What I hold"), /1 use and an amount of 0 left[^]*Used up/);
    await page.show("/why?permission=refund:issue&purpose=refunds");
    await expectText(region(page, "The answer"), "is used up");
  });

  it("starts from a template, and keeps all of it that is not changed", async () => {
    const page = await open("kim", "/delegate");
    await page.getByRole("radio", { name: "Small refunds" }).check();
    await page.pick("Who", "Docs agent");
    await expectText(region(page, "All its terms"), /Refund an order[^]*20 uses and an amount of 500/);
    await page.getByRole("radio", { name: "1 day" }).check();
    expect(await faultsOf(page)).toEqual([]);
    await page.press("Delegate");
    await expectText(region(page, "What I have lent"), "To Docs agent");
    const { periods, allowance } = lentTo("docs-agent").find(({ delegator }) => delegator === "kim");
    expect([periods[0].until - periods[0].from, allowance]).toMatchObject([DAY, { uses: 20, amount: 500 }]);

    await page.show("/delegate?template=release-cover");
    await expectText(page.getByRole("main"), "is not one that you can use");
  });

  it("shows how many approvals a loan has, and still needs", async () => {
    const { company } = stage;
    const rule = { from: "manager", approver: { role: "auditor", count: 2 } };
    await must(company, null, "applyPolicy", { document: { delegationRules: { "two-auditors": rule } } });
    await must(company, "ana", "delegate", { id: "twice", to: [{ user: "ben" }], roles: ["manager"] });
    await must(company, "sam", "approve", { id: "twice" });
    const page = await open("oli", "/inbox");
    await expectText(page.getByRole("main"), /2 people who are Auditor \(1 so far\)\s+Approved by\s+Sam Placeholder/);
  });

  it("tells of the conditions of the rules on a path: what they are, or to those who may not read rules, that they are", async () => {
    const { company } = stage;
    const [when, above] = ["context.desk == 'front'", "context.shift == 'day'"];
    await must(company, null, "applyPolicy", {
      document: {
        permissions: { "door:open": {} },
        roles: { porter: { permissions: ["door:open"] } },
        assignments: { porter: { to: { user: "kim" }, role: "porter", when: above } },
        delegationRules: { doors: { from: "porter", when, acceptance: true, requestable: true } },
      },
    });
    await must(company, "kim", "delegate", { to: [{ user: "rex" }, { user: "oli" }], roles: ["porter"] });
    await must(company, "max", "request", { onBehalfOf: "kim", roles: ["porter"] });
    const item = (page) => page.locator(".inbox-item").filter({ hasText: "porter" });
    const untold = "A condition of the rule “doors” is met";

    const page = await open("rex", "/inbox");
    await expectText(item(page), new RegExp(`Only if\\s+${above}\\s+${untold}`));
    expect(await page.content()).not.toContain("context.desk");
    await page.become("kim");
    await page.show("/inbox");
    await expectText(item(page), new RegExp(`If you approve[^]*It works only if:\\s+${above}\\s+${untold}`));
    await page.become("oli");
    await page.show("/inbox");
    await expectText(item(page), new RegExp(`Only if\\s+${above}\\s+${when} \\(from the rule “doors”\\)`));
  });

  it("adds a permission and a person to a loan, and says beside the field why it cannot", async () => {
    const { company } = stage;
    const loan = { id: "grows", to: [{ user: "hal" }], permissions: ["roadmap:edit"], scope: "grows" };
    await must(company, "fay", "delegate", loan);
    const signs = () =>
      ["hal", "ivy"].map((user) =>
        lentTo(user)
          .filter(({ scope }) => scope === "grows")
          .flatMap(({ permissions }) => permissions)
          .sort(),
      );
    const page = await open("fay", "/tree?grant=grows");
    await page.press("Add to this loan");
    await page.pick("More people", "Hal");
    await expectText(region(page, "What will happen"), "has all of that already");
    expect(await button(page, "Add now").isDisabled()).toBe(true);
    await page.press("Remove Hal Sample");
    await page.pick("More people", "Ana");
    await expectText(page.locator(".field").filter({ hasText: "More people" }).getByRole("alert"), "Ana");
    await button(page, "Remove Ana").click();

    await page.pick("More people", "Ivy");
    await page.pick("More to lend", "release:sign-off", /sign/i);
    await expectText(region(page, "What will happen"), /Hal Sample will have [^]*Sign[^]*Ivy Sample will have/);
    expect([signs(), await faultsOf(page)]).toEqual([[["roadmap:edit"], []], []]);
    await page.press("Add now");
    await expectText(page.getByRole("status"), "Done.");
    expect(signs()).toEqual(Array(2).fill(["release:sign-off", "roadmap:edit"]));

    await page.become("hal");
    await page.show("/tree?grant=grows");
    await region(page, "The chosen grant").waitFor();
    expect(await button(page, "Add to this loan").count()).toBe(0);
    await must(company, "fay", "revoke", { id: "grows" });
  });

  it("chooses a section of the policy from a list where the tabs would not fit", async () => {
    const page = await open("pam", "/policy");
    await page.setViewportSize(NARROW);
    expect(await page.getByRole("link", { name: "Constraints" }).count()).toBe(0);
    await page.getByRole("combobox", { name: "Section" }).selectOption({ label: "Constraints" });
    await expectText(page.getByRole("textbox", { name: "The policy, in YAML" }), "four-eyes");
    expect(page.url()).toContain("section=constraints");
  });

  it("reviews what a leaver holds and has lent, and offboards them", async () => {
    const { company } = stage;
    const page = await open("pam", "/offboard");
    await page.pick("Who is leaving", "Fay");
    await expectText(region(page, "Whose access ends"), /Gus Sample\s+Loses “Engineering lead”/);
    await expectText(region(page, "Whose access ends"), /Fay Sample\s+Loses “Engineer” · through Engineering/);
    await page.pick("Successor (optional)", "Tess");
    await expectText(page.getByRole("alert"), "disabled");

    await page.pick("Successor (optional)", "Eli");
    await expectText(region(page, "What is handed over"), /Eli Sample\s+Takes over “Engineering lead”/);
    await expectText(region(page, "Loans that carry on"), /Gus Sample\s+Keeps “Engineering lead” from Eli Sample/);
    await expectText(region(page, "Whose access ends"), /^(?![^]*Gus Sample)[^]*Fay Sample/);
    expect(await faultsOf(page)).toEqual([]);
    await page.press("Offboard");
    expect([can(company, "fay", "roadmap:edit"), await faultsOf(page)]).toEqual([true, []]);
    await page.press("Offboard now");
    await expectText(page.getByRole("status"), "Fay Sample is offboarded.");
    expect(["fay", "gus"].map((user) => can(company, user, "roadmap:edit"))).toEqual([false, true]);
  });
}
