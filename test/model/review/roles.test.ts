import { expect, test } from "vitest";
import { finish } from "../../../src/model/index.js";
import { findingsOf } from "../../../src/model/review/findings.js";
import { roleGraphOf } from "../../../src/model/review/role-graph.js";
import { rehearse } from "../../../src/scenario/rehearsal.js";
import { Dice } from "../../properties/histories/dice.js";

async function stateOf(document) {
  const { refusals, snapshot } = await rehearse(document, "MERGE", {});
  expect(refusals).toEqual([]);
  return snapshot.state;
}

const WHENS = ["context.a == true", "context.b == true"];

function randomPolicy(dice: Dice) {
  const ids = (prefix, count) =>
    dice.several(
      Array.from({ length: count }, (_, i) => prefix + i),
      count,
    );
  const [permissions, roles] = [ids("p", dice.one([3, 6, 40])), ids("r", dice.one([4, 9, 14]))];
  const sometimes = (odds, among, most) => (dice.chance(odds) ? dice.some(among, most) : []);
  const entries = (keys, entry) => Object.fromEntries(keys.map((id, i) => [id, entry(i)]));
  const [left, right, role, requires] = dice.several(roles, 4);
  return {
    permissions: entries(permissions, (i) => ({ implies: sometimes(0.2, permissions.slice(0, i), 1) })),
    abilities: { a: { permissions: dice.some(permissions, 3) } },
    roles: entries(roles, (i) => ({
      juniors: sometimes(0.5, roles.slice(0, i), 3),
      permissions: sometimes(0.8, permissions, permissions.length / 2),
      abilities: sometimes(0.15, ["a"], 1),
      conditional: Object.fromEntries(sometimes(0.25, permissions, 2).map((id) => [id, dice.one(WHENS)])),
    })),
    constraints: {
      apart: { kind: "SEPARATE_ROLES", roles: [left, right] },
      ...(dice.chance(0.5) && { needs: { kind: "REQUIRES_ROLE", role, requires } }),
    },
  };
}

/** The definitions, read off the document with no index and no cleverness. */
function bruteForce({ permissions, abilities, roles, constraints }) {
  const ids = Object.keys(roles).sort();
  const unique = (list) => [...new Set(list)].sort();
  const below = (id) => unique([id, ...roles[id].juniors.flatMap(below)]);
  const implied = (id) => [id, ...permissions[id].implies.flatMap(implied)];
  const loose = (id) => below(id).flatMap((each) => roles[each].permissions.flatMap(implied));
  const outright = (id) => [
    ...loose(id),
    ...below(id).flatMap((each) => roles[each].abilities.flatMap((a) => abilities[a].permissions.flatMap(implied))),
  ];
  /** What it gives while just these conditions are true. */
  const given = (id, whens) =>
    unique([
      ...outright(id),
      ...below(id).flatMap((each) =>
        Object.entries(roles[each].conditional).flatMap(([p, when]) => (whens.includes(when) ? implied(p) : [])),
      ),
    ]);
  const gifts = Object.fromEntries(ids.map((id) => [id, [[], [WHENS[0]], [WHENS[1]], WHENS].map((w) => given(id, w))]));
  const effective = (id) => gifts[id][3];
  const giving = ids.filter((id) => effective(id).length > 0);
  const within = (a, b) => gifts[a].every((gift, i) => gift.every((p) => gifts[b][i].includes(p)));
  const less = (a, b) => within(a, b) && !within(b, a);
  const missing = (id) =>
    giving.filter((a) => less(a, id) && !below(id).includes(a) && !giving.some((m) => less(a, m) && less(m, id)));
  const redundant = (id) =>
    roles[id].juniors.filter((a) => roles[id].juniors.some((b) => b !== a && below(b).includes(a))).sort();
  const equals = (id) => giving.filter((other) => within(id, other) && within(other, id));
  const vain = (id) =>
    unique([
      ...roles[id].permissions.filter((p) => roles[id].juniors.flatMap(loose).includes(p)),
      ...Object.keys(roles[id].conditional).filter((p) => outright(id).includes(p)),
    ]);
  const { apart, needs } = constraints;
  const held = (id) => [...below(id), ...(needs && below(id).includes(needs.role) ? below(needs.requires) : [])];
  const each = (kind, named) => ids.flatMap((id) => (named(id).length > 0 ? [[kind, id, named(id)]] : []));
  return {
    effective: ids.map(effective),
    direct: ids.map((id) => effective(id).filter((p) => !roles[id].juniors.some((a) => effective(a).includes(p)))),
    common: effective(ids[0]).filter((p) => ids.every((id) => effective(id).includes(p))),
    total: unique(ids.flatMap(effective)),
    edges: ids.flatMap((senior) =>
      [...roles[senior].juniors, ...missing(senior)].sort().map((junior) => {
        const declared = redundant(senior).includes(junior) ? "REDUNDANT" : "DECLARED";
        return { senior, junior, kind: roles[senior].juniors.includes(junior) ? declared : "IMPLIED" };
      }),
    ),
    findings: [
      ...each("UNHOLDABLE_ROLE", (id) => (apart.roles.every((side) => held(id).includes(side)) ? ["apart"] : [])),
      ...each("EQUAL_ROLES", (id) => (equals(id)[0] === id ? equals(id).slice(1) : [])),
      ...each("MISSING_EDGE", missing),
      ...each("REDUNDANT_EDGE", redundant),
      ...each("REDUNDANT_PERMISSION", vain),
    ],
  };
}

test("the graph and the findings are what their definitions give, on 200 random catalogues", async () => {
  const seen = new Map();
  for (let seed = 1; seed <= 200; seed++) {
    const document = randomPolicy(new Dice(seed));
    const state = await stateOf(document);
    const graph = finish(roleGraphOf(state));
    const ids = state.roles.ids();
    const named = (set) => state.catalogue.permissions.idsOf(set);
    const findings = finish(findingsOf({ state, now: 0 }));
    const expected = bruteForce(document);
    expect(
      {
        effective: ids.map((id) => named(graph.effectiveOf(id))),
        direct: ids.map((id) => named(graph.directOf(id))),
        common: named(graph.common),
        total: named(graph.total),
        edges: ids.flatMap((id) => graph.edgesFrom(id)),
        findings: findings.map(({ kind, roles, permissions, constraint }) => [
          ...[kind, roles[0]],
          constraint ? [constraint] : (permissions ?? roles.slice(1)),
        ]),
      },
      `seed ${seed}`,
    ).toEqual(expected);
    expect(graph.total.size).toBe(expected.total.length);

    const step = (from, to) => (some) =>
      expected.edges.filter((edge) => some.includes(edge[from])).map((edge) => edge[to]);
    const [up, down] = [step("junior", "senior"), step("senior", "junior")];
    for (const id of ids) {
      expect(graph.seniorsOf(id), `seed ${seed}`).toEqual(up([id]));
      const byDistance = [[id], [...up([id]), ...down([id])], [...up(up([id])), ...down(down([id]))]];
      const distances = byDistance.flat().map((role) => [role, byDistance.findIndex((some) => some.includes(role))]);
      expect(finish(graph.around(id, 2)), `seed ${seed}`).toEqual(new Map(distances));
    }
    for (const { kind } of findings) seen.set(kind, (seen.get(kind) ?? 0) + 1);
  }
  expect([...seen.values()].filter((count) => count >= 50)).toHaveLength(5);
});

test("a permission that is listed for its mobility, or to be lent apart from an ability, is not redundant", async () => {
  const state = await stateOf({
    permissions: { a: {}, b: {}, c: {}, d: {} },
    abilities: { both: { permissions: ["a", "b"] } },
    roles: {
      low: { abilities: ["both"], permissions: ["c", "d"], immobile: ["c"] },
      high: { juniors: ["low"], permissions: ["a", "c", "d"] },
    },
  });
  expect(finish(findingsOf({ state, now: 0 }, ["REDUNDANT_PERMISSION"]))).toMatchObject([
    { roles: ["high"], permissions: ["d"] },
  ]);
});

test("readers share one graph, even while it is being worked out, and it is worked out in small steps", async () => {
  const ids = Array.from({ length: 300 }, (_, i) => `n${i}`);
  const state = await stateOf({
    permissions: Object.fromEntries(ids.map((id) => [id, {}])),
    roles: Object.fromEntries(ids.map((id, i) => [id, { permissions: ids.slice(0, i + 1) }])),
  });
  const first = roleGraphOf(state);
  for (let i = 0; i < ids.length * 3; i++) expect(first.next().done).toBe(false);
  const graph = finish(roleGraphOf(state));
  expect(first.next()).toEqual({ done: true, value: graph });
  expect(graph.edgesFrom("n299")).toEqual([{ senior: "n299", junior: "n298", kind: "IMPLIED" }]);
});
