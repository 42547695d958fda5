import { expect, it } from "vitest";
import { openLocum } from "../../../../src/index.js";
import { importCasbin } from "../../../../src/policy/import/index.js";
import { casbinModel, DENY } from "../../../importers/samples.js";
import { importWith } from "../../../support/imports.js";

const imported = (policy: string, model = {}, options = {}) =>
  importWith(importCasbin, { policy, model: casbinModel(model) }, options);
const DOMAINS = {
  fields: "sub, dom, obj, act",
  links: "g = _, _, _",
  matcher: "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj && r.act == p.act",
};
const DENYING = { rule: "sub, obj, act, eft", effect: DENY };
const RBAC = "p, clerk, invoice, read\np, boss, invoice, pay\ng, boss, clerk\ng, 007, boss\n";

it("keeps the roles and their hierarchy", async () => {
  expect((await imported(RBAC)).policy).toEqual({
    locum: 1,
    permissions: { "invoice:pay": {}, "invoice:read": {} },
    roles: { boss: { juniors: ["clerk"], permissions: ["invoice:pay"] }, clerk: { permissions: ["invoice:read"] } },
    users: { "007": { roles: ["boss"] } },
  });
});

it.each([
  ["semicolons and padding", RBAC.replaceAll(", ", ";").replaceAll("\n", ";;\r\n")],
  ["quotes and a mark", `\ufeff${RBAC.replace(/\w+/g, '"$&"')}`],
  ["a table's header and comments", `ptype,v0,v1,v2\n  # of 2031\n\n${RBAC}`],
])("reads a policy with %s", async (_, policy) => {
  expect(await imported(policy)).toEqual(await imported(RBAC));
});

it("lets a role be lent in its domain, without what its holder is denied", async () => {
  const { policy, losses } = await imported(
    "p, admin, eu, doc, read, allow\np, admin, eu, doc, burn, allow\np, admin, us, doc, sell, allow\np, ana, eu, doc, burn, deny\ng, ana, admin, eu\ng, ben, guest, eu",
    { ...DOMAINS, rule: "sub, dom, obj, act, eft", effect: DENY },
  );
  expect(losses).toEqual([]);
  const locum = await openLocum({ policy: { ...policy, delegationRules: { cover: { from: "admin" } } } });
  expect((await locum.as("ana").delegate({ to: [{ user: "ben" }], roles: ["admin"] })).ok).toBe(true);
  const can = (action, id) => locum.can("ben", `doc:${action}`, { resource: { id } });
  expect([can("read", "eu/17"), can("read", "us"), can("burn", "eu"), can("sell", "eu")]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  await locum.close();
});

it("stops where Casbin does, after ten links", async () => {
  const chain = Array.from(
    { length: 11 },
    (_, level) => `g, n${level}, n${level + 1}\np, n${level + 1}, doc${level + 1}, read`,
  );
  const locum = await openLocum({ policy: (await imported(chain.join("\n"))).policy });
  expect([locum.can("n0", "doc10:read"), locum.can("n0", "doc11:read")]).toEqual([true, false]);
  await locum.close();
});

it("lets a rule that denies under globMatch cover other spellings of its path", async () => {
  const model = { ...DENYING, matcher: "r.sub == p.sub && globMatch(r.obj, p.obj) && r.act == p.act" };
  const allowing = "p, ana, /a/, get, allow\np, ana, /a/b, get, allow\n";
  const { policy, losses } = await imported(`${allowing}p, ana, /a, get, deny`, model);
  expect(losses).toEqual([]);
  expect(Object.values(policy.roles)).toEqual([{ permissions: ["/a/b:get"] }]);
  for (const path of ["/a//b", "/a/x/../b"]) {
    const untidy = await imported(`${allowing}p, ana, ${path}, get, deny`, model);
    expect(untidy.losses).toEqual([expect.stringMatching(/^policy:3:.*denies whatever/)]);
    expect(untidy.policy.users.ana.roles).toEqual([]);
  }
});

it("keeps what the matcher allows by itself when there are links and no rules", async () => {
  const rbac = "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act";
  const { policy } = await imported("g, ana, root", {
    matcher: `${rbac} || g(r.sub, "root") && r.obj == "log" && r.act == "read"`,
  });
  expect(policy.roles).toEqual({ root: { permissions: ["log:read"] } });
  expect((await imported("g, ana, root", { matcher: `${rbac} || g(r.sub, "root")` })).losses).toHaveLength(2);
});

it("gives the same answers when a condition would be too long", async () => {
  const domains = Array.from({ length: 60 }, (_, index) => `${"d".repeat(90)}${index}`);
  const lines = domains.map(
    (domain, index) => `p, admin, ${domain}, doc, ${index > 0 ? "read" : "list"}\ng, ana, admin, ${domain}`,
  );
  const { policy, losses } = await imported(lines.join("\n"), DOMAINS);
  const locum = await openLocum({ policy });
  expect(losses).toEqual([]);
  expect(domains.filter((id) => !locum.can("ana", "doc:read", { resource: { id } }))).toEqual([domains[0]]);
  await locum.close();
});

it.each([
  ["a built-in permission", "p, ana, locum, admin", {}, /^policy:1:.*built-in/],
  ["an id that two requests share", "p, ana, a:b, c\np, ben, a, x\np, ben, x, b:c", {}, /^policy:1:.*collide/],
  ["two spellings of a user", "p, zo\u00eb, a, b\np, zoe\u0308, c, d", {}, /^policy:2:.*Unicode/],
  [
    "a wildcard",
    "p, ana, /a, get\np, ana, /a/*, get",
    { matcher: "r.sub == p.sub && keyMatch(r.obj, p.obj) && r.act == p.act" },
    /^policy:2:.*pattern/,
  ],
  ["an attribute", "p, ana, a, b", { matcher: "r.sub == p.sub && r.obj.Owner == r.sub" }, /^model:10:.*r\.obj\.Owner/],
  ["a link that may be a pattern", "p, admin, eu, a, b\ng, ana, admin, *", DOMAINS, /^policy:2:.*--match domain=/],
])("names the line of %s", async (_, policy, model, loss) => {
  expect((await imported(policy, model)).losses).toEqual([expect.stringMatching(loss)]);
});

it.each([
  ["an empty policy", "\n", {}, /^policy:1:.*no rules/],
  ["a short line", "p, ana, a", {}, /^policy:1:.*3 fields, and this line has 2/],
  ["an unknown kind of line", "P, ana, a, b", {}, /^policy:1:.*begins with "P"/],
  ["an open quote", 'p, "ana, a, b', {}, /^policy:1:.*not closed/],
  ["a broken matcher", "p, ana, a, b", { matcher: "r.sub ==" }, /^model:10:.*cannot be read/],
  [
    "`in` after ||",
    "p, ana, a, b",
    { matcher: "(r.sub == p.sub) || r.obj in ('a', 'c')" },
    /^model:10:.*ports disagree/,
  ],
  [
    "`in` before &&",
    "p, ana, a, b",
    { matcher: "r.obj in ('a', 'c') && r.sub == p.sub" },
    /^model:10:.*ports disagree/,
  ],
  ["an unknown effect", "p, ana, a, b", { effect: "most(allow)" }, /^model:8:.*effects/],
  ["a doubtful link to a role that denies", "p, out, a, b, deny\ng, temp*, out", DENYING, /^policy:2:.*--match g=/],
])("refuses %s", async (_, policy, model, error) => {
  expect(await imported(policy, model)).toMatchObject({ policy: undefined, errors: [expect.stringMatching(error)] });
});

it("reads `in` as its alternatives where no port of Casbin reads it otherwise", async () => {
  const [rules, rest] = ["p, ana, a, b\np, ben, c, b", "(r.sub == p.sub || r.sub == 'root') && r.act == p.act"];
  const spelt = await imported(rules, { matcher: `${rest} && (r.obj == 'a' || r.obj == 'c')` });
  expect(Object.keys(spelt.policy.permissions)).toEqual(["a:b", "c:b"]);
  expect(await imported(rules, { matcher: `${rest} && r.obj in ('a', 'c')` })).toEqual(spelt);
});

it("refuses a source that expands without bounds", async () => {
  const policy = Array.from({ length: 3000 }, (_, index) => `p, u${index}, o${index}, a${index}, deny`).join("\n");
  const { errors } = await imported(policy, { ...DENYING, effect: "!some(where (p.eft == deny))" });
  expect(errors).toEqual([expect.stringContaining("expand too far")]);
});
