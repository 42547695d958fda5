import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { openEngine } from "../../src/engine/index.js";
import { codesOf, idsOf, openOffice, ROOT, START } from "../support/office.js";

let engine, run, data, write, clock;
beforeEach(async () => ({ run, data, write, clock } = await openOffice((engine = await openEngine()))));
afterEach(() => engine.close());

describe("the catalogue", () => {
  it("gives each thing with its neighbours", async () => {
    const query = `{
      role(id: "manager") { name juniors { id seniors { id } } own: permissions { id implies { name description } }
        all: permissions(inherited: true) { id } adminScope { id } }
      cashier: role(id: "cashier") { abilities { id permissions { id } } }
      group(id: "finance") { name subgroups { id } members { totalCount } direct: members(nested: false) { nodes { id } } }
      user(id: "gus") { groups { id } attrs disabled trust { value trend level } can(permission: "pay") }
      permission(id: "locum:admin") { delegable }
    }`;
    expect(await data(null, query)).toEqual({
      role: {
        name: "Manager",
        juniors: [{ id: "clerk", seniors: [{ id: "manager" }] }],
        own: [{ id: "approve", implies: [{ name: "Read", description: "See an invoice." }] }],
        all: [{ id: "approve" }, { id: "read" }],
        adminScope: [{ id: "clerk" }, { id: "manager" }],
      },
      cashier: { abilities: [{ id: "settle", permissions: [{ id: "pay" }, { id: "read" }] }] },
      group: {
        name: "Finance",
        subgroups: [{ id: "tills" }],
        members: { totalCount: 2 },
        direct: { nodes: [{ id: "ben" }] },
      },
      user: {
        groups: [{ id: "finance" }, { id: "tills" }],
        attrs: {},
        disabled: false,
        trust: { value: null, trend: 0, level: "LOW" },
        can: true,
      },
      permission: { delegable: false },
    });
  });

  it.each(["nobody", "__proto__", "", "\ud800"])("gives null for the unknown id %j", async (id) => {
    const fields = ["user", "group", "role", "ability", "permission", "grant"];
    const answer = await data("eve", `query ($id: ID!) { ${fields.map((f) => `${f}(id: $id) { id }`).join(" ")} }`, {
      id,
    });
    expect(Object.values(answer)).toEqual(fields.map(() => null));
  });

  it("searches ids and names, in any case and form", async () => {
    const found = async (search) =>
      idsOf(
        (await data("eve", "query ($search: String) { users(search: $search) { nodes { id } } }", { search })).users
          .nodes,
      );
    expect(await found("RUIZ")).toEqual(["ana"]);
    expect(await found("o\u0308de")).toEqual(["ben"]);
    expect(await found("fay")).toEqual(["fay"]);
    expect(await found(".*")).toEqual([]);
  });
});

describe("pages", () => {
  const INFO = "totalCount nodes { id } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
  const USERS = `query ($after: String, $first: Int) { list: users(first: $first, after: $after) { ${INFO} } }`;
  const CASCADE = `query ($after: String, $first: Int) { grant(id: "${ROOT}") { list: cascade(first: $first, after: $after) { ${INFO} } } }`;
  const page = async (query, variables) => {
    const answer = await data(null, query, variables);
    return (answer.grant ?? answer).list;
  };

  it.each([
    ["users", USERS, 15],
    ["a cascade", CASCADE, 3],
  ])("of %s join up into the whole list", async (_name, query, length) => {
    const seen = [];
    for (let after = null, more = true; more;) {
      const { nodes, totalCount, pageInfo } = await page(query, { first: 2, after });
      expect([totalCount, pageInfo.hasPreviousPage]).toEqual([length, after !== null]);
      seen.push(...nodes);
      [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
    }
    expect(seen).toHaveLength(length);
    expect(seen).toEqual((await page(query, { first: null })).nodes);
    expect(await page(query, { first: 0 })).toMatchObject({
      nodes: [],
      pageInfo: { hasNextPage: true, endCursor: null },
    });
  });

  it("go on from a cursor whose entry has gone", async () => {
    const { endCursor } = (await page(USERS, { first: 5 })).pageInfo;
    await write(null, "removeUser", { id: "eve" });
    expect(idsOf((await page(USERS, { first: 1, after: endCursor })).nodes)).toEqual(["fay"]);
  });

  it("refuse a bad cursor, another list's, and a negative size", async () => {
    const foreign = (await page(USERS, { first: 1 })).pageInfo.endCursor;
    for (const after of ["", "ana", "bnVsbA", `${foreign}=`]) {
      expect(codesOf(await run(null, USERS, { after }))).toEqual(["INVALID"]);
    }
    expect(codesOf(await run(null, CASCADE, { after: foreign }))).toEqual(["INVALID"]);
    expect(codesOf(await run(null, USERS, { first: -1 }))).toEqual(["INVALID"]);
  });
});

describe("grants", () => {
  it("are traced up and down", async () => {
    const query = `{ grant(id: "to-ben") { __typename createdAt periods { from until } path { id depth } width height
      cascade { nodes { id } } ... on Delegation { source { id width height } delegator { id } createdBy { id } } } }`;
    expect((await data(null, query)).grant).toEqual({
      __typename: "Delegation",
      createdAt: "2030-01-07T09:00:00Z",
      periods: [{ from: "2030-01-07T09:00:00Z", until: null }],
      path: [
        { id: ROOT, depth: 0 },
        { id: "to-ben", depth: 1 },
      ],
      width: 1,
      height: 1,
      cascade: { nodes: [{ id: "to-cy" }] },
      source: { id: ROOT, width: 2, height: 2 },
      delegator: { id: "ana" },
      createdBy: { id: "ana" },
    });
  });

  it("have ended at their instant, with no write since", async () => {
    await write("ana", "delegate", { id: "hour", to: [{ user: "eve" }], roles: ["clerk"], validity: { for: "PT1H" } });
    clock.instant = START + 3_600_000;
    expect(await data("eve", `{ grant(id: "hour") { state endReason path { id width } } }`)).toEqual({
      grant: {
        state: "ENDED",
        endReason: "EXPIRED",
        path: [
          { id: ROOT, width: 2 },
          { id: "hour", width: 0 },
        ],
      },
    });
  });

  it("keep the ids of what has been removed", async () => {
    await write("ana", "delegate", { id: "to-tills", to: [{ group: "tills" }], permissions: ["approve"] });
    await write("ana", "revoke", { id: "to-tills" });
    const gone = {
      users: { ana: null },
      groups: { tills: null },
      roles: { manager: null },
      permissions: { approve: null },
    };
    await write(null, "applyPolicy", { document: { ...gone, delegationRules: { cover: null } } });
    const query = `{ grant(id: "to-tills") {
      holder { ... on Group { id name description subgroups { id } members { totalCount } } }
      ... on Delegation { permissions { id delegable implies { id } }
        delegator { id name attrs disabled groups { id } grants { totalCount } trust { level } can(permission: "read") }
        source { ... on Assignment { role { id juniors { id } seniors { id } permissions { id } adminScope { id } } } } } } }`;
    expect((await data(null, query)).grant).toEqual({
      holder: { id: "tills", name: null, description: null, subgroups: [], members: { totalCount: 0 } },
      permissions: [{ id: "approve", delegable: false, implies: [] }],
      delegator: {
        id: "ana",
        name: null,
        attrs: {},
        disabled: true,
        groups: [],
        grants: { totalCount: 0 },
        trust: { level: "LOW" },
        can: false,
      },
      source: { role: { id: "manager", juniors: [], seniors: [], permissions: [], adminScope: [] } },
    });
  });
});

describe("decisions", () => {
  it("are about the caller unless a user is named", async () => {
    const query = `{ whatCan checkAll(inputs: [{ permission: "approve", resource: { id: "eu/1" } }, { permission: "approve" }]) {
      allowed via { id } onBehalfOf { id } misses { reason grant { id } } } }`;
    expect(await data("dee", query)).toEqual({
      whatCan: [],
      checkAll: [
        { allowed: true, via: { id: "to-dee" }, onBehalfOf: { id: "ana" }, misses: [] },
        { allowed: false, via: null, onBehalfOf: null, misses: [{ reason: "OUT_OF_SCOPE", grant: { id: "to-dee" } }] },
      ],
    });
    expect(codesOf(await run(null, "{ whatCan }"))).toEqual(["INVALID"]);
  });

  it("read a context alike from a literal and a variable", async () => {
    await write(null, "assign", { to: { user: "eve" }, role: "clerk", when: "context.site.floor == 2" });
    const query = `query ($context: JSON, $floor: Int) { a: whatCan(context: { site: { floor: 2 } })
      b: whatCan(context: $context) c: whatCan(context: { site: { floor: $floor } }) d: whatCan }`;
    expect(await data("eve", query, { context: { site: { floor: 2 } }, floor: 2 })).toEqual({
      a: ["read"],
      b: ["read"],
      c: ["read"],
      d: [],
    });
  });

  it("wait for a revision, and refuse one that is not this tenant's", async () => {
    const query = `query ($atLeast: Revision) { check(input: { permission: "read" }, atLeast: $atLeast) { revision } }`;
    const { revision } = await write(null, "putUser", { id: "hal" });
    expect(await data("ana", query, { atLeast: revision })).toEqual({ check: { revision } });
    expect(codesOf(await run("ana", query, { atLeast: "soon" }))).toEqual(["INVALID"]);
    const foreign = (await engine.tenant("default")).snapshot().revision;
    expect(codesOf(await run("ana", query, { atLeast: foreign }))).toEqual(["REVISION_UNKNOWN"]);
  });

  it.each(["2030-02-30T09:00:00Z", "2030-02-01T09:00:00", "2030-02-01", 5])("refuse the instant %j", async (at) => {
    expect(codesOf(await run("ana", "query ($at: DateTime) { whatCan(at: $at) }", { at }))).toEqual(["INVALID"]);
    expect(codesOf(await run("ana", `{ whatCan(at: ${JSON.stringify(at)}) }`))).toEqual(["INVALID"]);
  });
});
