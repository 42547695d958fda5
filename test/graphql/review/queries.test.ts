import { afterAll, beforeAll, expect, test } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { codesOf, openOffice } from "../../support/office.js";

let engine, office;
beforeAll(async () => {
  engine = await openEngine({});
  office = await openOffice(engine);
  const document = {
    roles: {
      head: { name: "Office chief", juniors: ["clerk", "manager"], permissions: ["pay", "read"] },
      "re\u00e1der": { permissions: ["read"] },
    },
    constraints: { apart: { kind: "SEPARATE_ROLES", roles: ["head", "manager"] } },
    delegationRules: { never: { from: "clerk", maxDepth: 0 } },
    adminRules: { hiring: { by: "controller", can: ["ASSIGN"], over: { domain: "manager" } } },
  };
  await office.write(null, "applyPolicy", { document });
});
afterAll(() => engine.close());

const rolesIn = async (user, args) =>
  (await office.data(user, `{ roleGraph(${args}) { nodes { role { id } } } }`)).roleGraph.nodes.map(
    ({ role }) => role.id,
  );
const findings = async (user, args = "first: 50") =>
  (await office.data(user, `{ findings(${args}) { nodes { kind roles { id } } } }`)).findings.nodes.map(
    ({ kind, roles }) => [kind, ...roles.map(({ id }) => id)].join(" "),
  );

/** Follows the cursors, so many entries at a time. */
async function paged(field, args, selection) {
  const nodes = [];
  for (let after = null, more = true; more;) {
    const query = `query($after: String) { page: ${field}(${args} after: $after) { nodes { ${selection} } totalCount pageInfo { endCursor hasNextPage } } }`;
    const { page } = await office.data(null, query, { after });
    nodes.push(...page.nodes);
    [after, more] = [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
    if (!more) expect(page.totalCount).toBe(nodes.length);
  }
  return nodes;
}

test("anyone may read a role's neighbourhood, with its edges, permissions and bounds", async () => {
  const { roleGraph } = await office.data(
    "eve",
    `{ roleGraph(around: "manager") {
      nodes { role { id } directCount effectiveCount juniorCount seniorCount direct { nodes { id } } effective(search: "A") { totalCount } }
      edges { senior junior kind }
      minRole { permissionCount } maxRole { permissions(search: "pa") { nodes { id } } }
    } }`,
  );
  expect(roleGraph.nodes.map(({ role }) => role.id)).toEqual(["manager", "clerk", "head", "re\u00e1der"]);
  expect(roleGraph.nodes[2]).toEqual({
    ...{ role: { id: "head" }, directCount: 1, effectiveCount: 3, juniorCount: 3, seniorCount: 0 },
    ...{ direct: { nodes: [{ id: "pay" }] }, effective: { totalCount: 3 } },
  });
  expect(roleGraph.edges.map((edge) => Object.values(edge).join(" "))).toEqual([
    "manager clerk DECLARED",
    "manager re\u00e1der IMPLIED",
    "head clerk REDUNDANT",
    "head manager DECLARED",
  ]);
  expect([roleGraph.minRole, roleGraph.maxRole]).toEqual([
    { permissionCount: 0 },
    { permissions: { nodes: [{ id: "pay" }] } },
  ]);
});

test("the graph is searched, narrowed and paged", async () => {
  expect(await rolesIn("eve", 'search: "CHIEF"')).toEqual(["head"]);
  expect(await rolesIn("eve", 'around: "rea\u0301der", steps: 0')).toEqual(["re\u00e1der"]);
  expect(await rolesIn("eve", 'around: "nobody"')).toEqual([]);
  expect(await rolesIn("has-read", 'domain: "hiring"')).toEqual(["clerk", "manager"]);
  expect(await rolesIn("has-read", 'domain: "none"')).toEqual([]);
  const ids = async (args) => (await paged("roleGraph", args, "role { id }")).map(({ role }) => role.id);
  expect(await ids('around: "re\u00e1der", steps: 2147483647, first: 1')).toEqual([
    "re\u00e1der",
    "cashier",
    "manager",
    "head",
  ]);
  expect(await ids("first: 3")).toEqual(office.tenant.snapshot().state.roles.ids());
  for (const args of ["steps: -1", 'after: "x"']) {
    expect(codesOf(await office.run("eve", `{ roleGraph(${args}) { totalCount } }`))).toEqual(["INVALID"]);
  }
});

const OPEN = [
  "EQUAL_ROLES clerk re\u00e1der",
  "MISSING_EDGE cashier clerk re\u00e1der",
  "MISSING_EDGE head cashier",
  "MISSING_EDGE manager re\u00e1der",
  "REDUNDANT_EDGE head clerk",
  "REDUNDANT_PERMISSION head",
];

test("what rests on rules, constraints or grants needs locum:read, even to be counted or searched", async () => {
  expect(await findings("ana")).toEqual(OPEN);
  const all = await findings("has-read");
  expect(all.slice(-OPEN.length)).toEqual(OPEN);
  const closed = new Set(all.slice(0, -OPEN.length).map((line) => line.split(" ")[0]));
  expect([...closed]).toEqual(["UNHOLDABLE_ROLE", "UNUSABLE_RULE", "UNDERCUT_CONSENT", "PERMANENT_DELEGATION"]);
  expect(
    await office.data("ana", '{ all: findings { totalCount } some: findings(search: "apart") { totalCount } }'),
  ).toEqual({
    all: { totalCount: OPEN.length },
    some: { totalCount: 0 },
  });
  for (const query of [
    ...[...closed].map((kind) => `{ findings(kinds: [EQUAL_ROLES, ${kind}]) { totalCount } }`),
    '{ roleGraph(domain: "hiring") { totalCount } }',
    '{ roleGraph(domain: "none") { totalCount } }',
    "{ roleGraph { nodes { domains } } }",
  ]) {
    expect(codesOf(await office.run("ana", query)), query).toEqual(["FORBIDDEN"]);
  }
  expect(await office.data("has-read", '{ roleGraph(search: "clerk") { nodes { domains } } }')).toEqual({
    roleGraph: { nodes: [{ domains: ["hiring"] }] },
  });
});

test("findings are filtered and paged, and lead to what they are about", async () => {
  expect(await findings("ana", 'role: "rea\u0301der", kinds: [MISSING_EDGE]')).toEqual([OPEN[1], OPEN[3]]);
  expect(await findings("ana", 'search: "office chief"')).toEqual([OPEN[2], OPEN[4], OPEN[5]]);
  expect(await findings("ana", "kinds: []")).toEqual([]);
  const fields = "message rules constraint permissions { id } grant { id }";
  const all = await paged("findings", "first: 2", fields);
  expect(all).toEqual(await paged("findings", "first: 100", fields));
  expect(all[0]).toMatchObject({ constraint: "apart", grant: null });
  expect(all).toContainEqual(
    expect.objectContaining({ grant: { id: "to-dee" }, rules: ["cover"], permissions: [{ id: "approve" }] }),
  );
});

test("an edit of a role shows at once", async () => {
  await office.write(null, "addJunior", { senior: "head", junior: "cashier" });
  expect(await findings("ana")).toEqual(OPEN.toSpliced(2, 1));
});
