import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { serveOffice } from "../support/http.js";
import { AUDIENCE, newSigningKey, startIdentityProvider } from "../support/identity-provider.js";
import { holderOf } from "../support/office.js";

// The requests have the form that the routers document. No router is run.

let provider, office, router;
const ASKED = { approve: null, pay: null, unknown: null };
const NONE = { approve: false, pay: false, unknown: false };

beforeAll(async () => {
  provider = await startIdentityProvider();
  const oidc = { issuer: provider.issuer, audience: AUDIENCE, userClaim: "uid", tenantClaim: "org" };
  office = await serveOffice({ checksPerBatch: 3 }, { oidc });
  router = await office.keyOf(holderOf("locum:check"));
  await office.write(null, "assign", { to: { user: "ben" }, role: "cashier" });
});
afterAll(() => Promise.all([office.close(), provider.close()]));

const send = async (body, headers = router, to = office) => {
  const answer = await to.post(headers, JSON.stringify(body), "/coprocessor");
  delete answer.headers;
  return answer;
};
const claimsOf = (claims) => claims && { iss: provider.issuer, org: "office", ...claims };

function apollo(policies: string, claimsKey: string) {
  return async (claims, headers?, asked: object = ASKED) => {
    const entries = { other: 1, [policies]: asked, ...(claims && { [claimsKey]: claimsOf(claims) }) };
    const envelope = { version: 1, stage: "SupergraphRequest", control: "continue", id: "r1" };
    const answer = await send({ ...envelope, headers, context: { entries } });
    expect(answer).toEqual({
      status: 200,
      ...envelope,
      context: { entries: { ...entries, [policies]: expect.anything() } },
    });
    return answer.context.entries[policies];
  };
}

async function hive(claims, headers?, asked: object = ASKED) {
  const policies = "hive::authorization::required_policies";
  const token = claims && { authorization: [`Bearer ${await provider.sign(claimsOf(claims))}`] };
  const envelope = { version: 1, stage: "graphql.analysis", control: "continue", id: "r1" };
  const context = { [policies]: asked, "hive::operation::kind": "query" };
  const answer = await send({ ...envelope, headers: { ...token, ...headers }, context });
  expect(answer).toEqual({ status: 200, ...envelope, context: { [policies]: expect.anything() } });
  return answer.context[policies];
}

describe.each([
  ["Apollo Router 2", apollo("apollo::authorization::required_policies", "apollo::authentication::jwt_claims")],
  ["Apollo Router 1", apollo("apollo_authorization::policies::required", "apollo_authentication::JWT::claims")],
  ["Hive Router", hive],
])("for %s", (_, decide) => {
  it("decides each policy as a permission of the user that the claims name", async () => {
    expect(await decide({ sub: "gus", uid: "ana" })).toEqual({ ...NONE, approve: true });
    expect(await decide({ uid: "ben" })).toEqual({ ...NONE, approve: true, pay: true });
    // Her delegation has a scope, and a policy has no resource.
    expect(await decide({ uid: "dee" })).toEqual(NONE);
  });

  it("allows for a purpose only at the exact level, and nothing whose use must be booked", async () => {
    const apply = (document) => office.write(null, "applyPolicy", { document });
    const terms = { permission: "approve" };
    await apply({
      purposes: { audit: {}, trends: {} },
      disclosures: { exact: { ...terms, purpose: "audit" }, coarse: { ...terms, purpose: "trends", level: "HIGH" } },
      usageRules: { counted: { permission: "pay" } },
    });
    onTestFinished(() => apply({ disclosures: { exact: null, coarse: null }, usageRules: { counted: null } }));
    expect(await decide({ uid: "ben" }, { "x-locum-purpose": ["audit"] })).toEqual({ ...NONE, approve: true });
    expect(await decide({ uid: "ben" }, { "x-locum-purpose": ["trends"] })).toEqual(NONE);
    expect(await decide({ uid: "ben" })).toEqual(NONE);
  });

  it("gives an agent only what its person lent, whatever a header says", async () => {
    const own = { "x-locum-on-behalf-of": ["ben"] };
    expect(await decide({ uid: "ana", act: { sub: "ben" } }, own)).toEqual({ ...NONE, approve: true });
    expect(await decide({ uid: "gus", act: { sub: "ben" } })).toEqual(NONE);
    expect(await decide({ uid: "ben" }, own)).toEqual({ ...NONE, pay: true });
  });

  it.each([
    undefined,
    { sub: "ana" },
    { uid: ["ana"] },
    { uid: "ana", act: "ben" },
    { uid: "ana", act: null },
    { uid: "ana", org: "default" },
    { uid: "ana", iss: "https://other.example" },
  ])("denies everything with the claims %j", async (claims) => {
    expect(await decide(claims)).toEqual(NONE);
  });

  it("keeps an earlier denial, and trusts no earlier permit", async () => {
    expect(await decide({ uid: "ana" }, {}, { approve: false, pay: true })).toEqual({ approve: false, pay: false });
  });
});

it("takes from Hive Router no token that is forged or expired, and no key", async () => {
  const ana = claimsOf({ uid: "ana" });
  const secrets = [
    await provider.sign(ana, await newSigningKey("first", "RS256")),
    await provider.sign({ ...ana, exp: 1 }),
    (await office.keyOf("ana")).authorization.slice("Bearer ".length),
  ];
  for (const secret of secrets) expect(await hive(undefined, { authorization: [`Bearer ${secret}`] })).toEqual(NONE);
});

const asking = (policies, claims = {}) => ({
  version: 1,
  stage: "SupergraphRequest",
  context: {
    entries: { "apollo::authorization::required_policies": policies, "apollo::authentication::jwt_claims": claims },
  },
});

it("reads `sub`, in the tenant of the router's key, on a server with no OIDC settings", async () => {
  const plain = await serveOffice();
  onTestFinished(() => plain.close());
  const { context } = await send(asking(ASKED, { sub: "ana" }), plain.operator, plain);
  expect(context.entries["apollo::authorization::required_policies"]).toEqual({ ...NONE, approve: true });
});

it("lets other stages and requests with no policies go on unchanged", async () => {
  for (const body of [
    { ...asking(ASKED), stage: "RouterRequest" },
    asking(undefined),
    { version: 1, stage: "graphql.analysis" },
  ]) {
    expect(await send(body)).toEqual({ status: 200, version: 1, stage: body.stage, control: "continue" });
  }
});

it("needs locum:check, version 1, and a batch within the limit", async () => {
  const answers = await Promise.all([
    send(asking(ASKED), {}),
    send(asking(ASKED), await office.keyOf("ana")),
    send({ ...asking(ASKED), version: 2 }),
    send(asking({ ...ASKED, fourth: null })),
  ]);
  expect(answers.map(({ status, errors }) => [status, errors[0].extensions.code])).toEqual([
    [401, "UNAUTHENTICATED"],
    [403, "FORBIDDEN"],
    [400, "INVALID"],
    [400, "LIMIT_EXCEEDED"],
  ]);
});
