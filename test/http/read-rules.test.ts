import { isObjectType } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { POWERS } from "../../src/engine/index.js";
import { buildLocumSchema } from "../../src/graphql/index.js";
import { serveOffice } from "../support/http.js";
import { codesOf, holderOf, idsOf, ROOT, START } from "../support/office.js";

// ana is at the top, ben is below her and cy below him. dee is on another branch, fay approves, eve is a stranger.
const EVERYONE = ["ana", "ben", "cy", "dee", "eve", "fay", ...POWERS.map(holderOf)];
const READERS = ["has-admin", "has-audit", "has-read"];
const ASKERS = [...READERS, "has-check"];

const keys = new Map();
let office;
beforeAll(async () => {
  office = await serveOffice();
  await office.write("ana", "delegate", { id: "was", to: [{ user: "ben" }], roles: ["clerk"] });
  await office.write("ana", "revoke", { id: "was" });
  await office.write(null, "suspend", { id: "paused", holder: { user: "eve" }, items: { roles: ["controller"] } });
  await office.write("ben", "openSession", { id: "morning" });
  for (const user of EVERYONE) keys.set(user, await office.keyOf(user));
});
afterAll(() => office.close());

const ask = (user, query) => office.ask(keys.get(user), query);

const PRIVATE_OF_USER = [
  "attrs",
  "disabled",
  "groups { id }",
  "grants { totalCount }",
  "delegations { totalCount }",
  "activatableGrants { totalCount }",
  "trust { level }",
  "blocks { totalCount }",
  "sessions { totalCount }",
];
const PRIVATE_OF_GROUP = [
  "description",
  "subgroups { id }",
  "supergroups { id }",
  "members { totalCount }",
  "grants { totalCount }",
];

const RULES: [string, string[]][] = [
  [
    "{ revision me { id attrs disabled groups { id name } grants { nodes { path { id } } } trust { level } } }",
    EVERYONE,
  ],
  ["{ _service { sdl } }", EVERYONE],
  ['{ _entities(representations: [{ __typename: "User", id: "ben" }]) { ... on User { name } } }', EVERYONE],
  [
    '{ _entities(representations: [{ __typename: "User", id: "ben" }]) { ... on User { attrs } } }',
    ["ben", ...READERS],
  ],
  [
    '{ _entities(representations: [{ __typename: "Grant", id: "to-ben" }]) { __typename } }',
    ["ana", "ben", ...READERS],
  ],
  ['{ users { nodes { id name } } group(id: "finance") { id name } }', EVERYONE],
  [
    "{ roles { nodes { id name juniors { id } seniors { id } abilities { id } permissions { id } adminScope { id } } } }",
    EVERYONE,
  ],
  ['{ ability(id: "settle") { permissions { id } } permission(id: "approve") { implies { id } } }', EVERYONE],
  [
    '{ whatCan check(input: { permission: "approve" }) { explanation via { path { id } } misses { grant { id } } } }',
    EVERYONE,
  ],

  ...PRIVATE_OF_USER.map((field) => [`{ user(id: "ben") { ${field} } }`, ["ben", ...READERS]]),
  ...PRIVATE_OF_USER.map((field) => [`{ users(search: "ben") { nodes { ${field} } } }`, ["ben", ...READERS]]),
  ...PRIVATE_OF_GROUP.map((field) => [`{ group(id: "finance") { ${field} } }`, READERS]),
  ['{ grant(id: "to-cy") { ... on Delegation { delegator { attrs } } } }', ["ben", ...READERS]],
  ['{ grant(id: "to-cy") { holder { ... on User { grants { totalCount } } } } }', ["cy", ...READERS]],
  ['{ check(input: { user: "cy", permission: "read" }) { onBehalfOf { attrs } } }', READERS],
  ['{ whoCan(permission: "approve") { nodes { attrs } } }', READERS],
  ["{ policy }", READERS],
  ['{ policy(sections: ["roles"], first: 1) }', READERS],
  [
    "{ viewer { powers user { attrs } } inbox { nodes { path { id } } } delegationOptions { source { scope } } }",
    EVERYONE,
  ],
  ["{ groups { nodes { id name removed } } abilities { totalCount } permissions { nodes { requires } } }", EVERYONE],
  ["{ blocks { nodes { reason } } sessions { nodes { until } } }", EVERYONE],
  ["{ requests { nodes { path { id } } } }", EVERYONE],
  ["{ grants { totalCount } }", READERS],
  ...["delegationRule", "adminRule", "constraint"].map((field) => [`{ ${field}(id: "cover") { id } }`, READERS]),
  ...["delegationRules", "adminRules", "constraints"].map((field) => [`{ ${field} { totalCount } }`, READERS]),
  ['{ block(id: "paused") { id } }', ["eve", ...READERS]],
  ['{ session(id: "morning") { id } }', ["ben", ...READERS]],
  ['{ delegationOptions(onBehalfOf: "ben") { rule } }', ["ben", "has-admin"]],
  ['{ permissions(grant: "to-ben") { totalCount } }', ["ana", "ben", ...READERS]],
  ['{ grant(id: "to-cy") { path { cascade(search: "zz") { totalCount } } } }', ["ana", ...READERS]],
  ["{ roleGraph { nodes { effectiveCount } edges { kind } } findings { nodes { message } } }", EVERYONE],
  ["{ roleGraph { nodes { domains } } }", READERS],
  ["{ findings(kinds: [PERMANENT_DELEGATION]) { nodes { grant { id } } } }", READERS],
  ...['{ use(id: "any") { id } }', "{ openUses { totalCount } }"].map((query) => [
    query,
    ["has-admin", "has-audit", "has-use"],
  ]),
  ...['{ usageRule(id: "any") { id } }', "{ usageRules { totalCount } }"].map((query) => [query, READERS]),
  ["{ keys { totalCount } }", ["has-admin"]],
  ["{ purposes { totalCount nodes { id name description } } }", EVERYONE],
  ["{ templates { id input roles { id } } }", EVERYONE],
  ["{ templates(all: true) { uses lastUsedAt } }", READERS],
  ['{ planPurpose(purpose: "any", gamma: 0.5) { cost } }', READERS],

  ["{ events { nodes { summary refusals { message } actor { name } ended { path { id } } } } }", EVERYONE],
  [
    '{ events(where: { grant: "to-cy" }) { nodes { input } } }',
    EVERYONE.filter((user) => !["ana", "ben", "cy", "has-read"].includes(user)),
  ],
  [`{ asOf(at: "${new Date(START).toISOString()}") { revision } }`, ["has-admin", "has-audit"]],

  ['{ user(id: "ben") { can(permission: "read") } }', ["ben", ...ASKERS]],
  ['{ whatCan(user: "ben") }', ["ben", ...ASKERS]],
  ['{ whatCanAnywhere(user: "ben") }', ["ben", ...ASKERS]],
  ['{ whereCan(user: "ben", permission: "read") { scope } }', ["ben", ...ASKERS]],
  ['{ check(input: { user: "ben", permission: "read" }) { allowed explanation } }', ["ben", ...ASKERS]],
  ['{ check(input: { user: "nobody", permission: "read" }) { allowed } }', ASKERS],
  [
    '{ checkAll(inputs: [{ permission: "read" }, { user: "ben", permission: "read" }]) { allowed } }',
    ["ben", ...ASKERS],
  ],
  ['{ whoCan(permission: "read") { nodes { id } } }', ASKERS],
  ['{ check(input: { user: "ben", permission: "read" }) { via { id __typename } } }', ["ben", ...ASKERS]],
  ...["scope", "holder { __typename }", "path { id }", "cascade { totalCount }", "... on Delegation { reason }"].map(
    (field) => [`{ check(input: { user: "ben", permission: "read" }) { via { id ${field} } } }`, ["ben", ...READERS]],
  ),
  ['{ check(input: { user: "dee", permission: "approve" }) { misses { reason } } }', ["dee", ...ASKERS]],
  ['{ check(input: { user: "dee", permission: "approve" }) { misses { grant { id } } } }', ["dee", ...ASKERS]],
  ['{ check(input: { user: "dee", permission: "approve" }) { misses { grant { state } } } }', ["dee", ...READERS]],

  [`{ grant(id: "${ROOT}") { id } }`, ["ana", ...READERS]],
  ['{ grant(id: "to-ben") { id } }', ["ana", "ben", ...READERS]],
  [
    '{ grant(id: "to-cy") { path { id depth width height } ... on Delegation { source { id } } } }',
    ["ana", "ben", "cy", ...READERS],
  ],
  ['{ grant(id: "to-dee-pending") { path { id } } }', ["dee", "fay", ...READERS]],
  ['{ grant(id: "was") { state path { id } } }', ["ana", "ben", ...READERS]],
  ['{ grant(id: "to-ben") { cascade { nodes { id } } } }', ["ana", "ben", ...READERS]],
  ['{ grant(id: "to-cy") { path { cascade { nodes { id } } } } }', ["ana", ...READERS]],
  ['{ grant(id: "to-cy") { path { cascade(first: 0) { totalCount } } } }', ["ana", ...READERS]],
  [
    '{ grant(id: "to-ben") { ... on Delegation { source { cascade(first: 1) { nodes { id } } } } } }',
    ["ana", ...READERS],
  ],
];

describe("who may read what", () => {
  it.each(RULES)("%s", async (query, allowed) => {
    const verdicts = await Promise.all(EVERYONE.map(async (user) => [user, codesOf(await ask(user, query))]));
    expect(verdicts).toEqual(EVERYONE.map((user) => [user, allowed.includes(user) ? [] : ["FORBIDDEN"]]));
  });

  it("is tried above for every root field, and every field of a user or group", () => {
    const tried = `${RULES.map(([query]) => query).join(" ")} role candidates`;
    const types = ["Query", "User", "Group"].map((name) => buildLocumSchema().getType(name)).filter(isObjectType);
    const fields = types.flatMap((type) => Object.keys(type.getFields()));
    expect(fields.filter((name) => !new RegExp(`\\b${name}\\b`).test(tried))).toEqual([]);
  });

  it("lets a delegator see who could receive, and no more of them", async () => {
    const query = (fields) => `{ candidates(input: { roles: ["manager"] }, first: 1) { nodes { ${fields} } } }`;
    expect(idsOf((await ask("ana", query("id name"))).data.candidates.nodes)).toEqual(["cy"]);
    expect(codesOf(await ask("ana", query("attrs")))).toEqual(["FORBIDDEN"]);
  });

  it("shows the outcome of one's own write, and nothing beside it", async () => {
    const query = (fields) => `mutation { relinquish(input: { id: "to-ben" }, dryRun: true) { ended { ${fields} } } }`;
    const seen = await ask("ben", query("id path { id } holder { ... on User { id } }"));
    expect(idsOf(seen.data.relinquish.ended)).toEqual(["to-ben", "to-cy"]);
    for (const fields of ["path { cascade { nodes { id } } }", "holder { ... on User { attrs } }"]) {
      const answer = await ask("ben", query(fields));
      expect([answer.data, codesOf(answer)]).toEqual([null, ["FORBIDDEN"]]);
    }
  });

  it("does not show a member what a colleague made from their group's grant", async () => {
    await office.write("ana", "delegate", {
      id: "shared",
      to: [{ group: "finance" }],
      roles: ["clerk"],
      furtherSteps: 1,
    });
    const query = '{ grant(id: "shared") { cascade { nodes { id } } } }';
    await office.write("ben", "delegate", { id: "mine", source: "shared", to: [{ user: "fay" }], roles: ["clerk"] });
    expect(idsOf((await ask("ben", query)).data.grant.cascade.nodes)).toEqual(["mine"]);
    await office.write("gus", "delegate", { id: "theirs", source: "shared", to: [{ user: "fay" }], roles: ["clerk"] });
    const answer = await ask("ben", query);
    expect(codesOf(answer)).toEqual(["FORBIDDEN"]);
    expect(JSON.stringify(answer)).not.toMatch(/theirs|gus/);
  });

  it("counts no built-in permission that is scoped, or whose holder is disabled", async () => {
    await office.write(null, "assign", { to: { user: "eve" }, role: "has-read", scope: "eu" });
    await office.write(null, "updateUser", { id: "has-admin", disabled: true });
    for (const user of ["eve", "has-admin"]) expect(codesOf(await ask(user, "{ policy }"))).toEqual(["FORBIDDEN"]);
  });
});
