import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { openEngine } from "../../src/engine/index.js";
import { codesOf, idsOf, openOffice, ROOT } from "../support/office.js";

let engine, run, data, tenant;
beforeEach(async () => ({ run, data, tenant } = await openOffice((engine = await openEngine()))));
afterEach(() => engine.close());

const mutate = async (user, call, fields = "ok refusals { code path }") =>
  (await data(user, `mutation { outcome: ${call} { ${fields} } }`)).outcome;

describe("left out, null and the default", () => {
  it.each([
    ["", 0],
    ["furtherSteps: null", 3],
    ["furtherSteps: 1, mode: null, everything: null, scope: null", 1],
  ])("delegate with { %s }", async (more, furtherSteps) => {
    const call = `delegate(input: { to: { user: "eve" }, roles: "clerk", ${more} })`;
    expect(await mutate("ana", call, "created { ... on Delegation { furtherSteps mode } }")).toEqual({
      created: [{ furtherSteps, mode: "GRANT" }],
    });
  });

  it.each([
    ["", 1],
    ["maxDepth: null", null],
  ])("putDelegationRule with { %s }", async (more, maxDepth) => {
    await mutate(null, `putDelegationRule(input: { id: "r", from: "clerk", ${more} })`);
    expect(tenant.snapshot().state.delegationRules.get("r").maxDepth).toBe(maxDepth);
  });

  it.each(["updateUser", "putUser"])("%s keeps a name that is left out, and drops one that is null", async (name) => {
    const query = `mutation ($name: String) { ${name}(input: { id: "ana", name: $name, disabled: false }) { ok } }`;
    await data(null, query);
    expect(tenant.snapshot().user("ana")).toMatchObject({ name: "Ana Ruiz", attrs: { grade: 7 } });
    await data(null, query, { name: null });
    expect(tenant.snapshot().user("ana")).toMatchObject({ name: null, attrs: { grade: 7 } });
  });

  it("make the same request, whether it is a literal or a variable", async () => {
    const first = await mutate(
      "ana",
      `delegate(input: { id: "again", to: [{ user: "eve" }], roles: ["clerk"] })`,
      "ok revision",
    );
    const input = { roles: ["clerk"], mode: "GRANT", to: [{ user: "eve" }], id: "again" };
    const second = await data("ana", "mutation ($input: DelegateInput!) { delegate(input: $input) { ok revision } }", {
      input,
    });
    expect(second.delegate).toEqual({ ok: true, revision: first.revision });
  });
});

describe("a bad value that GraphQL's types let through", () => {
  it.each([
    [`delegate(input: { to: [{ user: "eve" }], roles: ["clerk"], validity: { for: "a week" } })`, ["validity", "for"]],
    [`delegate(input: { to: [{ user: "eve" }, {}], roles: ["clerk"] })`, ["to", "1"]],
    [`delegate(input: { to: [{ user: "eve" }], roles: ["clerk"], furtherSteps: -1 })`, ["furtherSteps"]],
    [`updateUser(input: { id: "ana", attrs: [1] })`, ["attrs"]],
  ])("is a refusal that points to it: %s", async (call, path) => {
    expect(await mutate("ana", call)).toEqual({ ok: false, refusals: [{ code: "INVALID", path }] });
  });
});

describe("an outcome", () => {
  it("of a dry run shows the tree as it would be, and leaves it as it is", async () => {
    const query = `mutation {
      delegate(dryRun: true, input: { id: "x", to: [{ user: "eve" }], roles: ["clerk"] }) {
        created { depth path { id width } holder { ... on User { id } } } }
      revoke(dryRun: true, input: { id: "to-cy" }) { ended { id state path { id width height } } } }`;
    const { revision } = tenant.snapshot();
    expect(await data("ben", query)).toEqual({
      delegate: {
        created: [
          {
            depth: 2,
            holder: { id: "eve" },
            path: [
              { id: ROOT, width: 2 },
              { id: "to-ben", width: 2 },
              { id: "x", width: 0 },
            ],
          },
        ],
      },
      revoke: {
        ended: [
          {
            id: "to-cy",
            state: "ENDED",
            path: [
              { id: ROOT, width: 2, height: 1 },
              { id: "to-ben", width: 0, height: 0 },
              { id: "to-cy", width: 0, height: 0 },
            ],
          },
        ],
      },
    });
    expect(await data(null, `{ revision grant(id: "x") { id } }`)).toEqual({ revision, grant: null });
  });

  it("sees the writes before it in the operation, and not those after", async () => {
    const one = (id) =>
      `${id}: delegate(input: { id: "${id}", to: [{ user: "eve" }], roles: ["clerk"] }) {
        created { ... on Delegation { source { width } delegator { delegations { totalCount } } } } }`;
    const seen = (count) => ({
      created: [{ source: { width: count }, delegator: { delegations: { totalCount: count } } }],
    });
    expect(await data("ana", `mutation { ${one("a")} ${one("b")} }`)).toEqual({ a: seen(3), b: seen(4) });
  });

  it("names a block's holder after they have been removed", async () => {
    const made = await mutate(null, `suspend(input: { id: "b", holder: { user: "eve" } })`, "blocks { id }");
    await mutate(null, `removeUser(input: { id: "eve" })`);
    const lifted = await mutate(null, `liftBlock(input: { id: "b" })`, "blocks { holder { ... on User { id } } }");
    expect([idsOf(made.blocks), lifted.blocks]).toEqual([["b"], [{ holder: { id: "eve" } }]]);
  });
});

describe("the typed mutations of the catalogue", () => {
  const PUTS = {
    Permission: `{ id: "sign", name: "Sign", implies: ["read"], sensitivity: MEDIUM }`,
    Ability: `{ id: "close", permissions: ["sign"] }`,
    Role: `{ id: "notary", abilities: ["close"], conditional: [{ permission: "pay", when: "context.ok" }] }`,
    User: `{ id: "hal", attrs: { grade: 1 }, roles: ["notary"] }`,
    Group: `{ id: "legal", description: "Signs.", users: ["hal"] }`,
    DelegationRule: `{ id: "locum", from: "notary", to: { groups: ["legal"] }, maxDuration: "P1D" }`,
    Constraint: `{ id: "one", kind: MAX_HOLDERS, role: "notary", max: 1 }`,
    AdminRule: `{ id: "hire", by: "manager", can: [ASSIGN], over: { range: { junior: "notary", senior: "notary" } } }`,
  };

  it("build a policy, and take it apart again", async () => {
    const before = await data(null, "{ policy }");
    for (const [kind, input] of Object.entries(PUTS)) {
      expect(await mutate("eve", `put${kind}(input: ${input})`), kind).toMatchObject({
        refusals: [{ code: "NOT_AUTHORIZED" }],
      });
      const { revision } = tenant.snapshot();
      expect(await mutate(null, `put${kind}(input: ${input}, dryRun: true)`, "ok revision")).toEqual({
        ok: true,
        revision,
      });
      expect(await mutate(null, `put${kind}(input: ${input})`), kind).toEqual({ ok: true, refusals: [] });
    }
    expect(await data("hal", "{ whatCan(context: { ok: true }) }")).toEqual({ whatCan: ["pay", "read", "sign"] });
    for (const [kind, input] of Object.entries(PUTS).reverse()) {
      const id = /"(\w+)"/.exec(input)[1];
      expect(await mutate(null, `remove${kind}(input: { id: "${id}" })`), kind).toEqual({ ok: true, refusals: [] });
    }
    expect(await data(null, "{ policy }")).toEqual(before);
  });
});

describe("keys", () => {
  const CREATE = `mutation ($user: ID!) { createKey(input: { user: $user, name: "CI", until: "2031-01-01T01:00:00+01:00" }) { id secret } }`;
  const LIST = "{ keys { nodes { id user { id } name createdAt until } } }";

  it("are made, listed and revoked", async () => {
    const { id, secret } = (await data("has-admin", CREATE, { user: "ben" })).createKey;
    expect((await engine.findKey(secret)).key.user).toBe("ben");
    expect((await data("has-admin", LIST)).keys.nodes).toEqual([
      { id, user: { id: "ben" }, name: "CI", createdAt: "2030-01-07T09:00:00Z", until: "2031-01-01T00:00:00Z" },
    ]);
    expect(await mutate("ben", `revokeKey(input: { id: "${id}" })`)).toMatchObject({
      refusals: [{ code: "NOT_AUTHORIZED" }],
    });
    expect(await mutate(null, `revokeKey(input: { id: "${id}" })`)).toMatchObject({ ok: true });
    expect((await data(null, LIST)).keys.nodes).toEqual([]);
  });

  it("are refused with an error, as there is no outcome", async () => {
    expect(codesOf(await run("ben", CREATE, { user: "ben" }))).toEqual(["FORBIDDEN"]);
    expect(codesOf(await run(null, CREATE, { user: "nobody" }))).toEqual(["NOT_FOUND"]);
  });
});

describe("tenants", () => {
  it("are made and removed by the operator alone", async () => {
    const codes = async (user, name, id) =>
      (await mutate(user, `${name}(input: { id: "${id}" })`, "revision refusals { code } created { id }")).refusals.map(
        ({ code }) => code,
      );
    expect(await codes("has-admin", "createTenant", "acme")).toEqual(["NOT_AUTHORIZED"]);
    expect(await codes(null, "createTenant", "Acme")).toEqual(["INVALID"]);
    expect(await codes(null, "createTenant", "acme")).toEqual([]);
    expect(await codes(null, "createTenant", "acme")).toEqual(["ALREADY_EXISTS"]);
    expect(await codes("has-admin", "removeTenant", "office")).toEqual(["NOT_AUTHORIZED"]);
    expect(await codes(null, "removeTenant", "acme")).toEqual([]);
    expect(await codes(null, "removeTenant", "acme")).toEqual(["NOT_FOUND"]);
  });
});
