import { expect, it } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";
import { must } from "../../support/stores.js";
import { expectText, OPERATOR_KEY } from "../stage.js";

export function signingIn(stage) {
  const signInWith = async (page, key) => {
    await page.getByLabel("Key", { exact: true }).fill(key);
    await page.press("Sign in with a key");
  };

  it("signs in by a pasted key, keeps the view, and signs out when the key is revoked", async () => {
    const { key } = await stage.company.createKey(OPERATOR, { user: "fay" });
    const page = await stage.tab();
    await page.goto(`${stage.url}/#/tree?grant=fay-away`);
    await signInWith(page, "not-a-key");
    await expectText(page.getByRole("alert"), /unknown[^]*ask an administrator/);
    await signInWith(page, ` ${key.secret} `);
    await page.getByText("Walking the coast path").waitFor();
    expect(await page.evaluate("localStorage.length + document.cookie")).toBe("0");

    await must(stage.company, null, "revokeKey", { id: key.id });
    await expectText(page.getByRole("alert"), "You have been signed out");
  });

  it("takes the operator's key out of a link, and lets them play any part", async () => {
    const page = await stage.tab();
    await page.goto(`${stage.url}/#key=${encodeURIComponent(OPERATOR_KEY)}`);
    await page.press("Go on as the operator");
    expect(page.url()).toBe(`${stage.url}/#/`);
    await page.getByRole("button", { name: "Operator" }).click();
    await page.getByRole("menuitem", { name: "Sign out" }).click();
    expect(await page.evaluate("sessionStorage.length")).toBe(0);

    await page.getByText("More options").click();
    await page.getByLabel("Tenant").fill(stage.company.id);
    await signInWith(page, OPERATOR_KEY);
    await page.getByRole("button", { name: "Fay Sample" }).click();
    await expectText(page.getByRole("region", { name: "What I hold" }), "Engineering lead");
    await page.getByRole("button", { name: "Fay Sample" }).click();
    await page.getByRole("menuitem", { name: "Switch person" }).click();
    await page.getByRole("button", { name: "Dee Example" }).click();
    await expectText(page.getByRole("main"), /^(?![^]*Engineering lead)[^]*Cashier/);
  });

  it("signs in by OIDC with PKCE, and asks again when the token has expired", async () => {
    const { provider } = stage;
    const page = await stage.tab();
    await page.goto(`${stage.url}/#/log`);
    await page.press("Sign in with your organisation");
    await expectText(page.getByRole("alert"), "Your identity provider said: access_denied");

    Object.assign(provider.console, { user: "gus", seconds: 2 });
    await page.press("Sign in with your organisation");
    await expectText(page.getByRole("alert"), "The token has expired");

    provider.console.seconds = 600;
    await page.press("Sign in with your organisation");
    await expectText(page.getByRole("main"), "Fay Sample lent “Engineering lead” to Gus Sample");
    expect(page.url()).toBe(`${stage.url}/#/log`);
    expect(provider.requests.find((url) => url.startsWith("/auth?"))).toContain("code_challenge_method=S256");

    await page.goto(`${stage.url}/?code=stale&state=stale`);
    await expectText(page.getByRole("alert"), "Signing in did not work");
  });

  it("says that the server is down, keeps what was typed, and catches up when it is back", async () => {
    const page = await stage.tab();
    await page.become("ana");
    await page.show("/delegate");
    await page.pick("Who", "Cai");
    await page.getByText("Cai Example will have").waitFor();
    await stage.stop();
    try {
      await page.getByLabel("Reason").fill("Typed in the dark");
      await expectText(page.getByRole("alert"), /Out of touch with Locum[^]*Locum cannot be reached/);
    } finally {
      await stage.start();
    }
    await expect.poll(() => page.getByRole("alert").count(), { timeout: 20_000 }).toBe(0);
    expect(await page.getByLabel("Reason").inputValue()).toBe("Typed in the dark");
  });
}
