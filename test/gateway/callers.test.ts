import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { AUDIENCE, startIdentityProvider } from "../support/identity-provider.js";
import { DENIED, startFirm } from "./firm.js";

let firm;
let provider;
beforeAll(async () => {
  provider = await startIdentityProvider();
  const context = [{ key: "shift", from: "claim", name: "shift" }];
  firm = await startFirm({ oidc: { issuer: provider.issuer, audience: AUDIENCE }, context });
});
beforeEach(() => firm.forget());
afterAll(() => Promise.all([firm.close(), provider.close()]));

const bearer = async (claims) => ({ authorization: `Bearer ${await provider.sign(claims)}` });
const APPROVE = "mutation { approve(id: 2) { owner { name } } }";
const FORGED = { "x-locum-principal": "eve", "x-locum-grant": "forged", cookie: "a=b" };
const toldOf = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => /^(x-locum|auth|cookie)/.test(name)));

async function lend(from: string, to: string, role: string) {
  const query = `mutation($to: ID!, $role: ID!) { locumDelegate(input: { to: [{ user: $to }], roles: [$role] }) { created { id } } }`;
  const { data } = await firm.ask(from, query, { to, role });
  const { id } = data.locumDelegate.created[0];
  return { id, revoke: `locumRevoke(input: { id: "${id}" }) { ok }` };
}

describe("the headers that subgraphs get", () => {
  it("hold nothing of a client's own, and never a key", async () => {
    await firm.ask(null, "{ motto }", {}, { ...FORGED, "x-locum-user": "ana", "x-locum-tenant": "other" });
    await firm.ask("ana", "mutation { approve(id: 2) { id } }", {}, FORGED);
    await firm.ask({ authorization: "Bearer operator", "x-locum-user": "cai" }, "{ motto }");
    const as = (user) => ({ "x-locum-tenant": "default", "x-locum-user": user });
    expect(firm.billing.requests.map(toldOf)).toEqual([{}, as("ana"), as("ana"), as("cai")]);
  });

  it("name the caller, whoever a caller without locum:act-as claims to be", async () => {
    const forged = { ...(await bearer({ sub: "ben" })), "x-locum-user": "ana" };
    await firm.ask(forged, "{ motto }");
    expect(toldOf(firm.billing.requests[0])).toMatchObject({ "x-locum-user": "ben" });
    expect((await firm.ask(forged, APPROVE)).faults).toEqual([`approve ${DENIED}`]);
  });

  it("hold an OIDC token", async () => {
    const headers = await bearer({ sub: "ana" });
    await firm.ask(headers, "{ motto }");
    expect(toldOf(firm.billing.requests[0])).toMatchObject({ ...headers, "x-locum-user": "ana" });
  });

  it("say for whom a deputy makes a mutation, until the delegation is revoked", async () => {
    const { id, revoke } = await lend("ana", "bé/n", "manager");
    expect((await firm.ask("bé/n", APPROVE)).faults).toEqual([]);
    const deputy = { "x-locum-tenant": "default", "x-locum-user": "b%C3%A9%2Fn" };
    const lent = { ...deputy, "x-locum-principal": "ana", "x-locum-grant": encodeURIComponent(id) };
    expect([...firm.billing.requests, ...firm.staff.requests].map(toldOf)).toEqual([deputy, lent, deputy]);
    await firm.ask("ana", `mutation { ${revoke} }`);
    expect((await firm.ask("bé/n", APPROVE)).faults).toEqual([`approve ${DENIED}`]);
    expect(firm.ran).toEqual(["approve 2"]);
  });
});

describe("a caller", () => {
  it("with a bad credential is refused, and not taken for anonymous", async () => {
    expect((await firm.ask({ authorization: "Bearer wrong" }, "{ motto }")).status).toBe(401);
  });

  it("of another tenant is refused", async () => {
    await firm.engine.createTenant("other");
    const headers = { authorization: "Bearer operator", "x-locum-tenant": "other" };
    expect(await firm.ask(headers, "{ member }")).toMatchObject({ status: 403, faults: ["FORBIDDEN"] });
  });

  it.each([
    ["a", null],
    ["b a", "scoped!"],
    ["c", "scoped!"],
  ])("with the scopes %j gets %j", async (scope, scoped) => {
    expect((await firm.ask(await bearer({ sub: "ben", scope }), "{ scoped }")).data).toEqual({ scoped });
  });

  it("has a context only from where the setting says", async () => {
    expect((await firm.ask(await bearer({ sub: "cai", shift: "night" }), "{ night }")).data.night).toBe("night!");
    const claimed = { shift: "night", "x-locum-context": '{"shift":"night"}' };
    expect((await firm.ask(await bearer({ sub: "cai" }), "{ night }", claimed, claimed)).data.night).toBeNull();
  });

  it("who serves two people never mixes their rights, and no header overrides a token's act", async () => {
    await lend("ana", "ben", "manager");
    await lend("cai", "ben", "clerk");
    async function seen(who, more?) {
      const { data } = await firm.ask(who, `{ invoices { id } locumMe { can(permission: "read") } }`, {}, more);
      return [data.invoices.map(({ id }) => id).join(), data.locumMe.can];
    }
    const forAna = await bearer({ sub: "ana", act: { sub: "ben" } });
    expect(await seen("ben")).toEqual(["1,2,4", true]);
    expect(await seen("ben", { "x-locum-on-behalf-of": "ana" })).toEqual(["2,4", false]);
    expect(await seen("ben", { "x-locum-on-behalf-of": "ben" })).toEqual(["", false]);
    expect(await seen(forAna, { "x-locum-on-behalf-of": "cai" })).toEqual(["2,4", false]);
    expect(firm.billing.requests.at(-1).headers["x-locum-user"]).toBe("ben");
  });
});
