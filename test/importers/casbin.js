// Holds an imported policy against node-casbin itself.
import assert from "node:assert/strict";
import { createRequire } from "node:module";

// Its CommonJS build is the faster.
const { newEnforcer, newModelFromString, StringAdapter, Util } = createRequire(import.meta.url)("casbin");

export async function enforcerOf({ model, policy, match = {} }) {
  const enforcer = await newEnforcer(newModelFromString(model), new StringAdapter(policy));
  for (const [links, name] of Object.entries(match)) {
    if (name === "exact") continue;
    if (links === "domain") await enforcer.addNamedDomainMatchingFunc("g", Util[`${name}Func`]);
    else await enforcer.addNamedMatchingFunc(links, Util[`${name}Func`]);
  }
  return enforcer;
}

/** Every user, domain, object and action in a policy. */
function namesIn({ model, policy }) {
  const fields = /^p = (.*)/m.exec(model)[1].split(/,\s*/);
  const rows = policy.split("\n").map((line) => line.split(",").map((cell) => cell.trim()));
  const column = (kind, index) => rows.flatMap((row) => (row[0] === kind && index >= 0 ? (row[index + 1] ?? []) : []));
  const ruled = (field) => column("p", fields.indexOf(field));
  const distinct = (...lists) => [...new Set(lists.flat())];
  const roles = column("g", 1);
  return {
    users: distinct(ruled("sub"), column("g", 0)).filter((name) => !roles.includes(name)),
    domains: fields.includes("dom") ? distinct(ruled("dom"), column("g", 2)) : [undefined],
    objects: distinct(ruled("obj"), column("g2", 0), column("g2", 1)),
    actions: distinct(ruled("act").flatMap((action) => action.replace(/[()]/g, "").split("|"))),
  };
}

const isPattern = (name = "") => /\*|\/[:{]/.test(name);

/**
 * Locum must never allow more. With no losses it must agree on all, names that are not in the files included. With
 * losses it must still agree wherever the request is of plain names from the files, unless those may be `lost` too.
 */
export async function compareWithCasbin(source, locum, { hasLosses, lost = () => false }) {
  const enforcer = await enforcerOf(source);
  const { users, domains, objects, actions } = namesIn(source);
  const tally = { asked: 0, allowed: 0 };
  for (const user of [...users, "stranger"]) {
    for (const domain of domains[0] === undefined ? domains : [...domains, "elsewhere"]) {
      for (const object of [...objects, "/a/unnamed"]) {
        for (const action of actions) {
          const request = [user, domain, object, action].filter((part) => part !== undefined);
          const theirs = enforcer.enforceSync(...request);
          const ours = locum.can(user, `${object}:${action}`, domain === undefined ? {} : { resource: { id: domain } });
          const isBeyond =
            user === "stranger" || domain === "elsewhere" || object === "/a/unnamed" || request.some(isPattern);
          if (ours || !hasLosses || !(isBeyond || lost(request))) {
            assert.equal(
              ours,
              theirs,
              `${request.join(", ")}: Locum says ${ours}\n${source.model}\n${source.policy}\n${JSON.stringify(source.match)}`,
            );
          }
          tally.asked += 1;
          tally.allowed += Number(ours);
        }
      }
    }
  }
  return tally;
}

const EFFECTS = [
  "some(where (p.eft == allow))",
  "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
  "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
  "!some(where (p.eft == deny))",
  "priority(p.eft) || deny",
];

/** A model and a policy, with any of: domains, deny, priority, resource roles, patterns, cycles and long chains. */
export function randomCasbin({ below, chance, pick, upTo }) {
  const [hasDomains, hasEffects, hasPatterns, isOdd] = [chance(0.5), chance(0.6), chance(0.3), chance(0.15)];
  const linksInDomains = hasDomains && chance(0.8);
  const hasPriority = hasEffects && chance(0.2);
  const objectTest = pick([
    "r.obj == p.obj",
    "g2(r.obj, p.obj)",
    ...(hasPatterns ? ["keyMatch(r.obj, p.obj)", `keyMatch${2 + below(4)}(r.obj, p.obj)`] : []),
  ]);
  const match = hasPatterns ? { g: pick(["exact", "keyMatch"]), g2: pick(["exact", "keyMatch", "keyMatch2"]) } : {};
  if (hasPatterns && linksInDomains) match.domain = pick(["exact", "keyMatch"]);
  const actionTest = pick([
    "r.act == p.act",
    "p.act == r.act",
    "regexMatch(r.act, p.act)",
    ...(hasPatterns ? ['(r.act == p.act || p.act == "*")'] : []),
  ]);
  const tests = [
    linksInDomains ? "g(r.sub, p.sub, r.dom)" : "g(r.sub, p.sub)",
    ...(hasDomains ? [hasPatterns && chance(0.5) ? "keyMatch(r.dom, p.dom)" : "r.dom == p.dom"] : []),
    objectTest,
    actionTest,
    ...(chance(0.1) ? [pick(['r.act != "list"', 'r.sub != "u1"'])] : []),
    ...(isOdd ? [pick(["r.sub != r.obj", '!(r.obj == "/b")'])] : []),
  ];
  const fields = `sub, ${hasDomains ? "dom, " : ""}obj, act`;
  const model = `[request_definition]
r = ${fields}
[policy_definition]
p = ${hasPriority ? "priority, " : ""}${fields}${hasEffects ? ", eft" : ""}
[role_definition]
g = _, _${linksInDomains ? ", _" : ""}
g2 = _, _
[policy_effect]
e = ${hasPriority ? EFFECTS.at(-1) : hasEffects ? pick(EFFECTS) : EFFECTS[0]}
[matchers]
m = ${tests.join(" && ")}${chance(0.1) ? ' || r.sub == "u0"' : ""}
`;

  const wild = (...patterns) => (hasPatterns ? patterns : []);
  const chain = chance(0.3) ? 9 + below(5) : 0;
  const role = () => (chain > 0 && chance(0.6) ? `c${chain - below(5)}` : `r${below(4)}`);
  const user = () => `u${below(3)}`;
  const allDomains = chance(0.15)
    ? ["d0", "d1", "d2", "d3", "d4"]
    : ["d0", "d0", "d1", ...(chance(0.3) ? ["d0/x"] : [])];
  const domain = () => pick([...allDomains, ...wild("*")]);
  const object = () => pick(["/a/1", "/a/2", "/b", ...wild("/a/*", "/a/:id", "/a/{id}")]);
  const action = () =>
    pick([
      "read",
      "write",
      "list",
      ...(actionTest.includes("regex") ? ["(read)|(write)"] : []),
      ...(actionTest.includes("*") ? ["*"] : []),
    ]);
  const line = (...cells) => cells.filter((cell) => cell !== false).join(", ");
  const link = (member, to, within = domain()) => line("g", member, to, linksInDomains && within);
  const policy = [
    ...upTo(12, () =>
      line(
        "p",
        hasPriority && below(12),
        chance(0.25) ? user() : role(),
        hasDomains && domain(),
        object(),
        action(),
        hasEffects && (chance(0.3) ? "deny" : "allow"),
      ),
    ),
    ...upTo(6, () => link(hasPatterns && chance(0.1) ? "u*" : user(), role())),
    ...upTo(5, () => link(role(), role())),
    ...Array.from({ length: chain }, (_, index) => link(index === 0 ? user() : `c${index}`, `c${index + 1}`, "d0")),
    ...(objectTest.startsWith("g2") ? upTo(4, () => line("g2", object(), object())) : []),
  ].join("\n");
  // A test that is not understood may cost any answer.
  return { model, policy, match, lost: () => isOdd };
}
