import { pino } from "pino";
import { afterAll, beforeAll, expect, inject, onTestFinished } from "vitest";
import { fillWithExample } from "../../src/cli/example.js";
import { openEngine, OPERATOR } from "../../src/engine/index.js";
import { startServer } from "../../src/http/index.js";
import { openNeo4jStore } from "../../src/store/index.js";
import { AUDIENCE, startIdentityProvider } from "../support/identity-provider.js";
import { neo4j } from "../support/neo4j.js";
import { newTenantId } from "../support/stores.js";
import { launch, openTab } from "./browser.js";

export const OPERATOR_KEY = "an+operator/key=for-the-console";
export const NEO4J_BROWSER = "http://127.0.0.1:7474/browser/";

/** One server on Neo4j, one identity provider and one browser, for all the tests of a `describe`. */
export function useStage() {
  const made: string[] = [];
  let [store, engine, browser, server] = [];

  const stage = {
    url: "",
    provider: undefined,
    /** The example company. */
    company: undefined,

    async newTenant() {
      made.push(newTenantId());
      await engine.createTenant(made.at(-1));
      return engine.tenant(made.at(-1));
    },

    /** After a stop, on the same port. */
    async start() {
      server = await startServer({
        ...{ engine, host: "127.0.0.1", port: stage.url ? Number(new URL(stage.url).port) : 0 },
        ...{ operatorKey: OPERATOR_KEY, isTryOut: true, neo4jBrowser: NEO4J_BROWSER, log: pino({ level: "silent" }) },
        oidc: { issuer: stage.provider.issuer, audience: AUDIENCE, tenantClaim: "tenant", clientId: "console" },
      });
      stage.url = server.url;
    },
    stop: () => server.close(0),

    /** It is closed when the test ends, and fails the test if anything untoward happened in it. */
    async tab(options = {}) {
      const page = await openTab(browser, [stage.url, stage.provider.issuer], options);
      onTestFinished(async () => {
        await page.context().close();
        expect(page.mishaps).toEqual([]);
      });
      return Object.assign(page, {
        /** Signs in with a new key of the user's own, and gives its id. */
        async become(user: string, tenant = stage.company) {
          const { key } = await tenant.createKey(OPERATOR, { user });
          const name = tenant.snapshot().state.users.get(user).name;
          await page.goto(`${stage.url}/#key=${key.secret}`);
          await page.getByRole("banner").getByText(name, { exact: true }).waitFor({ state: "attached" });
          return key.id;
        },
      });
    },
  };

  beforeAll(async () => {
    // Alone, since connecting has a deadline and the others hold up the thread as they start.
    store = await openNeo4jStore(neo4j!);
    [browser, stage.provider] = await Promise.all([launch(inject("chromium")), startIdentityProvider()]);
    engine = await openEngine({ store, maxStaleness: 600_000 });
    stage.company = await stage.newTenant();
    await fillWithExample(stage.company);
    await stage.start();
    stage.provider.admitConsole(`${stage.url}/`, { tenant: stage.company.id });
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), server?.close(0), stage.provider?.close()]);
    for (const id of made) await store.drop(id);
    await engine?.close();
    await store?.close();
  });
  return stage;
}

export const can = (tenant, user: string, permission: string, resource?: string) =>
  tenant.snapshot().check({ user, permission, resource: resource && { id: resource } }).allowed;

/** Waits until the text of a part of the page has these words, or matches. */
export const expectText = (locator, words: string | RegExp) =>
  expect.poll(async () => (await locator.allInnerTexts()).join("\n"), { timeout: 20_000, interval: 25 }).toMatch(words);
