import { Script } from "node:vm";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { EXAMPLE_QUERY } from "../../src/http/explorer-page.js";
import { serveOffice } from "../support/http.js";

let office;
beforeAll(async () => (office = await serveOffice()));
afterAll(() => office.close());

describe("the explorer", () => {
  it("is served whole from here, with no sign-in, under a policy that allows no other origin", async () => {
    const page = await fetch(`${office.server.url}/explorer/`);
    expect([page.status, page.url]).toEqual([200, `${office.server.url}/explorer`]);
    const sources = page.headers
      .get("content-security-policy")
      .split("; ")
      .flatMap((rule) => rule.split(" ").slice(1));
    expect(new Set(sources)).toEqual(new Set(["'none'", "'self'", "'unsafe-inline'", "data:"]));
    expect(page.headers.get("content-security-policy")).toContain("default-src 'none'; script-src 'self';");

    const files = [...(await page.text()).matchAll(/(?:src|href)="(.*?)"/g)].map(([, path]) => new URL(path, page.url));
    expect(files).toHaveLength(7);
    for (const file of files) {
      expect(file.origin).toBe(office.server.url);
      const response = await fetch(file);
      expect(response.status).toBe(200);
      const text = await response.text();
      if (file.pathname.endsWith(".js")) expect(() => new Script(text)).not.toThrow();
    }
  });

  it("opens with queries that run", async () => {
    const run = (headers, operationName) =>
      office.post(headers, JSON.stringify({ query: EXAMPLE_QUERY, operationName }));
    expect((await run(office.operator, "WhoHoldsWhat")).data.users.nodes[0].grants.nodes).toMatchObject([
      { role: { id: "manager" } },
    ]);
    expect((await run(await office.keyOf("cy"), "MyRights")).data.whatCan).toEqual(["read"]);
  });
});
