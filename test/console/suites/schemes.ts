import { expect, it } from "vitest";
import { must } from "../../support/stores.js";
import { can, expectText } from "../stage.js";

const person = (id: string, roles: string[] = []) => [
  id,
  { name: `${id[0].toUpperCase()}${id.slice(1)} Example`, roles },
];
const MANY = Array.from({ length: 12 }, (_, i) => `form-${i + 10}`);

const OFFICE = {
  permissions: {
    read: { name: "Read invoices" },
    approve: { name: "Approve invoices" },
    ...Object.fromEntries(MANY.map((id) => [id, {}])),
  },
  roles: {
    manager: { name: "Manager", permissions: ["read", "approve"] },
    clerk: { name: "Clerk" },
    registrar: { name: "Registrar", permissions: MANY },
  },
  users: Object.fromEntries([
    person("ana", ["manager"]),
    person("eve", ["manager"]),
    person("dee", ["clerk"]),
    person("reg", ["registrar"]),
    ...["ben", "cai"].map((id) => person(id)),
    ...MANY.map((id) => [id, {}]),
  ]),
  groups: { tills: { name: "Tills", users: ["cai"] } },
  delegationRules: {
    cover: {
      ...{ from: "manager", maxDepth: null, revokers: "HOLDERS", blocks: true },
      ...{ modes: ["GRANT", "TRANSFER", "RELAY", "HANDOVER"], recipients: ["USER", "GROUP", "ROLE"] },
    },
    forms: { from: "registrar", maxDepth: 2, acceptance: true },
  },
};

const region = (page, name) => page.getByRole("region", { name });

/** The kinds of loan, and the ways of taking one back, that stand behind "More options". */
export function schemes(stage) {
  async function open(user = "ana") {
    const office = await stage.newTenant();
    await must(office, null, "applyPolicy", { document: OFFICE });
    const page = await stage.tab();
    await page.become(user, office);
    const lend = (from, id, to, more = {}) =>
      must(office, from, "delegate", { id, to: [{ user: to }], roles: ["manager"], ...more });
    const approves = (...users) => users.map((each) => can(office, each, "approve"));
    async function delegate(to, mode, sentence) {
      await page.show("/delegate");
      await page.pick("Who", to);
      await page.getByText("More options").click();
      await page.getByLabel("Kind").selectOption(mode);
      await expectText(region(page, "What will happen"), sentence);
      await page.press("Delegate");
      await region(page, "What I have lent").waitFor();
    }
    return { office, page, lend, approves, delegate };
  }

  it("lends to a group and to a role, relays, transfers and hands over", async () => {
    const { office, page, approves, delegate } = await open();
    await delegate("Tills", "GRANT", "Tills will have “Manager” with no end date.");
    await delegate("Clerk", "GRANT", "Everyone who is Clerk will have “Manager”");
    await delegate("Ben", "RELAY", "only to pass it on once.");
    expect(approves("ana", "ben", "cai", "dee")).toEqual([true, false, true, true]);
    await delegate("Reg Example", "TRANSFER", "Reg Example will have “Manager” with no end date in your place.");
    await expectText(region(page, "What I have lent"), /Reg Example.*The lender cannot use it meanwhile/);
    expect(approves("ana", "reg")).toEqual([false, true]);

    await page.become("eve", office);
    await delegate("Ben", "HANDOVER", "Once they accept, Ben Example will take over “Manager” from you for good.");
    await page.become("ben", office);
    await expectText(region(page, "What I hold"), /by Ana Example.*Only for passing on/);
    await page.show("/inbox");
    await expectText(page.getByRole("main"), "Eve Example wants to hand over “Manager” to you");
    await page.press("Accept");
    await page.getByText("Nothing is waiting for you").waitFor();
    expect(approves("eve", "ben")).toEqual([false, true]);
    await page.show("/log");
    await expectText(page.locator(".log"), /Ben Example accepted “Manager”[^]*Eve Example offered to hand over/);
  });

  it("revokes a part, strongly and independently, and suspends as the lender", async () => {
    const { office, page, lend, approves } = await open();
    await lend("ana", "ana-ben", "ben", { furtherSteps: 1 });
    await lend("ben", "ben-cai", "cai");
    await lend("eve", "eve-ben", "ben");
    const preview = region(page, "Preview");

    await page.show("/tree?grant=ben-cai&try=revoke");
    await page.getByText("More options").click();
    await page.getByLabel("By what right").selectOption("DEPENDENT");
    await expectText(preview, "You are not allowed to do that.");
    await page.getByLabel("By what right").selectOption("INDEPENDENT");
    await page.pick("Only these permissions", "Approve");
    await expectText(preview, /Cai Example\s+Loses a part of “Manager”: Approve invoices/);
    await page.press("Revoke now");
    await expectText(region(page, "The chosen grant"), /Held back\s+Approve invoices/);
    expect([can(office, "cai", "approve"), can(office, "cai", "read")]).toEqual([false, true]);

    await page.show("/tree?grant=ana-ben&try=suspend");
    await expectText(preview, /Ben Example[^]*Cai Example/);
    await page.press("Suspend now");
    await expectText(region(page, "Suspensions"), "Ben Example cannot use Manager");
    expect(can(office, "cai", "read")).toBe(false);
    await page.press("Lift");
    await expect.poll(() => can(office, "cai", "read")).toBe(true);

    await page.press("Revoke");
    await expectText(preview, /would still have some of it[^]*Lent by Eve Example to Ben Example/);
    await page.getByText("More options").click();
    await page.getByLabel("(strong)").check();
    await expectText(preview, "Who would lose what (3)");
    await page.press("Revoke now");
    await expectText(region(page, "The chosen grant"), "Revoked");
    expect(approves("ben", "cai")).toEqual([false, false]);

    await page.show("/log?command=revoke");
    await expectText(
      page.locator(".log"),
      /revoked “Manager” for Ben Example, which ended .* for Cai Example[^]*Ana Example suspended a loan/,
    );
    await page.show("/log");
    await page.getByLabel("Search the log").fill("cai ex");
    await expectText(page.locator(".log"), /^(?![^]*Ana Example lent)[^]*Ben Example lent “Manager” to Cai/);
  });

  it("climbs a deep chain, and shows whoever consents all that comes down it", async () => {
    const { office, page, lend } = await open();
    for (const [i, id] of MANY.entries()) await lend(MANY[i - 1] ?? "ana", id, id, { furtherSteps: null });
    await page.show(`/tree?grant=${MANY.at(-1)}`);
    await page.press("7 steps above");
    await page.press("2 steps above");
    await expect.poll(() => page.locator(".box strong").count()).toBe(MANY.length + 1);
    await page.show(`/tree?grant=${MANY[0]}&try=revoke`);
    await expectText(region(page, "Preview"), "Who would lose what (12)");

    const forms = { roles: ["registrar"] };
    await lend("reg", "reg-ben", "ben", { ...forms, furtherSteps: 1, when: "context.network == 'office'" });
    await must(office, "ben", "accept", { id: "reg-ben" });
    await lend("ben", "ben-cai", "cai", forms);
    await page.become("cai", office);
    await page.show("/inbox");
    await expectText(page.getByRole("main"), /Only if\s+context.network == 'office'/);
    await page.press("See all that it allows");
    await expectText(page.getByRole("dialog"), MANY.at(-1));
  });
}
