import { evaluate } from "@marcbachmann/cel-js";
import { describe, expect, it, onTestFinished } from "vitest";
import { clausesToPredicate, openLocum } from "../../../src/index.js";
import { expressionFault } from "../../../src/model/expression/expression.js";
import { Dice } from "../../properties/histories/dice.js";

const ANA = { limit: 500, salary: 90_000, sites: ["a", "b"], caps: { food: 10 }, mixed: [1, "a"], none: [], nil: null };
const POLICY = {
  permissions: { read: {}, approve: { implies: ["read"] }, pay: {} },
  roles: {
    clerk: { conditional: { read: "resource.attrs.open == true" } },
    auditor: { permissions: ["read"] },
    cashier: { permissions: ["read", "pay"] },
    manager: { juniors: ["clerk", "auditor", "cashier"], permissions: ["approve"] },
  },
  users: { ana: { attrs: ANA, roles: ["manager"] }, ben: { attrs: { site: "a" } }, cy: {} },
  delegationRules: { cover: { from: "manager", maxDepth: 3, modes: ["GRANT", "TRANSFER"], blocks: true } },
};
const AT = "2330-01-07T09:00:00Z";

async function open(more = {}) {
  const locum = await openLocum({ policy: { ...POLICY, ...more } });
  onTestFinished(locum.close);
  const write = async (as, name, input) =>
    expect((await (as ? locum.as(as) : locum.operator)[name](input)).refusals).toEqual([]);
  const lend = (from, to, terms) => write(from, "delegate", { to: [{ user: to }], ...terms });
  const where = (user, permission, options?) =>
    locum
      .whereCan(user, permission, options)
      .map(({ scope, exceptScopes, condition }) => [scope, exceptScopes, condition]);
  return { locum, write, lend, where };
}

describe("a condition is filled in", () => {
  const LEFT_OUT = undefined;
  it.each([
    ["resource.attrs.total <= principal.attrs.limit", "resource.attrs.total <= 500.0"],
    ["resource.attrs.total <= principal.attrs.limit / 8", "resource.attrs.total <= 62.5"],
    ["!(resource.attrs.by in actors)", '!(resource.attrs.by in ["ben", "ana"])'],
    ["resource.attrs[context.key] == subject.attrs.site", 'resource.attrs["a \\"b\\"\\u000a"] == "a"'],
    [
      "timestamp(resource.attrs.due) < now + duration('1h')",
      'timestamp(resource.attrs.due) < timestamp("2330-01-07T10:00:00Z")',
    ],
    ["resource.attrs.x in principal.attrs.mixed", 'resource.attrs.x in [dyn(1.0), dyn("a")]'],
    [
      "resource.attrs.total < principal.attrs.caps[resource.attrs.kind]",
      'resource.attrs.total < {"food": 10.0}[resource.attrs.kind]',
    ],
    ["resource.attrs.a - (resource.attrs.b - 1) > -2", "resource.attrs.a - (resource.attrs.b - 1.0) > -2"],
    ["resource.id != principal.attrs.limit", "resource.id != dyn(500.0)"],
    ["resource.id == principal.attrs.limit", LEFT_OUT],
    // Only what the answer rests on is told.
    ["principal.attrs.salary > 50000 && resource.attrs.open", "resource.attrs.open"],
    ["cel.bind(p, principal, resource.attrs.by == p.id)", 'resource.attrs.by == "ana"'],
    [
      "[subject, principal].exists(p, p.id == resource.attrs.by)",
      '"ben" == resource.attrs.by || "ana" == resource.attrs.by',
    ],
    ["resource.attrs.kind in principal.attrs.caps", 'resource.attrs.kind in ["food"]'],
    // A failure is false, but `||` and `&&` absorb it, and `!` does not turn it.
    ["context.missing || resource.attrs.open", "resource.attrs.open"],
    ["!(context.missing && resource.attrs.open)", "!resource.attrs.open"],
    ["!(context.missing || resource.attrs.open)", LEFT_OUT],
    ["resource.attrs.by != subject.attrs.missing", LEFT_OUT],
    ["resource.attrs.total <= principal.attrs.nil", LEFT_OUT],
    ["(resource.attrs.open ? context.missing : 1) == 1", "(resource.attrs.open ? dyn(1 / 0) : 1) == 1"],
    // Always and never.
    ["permission != 'pay' || resource.attrs.total < 5", null],
    ["now > timestamp('2330-01-01T00:00:00Z') && delegator.id == 'ana'", null],
    ["has(resource.attrs.a) || !has(resource.attrs.a)", null],
    ["resource.attrs.a == 1 || resource.attrs.a != 1", "resource.attrs.a == 1 || resource.attrs.a != 1"],
    ["permission == 'pay' && resource.attrs.open", LEFT_OUT],
    ["resource.attrs.site in principal.attrs.none", LEFT_OUT],
    ["resource.attrs.by == subject.id && resource.attrs.by == principal.id", LEFT_OUT],
    ["resource.attrs.total > 900 && resource.attrs.total <= principal.attrs.limit", LEFT_OUT],
    ["resource.attrs.total > 1 && resource.attrs.total < 2", "resource.attrs.total > 1 && resource.attrs.total < 2"],
    ["resource.id == 'us/1'", LEFT_OUT],
    ["resource.id.startsWith('europe')", LEFT_OUT],
    ["resource.id.startsWith('e')", 'resource.id.startsWith("e")'],
  ])("%s", async (when, expected) => {
    const { locum, lend, where } = await open();
    await lend("ana", "ben", { permissions: ["approve"], scope: "eu", when });
    const options = { context: { key: 'a "b"\n' }, at: AT };
    expect(where("ben", "approve", options)).toEqual(expected === LEFT_OUT ? [] : [["eu", [], expected]]);
    expect(locum.whatCanAnywhere("ben", options)).toEqual(expected === LEFT_OUT ? [] : ["approve", "read"]);
    if (expected) expect(expressionFault(expected, "decision")).toBeUndefined();
  });

  it.each([
    "resource.attrs.n == now.getHours('Europe/Berlin') - now.getHours()",
    "resource.attrs.s.matches(context.pattern) && subject.id.matches('^b')",
    "resource.attrs.s.matches(context.broken) || resource.attrs.n == 1",
    "resource.attrs.n in [1, 2].map(x, x * 1).filter(x, x < 2)",
    "{1: subject.id, 2: 'x'}[int(resource.attrs.n)] == 'ben'",
    "{'a': resource.attrs.n, 'b': principal.attrs.limit}.a == 1",
    "uint(resource.attrs.n) == 3u - 2u && bytes(resource.attrs.s) == b'\\x61' + bytes('')",
    "type(now) == google.protobuf.Timestamp && type(resource.attrs.s) == type(subject.id)",
    "resource.attrs.n < 1.0 / 0.0 && resource.attrs.n > 1e-7 && resource.attrs.n - -1 == 2",
    "timestamp(int(resource.attrs.n)) + (duration('1s') - duration('1500ms')) < timestamp(1)",
    "[principal.attrs, subject.attrs].exists(a, has(a.site) && a.site == resource.attrs.s)",
    "cel.bind(r, resource, cel.bind(resource, principal, r.attrs.n == 1 && resource.id == 'ana'))",
    "principal.attrs.sites.exists_one(resource, resource == 'a') && resource.attrs['in'] == 1",
    "resource.attrs.s in principal.attrs.sites.join(',').split(',') && resource.attrs.n == size([] + [1])",
  ])("to the same effect: %s", async (when) => {
    const { locum, lend } = await open({ resources: { stored: { attrs: { n: 1 } } } });
    await lend("ana", "ben", { permissions: ["pay"], when });
    const options = { context: { pattern: "^a$", broken: "(" }, at: AT };
    const resources = ["row", "stored"].flatMap((id) =>
      [
        { n: 1, s: "a", in: 1 },
        { n: 2, s: "b" },
        { s: "a", in: 1 },
        { n: "1", s: 1 },
      ].map((attrs) => ({ id, attrs })),
    );
    const allowed = resources.filter((resource) => locum.can("ben", "pay", { ...options, resource }));
    expect(allowed).toContain(resources[0]);
    expect(resources.filter(clausesToPredicate(locum.whereCan("ben", "pay", options)))).toEqual(allowed);
  });

  it.each([
    "resource.attrs.x in principal.attrs.mixed && resource.attrs.total <= principal.attrs.limit",
    "resource.attrs.total * 2 <= 1000",
    "1 + -resource.attrs.total / 100 == -4",
    "resource.attrs.parts[0].total - size(principal.attrs.sites) != 499",
    "resource.attrs.total in [principal.attrs.limit, resource.attrs.x]",
    "resource.attrs.total <= {'a': principal.attrs.limit, 'b': resource.attrs.x}[resource.attrs.x]",
  ])("so that CEL with no extension runs it: %s", async (when) => {
    const { locum, lend } = await open();
    await lend("ana", "ben", { permissions: ["pay"], when });
    const [{ condition }] = locum.whereCan("ben", "pay");
    const resources = [500, 501].map((total) => ({ attrs: { x: "a", total, parts: [{ total }] } }));
    expect(resources.map((resource) => locum.can("ben", "pay", { resource }))).toEqual([true, false]);
    expect(resources.map((resource) => evaluate(condition!, { resource }))).toEqual([true, false]);
  });

  it("as false if it is over its budget, whatever is around it", async () => {
    const { lend, where } = await open();
    const when = "context.n.all(a, context.n.all(b, a + b >= 0)) || resource.attrs.open";
    await lend("ana", "ben", { permissions: ["pay"], when });
    expect(where("ben", "pay", { context: { n: [1, 2] } })).toEqual([[null, [], null]]);
    expect(where("ben", "pay", { context: { n: Array(2_000).fill(1) } })).toEqual([]);
  });

  it("for each link with its own delegator, and for rules, roles and spliced links", async () => {
    const cover = { ...POLICY.delegationRules.cover, when: "resource.attrs.not != delegator.id" };
    const { write, lend, where } = await open({ delegationRules: { cover } });
    await lend("ana", "ben", {
      id: "first",
      roles: ["clerk"],
      furtherSteps: 1,
      when: "resource.attrs.for == delegator.id",
    });
    await lend("ben", "cy", { permissions: ["read"] });
    const condition =
      'resource.attrs.not != "ben" && resource.attrs.for == "ana" && resource.attrs.not != "ana" && resource.attrs.open == true';
    expect(where("cy", "read")).toEqual([[null, [], condition]]);
    await write("ana", "revoke", { id: "first", propagation: "LOCAL" });
    expect([where("ben", "read"), where("cy", "read")]).toEqual([[], [[null, [], condition]]]);
  });
});

describe("blocks and transfers", () => {
  it("take out their scopes, the outermost only, or the whole clause", async () => {
    const { write, lend, where } = await open();
    await lend("ana", "ben", { permissions: ["pay"], scope: "us", mode: "TRANSFER" });
    await lend("ana", "cy", { permissions: ["pay"], scope: "asia", mode: "TRANSFER", validity: { from: AT } });
    for (const scope of ["eu/berlin", "eu", "eu-west"]) {
      await write(null, "suspend", { holder: { user: "ana" }, items: { permissions: ["pay"] }, scope });
    }
    expect(where("ana", "pay")).toEqual([[null, ["eu", "eu-west", "us"], null]]);
    expect(where("ana", "pay", { at: AT })).toEqual([[null, ["asia", "eu", "eu-west", "us"], null]]);
    expect(where("ana", "approve")).toEqual([[null, [], null]]);
    await write(null, "suspend", { holder: { user: "ben" }, items: { permissions: ["pay"] } });
    expect(where("ben", "pay")).toEqual([]);
  });

  /** ben has `read` three ways in one delegation, one of them on a condition. A block takes one way. */
  async function withRolesBlocked(blocks: [string, string | null][], roles = ["auditor", "cashier", "clerk"]) {
    const office = await open();
    await office.lend("ana", "ben", { roles });
    for (const [i, [role, scope]] of blocks.entries()) {
      await office.lend("ana", "ben", { id: `loan-${i}`, roles: [role], scope });
    }
    for (const i of blocks.keys()) await office.write("ana", "revoke", { id: `loan-${i}`, resilience: "NEGATIVE" });
    return office;
  }

  it("leave a clause of its own where only a conditional way remains", async () => {
    const { where } = await withRolesBlocked([
      ["auditor", "eu"],
      ["cashier", "eu/berlin"],
      ["clerk", "eu/berlin/x"],
    ]);
    expect(where("ben", "read")).toEqual([
      [null, ["eu/berlin"], null],
      ["eu/berlin", ["eu/berlin/x"], "resource.attrs.open == true"],
    ]);
  });

  it("combine as they do in a check, in any arrangement", async () => {
    const dice = new Dice(1);
    const scopes = [null, "eu", "eu/a", "eu/a/b", "eu-a", "us"];
    const resources = scopes
      .concat("eu/c", "eu/a/b/c", "other")
      .flatMap((id) => [true, false].map((isOpen) => ({ id, attrs: { open: isOpen } })));
    for (let round = 0; round < 25; round++) {
      const roles = dice.several(["auditor", "cashier", "clerk"], dice.one([2, 3]));
      const blocks = Array.from({ length: 3 }, () => [dice.one(roles), dice.one(scopes)] as [string, string]);
      const { locum } = await withRolesBlocked(blocks, roles);
      expect(resources.filter(clausesToPredicate(locum.whereCan("ben", "read"))), JSON.stringify(blocks)).toEqual(
        resources.filter((resource) => locum.can("ben", "read", { resource })),
      );
    }
  });
});

describe("stored attrs", () => {
  const resources = {
    "eu/cheap": { attrs: { total: 123 } },
    "eu/dear": { attrs: { total: 98_765 } },
    "eu/plain": { attrs: { colour: "red" } },
    "us/dear": { attrs: { total: 98_765 } },
  };

  it("decide for their resources, without telling their values or the ids outside the scope", async () => {
    const { lend, where } = await open({ resources });
    await lend("ana", "ben", { permissions: ["pay"], scope: "eu", when: "resource.attrs.total < 500" });
    const condition = 'resource.id in ["eu/cheap"] || !(resource.id in ["eu/dear"]) && resource.attrs.total < 500';
    expect(where("ben", "pay")).toEqual([["eu", [], condition]]);
  });

  it("can leave nothing to match", async () => {
    const { locum, lend } = await open({ resources });
    await lend("ana", "ben", { permissions: ["pay"], when: "resource.id == 'eu/dear' && resource.attrs.total < 500" });
    expect([locum.whereCan("ben", "pay"), locum.whatCanAnywhere("ben")]).toEqual([[], []]);
  });

  it("are an error where a condition takes the attrs as one value", async () => {
    const { locum, lend } = await open({ resources });
    await lend("ana", "ben", { permissions: ["pay"], when: "resource.attrs != {}" });
    expect(() => locum.whereCan("ben", "pay")).toThrow(expect.objectContaining({ code: "UNTRANSLATABLE" }));
    expect(locum.whatCanAnywhere("ben")).toEqual(["pay"]);
  });
});

it("lists only what is active, from the principal named, and for someone who may act", async () => {
  const { locum, write, lend, where } = await open();
  await lend("ana", "ben", { id: "ticket", permissions: ["pay"], ticket: { maxActivations: 1 } });
  expect(where("ben", "pay")).toEqual([]);
  await write("ben", "openSession", { id: "desk" });
  await write("ben", "activate", { session: "desk", grant: "ticket" });
  expect(locum.whereCan("ben", "pay", { onBehalfOf: "ana" })).toMatchObject([
    { via: { id: "ticket", delegator: "ana" } },
  ]);
  expect([where("ben", "pay", { onBehalfOf: "ben" }), where("nobody", "pay"), where("ana", "nothing")]).toEqual([
    [],
    [],
    [],
  ]);
  await write(null, "updateUser", { id: "ana", disabled: true });
  expect(["ana", "ben", "nobody"].map((user) => locum.whatCanAnywhere(user))).toEqual([[], [], []]);
});

it.each([{ resource: { id: "eu" } }, { contxt: {} }, { context: [] }, { at: "2001-01-01T00:00:00Z" }])(
  "refuses the options %j",
  async (options) => {
    const { locum } = await open();
    expect(() => locum.whereCan("ana", "pay", options)).toThrow(expect.objectContaining({ code: "INVALID" }));
    expect(() => locum.whatCanAnywhere("ana", options)).toThrow(expect.objectContaining({ code: "INVALID" }));
  },
);
