import { expect, it, onTestFinished } from "vitest";
import { serveOffice } from "../support/http.js";
import { AUDIENCE, startIdentityProvider } from "../support/identity-provider.js";
import { holderOf } from "../support/office.js";

it("confines a token with `act` to what its person lent, with no built-in permission", async () => {
  const provider = await startIdentityProvider();
  const office = await serveOffice({}, { oidc: { issuer: provider.issuer, audience: AUDIENCE, tenantClaim: "org" } });
  onTestFinished(async () => void (await Promise.all([office.close(), provider.close()])));
  for (const role of ["cashier", holderOf("locum:check")])
    await office.write(null, "assign", { to: { user: "ben" }, role });
  await office.write(null, "applyPolicy", { document: { resources: { "invoice/1": {} } } });

  async function ask(claims, path, id, name) {
    const response = await fetch(office.server.url + path, {
      method: "POST",
      headers: {
        authorization: `Bearer ${await provider.sign({ org: "office", ...claims })}`,
        "content-type": "application/json",
        "x-locum-on-behalf-of": "ben",
      },
      body: JSON.stringify({ subject: { type: "user", id }, action: { name }, resource: { type: "invoice", id: "1" } }),
    });
    return response.ok ? response.json() : response.status;
  }
  const [himself, forAna] = [{ sub: "ben" }, { sub: "ana", act: { sub: "ben" } }];

  expect(await ask(himself, "/access/v1/evaluation", "ben", "pay")).toMatchObject({ decision: true });
  expect(await ask(himself, "/access/v1/evaluation", "gus", "pay")).toMatchObject({ decision: false });
  expect(await ask(forAna, "/access/v1/evaluation", "ben", "approve")).toMatchObject({ decision: true });
  expect(await ask(forAna, "/access/v1/evaluation", "ben", "pay")).toEqual({
    decision: false,
    context: { explanation: expect.not.stringContaining("cashier") },
  });
  expect((await ask(forAna, "/access/v1/search/action", "ben", "")).results).toEqual([
    { name: "approve" },
    { name: "read" },
  ]);
  expect((await ask(forAna, "/access/v1/search/resource", "ben", "pay")).results).toEqual([]);
  for (const path of ["/access/v1/evaluation", "/access/v1/search/subject", "/coprocessor"])
    expect(await ask(forAna, path, "ana", "approve")).toBe(403);
});
