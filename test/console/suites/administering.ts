import { expect, it } from "vitest";
import { must } from "../../support/stores.js";
import { can, expectText, NEO4J_BROWSER } from "../stage.js";

export function administering(stage) {
  it("edits the policy with completions and errors, shows whose access would end, and applies it", async () => {
    const { company } = stage;
    const page = await stage.tab();
    await page.become("pam");
    await page.show("/policy?section=delegationRules&search=support");
    await page.write("delegationRules:\n  support-cover:\n    from: support-leed\n    ");
    await page.keyboard.type("accep");
    await page.getByRole("option", { name: "acceptance" }).click();
    await page.keyboard.type("5");
    await expectText(page.getByRole("alert"), "Line 4 This must be true or false.");

    await page.write("delegationRules:\n  support-cover:\n    from: support-leed\n");
    await page.press("Review changes");
    await expectText(page.getByRole("alert"), /Line 3 .*"support-lead"/);

    await page.write("delegationRules: {}\n");
    await page.reload();
    await page.press("Review changes");
    const dialog = page.getByRole("dialog");
    await expectText(
      dialog,
      /What changes \(1\)\s+support-cover[^]*Removed[^]*Whose access ends[^]*Nia Specimen[^]*Triage agent/,
    );
    expect(can(company, "nia", "ticket:assign")).toBe(true);

    // What it would do changes while the administrator is looking.
    await must(company, "kim", "revoke", { id: "kim-nights", propagation: "LOCAL" });
    await page.press("Apply");
    await expectText(dialog, "Nothing was applied");
    expect(await dialog.innerText()).not.toContain("Nia Specimen");
    expect(can(company, "triage-agent", "ticket:assign", "queues/night")).toBe(true);

    await page.press("Apply");
    await page.getByText("The policy is applied.").waitFor();
    expect(can(company, "triage-agent", "ticket:assign", "queues/night")).toBe(false);
    expect(Object.keys(company.snapshot().policy().delegationRules)).toEqual([
      "agent-help",
      "holiday-cover",
      "lead-cover",
      "production-access",
    ]);
  });

  it("suspends and lifts, says why not, and answers for the past", async () => {
    const { company } = stage;
    const page = await stage.tab({ timezoneId: "Asia/Tokyo" });
    await page.become("oli");
    await page.getByText("Times are in Asia/Tokyo").waitFor();
    await page.show("/tree?grant=hal-on-call");
    const browser = new URL(await page.getByRole("link", { name: "Open in Neo4j Browser" }).getAttribute("href"));
    expect(browser.origin + browser.pathname).toBe(NEO4J_BROWSER);
    expect(browser.searchParams.get("arg")).toContain("'hal-on-call'");

    await page.press("Suspend");
    await expectText(page.locator(".box.lost strong"), /^Hal Sample$/);
    await page.getByLabel("Reason").fill("Laptop lost");
    const before = company.snapshot().now;
    await page.press("Suspend now");
    await page.getByText("Hal Sample cannot use On call").waitFor();
    expect(can(company, "hal", "logs:read")).toBe(false);

    const answer = page.getByRole("region", { name: "The answer" });
    await page.show("/why?user=hal&permission=logs:read");
    await expectText(answer, /No, Hal Sample cannot[^]*suspended by Oli Placeholder: Laptop lost/);
    await page.show(`/why?user=hal&permission=logs:read&at=${new Date(before).toISOString()}`);
    await expectText(answer, /Yes, Hal Sample could[^]*Gus Sample lent “On call” to Hal Sample/);
    const inTokyo = new Date(before + 9 * 3_600_000).toISOString().slice(0, 16);
    expect(await page.getByLabel("When (optional)").inputValue()).toBe(inTokyo);
    await page.getByRole("link", { name: "Who can?" }).click();
    await expectText(page.getByRole("region", { name: "Who could" }), /Gus Sample[^]*Hal Sample/);
    await page.getByRole("link", { name: "What can they do?" }).click();
    await expectText(page.getByRole("region", { name: "What was allowed" }), "Read production logs");

    await page.show("/log?command=suspend");
    await page.press("Details");
    await expectText(page.locator("pre"), '"reason": "Laptop lost"');

    await page.show("/");
    await page.press("Lift");
    await page.getByText("is lifted").first().waitFor();
    await expect.poll(() => can(company, "hal", "logs:read")).toBe(true);
  });
}
