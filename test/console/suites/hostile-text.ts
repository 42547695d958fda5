import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { must, send } from "../../support/stores.js";
import { NARROW } from "../browser.js";
import { expectText, OPERATOR_KEY } from "../stage.js";

const text = (what: string) => `=1+1 <img src=x onerror=alert(1)> "${what}" '&#?%\\ ${"W".repeat(60)}`;
const [ANA, BEN, CAI, ROLE, RIGHT, GROUP, RULE, LOAN, REASON] = "ana ben cai role right group rule loan reason"
  .split(" ")
  .map(text);
const named = (id: string, more = {}) => ({ [id]: { name: `${id}!`, ...more } });

const POLICY = {
  permissions: named(RIGHT),
  roles: {
    ...named(ROLE, { permissions: [RIGHT], description: REASON }),
    ...named("__proto__", { permissions: [RIGHT] }),
    admin: { permissions: ["locum:admin"] },
  },
  users: { ...named(ANA, { roles: [ROLE, "admin"] }), ...named(BEN), ...named(CAI) },
  groups: named(GROUP, { users: [BEN] }),
  delegationRules: { [RULE]: { from: ROLE, acceptance: true, maxDuration: "P5D" } },
  templates: named(LOAN, { roles: [ROLE], description: REASON }),
};

export function hostileText(stage) {
  it("keeps names, reasons and ids as text on every page and in the CSV", async () => {
    const tenant = await stage.newTenant();
    await must(tenant, null, "applyPolicy", { document: POLICY });
    await must(tenant, ANA, "delegate", { id: LOAN, to: [{ user: BEN }], roles: [ROLE], reason: REASON });
    await must(tenant, null, "suspend", { holder: { user: CAI }, items: { roles: [ROLE] }, reason: REASON });
    await send(tenant, BEN, "delegate", { to: [{ user: CAI }], roles: [ROLE] });

    const page = await stage.tab({ viewport: NARROW });
    async function expectShown(path, details, ...texts) {
      await page.show(`${path}?${new URLSearchParams(details)}`);
      await expectAsText(...texts);
    }
    async function expectAsText(...texts) {
      for (const each of texts) await expectText(page.getByRole("main"), each);
      expect(await page.locator("img[src=x]").count()).toBe(0);
      expect(await page.evaluate("document.documentElement.scrollWidth"), page.url()).toBe(NARROW.width);
    }

    await page.goto(stage.url);
    await page.getByLabel("Key", { exact: true }).fill(OPERATOR_KEY);
    await page.getByText("More options").click();
    await page.getByLabel("Tenant").fill(tenant.id);
    await page.press("Sign in with a key");
    await expectAsText(`${ANA}!`, `${BEN}!`, ROLE);

    await page.become(BEN, tenant);
    await expectShown("/inbox", {}, ANA, ROLE, RIGHT, REASON, RULE);
    await page.press("Accept");
    await expectText(page.getByRole("status"), ROLE);

    await page.become(ANA, tenant);
    await expectShown("/", {}, BEN, CAI, ROLE, REASON);
    await expectShown("/delegate", {}, ROLE);
    await page.pick("Who", '"ben"');
    await expectAsText(`${BEN}! will have`);
    await expectShown("/delegate", { template: LOAN }, LOAN, REASON);
    await expectShown("/ask", { permission: RIGHT }, RIGHT);
    await expectShown("/offboard", { user: BEN }, BEN, ANA, ROLE);
    await expectShown("/tree", {}, ANA, BEN);
    await expectShown("/tree", { grant: LOAN }, ANA, BEN, REASON, RULE);
    await expectShown("/tree", { grant: LOAN, try: "revoke" }, `Loses ${ROLE}`);
    await expectShown("/why", { user: BEN, permission: RIGHT }, ANA, BEN, RIGHT);
    await expectShown("/why", { ask: "who", permission: RIGHT }, ANA, BEN);
    await expectShown("/why", { ask: "what", user: BEN }, RIGHT);
    await expectShown("/roles", { role: ROLE }, ROLE, RIGHT, REASON, "__proto__!", "Roles that are the same");
    await expectShown("/roles", { view: "groups", group: GROUP }, GROUP, BEN);
    await expectShown("/policy", { section: "groups" }, "<img src=x onerror=alert(1)>");
    await page.show("/policy?section=delegationRules");
    await page.write("delegationRules: {}\n");
    await page.press("Review changes");
    for (const each of [RULE, BEN, ROLE]) await expectText(page.getByRole("dialog"), each);
    await expectAsText();
    await page.press("Keep editing");
    await expectShown("/log", {}, ANA, BEN, REASON, "Refused");

    const [download] = await Promise.all([page.waitForEvent("download"), page.press("Export as CSV")]);
    const rows = parse(readFileSync(await download.path()), { bom: true, columns: true });
    expect(rows.flatMap(Object.values).filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
    expect(rows.filter(({ command }) => command === "delegate")).toMatchObject([
      { actor: `'${BEN}`, outcome: "refused", refusals: expect.stringContaining("NOT_HELD") },
      { actor: `'${ANA}`, actorName: `'${ANA}!`, outcome: "done", reason: `'${REASON}` },
    ]);

    await page.getByLabel("Outcome").selectOption("Refused");
    await expect.poll(() => page.locator(".log time").count()).toBe(1);
  });
}
