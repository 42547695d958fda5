import { getNamedType, isInterfaceType, isObjectType } from "graphql";
import { afterAll, expect, it } from "vitest";
import { openEngine, sequenceOf } from "../../../src/engine/index.js";
import { buildLocumSchema, createContext } from "../../../src/graphql/index.js";
import { pageOf } from "../../../src/graphql/schema/paging.js";
import { codesOf, idsOf, openOffice, ROOT } from "../../support/office.js";

const engine = await openEngine({ makeDefault: false });
afterAll(() => engine.close());
const { tenant, run, data, write } = await openOffice(engine);
const staff = Array.from({ length: 120 }, (_, i) => `s${String(i).padStart(3, "0")}`);
await write(null, "applyPolicy", {
  document: {
    users: Object.fromEntries(staff.map((id, i) => [id, { name: i % 40 === 7 ? "Zoë" : null }])),
    groups: {
      all: { users: staff.slice(30, 90), groups: ["low", "high"], roles: ["clerk"] },
      low: { users: staff.slice(0, 50) },
      high: { users: staff.slice(80) },
    },
  },
});
for (const [id, days] of [
  ["late", 9],
  ["soon", 2],
]) {
  await write("ana", "delegate", {
    id,
    to: [{ user: "eve" }],
    roles: ["clerk"],
    validity: { for: `P${days}D` },
    reason: `Away ${id}`,
  });
}

/** Every page of the connection that is aliased `list`, in which `@` stands for the paging arguments. */
async function walk(user, query, first) {
  const find = (value) => value.list ?? find(Object.values(value)[0]);
  const selection = "{ nodes { id } totalCount pageInfo { hasNextPage hasPreviousPage endCursor } }";
  const text = `query ($after: String) { ${query.replace("@)", `first: ${first}, after: $after) ${selection}`)} }`;
  const found = [];
  for (let after = null; ;) {
    const { nodes, totalCount, pageInfo } = find(await data(user, text, { after }));
    expect(pageInfo.hasPreviousPage).toBe(found.length > 0);
    found.push(...idsOf(nodes));
    expect(pageInfo.hasNextPage).toBe(found.length < totalCount);
    if (!pageInfo.hasNextPage) return found;
    after = pageInfo.endCursor;
  }
}

const ZOES = ["s007", "s047", "s087"];

it.each([
  [null, 'group(id: "all") { list: members(@) }', 50, staff],
  [null, 'group(id: "all") { list: members(nested: false, @) }', 50, staff.slice(30, 90)],
  [null, 'group(id: "all") { list: members(search: "ZOE\u0308", @) }', 2, ZOES],
  [null, 'list: whoCan(permission: "read", @)', 60, ["ana", "ben", "cy", "eve", "gus", ...staff]],
  [null, 'list: whoCan(permission: "read", search: "zoë", @)', 1, ZOES],
  ["ana", 'list: candidates(input: { roles: ["manager"] }, search: "zoë", @)', 2, ZOES],
  ["ana", 'list: candidates(input: { roles: ["manager"], furtherSteps: 9 }, @)', 2, []],
  ["eve", 'list: groups(search: "l", @)', 2, ["all", "low", "tills"]],
  ["eve", 'list: permissions(role: "manager", @)', 1, ["approve", "read"]],
  ["eve", 'list: permissions(grant: "soon", @)', 1, ["read"]],
  ["eve", 'list: permissions(search: "locum:a", @)', 2, ["locum:act-as", "locum:admin", "locum:audit"]],
  ["ana", "me { list: delegations(orderBy: ENDING, @) }", 1, ["soon", "late", "to-ben", "to-dee"]],
  ["ana", 'me { list: delegations(search: "ödegaard", @) }', 1, ["to-ben"]],
  ["eve", 'me { list: grants(where: { endsBefore: "2030-01-12T00:00:00Z" }, @) }', 1, ["soon"]],
  [null, "list: grants(where: { state: PENDING }, @)", 1, ["to-dee-pending"]],
  [null, 'list: grants(where: { kind: ASSIGNMENT, role: "manager" }, @)', 1, [ROOT]],
  [null, 'list: grants(where: { role: "clerk" }, search: "away", @)', 1, ["late", "soon"]],
  ["ana", `grant(id: "${ROOT}") { list: cascade(search: "clerk", @) }`, 1, ["late", "soon", "to-cy"]],
  ["ana", `grant(id: "${ROOT}") { list: children(@) }`, 3, ["late", "soon", "to-ben", "to-dee"]],
  ["ben", 'grant(id: "to-ben") { ... on Delegation { source { list: children(@) } } }', 3, ["to-ben"]],
  [null, 'list: delegationRules(search: "TILL", @)', 1, ["till"]],
])("pages for %s through %s", async (user, query, first, expected) => {
  expect(await walk(user, query, first)).toEqual(expected);
});

it("cuts a plain list, and the policy", async () => {
  const query = `{ role(id: "manager") { rest: permissions(inherited: true, after: "approve") { id } named: permissions(inherited: true, search: "REA") { id } }
    whatCan(user: "ana", first: 1) policy(sections: ["users"], search: "zoë", first: 1, after: "s007") }`;
  expect(await data(null, query)).toMatchObject({
    role: { rest: [{ id: "read" }], named: [{ id: "read" }] },
    whatCan: ["approve"],
  });
  const { policy } = await data(null, query);
  expect([Object.keys(policy), Object.keys(policy.users)]).toEqual([["locum", "users"], ["s047"]]);
  const { revision } = tenant.snapshot();
  expect((await write(null, "applyPolicy", { document: policy })).revision).toBe(revision);
  expect(codesOf(await run(null, '{ policy(sections: ["user"]) }'))).toEqual(["INVALID"]);
  expect(codesOf(await run(null, '{ whatCan(user: "ana", first: 1001) }'))).toEqual(["LIMIT_EXCEEDED"]);
});

it("tests no more records than a page takes, until the count is asked for", async () => {
  const { view } = createContext({ engine, tenant, caller: { actor: null, user: null, key: null } });
  const tried = [];
  const listing = { among: sequenceOf(tenant.snapshot().users()), keeps: ({ id }) => tried.push(id) > 0 };
  const page = await pageOf("users", listing, { first: 1, search: "zoë" }, view, ({ id }) => id);
  expect([page.nodes, tried]).toEqual([["s007"], ["s007", "s047"]]);
  expect(await page.totalCount).toBe(3);
});

it("can search every connection", () => {
  const fields = Object.values(buildLocumSchema().getTypeMap())
    .filter((type) => isObjectType(type) || isInterfaceType(type))
    .flatMap((type) => Object.values(type.getFields()))
    .filter((field) => getNamedType(field.type).name.endsWith("Connection"));
  expect(fields.length).toBeGreaterThan(25);
  expect(fields.filter(({ args }) => !args.some(({ name }) => name === "search")).map(({ name }) => name)).toEqual([]);
});

it("counts what tries writes against the cost limit", async () => {
  const actions = (first) =>
    run(
      "ana",
      `{ me { delegations(first: ${first}) { nodes { ... on Delegation { ${"abcde".replace(/./g, "$&: actions ")} } } } } }`,
    );
  expect([codesOf(await actions(50)), codesOf(await actions(1000))]).toEqual([[], ["LIMIT_EXCEEDED"]]);
});
